from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz import Fabric, OcsvizError, Workload, schedule
from ocsviz.analysis import (
    as_schedule,
    comparison,
    contention,
    critical_path,
    delay_matrix,
    explain_wait,
    held_up,
    inversions,
    last_circuit,
    metrics,
    utilisation,
)
from ocsviz.analysis.idle import Reason
from ocsviz.model.problem import Problem
from ocsviz.model.readings import READINGS
from ocsviz.scheduling import ALGORITHMS, ON_REQUEST
from ocsviz.scheduling.reserve import book
from ocsviz.traces.samples import read_sample
from tests.support import fabrics, make_workload, workloads

EPOCH = 1.7e12
small = workloads(flows=12)
any_fabric = st.builds(replace, fabrics(2), keeps_circuits=st.booleans())
readings = st.sampled_from(list(READINGS))


def plans_of(algorithms, fabric=any_fabric, use_arrivals=None, reading=readings):
    arrivals = st.booleans() if use_arrivals is None else st.just(use_arrivals)
    return st.builds(schedule, small, fabric, st.sampled_from(algorithms), use_arrivals=arrivals, reading=reading)


plans = plans_of([name for name in ALGORITHMS if name not in ON_REQUEST])


def elephant(algorithm="paper", reading="pseudocode"):
    return schedule(read_sample("elephant-and-mice"), Fabric([1], 1), algorithm, reading=reading)


def holders(plan, circuit, port, time):
    same = (plan.core == plan.core[circuit]) & (port == port[circuit])
    return np.flatnonzero(same & (plan.start <= time) & (time < plan.end)).tolist()


def why(plan, name):
    return held_up(plan, plan.workload.coflow_labels.index(name))


@pytest.mark.slow
@given(plans)
@settings(max_examples=60)
def test_a_waits_intervals_add_up_and_name_the_true_holders(plan):
    for circuit in range(plan.n_circuits):
        wait = explain_wait(plan, circuit)
        earlier = plan.end[(plan.flow == plan.flow[circuit]) & (plan.start < plan.start[circuit])]
        since = max([plan.release[plan.coflow[circuit]], *earlier])
        assert np.diff(wait.edges).sum() == pytest.approx(plan.start[circuit] - since, abs=1e-9)
        for time, ingress, egress in zip(wait.edges[:-1] + 1e-7, wait.ingress, wait.egress, strict=True):
            assert [ingress] == (holders(plan, circuit, plan.src, time) or [-1])
            assert [egress] == (holders(plan, circuit, plan.dst, time) or [-1])
        assert wait.idle.total == pytest.approx(np.diff(wait.edges)[wait.causes == 0].sum(), abs=1e-9)
        if (plan.algorithm, plan.reading) == ("paper", "pseudocode"):
            assert wait.causes.all()  # greedy never leaves both ports idle


def is_true(plan, circuit, time, reason, other):
    """Hold the reason for an idle instant against what the schedule shows at that instant."""
    rank, release = plan.rank[plan.coflow], plan.release[plan.coflow]
    unfinished = np.flatnonzero((plan.core == plan.core[circuit]) & (plan.end > time))
    whose_turn = plan.coflow[unfinished[rank[unfinished].argmin()]]
    if reason == Reason.MATCHING:
        return whose_turn == plan.coflow[circuit]
    if reason in (Reason.TURN, Reason.ARRIVAL):
        arrived = release[other] <= time
        return plan.coflow[other] == whose_turn != plan.coflow[circuit] and arrived == (reason == Reason.TURN)
    shares_port = plan.src[other] == plan.src[circuit] or plan.dst[other] == plan.dst[circuit]
    if not (shares_port and plan.core[other] == plan.core[circuit] and plan.start[other] > time):
        return False
    room, is_higher = plan.start[other] - time, rank[other] < rank[circuit]
    is_ahead = rank[other] == rank[circuit] and plan.size[other] >= plan.size[circuit]
    return {
        Reason.PRIORITY: is_higher and release[other] <= time,
        Reason.LIST: is_ahead and whose_turn == plan.coflow[circuit],
        Reason.GAP: (is_higher or is_ahead) and room < plan.end[circuit] - plan.start[circuit],
        Reason.RESERVATION: is_higher and room <= plan.fabric.delta,
    }.get(reason, False)


