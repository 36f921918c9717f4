"""A schedule, its figures and its baselines in one file, with sliders for δ and, if it is small, for K."""

from collections.abc import Callable
from dataclasses import replace
from html import escape
from itertools import product
from typing import Any

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments.parameters import with_value
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task
from ocsviz.model import Fabric, OcsvizError, Progress, Schedule, TooLargeError, Workload
from ocsviz.model.problem import Problem
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import counted
from ocsviz.request import Setting
from ocsviz.scheduling import DEFAULT_COMPARISON, ON_REQUEST, Plugin, Scheduler, algorithm_label, as_plugin, is_saved
from ocsviz.scheduling.algorithms import algorithm_summary, is_own
from ocsviz.scheduling.retiming import retimed_for
from ocsviz.standalone.document import document, options
from ocsviz.standalone.frames import schedule_frame, workload_frame
from ocsviz.standalone.positions import delta_positions, slider
from ocsviz.standalone.still import NOTICE, still_image
from ocsviz.viewer import scoreboard
from ocsviz.viewer.drawing import Look
from ocsviz.viewer.payload import fits_picture
from ocsviz.viewer.words import ABOUT, GUIDE

MOST_CIRCUITS = 1_000_000  # of one schedule
_BUDGET = 1_900_000  # circuits, over all of a file's schedules
_COUNTS = (41, 21, 11, 5, 3)  # positions of δ
_FEWEST_WITH_CORES, _FOR_A_SEARCH = 21, 3
_USUAL_CORES = 4
_STILL_INCHES = 7.5
_CCT = "CCT is a coflow's completion time."
_NO_CORES = "Only a small workload gets a slider for K."


def html_page(
    workload: Workload,
    fabric: Fabric,
    algorithm: str | Scheduler = "paper",
    seed: int = 0,
    *,
    use_arrivals: bool = False,
    reading: str = PSEUDOCODE,
    title: str = "Workload",
    progress: Progress | None = None,
) -> str:
    """Return one HTML file with the timeline, the main figures, the baselines and a slider for δ that moves them all.

    It opens from disk and makes no request. Every position is scheduled now, so a larger workload gets fewer of them.
    Save it as UTF-8. The arguments are those of `ocsviz.schedule`, and `title` names the workload in the caption.
    """
    setting = Setting.of_problem(Problem(workload, fabric, seed, use_arrivals, reading=reading), title)
    own = as_plugin(algorithm) or str(algorithm)
    return page_of(setting, setting.schedule(workload, own), own, progress)


def page_of(
    setting: Setting, plan: Schedule, code: str | Plugin = "", progress: Progress | None = None, **search: Any
) -> str:
    """Return the file for a schedule. Give its algorithm's `code` if its name does not find that.

    The keywords limit a search, as for `ocsviz.schedule`.
    """
    if plan.n_circuits > MOST_CIRCUITS:
        raise TooLargeError(f"An HTML file holds up to {MOST_CIRCUITS:,} circuits. Take fewer ports or coflows.")
    workload, own = plan.workload, plan.algorithm
    per_position = plan.n_circuits + workload.n_flows * len(set(DEFAULT_COMPARISON) - {own})
    draws_all = per_position * _COUNTS[-1] <= _BUDGET
    has_cores = fits_picture(plan) and own not in ON_REQUEST and not is_saved(own)
    deltas, note = _deltas(plan, per_position, has_cores=has_cores)
    cores = (
        list(range(1, max(_USUAL_CORES, plan.fabric.n_cores) + 1))[-2 * _USUAL_CORES :]
        if has_cores
        else [plan.fabric.n_cores]
    )

    runner, task = Runner(setting, progress, workload, **search), Task.of(setting)
    runner.expect(len(deltas) * len(cores) * len({own, *DEFAULT_COMPARISON}))

    def scheduled(fabric: Fabric, name: str) -> Schedule:
        if name == own and fabric == plan.fabric:
            return plan
        if name == own and is_own(own):
            return retimed_for(plan, replace(Problem.solved_by(plan), fabric=fabric))
        return runner.schedule(task.on(fabric), code if name == own and code else name)

    positions = {}
    for (d, delta), (k, count) in product(enumerate(deltas), enumerate(cores)):
        fabric = plan.fabric if count == plan.fabric.n_cores else with_value(plan.fabric, "cores", count)
        fabric = replace(fabric, delta=delta)
        caption = replace(setting, fabric=fabric).caption(workload)
        positions[f"{d},{k}"] = {"caption": caption} | _position(scheduled, fabric, own, draws_all=draws_all)

    look = Look(900, "both", by_weight=True, ghost_name=algorithm_label(ALGORITHM_1), player="crossbars", margin=175)
    if has_cores:
        look = Look(380, ghost_name=look.ghost_name, player="picture", now=plan.first_sending)
    data = {
        "title": setting.title,
        "note": " ".join(filter(None, [note, "" if fits_picture(plan) else _NO_CORES, *workload.notices])),
        "about": ABOUT,
        "guide": GUIDE,
        "workload": workload_frame(plan),
        "axes": [slider("Delay δ (ms)", deltas, plan.fabric.delta), slider("Cores K", [*cores], plan.fabric.n_cores)],
        "positions": positions,
        "shown": own,
        "yardstick": ALGORITHM_1,
        "headline": scoreboard.headline(plan),
        "summaries": {name: algorithm_summary(name) for name in (*DEFAULT_COMPARISON, own)},
        "options": options(plan, look, "schedule"),
    }
    costs = {name: scheduled(plan.fabric, name).weighted_cct for name in (*DEFAULT_COMPARISON, own)}
    return document(f"{setting.title} · ocsviz", "schedule", data, _still(setting, plan, costs))


