from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz import Fabric
from ocsviz.analysis import walkthrough
from ocsviz.analysis.steps import GIVES_WAY, OUTCOMES
from ocsviz.model.readings import READINGS
from ocsviz.traces.samples import read_sample
from tests.reference import Reference
from tests.support import fabrics, workloads


@pytest.mark.slow
@given(
    workloads(flows=14),
    st.builds(replace, fabrics(), keeps_circuits=st.booleans()),
    st.booleans(),
    st.sampled_from(list(READINGS)),
)
@settings(max_examples=60)
def test_the_walkthrough_shows_the_decisions_that_made_the_schedule(workload, fabric, use_arrivals, reading):
    run = walkthrough(workload, fabric, use_arrivals=use_arrivals, reading=reading)
    plan, reference, cores = run.plan, Reference(workload, fabric), [[] for _ in fabric.rates]
    for flow, bounds, circuit in zip(reference.priority(reference.wspt()), run.candidates, run.circuits, strict=True):
        expected = [
            reference.bound([*own, flow], rate, reference.delta)
            for own, rate in zip(cores, reference.rates, strict=True)
        ]
        assert bounds.tolist() == pytest.approx([float(bound) for bound in expected])
        cores[plan.core[circuit]].append(flow)

    started = []
    for instant in range(len(run.instants)):
        waiting, outcome = run.scan(instant)
        assert (outcome == 0).tolist() == np.isclose(plan.start[waiting], run.instants[instant], rtol=1e-9).tolist()
        for circuit in waiting[outcome == GIVES_WAY]:
            other = run.gives_way_to(waiting, circuit)
            assert (reading, plan.rank[plan.coflow[other]] < plan.rank[plan.coflow[circuit]]) == ("fitted", True)
        started += waiting[outcome == 0].tolist()
        assert sorted([*started, *run.not_yet_started(instant)]) == list(range(plan.n_circuits))
    assert len(started) == plan.n_circuits
    phases = [run.step(at).phase for at in (0, 1, 2, len(run) - 2, len(run) - 1)]
    assert phases == ["score", "sort", "assign", "scan", "done"]


@pytest.mark.parametrize("since", [0, 1.7e12])
@pytest.mark.parametrize(("reading", "elephant"), [("pseudocode", 0), ("fitted", GIVES_WAY)])
def test_the_first_scan_of_the_elephant_and_the_mice(reading, elephant, since):
    workload = read_sample("elephant-and-mice")
    workload = replace(workload, arrival=workload.arrival + since)
    run = walkthrough(workload, Fabric([1], 1), use_arrivals=True, reading=reading)
    assert run.scan(0)[1].tolist() == [0, *[OUTCOMES.index("waits: ingress held")] * 8, elephant]
    assert (run.instants[:2] - since).tolist() == [0, 2]
