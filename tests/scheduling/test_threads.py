"""Threads and shared stages save time, and change no result."""

import gc
import threading
import weakref
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import product

import pytest

from ocsviz import Fabric, generate, schedule
from ocsviz.model.problem import Problem
from ocsviz.scheduling import ASSIGNMENTS, DEFAULT_COMPARISON, threads

FABRIC = Fabric([10, 20, 30], 8)
LONG_ENOUGH = 60  # seconds to wait for what happens at once unless the test fails


@pytest.fixture
def workload():
    return generate("uniform", 5, 20)


@pytest.fixture
def threaded(monkeypatch):
    monkeypatch.setattr(threads, "FLOWS_WORTH_THREADS", 0)
    monkeypatch.setattr(threads, "_processors", lambda: 2)


def test_threads_change_no_schedule_and_progress_comes_from_the_calling_thread(workload, request):
    alone = [schedule(workload, FABRIC, name).fingerprint for name in DEFAULT_COMPARISON]
    request.getfixturevalue("threaded")
    assert [schedule(workload, FABRIC, name).fingerprint for name in DEFAULT_COMPARISON] == alone
    reports = []
    schedule(workload, FABRIC, progress=lambda share: reports.append((share, threading.current_thread())))
    shares, callers = zip(*reports, strict=True)
    assert (list(shares), shares[-1], set(callers)) == (sorted(shares), 1, {threading.current_thread()})


def test_a_progress_callback_that_raises_does_not_wait_for_the_cores_and_stops_them(workload, threaded):
    started, go_on, stopped = threading.Event(), threading.Event(), threading.Event()

    def long_piece(problem):
        started.set()
        go_on.wait(LONG_ENOUGH)
        try:
            problem.report(0.5)
        except CancelledError:
            stopped.set()

    def cancel(_):
        if started.is_set():
            raise KeyError("cancelled")

    with pytest.raises(KeyError):
        threads.in_threads(Problem(workload, FABRIC, progress=cancel), [long_piece, long_piece])
    assert not stopped.is_set()
    go_on.set()
    assert stopped.wait(LONG_ENOUGH)


def test_an_error_on_one_core_reaches_the_caller(workload, threaded):
    with pytest.raises(ZeroDivisionError):
        threads.in_threads(Problem(workload, FABRIC), [lambda _: 1, lambda _: 1 / 0])


def test_the_baselines_assign_by_each_rule_once(workload, monkeypatch):
    calls, tau_aware = [], ASSIGNMENTS["tau-aware"]
    monkeypatch.setitem(ASSIGNMENTS, "tau-aware", lambda *given: calls.append(1) or tau_aware(*given))
    for name in ("paper", "sunflow-core", "sunflow-prt"):
        schedule(workload, FABRIC, name)
    assert len(calls) == 1


def test_shared_stages_follow_every_change_of_setting(workload):
    workload = replace(workload, arrival=workload.weight * 30)
    names = ["paper", "rand-assign", "lp+tau-aware+greedy", "fifo+tau-aware+greedy"]
    for fabric, use_arrivals, seed, name in product([FABRIC, Fabric([10, 20, 30], 0)], [False, True], [0, 1], names):
        warm, cold = (schedule(w, fabric, name, seed, use_arrivals=use_arrivals) for w in (workload, replace(workload)))
        assert warm.fingerprint == cold.fingerprint


def test_shared_stages_do_not_keep_a_workload_alive(workload):
    copy = replace(workload)
    schedule(copy, FABRIC)
    alive = weakref.ref(copy)
    del copy
    gc.collect()
    assert alive() is None
