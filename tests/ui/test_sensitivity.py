import csv
import json
from dataclasses import replace
from threading import Event

import pytest

from ocsviz import Fabric, generate, lower_bound, packet_reference, schedule
from ocsviz.experiments import Experiment, read_report, sweep
from ocsviz.export import to_csv
from tests.support import make_workload
from tests.ui.reading import move, press, text, until, visitor

pytestmark = pytest.mark.slow

INCAST = {"generator": "incast", "ports": "4", "coflows": "6", "weights": "uniform"}


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Run sweeps in the job's thread, which spares starting workers."""
    rows = Experiment.rows
    monkeypatch.setattr(
        Experiment, "rows", lambda self, skip=(), stop=None, **_: rows(self, skip=skip, stop=stop, workers=1)
    )


@pytest.fixture
def screen(app):
    def open_screen(**view):
        return app("sensitivity", {"tab": "sweep"} | view, **INCAST)

    return open_screen


def run_to_the_end(test):
    test.button("start_sweep").click().run()
    until(test, lambda: "Finished" in text(test))
    assert not test.exception


def lines(test):
    return {
        trace["name"]: trace["y"] for trace in json.loads(test.get("plotly_chart")[0].spec)["data"] if "name" in trace
    }


def test_the_form_goes_into_the_address_and_comes_back_from_it(screen):
    test = screen()
    test.selectbox("vary").set_value("K_capacity").run()
    test.text_input("values").set_value("3, 4").run()
    test.multiselect("swept").set_value(["reserve"]).run()
    test.number_input("seeds").set_value(2).run()
    view = {"vary": "K_capacity", "values": "3, 4", "swept": "reserve", "seeds": "2"}
    assert view.items() <= visitor(test).address[1].items()
    assert screen(**view).button("start_sweep").label == "Run (4 runs)"
    test.selectbox("vary").set_value("delta").run()
    assert test.text_input("values").value == "0, 2, 4, 8, 16, 32"


def test_a_sweep_keeps_its_setting_through_a_click_on_a_cell_and_a_closed_tab(one_browser, monkeypatch):
    form = {"values": "0, 8", "and": "K", "and_values": "1, 2", "swept": "paper", "seeds": "1"}
    test, clicks = one_browser.open("sensitivity", sample="shared-port", rates="10,30", **form), []
    until(test, lambda: "Finished 4 of 4" in text(test))
    exported = one_browser.download("Runs as CSV")
    costs = {(row["delta"], row["K"]): float(row["weighted_cct"]) for row in csv.DictReader(exported.splitlines())}
    assert sorted(costs.values())[-1] == 3 * (8 + 100 / 40)
    with monkeypatch.context() as patched:
        patched.setattr(
            "ocsviz.ui.screens.sensitivity.sweep_results.chart",
            lambda *given: clicks or (clicks.append(1), given[2](0)),
        )
        assert visitor(test.run()).setting.fabric == Fabric([40], 0)
    assert "The sidebar has changed" in text(one_browser.go("sensitivity"))
    assert one_browser.download("Runs as CSV") == exported
    assert "The sidebar has changed" not in text(press(test, "Back to my own setting"))
    assert one_browser.names() == ["Sweep of δ × K"]

    run_to_the_end(move(test, rates=[5, 15]))
    one_browser.open()
    assert (
        one_browser.use("Sweep of δ × K", "Download") == exported != one_browser.use("Sweep of δ × K (2)", "Download")
    )
    assert "rates \\[10, 30\\]" in text(one_browser.use("Sweep of δ × K", "Open"))
    assert one_browser.download("Runs as CSV") == exported
    assert "Finished" not in text(
        one_browser.use("Sweep of δ × K", "Remove")
    )  # though it is small, and its form is there


def test_a_damaged_address_falls_back_and_names_no_code(screen):
    test = screen(vary="colour", seeds="-1", swept="mine.py:mine,saved:x,reserve", values="1")
    assert (test.multiselect("swept").value, test.button("start_sweep").label) == (["reserve"], "Run (10 runs)")


def test_a_line_per_core_count_is_relative_to_the_chosen_one_and_one_seed_is_not_called_clear(screen):
    view = {"values": "8", "and": "K_capacity", "and_values": "3, 4", "swept": "paper", "seeds": "1"}
    test = screen(**view, chart="lines", over="K_capacity=3")
    run_to_the_end(test)
    three, four = (
        schedule(generate("incast", 4, 6), Fabric(r, 8)).weighted_cct for r in ([10, 20, 30], [10, 20, 30, 30])
    )
    assert lines(test) == {"K = 3": [1], "K = 4": [four / three]}
    said = text(test).replace("\\", "")
    assert f"{four / three:.2f}× at δ = 8" in said
    assert [heading.value for heading in test.subheader] == ["When does a fourth core stop paying?"]
    assert f"pays at δ = 8 ms: the weighted CCT is {100 - 100 * four / three:.2g}% lower (a single result" in said
    assert "The fourth core adds 30 MB/ms to rates of 10, 20, 30" in said
    assert ["clearly" in said, "95%" in said, "K (adding capacity)" in said] == [False, False, True]


