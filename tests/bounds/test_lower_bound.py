from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from ocsviz import Fabric, TooLargeError, generate, lower_bound, read_trace, schedule
from ocsviz.bounds import global_bounds
from ocsviz.bounds.alone import counting_bounds
from ocsviz.bounds.lp import lp_rounds
from ocsviz.model.problem import Problem
from ocsviz.traces.samples import read_sample
from tests.reference import ports
from tests.scheduling.cases import cases
from tests.support import make_workload, shared

FABRIC = Fabric([10, 20, 30], 8)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value"), [("subset", 110_151), ("fold", 80_173), ("truncate", 74_121), ("narrow", 23_760)]
)
def test_the_lp_reaches_its_known_value_and_the_best_bound_passes_it(name, value):
    workload = read_trace(shared(f"instances/{name}.csv"))
    assert round(list(lp_rounds(Problem(workload, FABRIC)))[-1].bound) == value
    assert value < lower_bound(workload, FABRIC, time_limit=60) < schedule(workload, FABRIC, "reserve").weighted_cct


def _written_out_lp(workload, fabric):
    """The programme with a row for every set of coflows, every port and every exponent."""
    flows, rates, count = list(workload.to_frame().itertuples()), np.array(fabric.rates), workload.n_coflows
    least = [max(fabric.delta + f.size / rates.max() for f in flows if f.coflow == m) for m in range(count)]
    sets, rows, sides = np.array(list(product((0, 1), repeat=count))), [], []
    for x, port in product((0, 0.25, 0.5, 0.75, 1), set().union(*map(ports, flows))):
        p = np.zeros(count)
        for flow in (flow for flow in flows if port in ports(flow)):
            p[flow.coflow] += min(rates**x * (fabric.delta + flow.size / rates)) / sum(rates**x)
        rows.append(sets * p)
        sides.append(((sets @ p) ** 2 + sets @ p**2) / 2)
        least = np.maximum(least, p)
    result = linprog(workload.weight, -np.vstack(rows), -np.concatenate(sides), bounds=[(low, None) for low in least])
    return result.fun


def test_cutting_planes_reach_the_value_of_the_lp_written_out():
    for case in cases(12, coflows=5, ports=3, keeps_circuits=False):
        last = list(lp_rounds(Problem(case.workload, case.fabric)))[-1]
        assert last.bound == pytest.approx(_written_out_lp(case.workload, case.fabric), rel=1e-6), case


def test_the_order_of_completion_proves_what_the_lp_cannot():
    # Each needs 3 ms on its own port and 1 ms on the other's. The LP lets both end at 3.25, but one must end at 4.
    workload = make_workload([("a", 0, 0, 3), ("a", 1, 1, 1), ("b", 0, 0, 1), ("b", 1, 1, 3)])
    assert list(lp_rounds(Problem(workload, Fabric([1], 0))))[-1].bound == pytest.approx(6.5)
    assert lower_bound(workload, Fabric([1], 0), time_limit=60) == pytest.approx(7, rel=1e-6)


def test_without_the_lp_the_worst_port_is_served_by_smiths_rule():
    rows = [("a", 0, 0, 2), ("b", 0, 1, 1), ("c", 1, 2, 6), ("d", 2, 2, 2), ("e", 3, 2, 5)]
    workload = make_workload(rows, {"c": 12})
    assert lower_bound(workload, Fabric([1], 0), time_limit=0) == pytest.approx(2 + 1 + (12 * 6 + 8 + 13))


def test_it_is_exact_on_one_machine():
    workload = make_workload([("a", 0, 0, 1), ("b", 0, 1, 2), ("c", 0, 2, 3)])
    assert lower_bound(workload, Fabric([1], 1)) == pytest.approx(2 + 5 + 9)


def test_whole_flows_cannot_be_shared_out_evenly():
    four = make_workload([("a", 0, port, 20) for port in range(4)])
    assert counting_bounds(four, Fabric([10, 10, 10], 8)).tolist() == [20]
    assert counting_bounds(four, Fabric([2, 20], 0)).tolist() == [4]


def test_with_no_time_it_is_weaker_but_beats_the_papers_bound():
    workload = generate("facebook-like")
    papers = workload.weight @ global_bounds(workload, FABRIC)
    assert 3 * papers < lower_bound(workload, FABRIC, time_limit=0) < lower_bound(workload, FABRIC, time_limit=60)


def test_a_workload_too_large_for_the_lp_gets_a_cheaper_bound():
    workload = generate("incast", 2, 5001)
    cost = schedule(workload, FABRIC, "reserve").weighted_cct
    assert 0.2 * cost < lower_bound(workload, FABRIC) < cost
    with pytest.raises(TooLargeError, match="primal-dual"):
        schedule(workload, FABRIC, "lp+reserve")


def test_on_a_small_input_the_bound_does_not_depend_on_the_clock(monkeypatch):
    workload = read_sample("first-look")
    usual = lower_bound(workload, FABRIC)
    monkeypatch.setattr("time.monotonic", iter(range(0, 10**9, 1000)).__next__)
    assert lower_bound(workload, FABRIC) == usual > lower_bound(workload, FABRIC, time_limit=0)
