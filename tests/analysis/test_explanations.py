import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ocsviz import Fabric, schedule
from ocsviz.analysis import (
    comparison,
    contention,
    critical_path,
    delay_matrix,
    explain_wait,
    inversions,
    last_circuit,
    metrics,
    utilisation,
)
from ocsviz.scheduling import DEFAULT_COMPARISON
from ocsviz.traces.samples import read_sample
from tests.support import fabrics, known_cases, make_workload, workloads

plans = st.builds(schedule, workloads(), fabrics(2), st.sampled_from(DEFAULT_COMPARISON), use_arrivals=st.booleans())


def elephant(algorithm="paper"):
    return schedule(read_sample("elephant-and-mice"), Fabric([1], 1), algorithm)


def holders(plan, circuit, port, time):
    same = (plan.core == plan.core[circuit]) & (port == port[circuit])
    return np.flatnonzero(same & (plan.start <= time) & (time < plan.end)).tolist()


@given(plans)
def test_a_waits_intervals_add_up_and_name_the_true_holders(plan):
    for circuit in range(plan.n_circuits):
        wait = explain_wait(plan, circuit)
        earlier = plan.end[(plan.flow == plan.flow[circuit]) & (plan.start < plan.start[circuit])]
        since = max([plan.release[plan.coflow[circuit]], *earlier])
        assert wait.to_frame().duration.sum() == pytest.approx(plan.start[circuit] - since, abs=1e-9)
        for time, ingress, egress in zip(wait.edges[:-1] + 1e-7, wait.ingress, wait.egress, strict=True):
            assert [ingress] == (holders(plan, circuit, plan.src, time) or [-1])
            assert [egress] == (holders(plan, circuit, plan.dst, time) or [-1])
        if plan.algorithm == "paper":
            assert wait.causes.all()  # greedy never leaves both ports idle


@given(plans)
def test_a_critical_path_adds_up_to_the_cct(plan):
    for coflow, cct in enumerate(plan.cct):
        path = critical_path(plan, coflow)
        assert path.own_transfer + path.own_setup + path.waiting.sum() + path.idle == pytest.approx(cct)
        assert path.own_transfer > 0
        assert plan.end[path.circuits[-1]] == plan.completion[coflow]
        if not plan.use_arrivals:
            assert np.append(plan.start[path.circuits], cct) == pytest.approx(np.append(0, plan.end[path.circuits]))


def test_the_last_mouse_in_words_and_figures():
    plan = elephant()
    assert explain_wait(plan, last_circuit(plan, 8)).sentence() == (
        "The circuit of mouse-8 (0→1) on core 0 waited 1,015 ms: 999 ms for egress 1, 16 ms for both ports. "
        "Of 9 blockers, the longest was elephant (1→1), which has lower priority, for 1,001 ms."
    )
    path = critical_path(plan, 8)
    assert (path.own_transfer, path.own_setup, path.waiting.tolist()) == (1, 1, [0, *[2] * 7, 0, 1001])
    assert delay_matrix(plan, [1, 9]).tolist() == [[0] * 9 + [1001], [0] * 10]


def test_a_wait_with_idle_ports_names_the_algorithms_rule():
    plan = elephant("sunflow-core")
    assert (
        "2 ms with both ports idle, because this core serves one coflow"
        in explain_wait(plan, last_circuit(plan, 9)).sentence()
    )


def test_the_top_inversion_is_z_blocking_the_eight_b_coflows():
    workload, fabric, _ = known_cases()["elephant-blocks-mice"]
    plan = schedule(workload, fabric)
    top = inversions(plan)[0]
    assert workload.coflow_labels[plan.coflow[top.blocker]] == "z"
    assert [workload.coflow_labels[m] for m in top.coflows] == [f"b{at}" for at in range(8)]


def test_only_algorithms_that_allow_it_have_inversions():
    assert [each.harm for each in inversions(elephant())] == [8 * 999]
    assert inversions(elephant("reserve")) == inversions(elephant("sunflow-core")) == []


@given(st.builds(schedule, workloads(), fabrics(2), use_arrivals=st.booleans()))
def test_inversions_match_a_literal_count(plan):
    times = np.unique([*plan.start, *plan.end, *plan.release])
    rank, harms = plan.rank[plan.coflow], np.zeros((plan.n_circuits, 2, plan.n_circuits))
    for victim in range(plan.n_circuits):
        for time, length in zip((times[:-1] + times[1:]) / 2, np.diff(times), strict=True):
            if plan.release[plan.coflow[victim]] < time < plan.start[victim]:
                held = [holders(plan, victim, port, time) for port in (plan.src, plan.dst)]
                if all(rank[c] > rank[victim] for c in held[0] + held[1]):
                    for side in (0, 1):
                        harms[held[side], side, victim] += length
    per_coflow = [weight * harms[:, :, plan.coflow == m].max(axis=2) for m, weight in enumerate(plan.workload.weight)]
    expected = sorted((harm for harm in sum(per_coflow).max(axis=1) if harm > 1e-7), reverse=True)
    assert [each.harm for each in inversions(plan, most=3)] == pytest.approx(expected[:3])


def test_contention_counts_the_waiting_flows():
    queues = contention(schedule(read_sample("shared-port"), Fabric([10], 8)), samples=3)
    assert queues.waiting[queues.ports.index("out 0")].tolist() == [2, 1, 0]


def test_metrics():
    plan = schedule(make_workload([("a", 0, 0, 2), ("b", 0, 1, 6)], {"a": 3}), Fabric([1], 2))
    assert metrics(plan) == pytest.approx(
        {"weighted_cct": 24, "mean_cct": 8, "p95_cct": 11.6, "p99_cct": 11.92, "makespan": 12}
        | {"circuits": 2, "setup_share": 1 / 3, "utilisation": 2 / 3}
    )
    assert utilisation(plan).tolist() == pytest.approx([2 / 3])


def test_a_comparison_is_normalised_to_algorithm_1_and_to_the_bound():
    table = comparison([elephant("reserve"), elephant()], bound=1000)
    assert table.weighted_cct_vs_paper.tolist() == pytest.approx([1109 / 9083, 1])
    assert table.times_optimal.tolist() == pytest.approx([1.109, 9.083])
