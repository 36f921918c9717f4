"""Results that are kept or derived belong to their own options: none is served for another request."""

import json
import re
from base64 import b64decode
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from benchmarks.student import frame_header
from ocsviz import Fabric, Recipe, generate, lower_bound, schedule
from ocsviz.analysis.optimality import bounds_for
from ocsviz.cli import main
from ocsviz.experiments.tasks import Task
from ocsviz.request import Setting
from ocsviz.standalone.schedule_page import page_of
from ocsviz.ui.app import server
from ocsviz.ui.compute.runner import SharedRunner
from tests.options.case import ALL_ON, PACKETS, SHOWN
from tests.options.results import same
from tests.support import make_workload
from tests.ui.reading import visitor

pytestmark = pytest.mark.slow


def test_a_figure_that_visitors_share_is_kept_for_its_own_workload_and_options():
    others = [{"reading": "pseudocode"}, {"use_arrivals": False}, {"keeps_circuits": False}, {"size_factor": 2}]
    for case in [ALL_ON, *(ALL_ON.but(**each) for each in others), ALL_ON.but(seed=4)]:
        setting = Setting.of_arguments(case.workload, case.fabric, None, case.use_arrivals, case.reading)
        runner, task = SharedRunner(case.workload, lambda _: None, lambda: None), Task.of(setting).with_seed(case.seed)
        assert runner.figure(task, SHOWN, "weighted_cct") == same(case.cost())


def test_an_answer_that_visitors_share_is_kept_for_its_own_cut(app):
    for coflows in (3, 4):
        link = {"generator": "incast", "ports": "4", "coflows": str(coflows), "weights": "uniform"}
        job = visitor(app("sensitivity", **link)).jobs["answer"]
        assert job.done.wait(120)
        own = job.rows[0].curve.lines.query("algorithm == 'paper' and value == 8")["mean"].item()
        assert own == same(schedule(generate("incast", 4, coflows), Fabric([10, 20, 30], 8)).weighted_cct)


def test_the_lp_order_puts_a_late_coflow_last_only_if_arrivals_count():
    workload = make_workload([("long", 0, 0, 100), ("short", 0, 0, 10)], arrivals={"short": 1000})
    orders = [schedule(workload, Fabric([10], 1), "lp+reserve", use_arrivals=on).order.tolist() for on in (False, True)]
    assert orders == [[1, 0], [0, 1]]


def test_the_bound_for_split_flows_counts_from_the_arrivals():
    workload, fabric = make_workload([("a", 0, 0, 200), ("b", 0, 0, 200)], arrivals={"b": 1000}), Fabric([10, 10], 0)
    plan = schedule(workload, fabric, "reserve-split", use_arrivals=True)
    known = bounds_for([plan], lower_bound(workload, fabric, use_arrivals=True))
    assert known.any_cores == pytest.approx(10 + 10)  # each alone on both cores; together they would cost 10 + 20


def test_compare_gives_a_search_its_effort(tmp_path):
    workload, fabric, path = generate("uniform", 4, 12), Fabric([10, 20, 30], 8), Path(tmp_path, "flows.csv")
    workload.to_frame().to_csv(path, index=False)
    idle, usual = (schedule(workload, fabric, "refine", **each).weighted_cct for each in ({"effort": 0}, {}))
    flags = ["--algorithms", "refine", "--effort", "0", "--no-bound", "--no-packets", "--format", "json"]
    (row,) = json.loads(CliRunner().invoke(main, ["compare", str(path), *flags]).stdout)
    assert (row["weighted_cct"], usual < idle) == (same(idle), True)


def test_the_server_warms_up_the_packet_reference_with_the_baselines(monkeypatch):
    asked = []
    monkeypatch.setattr("ocsviz.scheduling.warm.schedule", lambda _workload, _fabric, name, **_: asked.append(name))
    server._warm_up()
    assert list(dict.fromkeys(asked))[:8] == [*ALL_ON.costs(), PACKETS]


def test_an_html_file_retimes_an_edit_for_each_position():
    edit = replace(ALL_ON.plan(), algorithm="edited:Mine")
    setting = Setting.of_arguments(ALL_ON.workload, ALL_ON.fabric, Recipe(seed=3), True, "fitted")
    data = json.loads(re.search(r'id="ocsviz-data">(.*?)</script>', page_of(setting, edit))[1])
    deltas, cores = data["axes"]
    frame = data["positions"][f"{deltas['values'].index('4')},{cores['at']}"]["frames"]["edited:Mine"]
    by_start = edit.to_frame().sort_values("start", kind="stable")
    assert frame_header(b64decode(frame))["weightedCct"] == same(ALL_ON.but(delta=4).cost_in_turn(by_start))
