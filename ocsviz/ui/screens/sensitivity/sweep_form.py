"""The form of a sweep. A small one runs by itself."""

from typing import Any

import streamlit as st

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments import PARAMETERS, read_report
from ocsviz.experiments.parameters import symbol
from ocsviz.experiments.questions import BLIND, FEWER, QUESTIONS
from ocsviz.experiments.sweeps import sweep_caption, sweep_from
from ocsviz.experiments.values import RANGE_HELP
from ocsviz.model import OcsvizError, SettingError
from ocsviz.model.wording import counted
from ocsviz.scheduling import ALGORITHMS, ON_REQUEST, algorithm_label, get_algorithm, is_saved, plugin_names
from ocsviz.scheduling.algorithms import BOUND, PACKETS
from ocsviz.traces.instances import expected_flows
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.limits import hold_back
from ocsviz.ui.screens.sensitivity import sweep_results
from ocsviz.ui.screens.sensitivity.runs import FileResult, Run, kept_count, results, start_button
from ocsviz.ui.session import state
from ocsviz.ui.session.address import SWEEP_FORM
from ocsviz.ui.uploads.box import upload_box
from ocsviz.ui.widgets.controls import kept_choice, select, widget_arguments
from ocsviz.ui.widgets.text import md

MAX_RUNS = 20_000
_UNASKED_FLOWS = 2_000_000  # over all its runs: the default sweep at the paper's size is within this
_LEAST_FLOWS = 2000  # that a run counts as, for the time that any takes
_SLOT, _NOTHING = "sweep", "nothing"
_USUAL_ALGORITHMS = (ALGORITHM_1, "rho-assign", "reserve")
# The address's names for each axis: its parameter, and its values.
_AXES = (("vary", "values"), ("and", "and_values"))
_REFERENCES = (PACKETS, BOUND)  # which are chosen among the algorithms
_CORE_LINES = {"and_values": "1, 2, 3, 4, 5", "swept": ALGORITHM_1, "chart": "lines"}
# What each question puts in the form.
_QUESTIONS = {
    text: {"and": cores, "over": f"{cores}={FEWER}", **_CORE_LINES} if cores else {"swept": f"{ALGORITHM_1},{BLIND}"}
    for text, _, cores in QUESTIONS
}


class _Uploaded(list[tuple[str, bytes]]):
    """The names and contents of the files of runs that were just chosen together."""


def show(context: Context) -> None:
    _controls(context)
    if opened := state.named_item(_SLOT, FileResult):
        sweep_results.draw_file(opened)
    elif not results(_SLOT, sweep_results.draw_run):
        fixed = " A sample is the same for every seed: for confidence bands, generate a workload or cut a trace."
        st.info(f"A sweep starts from the sidebar's setting.{fixed if context.setting.source == 'sample' else ''}")


def _form() -> dict[str, str]:
    return {"tab": _SLOT} | {name: state.view(name) for name in (*_AXES[0], *_AXES[1], "swept", "seeds")}


def _open_menu(row: Any) -> None:
    """Draw the menu that takes files of runs. Its key changes with the result on show, which closes it."""
    menu = row.popover("Open", key=f"open_runs_{state.view(_SLOT)}", on_change="rerun")
    if menu.open:
        with menu, st.container(key="runs_uploader", width=400):
            st.caption("Open the runs that a sweep saved. Files that you choose together are joined.")
            upload_box("Files of runs", "runs_files", _receive, several=True)


def _receive(name: str, data: bytes) -> None:
    state.instance(_Uploaded).append((name, data))
    state.defer(_open_files)


def _open_files() -> None:
    """Join the files that have come, and show them as one result."""
    files = list(state.instance(_Uploaded))
    state.instance(_Uploaded).clear()
    if files:
        report, names = read_report(*files), " + ".join(name for name, _ in files)
        origin = f"{counted(len(report.table), 'run')} from {counted(len(files), 'file')}"
        result = state.collection().add(FileResult(names, origin, state.setting(), _SLOT, _form(), report))
        state.set_view(_SLOT, result.id)


def _ask() -> None:
    """Fill in the form for the question that was just chosen, and run it."""
    for name in set(SWEEP_FORM) - {"seeds", "opens"}:
        state.set_view(name, _QUESTIONS[st.session_state.question].get(name))
    state.ask(_SLOT)


def _axis(at: int, name_column: Any, values_column: Any) -> dict[str, str]:
    name_view, values_view = _AXES[at]
    labels = ({_NOTHING: "Nothing else"} if at else {}) | {name: each.label for name, each in PARAMETERS.items()}
    name, choose = kept_choice(name_view, labels)

    def vary(new: str) -> None:
        choose(new)
        state.set_view(values_view, None)

    with name_column:
        select(("Vary", "And")[at], name_view, labels, name, vary)
    if name == _NOTHING:
        return {}
    text = state.view(values_view, ", ".join(map(str, PARAMETERS[name].suggested)))
    binding = widget_arguments(values_view, text, lambda new: state.set_view(values_view, new), among=name)
    values_column.text_input("Values", help=f"{PARAMETERS[name].help} A range will do: {RANGE_HELP}", **binding)
    return {name: text}


def _is_runnable(name: str) -> bool:
    try:
        return name in _REFERENCES or not is_saved(get_algorithm(name).name)
    except SettingError:
        return False


def _algorithms(column: Any, current: str) -> list[str]:
    usual = [*_USUAL_ALGORITHMS, *([current] if current in plugin_names() else [])]
    asked = state.view("swept", ",".join(usual)).replace(" ", "+").split(",")
    chosen = list(filter(_is_runnable, dict.fromkeys(asked)))
    names = list(filter(_is_runnable, dict.fromkeys([*ALGORITHMS, current, *_REFERENCES, *chosen])))
    binding = widget_arguments(
        "swept", chosen, lambda new: state.set_view("swept", ",".join(new) or _NOTHING), given_as="default"
    )
    column.multiselect("Algorithms", names, format_func=algorithm_label, **binding)
    return chosen


def _controls(context: Context) -> None:
    setting, columns = context.setting, st.columns(4)
    first, second = _axis(0, *columns[:2]), _axis(1, *columns[2:])
    row = st.container(horizontal=True, vertical_alignment="bottom")
    algorithms = _algorithms(row, setting.algorithm)
    seeds = kept_count(row, "seeds", usual=10, most=1000)
    button = row.container(width="content")
    row.menu_button("Examples", list(_QUESTIONS), key="question", on_click=_ask)
    _open_menu(row)
    try:
        if first.keys() == second.keys():
            raise SettingError("Choose two different parameters.")
        names = [name for name in algorithms if name not in _REFERENCES]
        bound, packets = BOUND in algorithms, PACKETS in algorithms
        experiment = sweep_from(setting, first | second, names, seeds, MAX_RUNS, bound=bound, packets=packets)
        flows = [expected_flows(setting.origin, task.recipe) for task in experiment.tasks]
        hold_back(max(flows), is_asked_for=True)
    except OcsvizError as error:
        st.warning(md(error))
        state.was_asked(_SLOT)  # so that it does not start later, once the form is mended
        return
    are_quick = not any(name in (*ON_REQUEST, BOUND, *plugin_names()) for name in algorithms)
    is_small = are_quick and len(algorithms) * sum(max(each, _LEAST_FLOWS) for each in flows) <= _UNASKED_FLOWS
    title = f"Sweep of {' × '.join(map(symbol, first | second))}"
    run = Run(experiment, setting, sweep_caption(setting, experiment), title, _form(), is_small)
    with button:
        start_button(_SLOT, "Run", run)
