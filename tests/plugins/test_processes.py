"""Plug-ins in other processes, and the bug finder that runs them there."""

import subprocess
from contextlib import suppress

import psutil
import pytest

from ocsviz.model import SettingError
from ocsviz.model.problem import Problem
from ocsviz.scheduling import InfeasibleError, PluginError, as_plugin, find_bug, load_algorithm
from ocsviz.scheduling.plugins.cases import random_case
from ocsviz.scheduling.plugins.errors import LoadError
from ocsviz.scheduling.plugins.processes import run_apart
from tests.plugins.schedulers import AS_LISTED, B_FIRST, FABRIC, FORGETS_EGRESS, IN_TURN, WORKLOAD

pytestmark = pytest.mark.slow

MOODY = f"""\
import os, sys
def moody(workload, fabric, seed):
    print("thinking", flush=True)
    os.write(1, b"aloud")
    with open("pid", "w") as file:
        file.write(str(os.getpid()))
    while seed == 1: pass
    if seed == 2: sys.exit(4)
    if seed == 3: input()
    if seed == 4: os._exit(7)
    return mine(workload, fabric)
{IN_TURN}"""


def test_one_process_outlives_prints_exits_and_hangs_and_a_crash_is_reported(write, tmp_path):
    write("mine.py", MOODY)
    plugin = as_plugin(load_algorithm("mine.py:moody"))
    assert run_apart(plugin, Problem(WORKLOAD, FABRIC)).weighted_cct == AS_LISTED
    first = (tmp_path / "pid").read_text()
    failures = [r"did not finish in time \(mine.py, line 7\)", r"sys.exit\(4\)", "EOFError", "crashed.*status 7"]
    for seed, words in enumerate(failures, 1):
        with pytest.raises(PluginError, match=words):
            run_apart(plugin, Problem(WORKLOAD, FABRIC, seed), seconds=1 if seed == 1 else 60)
        assert (tmp_path / "pid").read_text() == first


def test_cancelling_a_hang_ends_its_process(write, tmp_path):
    write("mine.py", MOODY)
    pid, running = tmp_path / "pid", []

    def cancel_once_it_runs(_share):
        if pid.exists() and pid.read_text():
            running.append(psutil.Process(int(pid.read_text())))
            raise InterruptedError

    with pytest.raises(InterruptedError):
        run_apart(
            as_plugin(load_algorithm("mine.py:moody")), Problem(WORKLOAD, FABRIC, 1, progress=cancel_once_it_runs)
        )
    running[0].wait(60)
    assert not running[0].is_running()


def test_saving_a_module_that_it_imports_runs_the_new_code(write):
    write("parts.py", IN_TURN)
    write("mine.py", "from parts import mine")
    name, costs = load_algorithm("mine.py:mine"), []
    for text in (IN_TURN, IN_TURN.replace("to_frame()", "to_frame()[::-1]")):
        write("parts.py", text)
        costs.append(run_apart(as_plugin(name), Problem(WORKLOAD, FABRIC)).weighted_cct)
    assert costs == [AS_LISTED, B_FIRST]


def test_forgotten_egress_ports_shrink_to_two_flows_into_one_port(write):
    write("mine.py", FORGETS_EGRESS)
    bug = find_bug("mine.py:mine", seed=3)
    flows = bug.workload.to_frame()
    assert (len(flows), flows.src.nunique(), flows.dst.nunique(), bug.fabric.n_cores) == (2, 2, 1, 1)
    assert isinstance(bug.error, InfeasibleError)
    assert [each.kind for each in bug.error.violations] == ["egress-overlap"]


def test_shrinking_keeps_to_the_failure_that_was_found(write):
    # The simplest cases fail too, but in another way.
    checks = """
def picky(workload, fabric):
    assert workload.n_flows < 9
    if fabric.rates == (10,) and set(workload.size) == {10}: raise KeyError
    return mine(workload, fabric)
"""
    write("mine.py", IN_TURN + checks)
    bug = find_bug("mine.py:picky")
    assert (bug.workload.n_flows, "AssertionError" in str(bug.error)) == (9, True)
    assert bug.flows_at_first >= 9


