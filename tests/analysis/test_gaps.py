"""A gap is called too short only if the flow does not fit it."""

import pytest

from ocsviz import Fabric, check, generate, schedule
from ocsviz.analysis import explain_wait
from ocsviz.analysis.idle import Reason


def fits_at(plan, circuit, time):
    """Move the circuit there, for as short as the fabric allows, and ask the checker about that circuit alone."""
    table = plan.to_frame()
    transfer = plan.size[circuit] / plan.fabric.rates[plan.core[circuit]]
    for length in (transfer, transfer + plan.fabric.delta):
        table.loc[circuit, ["start", "end"]] = time, time + length
        if not any(circuit in each.rows for each in check(plan.workload, plan.fabric, table)):
            return True
    return False


@pytest.mark.slow
def test_with_kept_circuits_the_reason_agrees_with_the_checker():
    seen = set()
    for seed in range(4):
        plan = schedule(generate("hotspot", 4, 14, seed=seed), Fabric([10], 8, keeps_circuits=True), "reserve")
        for circuit in range(plan.n_circuits):
            idle = explain_wait(plan, circuit).idle
            for time, reason in zip(idle.start, idle.reason, strict=True):
                seen.add(reason)
                assert reason != Reason.GAP or not fits_at(plan, circuit, time)
    assert seen == {Reason.GAP, Reason.OPENED}