@pytest.mark.parametrize(
    ("algorithm", "expected"),
    [
        ("wspt+tau-aware+guarded", {Reason.PRIORITY}),
        ("wspt+tau-aware+serial", {Reason.TURN, Reason.ARRIVAL}),
        ("wspt+tau-aware+serial-list", {Reason.TURN, Reason.ARRIVAL, Reason.LIST}),
        ("wspt+tau-aware+solstice", {Reason.TURN, Reason.ARRIVAL, Reason.MATCHING}),
        ("reserve", {Reason.GAP}),
        ("sunflow-prt", {Reason.RESERVATION}),
    ],
)
def test_every_idle_instant_has_a_true_reason(algorithm, expected):
    rng, seen = np.random.default_rng(0), set()
    for _ in range(8):
        rows = zip(*rng.integers(0, 4, (3, 24)), rng.choice([1, 2, 7, 30], 24), strict=True)
        workload = make_workload(list(rows), arrivals=dict(enumerate(rng.choice([0, 3, 40], 4))))
        plan = schedule(workload, Fabric([1, 3], 2), algorithm, use_arrivals=True)
        for circuit in range(plan.n_circuits):
            idle = explain_wait(plan, circuit).idle
            for start, end, reason, other in zip(idle.start, idle.end, idle.reason, idle.other, strict=True):
                assert all(is_true(plan, circuit, time, reason, other) for time in (start + 1e-7, end - 1e-7))
                seen.add(reason)
    assert seen == expected


@pytest.mark.slow
@given(plans)
@settings(max_examples=60)
def test_a_critical_path_matches_a_literal_count_of_its_time(plan):
    times = np.unique([*plan.start, *plan.end, *plan.release, *(plan.start + plan.setup)])
    for coflow in range(plan.workload.n_coflows):
        path, spent = critical_path(plan, coflow), {"idle": 0, "setup": 0, "transfer": 0}
        waiting, on = np.zeros(plan.workload.n_coflows), path.circuits
        for time, length in zip((times[:-1] + times[1:]) / 2, np.diff(times), strict=True):
            if plan.release[coflow] < time < plan.completion[coflow]:
                running = on[(plan.start[on] < time) & (time < plan.end[on])]
                if not len(running):
                    spent["idle"] += length
                elif plan.coflow[running[0]] != coflow:
                    waiting[plan.coflow[running[0]]] += length
                else:
                    spent["setup" if time < (plan.start + plan.setup)[running[0]] else "transfer"] += length
        found = [path.idle, path.own_setup, path.own_transfer, *path.waiting]
        assert found == pytest.approx([*spent.values(), *waiting], abs=1e-9)
        assert plan.end[on[-1]] == plan.completion[coflow]
        if not plan.use_arrivals and ALGORITHMS[plan.algorithm].family != "online":
            assert path.idle == 0  # each circuit starts as another ends, so the chain reaches back to 0


def test_the_last_mouse_in_words_and_figures():
    plan = elephant()
    assert explain_wait(plan, last_circuit(plan, 8)).sentence() == (
        "The circuit of mouse-8 (0→1) on core 0 waited 1,015 ms: 999 ms for egress 1; 16 ms for both ports. "
        "Of 9 blockers, the longest was elephant (1→1), which has lower priority, for 1,001 ms."
    )
    assert why(plan, "mouse-1") == (
        "The last circuit of mouse-1 is 0→1 on core 0. "
        "It waited 1,001 ms, 999 ms of it behind elephant (on egress 1), which has lower priority."
    )
    assert why(plan, "first") == "The last circuit of first is 0→0 on core 0. It did not wait."
    path = critical_path(plan, 8)
    assert (path.own_transfer, path.own_setup, path.waiting.tolist()) == (1, 1, [0, *[2] * 7, 0, 1001])
    assert delay_matrix(plan, [1, 9]).tolist() == [[0] * 9 + [1001], [0] * 10]


