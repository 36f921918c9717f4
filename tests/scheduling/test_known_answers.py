"""The project's own known answers: small ones that can be followed on paper, and larger ones in exact arithmetic."""

import json
from fractions import Fraction

import pytest

from ocsviz import Fabric, schedule
from tests.scheduling.known_answers import COSTS, SETTINGS, WORKLOADS
from tests.support import make_workload


def spans(plan):
    """Return the circuits as {"a 0→1": [(start, end), ...]}."""
    found = {}
    for row in plan.to_frame().sort_values("start").itertuples():
        found.setdefault(f"{row.coflow} {row.src}→{row.dst}", []).append((row.start, row.end))
    return found


@pytest.mark.parametrize("setting", SETTINGS, ids=" ".join)
def test_costs_are_those_of_exact_arithmetic(setting):
    expected = Fraction(json.loads(COSTS.read_text())[" ".join(setting)])
    options = {"use_arrivals": setting.use_arrivals, "reading": setting.reading}
    plan = schedule(WORKLOADS[setting.workload], setting.fabric, setting.algorithm, **options)
    assert plan.weighted_cct == pytest.approx(float(expected), rel=1e-13)


@pytest.mark.parametrize(
    ("stage", "second", "later"),
    [
        ("wspt+tau-aware+greedy", [(11, 14)], [(0, 11)]),  # b takes the idle egress 1, and a has to wait
        ("wspt+tau-aware+guarded", [(4, 7)], [(7, 18)]),  # egress 1 is kept for a
        ("wspt+tau-aware+serial", [(4, 7)], [(7, 18)]),
        ("wspt+tau-aware+reservation-table", [(4, 7)], [(0, 4), (7, 15)]),  # b sends 3 MB first, and pays δ twice
        ("wspt+reserve", [(4, 7)], [(7, 18)]),  # b does not fit before a's booking
    ],
)
def test_the_example_of_the_manual(stage, second, later):
    workload = make_workload([("a", 0, 0, 3), ("a", 0, 1, 2), ("b", 1, 1, 10)])
    assert spans(schedule(workload, Fabric([1], 1), stage)) == {"a 0→0": [(0, 4)], "a 0→1": second, "b 1→1": later}


def test_in_a_serial_list_a_flow_waits_behind_an_earlier_one_that_is_itself_waiting():
    workload = make_workload([("a", 0, 0, 3), ("a", 0, 1, 2), ("a", 1, 1, 1)])
    listed, greedy = (schedule(workload, Fabric([1], 1), "sunflow-core", reading=r) for r in ("fitted", "pseudocode"))
    assert (spans(listed)["a 1→1"], spans(greedy)["a 1→1"]) == ([(7, 9)], [(0, 2)])


@pytest.mark.parametrize(
    ("assign", "cores"),
    [
        ("tau-aware", [1, 1, 1]),  # on core 1 the bound goes 10.5, 13, 15.5, and core 0 would start at 18
        ("per-flow", [1, 0, 1]),  # 10.5; then 18 against 21; then 36 against 21
        ("rho-only", [1, 1, 1]),  # 2.5, 5, 7.5 against 10
        ("least-loaded", [0, 1, 1]),  # both are empty, so the lowest; then 10 against 0, and 10 against 2.5
    ],
)
def test_three_equal_flows_on_one_pair(assign, cores):
    workload = make_workload([(coflow, 0, 0, 10) for coflow in "abc"])
    plan = schedule(workload, Fabric([1, 4], 8), f"wspt+{assign}+greedy")
    assert plan.core[plan.flow.argsort()].tolist() == cores


def test_the_random_baselines_are_made_of_the_stated_stages():
    workload, fabric = WORKLOADS["wide"], Fabric([10, 20, 30], 8)
    for name, reading, circuits in [
        ("rand-assign", "pseudocode", "greedy"),
        ("rand-assign", "fitted", "guarded"),
        ("rand-sunflow", "pseudocode", "serial"),
        ("rand-sunflow", "fitted", "serial-list"),
    ]:
        plan, mix = schedule(workload, fabric, name, 3, reading=reading), f"wspt+random+{circuits}"
        assert plan.end.tolist() == schedule(workload, fabric, mix, 3).end.tolist()
