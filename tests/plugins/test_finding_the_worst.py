"""`find_worst` and its command. Costs are worked out again by `tests.reference`."""

import json
import re
import shlex
from dataclasses import replace

import pandas as pd
import pytest
from click.testing import CliRunner

from ocsviz import ALGORITHMS, Fabric, InfeasibleError, Order, SettingError, Workload, find_worst, read_trace
from ocsviz.cli import main
from ocsviz.scheduling.plugins.cases import random_case
from tests.plugins.schedulers import FORGETS_EGRESS, IN_TURN, function
from tests.reference import Reference

FABRIC = Fabric([10, 20], 8)
STAGES = {
    "pseudocode": [("rho-only", "greedy"), ("tau-aware", "greedy")],
    "fitted": [("least-loaded", "guarded"), ("tau-aware", "guarded")],
}


def rho_and_paper(workload, fabric, use_arrivals=False, reading="pseudocode"):
    """The circuits of Rho-Assign and of Algorithm 1, and the first's cost over the second's."""
    reference = Reference(workload, fabric, use_arrivals)
    rho, paper = (reference.staged("wspt", *stages) for stages in STAGES[reading])
    return rho, paper, float(reference.cost(rho) / reference.cost(paper))


def ask(*words, status=0):
    result = CliRunner().invoke(main, words)
    assert result.exit_code == status, result.output
    return result


@pytest.mark.parametrize(
    ("fabric", "options"),
    [
        (FABRIC, {}),
        (Fabric([10, 20], 8, keeps_circuits=True), {"use_arrivals": True, "reading": "fitted"}),
        (Fabric([100, 200], "10ns"), {}),
        (Fabric([1000, 2000], 5000), {}),
    ],
)
def test_the_case_is_small_and_round_and_has_the_ratio_that_is_reported(fabric, options):
    found = find_worst("rho-assign", "paper", fabric, effort=200, **options)
    rho, paper, ratio = rho_and_paper(found.workload, fabric, **options)
    assert found.ratio == pytest.approx(ratio, rel=1e-9)
    assert ratio > 1.4
    assert f"Rho-Assign costs {ratio:.4g} times as much as Algorithm 1. Worse examples may exist." in str(found)
    assert found.workload.n_flows <= 12
    assert [float(f"{size:.0e}") for size in found.workload.size] == found.workload.size.tolist()

    def harm(coflow):
        ends = [max(c.end for c in circuits if c.coflow == coflow) for circuits in (rho, paper)]
        return float(found.workload.weight[found.workload.coflow_labels.index(coflow)] * (ends[0] - ends[1]))

    harms = list(map(harm, found.workload.coflow_labels))
    assert harms[found.hardest_hit] == pytest.approx(max(harms))


def test_no_flow_of_the_case_can_be_spared():
    found = find_worst("rho-assign", "paper", FABRIC, effort=200)
    flows = found.workload.to_frame()
    ratios = [rho_and_paper(Workload.from_frame(flows.drop(row)), FABRIC)[2] for row in flows.index]
    assert max(ratios) < found.ratio


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pair", "rates", "least"),
    [("rho-assign paper", [10, 20], 2.4), ("paper reserve", [10, 20], 1.75), ("reserve paper", [10, 20, 30], 1.5)],
)
def test_the_default_effort_does_as_well_as_a_plain_hill_climb(pair, rates, least):
    assert find_worst(*pair.split(), Fabric(rates, 8)).ratio >= least


def test_a_seed_repeats_and_progress_rises_to_the_end():
    shares = []
    cases = [find_worst("paper", "reserve", FABRIC, seed, effort=80, progress=shares.append) for seed in (1, 1, 2)]
    first, again, other = (each.workload.fingerprint for each in cases)
    assert first == again != other
    assert shares[:80] == sorted(shares[:80])
    assert 0.9 < max(shares) <= 1


def test_arrivals_are_searched_only_where_they_count():
    arrivals = []

    def spy(workload, fabric, use_arrivals):
        arrivals.append((use_arrivals, bool(workload.arrival.any())))
        return Order(workload.coflow_labels)

    for use_arrivals in (False, True):
        find_worst(spy, "paper", FABRIC, use_arrivals=use_arrivals, effort=30)
    assert ((True, True) in arrivals, (False, True) in arrivals) == (True, False)


@pytest.mark.slow
def test_optimal_runs_seldom_and_gives_the_reported_cost(monkeypatch):
    row, runs, fabric = ALGORITHMS["optimal"], [], Fabric([10], 8)
    monkeypatch.setitem(ALGORITHMS, "optimal", replace(row, solve=lambda each: runs.append(1) or row.solve(each)))
    found = find_worst("paper", "optimal", fabric, effort=300)
    reference = Reference(found.workload, fabric)
    assert found.workload.n_flows <= 6  # for the brute force
    cost = reference.cost(reference.staged("wspt", "tau-aware", "greedy"))
    assert found.ratio == pytest.approx(float(cost / reference.brute_force()))
    assert len(runs) < 60


def test_where_the_algorithm_never_loses_it_says_so_and_writes_nothing(write):
    path = write("case.csv", "mine")  # on one core, the choice of core is no choice
    result = ask("find-worst", "rho-assign", "--against=paper", "--rates=10", "--effort=40", "-o", "case.csv")
    assert result.stdout == "The search found no workload on which Rho-Assign costs more than Algorithm 1.\n"
    assert path.read_text() == "mine"


def test_an_algorithm_is_not_tried_against_itself():
    with pytest.raises(SettingError, match="never loses to itself"):
        find_worst("paper", "paper", FABRIC)


@pytest.mark.usefixtures("write")
def test_the_command_saves_a_file_that_gives_its_ratio_to_the_command_that_it_prints():
    flags = ["--rates=10,20", "--delta=20us", "--keep-circuits", "--use-arrivals", "--reading=fitted", "--seed=3"]
    result = ask("find-worst", "rho-assign", "--against=paper", *flags, "--effort=150", "-o", "my case.csv")
    ratio = rho_and_paper(read_trace("my case.csv"), Fabric([10, 20], 0.02, True), True, "fitted")[2]
    assert f"costs {ratio:.4g} times" in result.stdout
    again = shlex.split(re.search("ocsviz (compare .*)", result.stderr)[1])
    rho, paper = json.loads(ask(*again, "--no-bound", "--no-packets", "--format=json").stdout)
    assert rho["weighted_cct"] / paper["weighted_cct"] == pytest.approx(ratio, rel=1e-9)


@pytest.mark.slow
def test_a_plugin_is_searched_and_one_that_fails_points_to_find_bug(write):
    write("slow.py", IN_TURN)
    assert "Here mine costs" in ask("find-worst", "slow.py:mine", "--against=paper", "--effort=10").stdout
    write("bad.py", "def bad(workload, fabric):\n    return 1 / 0\n")
    error = ask("find-worst", "paper", "--against=bad.py:bad", "--keep-circuits", status=2).stderr
    assert re.search(r"(?s)ZeroDivisionError.*line 2.*ocsviz find-bug \S*bad.py:bad'? --keep-circuits", error)


def test_an_infeasible_schedule_gets_no_ratio():
    with pytest.raises(InfeasibleError, match="find_bug"):
        find_worst("paper", function(FORGETS_EGRESS), FABRIC)


def test_a_cases_workload_is_that_of_its_table():
    for trial in range(40):
        case = random_case(0, trial, arrivals=True, keeps_circuits=False)
        assert case.workload.fingerprint == Workload.from_frame(pd.DataFrame(case.flows)).fingerprint
