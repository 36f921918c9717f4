import numpy as np
import pytest

from ocsviz import Fabric, TraceError, check, retime, schedule
from ocsviz.analysis import explain_wait
from ocsviz.scheduling.retiming import moved
from tests.checking.tables import EPOCH, frame, workload_of
from tests.scheduling.cases import assert_same_circuits, cases

FABRIC = Fabric([10, 20], 2)
# All three need ingress 0, and last 12, 6 and 4 ms on core 0.
THREE = frame([["a", 0, 0, 0, 100, 0, 12], ["b", 0, 1, 0, 40, 12, 18], ["c", 0, 2, 0, 20, 18, 22]])


def by_the_rule(rows, fabric, arrival):
    """Look back over all earlier rows, for each row in turn."""
    done = []
    for coflow, src, dst, core, size, _ in sorted(rows, key=lambda row: row[5]):
        before = [[row for row in done if (row[3], row[side]) == (core, port)] for side, port in ((1, src), (2, dst))]
        start = max([arrival[coflow], *(row[6] for lane in before for row in lane)])
        is_kept = fabric.keeps_circuits and all(lane and lane[-1][1:3] == (src, dst) for lane in before)
        done.append(
            (coflow, src, dst, core, size, start, start + fabric.delta * (not is_kept) + size / fabric.rates[core])
        )
    return done


def test_any_table_that_carries_the_workload_is_timed_by_the_rule_and_is_feasible():
    for case in cases(150):
        workload, fabric, use_arrivals, random = case
        rows = [
            (
                flow.coflow,
                flow.src,
                flow.dst,
                random.randrange(fabric.n_cores),
                flow.size / pieces,
                random.randint(0, 9),
            )
            for flow in workload.to_frame().itertuples()
            for pieces in [random.choice([1, 1, 2])]
            for _ in range(pieces)
        ]
        random.shuffle(rows)
        plan = retime(workload, fabric, frame([[*row, 0] for row in rows]).drop(columns="end"), use_arrivals)
        assert_same_circuits(plan, by_the_rule(rows, fabric, workload.arrival * use_arrivals), case)
        assert check(workload, fabric, plan, use_arrivals=use_arrivals, allow_splits=True) == []


def test_retiming_delays_no_circuit_and_a_slower_switch_never_helps():
    for workload, fabric, use_arrivals, _ in cases(40, keeps_circuits=False):
        plan = schedule(workload, fabric, "sunflow-core", use_arrivals=use_arrivals)
        same = retime(workload, fabric, plan, use_arrivals)
        slower = retime(workload, Fabric(fabric.rates, fabric.delta + 1), plan, use_arrivals)
        assert (same.end <= plan.end + 1e-9).all()
        assert (slower.end > same.end).all()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (THREE[:2], "do not carry the workload: .*c.* has 20 MB, but its circuits carry 0 MB"),
        (THREE.assign(size=[100, 41, 20]), "has 40 MB, but its circuits carry 41 MB"),
        (THREE.assign(dst=[0, 0, 2]), "row 2.* is not a flow of the workload"),
        (THREE.assign(core=[0, 0, 2]), "row 3.* is on no core of the fabric"),
        (THREE.assign(start=[0, np.nan, 1]), "row 2.* no number"),
        (THREE.iloc[[0, 0, 1, 2]].drop(columns="size"), "needs a size"),
    ],
)
def test_a_table_that_does_not_carry_the_workload_is_refused(table, message):
    with pytest.raises(TraceError, match=message):
        retime(workload_of(THREE), FABRIC, table)


def test_sizes_rounded_to_three_decimals_and_none_at_all_still_carry_it():
    workload = workload_of(THREE, sizes=[100.0004, 39.9996, 20])
    for table in (THREE, THREE.drop(columns="size")):
        assert retime(workload, FABRIC, table).size == pytest.approx([100.0004, 39.9996, 20], abs=1e-12)


@pytest.mark.parametrize("origin", [0, EPOCH])
@pytest.mark.parametrize(
    ("move", "ends"),
    [((2, 0, 0), [16, 22, 4]), ((2, 0, 1), [12, 22, 16]), ((0, 0, None), [22, 6, 10]), ((0, 1, None), [7, 6, 10])],
)
def test_a_move_changes_the_sequence_or_the_core(move, ends, origin):
    plan = retime(workload_of(THREE, arrivals=dict.fromkeys("abc", origin)), FABRIC, THREE, use_arrivals=True)
    assert moved(plan, *move).cct.tolist() == ends


def test_a_wait_with_both_ports_idle_is_put_down_to_the_sequence():
    rows = frame([["a", 0, 0, 0, 100, 0, 12], ["b", 0, 1, 0, 40, 1, 7], ["c", 1, 1, 0, 20, 2, 6]])
    said = explain_wait(retime(workload_of(rows), FABRIC, rows), 2).sentence()  # c is behind b, which waits for a
    assert ("12 ms" in said, "an earlier one had yet to start" in said) == (True, True)
