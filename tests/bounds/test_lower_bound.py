import pytest

from ocsviz import Fabric, TooLargeError, generate, lower_bound, read_trace, schedule
from ocsviz.bounds import global_bounds
from ocsviz.bounds.alone import counting_bounds
from ocsviz.bounds.lp import lp_rounds
from tests.support import make_workload, shared

FABRIC = Fabric([10, 20, 30], 8)


@pytest.mark.parametrize(
    ("name", "value"), [("subset", 110_151), ("fold", 80_173), ("truncate", 74_121), ("narrow", 23_760)]
)
def test_the_lp_reaches_its_known_value_and_the_best_bound_passes_it(name, value):
    workload = read_trace(shared(f"instances/{name}.csv"))
    assert round(list(lp_rounds(workload, FABRIC, False))[-1].bound) == value
    assert value < lower_bound(workload, FABRIC, time_limit=60) < schedule(workload, FABRIC, "reserve").weighted_cct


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
    assert 3 * papers < lower_bound(workload, FABRIC, time_limit=0) < lower_bound(workload, FABRIC)


def test_a_workload_too_large_for_the_lp_gets_a_cheaper_bound():
    workload = generate("incast", 2, 5001)
    cost = schedule(workload, FABRIC, "reserve").weighted_cct
    assert 0.2 * cost < lower_bound(workload, FABRIC) < cost
    with pytest.raises(TooLargeError, match="primal-dual"):
        schedule(workload, FABRIC, "lp+reserve")
