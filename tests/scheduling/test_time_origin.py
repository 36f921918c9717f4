"""No result depends on where time starts, or on how long the fabric idles between arrivals."""

from dataclasses import replace

import numpy as np
import pytest

from ocsviz import ALGORITHMS, Fabric, check, generate, lower_bound, schedule
from ocsviz.model.readings import READINGS
from tests.reference import Reference
from tests.scheduling.cases import cases
from tests.support import make_workload

EPOCH = 1.7e12
FABRIC = Fabric([10, 20, 30], 8)


def with_arrivals(workload, offset):
    return replace(workload, arrival=np.round(workload.arrival, 2) + offset)


@pytest.mark.parametrize("name", [*sorted(ALGORITHMS), "fifo+per-flow+guarded", "lp+reserve"])
def test_an_epoch_changes_no_cct_and_no_order(name):
    workload = generate("facebook-like", *((2, 4) if name == "optimal" else (5, 20)))
    workload = replace(workload, arrival=np.arange(workload.n_coflows)[::-1] * 0.3)
    for reading in READINGS if ALGORITHMS.get(name) and ALGORITHMS[name].fitted else ["pseudocode"]:
        early, late = (
            schedule(with_arrivals(workload, offset), FABRIC, name, use_arrivals=True, effort=3, reading=reading)
            for offset in (0, EPOCH)
        )
        assert (late.order.tolist(), late.cct.tolist()) == (early.order.tolist(), early.cct.tolist())
        assert late.start - EPOCH == pytest.approx(early.start, abs=3e-4)
        assert late.proof == early.proof
        assert check(late.workload, FABRIC, late) == []


def test_an_epoch_changes_neither_the_bound_nor_fifo_without_arrivals():
    workload = replace(generate("facebook-like", 5, 20), arrival=np.arange(20)[::-1] * 0.3)
    early, late = (lower_bound(with_arrivals(workload, offset), FABRIC, use_arrivals=True) for offset in (0, EPOCH))
    assert late == early
    assert schedule(with_arrivals(workload, EPOCH), FABRIC, "fifo+reserve").order.tolist() == list(range(20))[::-1]


def test_arrivals_far_apart_give_the_ccts_of_exact_arithmetic():
    for case in cases(80, flows=20):
        workload, fabric, _, random = case
        order = random.choice(["wspt", "fifo"])
        circuits = random.choice(["greedy", "guarded", "serial", "serial-list", "reservation-table"])
        workload = with_arrivals(workload, np.array(random.choices([0, 1e9, EPOCH], k=workload.n_coflows)))
        plan = schedule(workload, fabric, f"{order}+tau-aware+{circuits}", use_arrivals=True)
        reference = Reference(workload, fabric, use_arrivals=True)
        expected = reference.staged(order, "tau-aware", circuits)
        ccts = [max(c.end for c in expected if c.coflow == m) - reference.release[m] for m in reference.weight]
        assert plan.cct == pytest.approx([float(cct) for cct in ccts], rel=1e-12, abs=1e-9), case
        assert np.sort(plan.end) == pytest.approx(sorted(float(c.end) for c in expected), abs=5e-4), case
        assert (plan.start >= workload.arrival[plan.coflow]).all(), case


def test_a_cct_far_below_an_epochs_resolution_is_kept_and_bounded():
    workload = make_workload([("a", 0, 0, 1e-5), ("b", 0, 0, 2e-5)], arrivals={"b": EPOCH})
    plan = schedule(workload, Fabric([1], 0), use_arrivals=True)
    assert plan.cct == pytest.approx([1e-5, 2e-5], rel=1e-9)
    assert lower_bound(workload, Fabric([1], 0), use_arrivals=True) == pytest.approx(3e-5, rel=1e-8)


def test_rows_that_were_changed_outrank_the_schedulers_own_count():
    plan = schedule(make_workload([("a", 0, 0, 1)], arrivals={"a": EPOCH}), Fabric([1], 1), use_arrivals=True)
    assert replace(plan, end=plan.end + 5).cct.tolist() == [7]