def _still(setting: Setting, plan: Schedule, costs: dict[str, float]) -> str:
    """Return the page as it opens, with pictures in place of the timeline."""
    caption = replace(setting, fabric=plan.fabric).caption(plan.workload)
    pictures = "".join(still_image(plan, rows, _STILL_INCHES) for rows in ("ports", "coflows"))
    figures = scoreboard.headline(plan) + scoreboard.baselines(costs, plan.algorithm, {}, is_clickable=False)
    return (
        f'<header><h1>{escape(setting.title)}</h1></header><p class="ocsviz-caption">{escape(caption)}</p>'
        f'{NOTICE}<div class="alone-columns"><div>{pictures}</div><div>{figures}</div></div>'
        f'<p class="ocsviz-caption">{escape(" ".join([_CCT, *plan.workload.notices]))}</p>'
    )


def _deltas(plan: Schedule, per_position: int, *, has_cores: bool) -> tuple[list[float], str]:
    """Return the positions of δ, and why there are fewer than usual."""
    own, label = plan.fabric.delta, algorithm_label(plan.algorithm)
    if is_saved(plan.algorithm):
        return [own], "There is no slider, since a scenario holds these circuits for one setting only."
    if plan.algorithm in ON_REQUEST:
        deltas = delta_positions(own, _FOR_A_SEARCH)
        return deltas, f"{label} takes seconds each time, so δ has only {len(deltas)} positions."
    count = next((each for each in _COUNTS if each * per_position <= _BUDGET), _COUNTS[-1])
    deltas = delta_positions(own, _FEWEST_WITH_CORES if has_cores else count)
    fewer = f"This workload has {counted(plan.workload.n_flows, 'flow')}, so δ has only {len(deltas)} positions."
    retimed = f"Away from its own setting, {label} is retimed." if is_own(plan.algorithm) else ""
    return deltas, f"{fewer} {retimed}".strip() if count < _COUNTS[0] else retimed


def _position(
    scheduled: Callable[[Fabric, str], Schedule], fabric: Fabric, own: str, *, draws_all: bool
) -> dict[str, Any]:
    plans, failure = {name: scheduled(fabric, name) for name in DEFAULT_COMPARISON}, ""
    try:
        plans[own] = plans.get(own) or scheduled(fabric, own)
    except OcsvizError as error:  # a plug-in may fail on some fabrics only
        failure = f"{algorithm_label(own)} has no schedule here, so this is Algorithm 1's. {str(error).splitlines()[0]}"
    drawn = plans if draws_all else {name: plans[name] for name in [own if own in plans else ALGORITHM_1]}
    return {
        "failure": failure,
        "baselines": scoreboard.baselines(
            {name: plan.weighted_cct for name, plan in plans.items()}, "", {}, is_clickable=draws_all
        ),
        "frames": {name: schedule_frame(plan) for name, plan in drawn.items()},
        "figures": {name: scoreboard.figure_words(plan) for name, plan in drawn.items()},
    }