def test_under_the_fitted_reading_a_wait_names_the_coflow_that_has_priority():
    workload = make_workload([(5, 0, 0, 10), (7, 0, 3, 11), (9, 1, 3, 12)])
    plan = schedule(workload, Fabric([1], 0), reading="fitted")
    assert explain_wait(plan, last_circuit(plan, 2)).sentence() == (
        "The circuit of coflow 9 (1→3) on core 0 waited 21 ms: 11 ms for egress 3; 10 ms with both ports idle, but "
        "coflow 7 has priority on egress 3. It was blocked by coflow 7 (0→3) for 11 ms."
    )


def test_both_sentences_give_the_whole_idle_time_when_it_has_several_reasons():
    # Egress 3 is kept idle for coflow 2 from 0 to 10, and for coflow 6 from 21 to 63, which holds it until 86.
    queue = [(3, 2, 2, 20), (4, 2, 2, 21), (5, 2, 2, 22), (6, 2, 3, 23)]
    workload = make_workload([(1, 0, 0, 10), (2, 0, 3, 11), *queue, (7, 1, 3, 24)])
    plan = schedule(workload, Fabric([1], 0), reading="fitted")
    idle = "with both ports idle. For 42 ms of that, coflow 6 has priority on egress 3."
    assert held_up(plan, 6).endswith(f"It waited 86 ms, 52 ms of it {idle}")
    assert f"52 ms {idle}" in explain_wait(plan, last_circuit(plan, 6)).sentence()


def test_a_core_that_idles_for_a_coflow_yet_to_arrive_says_so():
    workload = make_workload([("late", 0, 0, 1), ("early", 1, 1, 5)], arrivals={"late": 100})
    plan = schedule(workload, Fabric([1], 1), "sunflow-core", use_arrivals=True)
    assert why(plan, "early").endswith(
        "It waited 102 ms with both ports idle. For 100 ms of that, this core is kept for late, which has higher "
        "priority but has yet to arrive."
    )
    path = critical_path(plan, 1)
    assert (path.idle, path.before_arrival, path.waiting.tolist()) == (100, 100, [2, 0])
    assert "and it is the turn of first" in explain_wait(elephant("sunflow-core"), 9).sentence()


def test_serial_list_names_the_flow_that_comes_first():
    workload = make_workload([("job", 0, 0, 9), ("job", 0, 1, 2), ("job", 1, 1, 1)])
    plan = schedule(workload, Fabric([1], 0), "sunflow-core", reading="fitted")
    assert why(plan, "job").endswith(
        "11 ms, 9 ms of it with both ports idle, because flows keep their order on a port, and job (0→1) comes first "
        "on egress 1."
    )


def test_a_kept_circuit_has_no_set_up_on_the_critical_path():
    plan = schedule(read_sample("repeated-pair"), Fabric([1], 8, keeps_circuits=True))
    path = critical_path(plan, 2)
    assert (path.own_setup, path.own_transfer, path.waiting.tolist()) == (0, 1, [9, 1, 0, 0, 0])


@pytest.mark.parametrize("algorithm", ["paper", "sunflow-core", "reserve"])
@pytest.mark.parametrize("reading", READINGS)
def test_explanations_do_not_depend_on_where_time_starts(algorithm, reading):
    workload = read_sample("first-look")
    near = schedule(workload, Fabric([30, 60], 1), algorithm, use_arrivals=True, reading=reading)
    later = replace(workload, arrival=workload.arrival + EPOCH)
    far = replace(near, workload=later, start=near.start + EPOCH, end=near.end + EPOCH)
    assert [held_up(far, m) for m in range(5)] == [held_up(near, m) for m in range(5)]
    assert delay_matrix(far, range(5)) == pytest.approx(delay_matrix(near, range(5)))
    assert [each.harm for each in inversions(far)] == pytest.approx([each.harm for each in inversions(near)])
    assert contention(far).waiting.tolist() == contention(near).waiting.tolist()


def test_a_faulty_schedule_is_explained_as_it_stands():
    workload = make_workload([("long", 0, 0, 9), ("short", 1, 0, 1), ("late", 2, 0, 1), ("lost", 3, 3, 1)])
    rows = workload.to_frame()[:3].assign(core=0, start=[0, 2, 9], end=[9, 3, 10])  # short overlaps long
    plan, _ = as_schedule(workload, Fabric([1], 0), rows)
    assert why(plan, "late").endswith("It waited 9 ms behind long (on egress 0).")
    assert why(plan, "lost") == "This schedule has no circuit for lost."
    assert delay_matrix(plan, [2, 3]).tolist() == [[9, 0, 0, 0], [0] * 4]
    queues = contention(plan, samples=5)
    assert queues.waiting[queues.ports.index("out 3")].tolist() == [1] * 5
    with pytest.raises(OcsvizError, match="no circuit for lost"):
        last_circuit(plan, 3)