def test_a_file_that_does_not_load_is_no_finding(write):
    write("mine.py", "def mine(:")
    with pytest.raises(LoadError, match="SyntaxError"):
        find_bug("mine.py:mine")
    with pytest.raises(SettingError, match="our own"):
        find_bug("paper")


def test_the_cases_are_seeded_and_varied():
    def cases(seed, arrivals=False):
        return [random_case(seed, trial, arrivals=arrivals, keeps_circuits=False) for trial in range(60)]

    assert cases(0) == cases(0) != cases(1)
    assert {case.fabric.n_cores for case in cases(0)} == {1, 2, 3, 4, 5}
    assert {type(case.flows[0].src) for case in cases(0)} == {int, str}
    assert [any(flow.arrival for case in cases(0, on) for flow in case.flows) for on in (False, True)] == [False, True]


SLOW_TO_COMPILE = f"""\
import time, numba
from numba.extending import overload
def slow(): pass
@overload(slow)
def _():
    time.sleep(2)
    return lambda: 1
def compiling(workload, fabric, seed):
    if seed == 1: numba.njit(lambda: slow())()
    while seed == 2: pass
    if seed == 3: time.sleep(600)
    return mine(workload, fabric)
{IN_TURN}"""


@pytest.mark.parametrize("like_windows", [False, True])
def test_compiling_is_no_hang_and_a_hang_has_its_line_without_a_signal_to_the_process(write, monkeypatch, like_windows):
    monkeypatch.setattr(subprocess.Popen, "send_signal", lambda *_: None)
    write("mine.py", SLOW_TO_COMPILE + ("\nimport signal; del signal.pthread_kill" if like_windows else ""))
    plugin = as_plugin(load_algorithm("mine.py:compiling"))
    run_apart(plugin, Problem(WORKLOAD, FABRIC))
    assert run_apart(plugin, Problem(WORKLOAD, FABRIC, 1), seconds=1).weighted_cct == AS_LISTED
    for seed in [2] if like_windows else [2, 3]:  # only on Windows does any thread's signal end a sleep
        with pytest.raises(PluginError, match=rf"did not finish in time \(mine.py, line {8 + seed}\)"):
            run_apart(plugin, Problem(WORKLOAD, FABRIC, seed), seconds=0.2)


def test_a_plug_in_may_print_what_the_encoding_lacks(write, monkeypatch, capfd):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    write("mine.py", f"print('\\u03b4 is large')\n{IN_TURN}")
    assert run_apart(as_plugin(load_algorithm("mine.py:mine")), Problem(WORKLOAD, FABRIC)).weighted_cct == AS_LISTED
    assert "\\u03b4 is large" in capfd.readouterr().err


def test_a_crash_with_a_pool_of_processes_is_reported_and_ends_the_pool(write, tmp_path):
    write(
        "mine.py",
        """
        import multiprocessing, os, pathlib, time
        def mine(workload, fabric):
            pool = multiprocessing.get_context("fork").Pool(1)
            pathlib.Path("pid").write_text(str(pool.apply(os.getpid)))
            pool.apply_async(time.sleep, [600])
            time.sleep(0.2)
            os._exit(7)
        """,
    )
    with pytest.raises(PluginError, match=r"crashed.*status 7"):
        run_apart(as_plugin(load_algorithm("mine.py:mine")), Problem(WORKLOAD, FABRIC), seconds=30)
    with suppress(psutil.NoSuchProcess):
        left = psutil.Process(int((tmp_path / "pid").read_text()))
        assert left.status() == psutil.STATUS_ZOMBIE or not psutil.wait_procs([left], 30)[1]
