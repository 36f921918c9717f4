"""Visitors share work that is under way, and take turns at the rest. The clock here is the test's own."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event, Semaphore

import pytest

from ocsviz import Fabric, generate
from ocsviz.experiments import sweep
from ocsviz.ui.compute import cache, turns
from ocsviz.ui.compute.jobs import Job
from ocsviz.ui.compute.progress import listener
from ocsviz.ui.compute.turns import Queue, Turn
from ocsviz.ui.screens.sensitivity.runs import _until_its_turn_ends

PATIENCE = 60


@pytest.fixture
def pool(monkeypatch):
    for module in (turns, cache):
        monkeypatch.setattr(module, "POLL_SECONDS", 0.005)
    with ThreadPoolExecutor(8) as threads:
        yield threads


@pytest.fixture
def clock(monkeypatch):
    now = [0]
    monkeypatch.setattr(turns, "monotonic", lambda: now[0])
    return now


def in_line(pool, turn, work, **how):
    """Start some work, and return its future once it waits for its turn."""
    waiting = Event()

    def run():
        turn.take(waiting.set, **how)
        try:
            work()
        finally:
            turn.leave()

    future = pool.submit(run)
    assert waiting.wait(PATIENCE)
    return future


def test_long_work_gives_way_to_newcomers_and_further_seeds_go_last(pool, clock):
    queue, order = Queue(1, slice_seconds=10), []
    (long := Turn(queue)).take(pytest.fail)
    later = in_line(pool, Turn(queue), lambda: order.append("further seeds"), can_wait=True)
    in_line(pool, Turn(queue), lambda: order.append("first"))
    in_line(pool, Turn(queue), lambda: order.append("second"))
    long.take(pytest.fail)  # it has not had its slice yet
    assert order == []
    clock[0] = 11
    long.take(lambda: None)
    assert order == ["first", "second"]
    long.leave()
    later.result(PATIENCE)
    assert (order[2:], queue.free, queue.waiting) == (["further seeds"], 1, set())


def test_work_that_gives_up_in_line_holds_nobody_up(pool):
    (holder := Turn(queue := Queue(1))).take(pytest.fail)
    with pytest.raises(ZeroDivisionError):
        Turn(queue).take(lambda: 1 / 0)
    behind = in_line(pool, Turn(queue), list)
    holder.leave()
    behind.result(PATIENCE)
    assert (queue.free, queue.waiting) == (1, set())


def test_a_sweep_breaks_off_for_another_visitor_and_goes_on_where_it_was(pool, clock):
    experiment = sweep(generate("shuffle", 4, 5), Fabric([10], 1), {"delta": [1, 2, 3]}, ["paper"], 1)
    job = Job("key", list, turn=Turn(queue := Queue(1, slice_seconds=10)))
    job.take_turn()
    other, clock[0] = in_line(pool, Turn(queue), list), 11
    assert (_until_its_turn_ends(job, experiment, {"workers": 1}), len(job.rows)) == (True, 1)
    job.take_turn()
    other.result(PATIENCE)
    assert not _until_its_turn_ends(job, experiment, {"workers": 1})
    assert [row["delta"] for row in job.rows] == [1, 2, 3]


@pytest.mark.parametrize("first_gives_up", [False, True])
def test_what_is_under_way_is_computed_once_unless_its_visitor_gives_up(pool, first_gives_up):
    key, calls, begun, finish, waiting = ("shared", first_gives_up), [], Event(), Event(), Semaphore(0)

    def compute():
        calls.append(len(calls))
        begun.set()
        finish.wait(PATIENCE)
        if first_gives_up and len(calls) == 1:
            raise InterruptedError
        return "answer"

    def visit():
        has_waited = Event()
        listener.set(lambda *_: has_waited.is_set() or (has_waited.set(), waiting.release()))
        return cache.once(key, compute)

    first = pool.submit(visit)
    assert begun.wait(PATIENCE)
    others = [pool.submit(visit) for _ in range(5)]
    assert all(waiting.acquire(timeout=PATIENCE) for _ in others)
    finish.set()
    assert [each.result(PATIENCE) for each in others] == ["answer"] * 5
    assert (len(calls), bool(first.exception(PATIENCE))) == (1 + first_gives_up, first_gives_up)
