"""Everything in examples/ runs, and so does the code on the page about plug-ins."""

import json
import re

import pytest
from hypothesis import given, settings

from ocsviz.checking import check
from ocsviz.scheduling import find_bug, load_algorithm, schedule
from tests.plugins.schedulers import B_FIRST, FABRIC, SHORTEST_FIRST, WORKLOAD
from tests.support import ROOT, fabrics, workloads

EXAMPLES = ROOT / "examples"
SHORTEST = f"{EXAMPLES / 'shortest_first.py'}:shortest_first"


def test_the_whole_scheduler_is_short_and_serves_the_small_coflow_first():
    assert len(SHORTEST_FIRST.splitlines()) <= 30
    assert schedule(WORKLOAD, FABRIC, load_algorithm(SHORTEST)).weighted_cct == B_FIRST


@pytest.mark.slow
def test_the_bug_finder_passes_the_whole_scheduler():
    assert find_bug(SHORTEST, 30, use_arrivals=True) is None


@settings(max_examples=10)
@given(workloads(), fabrics())
def test_the_lighter_schedulers_do_what_they_say(workload, fabric):
    names = [load_algorithm(f"{EXAMPLES / 'lighter.py'}:{name}") for name in ("narrowest_first", "elephants_apart")]
    narrowest, apart = (schedule(workload, fabric, name) for name in names)
    assert workload.widths[narrowest.order].tolist() == sorted(workload.widths)
    assert fabric.rates[apart.core[apart.size.argmax()]] == max(fabric.rates)
    assert not check(workload, fabric, narrowest) + check(workload, fabric, apart)


@pytest.mark.slow
def test_the_notebook_goes_from_a_trace_to_a_comparison(monkeypatch, capsys):
    monkeypatch.chdir(EXAMPLES)
    monkeypatch.syspath_prepend(EXAMPLES)
    names = {"__name__": "__main__"}
    for cell in json.loads((EXAMPLES / "trace_to_comparison.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["table"].algorithm.tolist() == ["paper", "sunflow-core", "reserve", "shortest_first", "heaviest_first"]
    assert names["table"].times_optimal.min() >= 1
    assert names["bug"].workload.n_flows == 2
    assert "all_at_once is not feasible" in capsys.readouterr().out


def test_the_pages_python_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {"__name__": "__main__"}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "own-scheduler.md").read_text(), re.DOTALL):
        exec(block, names)
    assert names["plan"].algorithm == "one_by_one"
    assert schedule(WORKLOAD, FABRIC, names["smallest_first"]).weighted_cct == B_FIRST
    assert schedule(WORKLOAD, FABRIC, names["round_robin"]).weighted_cct == B_FIRST
