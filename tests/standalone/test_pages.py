import json
import re
import subprocess
import sys
from base64 import b64decode
from html import unescape

import pytest
from click.testing import CliRunner

import ocsviz
from benchmarks.student import frame_header
from ocsviz import Fabric, generate, html_page, schedule
from ocsviz.cli import main
from ocsviz.standalone import lessons_page, schedule_page
from ocsviz.teaching.course import LESSONS
from ocsviz.traces.samples import read_sample
from tests.support import ROOT, make_workload

pytestmark = pytest.mark.slow

# All need ingress 0. Shortest first, they cost 6δ + (3 × 20 + 2 × 40 + 100) / 10.
THREE = make_workload([("a", 0, 0, 20), ("b", 0, 1, 40), ("c", 0, 2, 100)])


def data_of(page):
    return json.loads(re.search(r'id="ocsviz-data">(.*?)</script>', page)[1])


def cost_of(frame):
    return frame_header(b64decode(frame))["weightedCct"]


def test_every_position_has_the_cost_at_the_delta_that_it_names():
    data = data_of(html_page(THREE, Fabric([10], 2.345)))
    deltas, cores = data["axes"]
    assert (deltas["values"][0], deltas["values"][deltas["at"]], cores["values"]) == (
        "0",
        "2.345",
        ["1", "2", "3", "4"],
    )
    for at, delta in enumerate(deltas["values"]):
        position, cost = data["positions"][f"{at},0"], 6 * float(delta) + 24
        assert cost_of(position["frames"]["paper"]) == pytest.approx(cost)
        assert float(position["figures"]["paper"][0].removesuffix(" ms")) == pytest.approx(cost, abs=0.051)
        assert f"δ = {delta} ms" in position["caption"]


def test_every_baseline_at_every_position_is_the_librarys():
    workload, options = read_sample("first-look"), {"seed": 3, "reading": "fitted", "use_arrivals": True}
    data = data_of(html_page(workload, Fabric([10, 20, 30], 8, keeps_circuits=True), "reserve-split", **options))
    for at, delta in enumerate(data["axes"][0]["values"]):
        for cores in (2, 3):
            frames = data["positions"][f"{at},{cores - 1}"]["frames"]
            fabric = Fabric([10, 20, 30][:cores], float(delta), keeps_circuits=True)
            assert len(frames) == 8
            for name, frame in frames.items():
                assert cost_of(frame) == schedule(workload, fabric, name, **options).weighted_cct


def test_a_plugin_is_run_at_every_position_and_one_that_fails_there_is_named():
    def longest_first(workload, fabric):
        if fabric.delta == 0:
            raise ValueError("no delay")
        return ocsviz.Order(["c", "b", "a"])

    data = data_of(html_page(THREE, Fabric([10], 2), longest_first))
    own, last = data["shown"], data["positions"][f"{len(data['axes'][0]['values']) - 1},0"]
    assert cost_of(last["frames"][own]) == pytest.approx(6 * float(data["axes"][0]["values"][-1]) + 40)
    assert own not in data["positions"]["0,0"]["frames"]
    assert "has no schedule here" in data["positions"]["0,0"]["failure"]


def test_a_larger_workload_gets_fewer_positions_and_says_so(monkeypatch):
    workload = generate("facebook-like", 16, 30)
    monkeypatch.setattr(schedule_page, "_BUDGET", 7 * 6 * workload.n_flows)
    data = data_of(html_page(workload, Fabric([10, 20, 30], 8)))
    assert (len(data["positions"]), "δ has only 5 positions" in data["note"]) == (5, True)


def test_the_lessons_have_the_dashboards_texts():
    lessons = data_of(lessons_page())["lessons"]
    assert [each["title"] for each in lessons] == [each.title for each in LESSONS.values()]
    delta = lessons[3]
    assert set(delta["answers"]) == {"", "38 ms", "54 ms", "78 ms"}
    for at, value in enumerate(delta["axes"][0]["values"]):
        assert f"<b>{3 * float(value) + 30:g} ms</b>" in delta["positions"][f"{at},0"]["card"] or float(value) < 1


def test_the_command_line_writes_both_files(tmp_path):
    trace = str(ROOT / "sample_traces/first-look.csv")
    for words in (["schedule", trace, "--delta", "20us"], ["lessons"]):
        assert CliRunner().invoke(main, [*words, "-o", str(tmp_path / f"{words[0]}.html")]).exit_code == 0
    deltas = data_of((tmp_path / "schedule.html").read_text("utf-8"))["axes"][0]
    assert deltas["values"][deltas["at"]] == "0.02"
    assert len(data_of((tmp_path / "lessons.html").read_text("utf-8"))["lessons"]) == len(LESSONS)


def test_a_notebook_gets_the_timeline_over_a_still_picture_and_a_bounded_output():
    small = schedule(THREE, Fabric([10], 2))._repr_html_()
    assert b64decode(re.search(r'<img src="data:image/png;base64,([^"]+)', small)[1]).startswith(b"\x89PNG")
    assert cost_of(data_of(unescape(re.search(r'srcdoc="([^"]+)', small)[1]))["frame"]) == 36
    large = schedule(generate("facebook-like", 64, 200), Fabric([10, 20, 30], 8))
    assert large.n_circuits > 60_000
    assert (len(large._repr_html_()) < 1_000_000, "still picture" in large._repr_html_()) == (True, True)


def test_compare_gives_a_row_for_each_algorithm():
    table = ocsviz.compare(THREE, Fabric([10], 2), ["paper", "reserve"])
    assert (table.algorithm.tolist(), table.weighted_cct.tolist()) == (["paper", "reserve"], [36, 36])
    assert len(ocsviz.compare(THREE, Fabric([10], 2), bound=False)) == 7


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, ocsviz; print(*sorted({'streamlit', 'plotly', 'matplotlib', 'numba'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == []
