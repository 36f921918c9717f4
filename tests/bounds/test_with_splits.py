"""The bound that allows splits, against every way to schedule a few flows in pieces."""

from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy.optimize import linprog

from ocsviz import Fabric, lower_bound, read_trace
from ocsviz.bounds.lp import lp_rounds
from ocsviz.model.problem import Problem
from tests.scheduling.cases import cases
from tests.support import make_workload, shared


def best_with_splits(workload, fabric, use_arrivals):
    """Try every sequence of every set of flows on each core. An LP finds the pieces' best sizes and times."""
    flows = range(workload.n_flows)
    sequences = [
        each
        for count in range(len(flows) + 1)
        for chosen in combinations(flows, count)
        for each in permutations(chosen)
    ]
    choices = (each for each in product(sequences, repeat=fabric.n_cores) if set().union(*each) == set(flows))
    return min(_best_for(workload, fabric, workload.release(use_arrivals), choice) for choice in choices)


def _best_for(workload, fabric, release, sequences):
    pieces = [(core, flow) for core, sequence in enumerate(sequences) for flow in sequence]
    n, rows, sides = len(pieces), [], []
    unit = np.eye(2 * n + workload.n_coflows)  # each piece's size, each piece's start, each coflow's completion
    for at, (core, flow) in enumerate(pieces):
        near = [
            [other for other, (k, f) in enumerate(pieces) if k == core and port[f] == port[flow]]
            for port in (workload.src, workload.dst)
        ]
        last = [max((other for other in lane if other < at), default=None) for lane in near]
        setup = 0 if fabric.keeps_circuits and last[0] == last[1] is not None else fabric.delta
        for later in [*(n + other for lane in near for other in lane if other > at), 2 * n + workload.coflow[flow]]:
            rows.append(unit[n + at] + unit[at] / fabric.rates[core] - unit[later])
            sides.append(-setup)
    carried = [sum(unit[at] for at, (_, f) in enumerate(pieces) if f == flow) for flow in range(workload.n_flows)]
    least = [*[0] * n, *(release[workload.coflow[flow]] for _, flow in pieces), *release]
    cost = workload.weight @ unit[2 * n :]
    return (
        linprog(cost, rows, sides, carried, workload.size, [(low, None) for low in least]).fun
        - workload.weight @ release
    )


@pytest.mark.slow
def test_no_schedule_in_pieces_beats_it_although_some_beat_the_bound_for_whole_flows():
    beaten = met = 0
    for case in [each for each in cases(70, coflows=3, ports=2, flows=3, cores=2) if each.fabric.n_cores == 2]:
        workload, fabric, use_arrivals, _ = case
        best = best_with_splits(workload, fabric, use_arrivals)
        whole, split = (
            lower_bound(workload, fabric, use_arrivals=use_arrivals, allow_splits=each) for each in (False, True)
        )
        assert split <= best * (1 + 1e-7), case
        beaten, met = beaten + (best < whole * 0.999), met + (split > best * 0.999)
    assert (beaten > 10, met > 5) == (True, True)


def test_a_lone_flow_needs_one_set_up_and_the_total_rate():
    workload, fabric = make_workload([("a", 0, 0, 600)]), Fabric([10, 20, 30], 8)
    assert [lower_bound(workload, fabric, allow_splits=each) for each in (False, True)] == pytest.approx([28, 18])


@pytest.mark.slow
@pytest.mark.parametrize("delta", [0.01, 8])
def test_it_is_at_least_the_linear_programme(delta):
    workload, fabric = read_trace(shared("instances/narrow.csv")), Fabric([10, 20, 30], delta)
    programme = list(lp_rounds(Problem(workload, fabric), allow_splits=True))[-1].bound
    assert lower_bound(workload, fabric, allow_splits=True) >= programme