@pytest.mark.parametrize("other", [{"over": "nothing"}, {"metric": "makespan"}, {"swept": "paper,reserve"}])
def test_a_question_heads_no_chart_of_something_else(screen, other):
    view = {"values": "8", "and": "K_capacity", "and_values": "3, 4", "swept": "paper", "over": "K_capacity=3"}
    test = screen(**view | other, seeds="1")
    run_to_the_end(test)
    assert (test.subheader[0].value.endswith("against δ and K"), "fourth core" in text(test)) == (True, False)


def test_cancel_is_acknowledged_while_the_work_is_still_stopping(screen, monkeypatch):
    began, release = Event(), Event()

    def stuck(*_, **__):
        began.set()
        release.wait(60)
        yield []

    monkeypatch.setattr(Experiment, "rows", stuck)
    test = screen()
    try:
        assert began.wait(60)
        assert "Cancelled. Stopped after 0 of 180 runs" in text(press(test, "Cancel"))
        assert not visitor(test).jobs["sweep"].done.is_set()
    finally:
        release.set()


def test_the_papers_experiments_show_both_readings_and_say_what_fitted_is(screen, monkeypatch):
    rows = Experiment.rows  # only the default setting and the first point of the next experiment
    monkeypatch.setattr(
        Experiment, "rows", lambda self, **options: rows(Experiment(self.origin, self.tasks[:4]), **options)
    )
    test = screen(tab="the-papers-experiments", replicated_seeds="1")
    test.button("start_replication").click().run()
    until(test, lambda: "Stopped after 20 of 670 runs" in text(test))
    assert list(lines(test)) == ["Reported in the paper", "Ours, fitted reading", "Ours, pseudocode reading"]
    assert all(words in text(test) for words in ("not the authors' word", "not results on the paper's trace"))
    assert list(test.dataframe[0].value.columns[-4:]) == ["Reported", "Fitted", "Pseudocode", "Agrees"]
    visitor(test).views["sensitivity"]["experiment"] = "δ-k-3"
    assert "dotted ones the pseudocode" in text(test.run())
    offered = {button.label for button in test.get("download_button")}
    assert offered >= {"Bars as SVG", "Bars as PDF", "Lines as SVG", "Lines as PDF"}


def test_files_of_runs_open_as_one_result_whose_tables_are_the_commands(one_browser):
    trace = make_workload([("a", 0, 0, 60)])
    files = [
        (f"{name}.csv", to_csv(sweep(trace, Fabric([3], 1), {"delta": [1, 2], "N": [1, 32]}, [name], 1).run()).encode())
        for name in ("paper", "reserve")
    ]
    test = one_browser.open("sensitivity", tab="sweep", seeds="1000")

    def upload(*files):
        menu = f"open_runs_{one_browser.address()[1].get('sweep', '')}"
        test.session_state[menu] = True
        test.run().main.file_uploader[0].set_value([(*file, "text/csv") for file in files])
        test.session_state[menu] = True
        return test.run()

    upload(("notes.csv", b"a,b\n1,2\n"))
    assert ("is not a file of runs" in test.warning[0].value, one_browser.names()) == (True, [])
    upload(*files)
    assert one_browser.names() == ["paper.csv + reserve.csv"]
    assert "4 runs had fewer ports than asked for" in text(test)
    report = replace(read_report(*files), yardstick="paper")
    assert one_browser.download("Table as LaTeX", "export_sweep") == report.file_text("latex")
    assert "Who wins" in one_browser.download("Maps as SVG", "export_sweep")
    one_browser.open()
    assert "8 runs from 2 files" in text(one_browser.use("paper.csv + reserve.csv", "Open"))
    assert (
        read_report(("again", one_browser.download("Runs as CSV").encode())).summary["mean"].tolist()
        == [21] * 4 + [22] * 4
    )


def test_the_references_are_chosen_among_the_algorithms(app):
    view = {"values": "2", "swept": "paper,packet-reference,lower-bound", "seeds": "1", "over": "packet-reference"}
    test = app("sensitivity", view, **INCAST)
    run_to_the_end(test)
    workload, fabric = generate("incast", 4, 6), Fabric([10, 20, 30], 2)
    packets = packet_reference(workload, fabric).weighted_cct
    assert lines(test)["Algorithm 1"] == [schedule(workload, fabric).weighted_cct / packets]
    assert lines(test)["Lower bound"] == [lower_bound(workload, fabric) / packets]