@pytest.mark.slow
@given(plans, st.integers(0, 99))
@settings(max_examples=40)
def test_any_scrambled_schedule_can_be_explained(plan, seed):
    rng = np.random.default_rng(seed)
    rows = rng.choice(plan.n_circuits, rng.integers(plan.n_circuits + 2))
    start = plan.start[rows] + rng.choice([0, 0, -50, 1], len(rows))
    end = plan.end[rows] + rng.choice([0, 0, -50, 9], len(rows))
    plan = replace(plan, flow=plan.flow[rows], core=plan.core[rows], size=plan.size[rows], start=start, end=end)
    for coflow, name in enumerate(plan.workload.coflow_labels):
        path = critical_path(plan, coflow)
        parts = [path.own_transfer, path.own_setup, path.idle, *path.waiting]
        assert (min(parts) >= 0, sum(parts)) == (True, pytest.approx(plan.cct[coflow], abs=1e-9))
        assert name in held_up(plan, coflow)
    assert all(explain_wait(plan, circuit).sentence().endswith(".") for circuit in range(plan.n_circuits))
    assert all(each.harm > 0 for each in inversions(plan))
    assert contention(plan).waiting.min() >= 0


def test_the_elephant_is_an_inversion_under_the_pseudocode_only():
    plan = elephant()
    (top,) = inversions(plan)
    assert (plan.coflow[top.blocker], top.side, top.coflows.tolist(), top.harm) == (
        9,
        "egress",
        [*range(1, 9)],
        8 * 999,
    )
    assert inversions(elephant(reading="fitted")) == inversions(elephant("sunflow-core")) == []


@given(plans_of(["reserve", "sunflow-prt"], fabrics(2)))
@settings(max_examples=30)
def test_booking_has_no_inversions_since_without_the_lower_priorities_nothing_moves(plan):
    workload, frame = plan.workload, plan.to_frame()
    for count in range(1, workload.n_coflows):
        names = [workload.coflow_labels[m] for m in plan.order[:count]]
        higher = Workload.from_frame(workload.to_frame().query("coflow in @names"))
        if plan.algorithm == "reserve":
            order = np.array([higher.coflow_labels.index(name) for name in names])
            alone = book(Problem(higher, plan.fabric, use_arrivals=plan.use_arrivals), order)
        else:
            alone = schedule(higher, plan.fabric, plan.algorithm, use_arrivals=plan.use_arrivals)
        assert sorted(alone.start) == pytest.approx(sorted(frame.start[frame.coflow.isin(names)]))


@given(plans_of(["paper", "sunflow-core"]))
@settings(max_examples=60)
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


def test_a_waits_spells_name_a_circuit_each_in_order_of_time():
    plan = schedule(make_workload([(5, 0, 0, 10), (7, 0, 3, 11), (9, 1, 3, 12)]), Fabric([1], 0), reading="fitted")
    wait = explain_wait(plan, 2)
    assert wait.spells(9).to_numpy().tolist() == [
        [0, 10, "idle: coflow 7 has priority on egress 3", 1],
        [10, 11, "coflow 7 (0→3) on egress 3", 1],
    ]
    assert wait.spells(1).duration.tolist() == [11]
    assert explain_wait(elephant(), 2).spells(9).duration.tolist() == [1001, 2]


def test_a_coflow_that_has_yet_to_arrive_claims_no_port():
    flows = [("first", 0, 0, 10), ("guard", 0, 3, 11), ("asked", 1, 3, 12), ("late", 1, 5, 1)]
    plan = schedule(make_workload(flows, arrivals={"late": 4}), Fabric([1], 0), use_arrivals=True, reading="fitted")
    assert explain_wait(plan, last_circuit(plan, 2)).spells(9).cause.tolist()[:2] == [
        "idle: guard has priority on egress 3",
        "late (1→5) on ingress 1",
    ]
