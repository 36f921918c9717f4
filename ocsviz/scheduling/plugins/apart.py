"""Running plug-ins in other processes, so that one that hangs or crashes harms nothing else.

A process serves one version of one plug-in, and is kept for the next run. A saved file therefore gets a new process,
in which the modules that it imports are new too. This guards against accidents; it is no sandbox.
"""

import atexit
import math
import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Lock, Thread
from time import monotonic
from typing import Any

import cloudpickle

from ocsviz.model import Schedule
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.scheduling.plugins.accepting import complete
from ocsviz.scheduling.plugins.errors import LoadError, PluginError
from ocsviz.scheduling.plugins.plugin import Plugin
from ocsviz.scheduling.plugins.worker import COMPILING, HUNG, Request, send
from ocsviz.scheduling.problem import Problem

MOST_IDLE = 4  # processes kept for later runs
_TICK = 0.05  # seconds between chances to cancel
_GRACE = 0.5  # seconds for which a run that is no longer wanted may go on, to save starting another process
_LAST_WORDS = 2.0  # seconds in which an interrupted run may say where it was
_START = "from ocsviz.scheduling.plugins.worker import main; main()"
_ENDED = object()


class _Process:
    def __init__(self, plugin: Plugin) -> None:
        self.plugin, self.started, self.workload = plugin, Event(), ""
        self.replies, self.requests = SimpleQueue[Any](), SimpleQueue[Any]()
        try:
            self.requests.put(cloudpickle.dumps(plugin))
        except Exception as error:
            raise LoadError(f"{plugin.name} cannot be sent to another process: {error}") from None
        self.child = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,  # so that whatever it starts ends with it
        )
        _all.add(self)
        for task in (self._write, self._read):
            Thread(target=task, name="ocsviz-plug-in", daemon=True).start()

    def _write(self) -> None:
        assert self.child.stdin
        with suppress(OSError), self.child.stdin as pipe:
            while (message := self.requests.get()) is not _ENDED:
                send(pipe, message)

    def _read(self) -> None:
        assert self.child.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self.child.stdout as pipe:
            pickle.load(pipe)  # it says that it is ready
            self.started.set()
            while True:
                self.replies.put(pickle.load(pipe))
        self.replies.put(_ENDED)
        self.started.set()

    def begin(self, problem: Problem, reading: str) -> None:
        workload = problem.workload
        is_new, self.workload = workload.fingerprint != self.workload, workload.fingerprint
        self.requests.put(
            Request(workload if is_new else None, problem.fabric, problem.seed, problem.use_arrivals, reading)
        )

    def reply(self, seconds: float) -> Any:
        """Return the reply to the last request, `_ENDED`, or None if there is none yet."""
        try:
            return self.replies.get(timeout=seconds)
        except Empty:
            return None

    def interrupt(self) -> Any:
        """Stop the run, and return the reply that says where it was, if the process can still give one."""
        if os.name == "posix":
            self.child.send_signal(signal.SIGINT)
        return self.reply(_LAST_WORDS)

    def end(self) -> int:
        """Kill the process, and return its exit status."""
        _all.discard(self)
        if os.name == "posix" and self.child.returncode is None:
            with suppress(OSError):
                os.killpg(self.child.pid, signal.SIGKILL)
        self.child.kill()
        self.requests.put(_ENDED)
        return self.child.wait()


_all: set[_Process] = set()
_idle: list[_Process] = []  # the longest unused first
_lock = Lock()


def run_apart(plugin: Plugin, problem: Problem, reading: str = PSEUDOCODE, *, seconds: float = math.inf) -> Schedule:
    """Do what calling the plug-in does, but in another process, and stop it after some `seconds`.

    The problem's `progress` is called often meanwhile, and cancels the run by raising.
    """
    process = _take(plugin)
    process.begin(problem, reading)
    try:
        reply = _await(process, problem, seconds)
    except BaseException:
        Thread(target=_abandon, args=(process,), name="ocsviz-plug-in", daemon=True).start()
        raise
    if reply is None:
        process.end()
        raise PluginError(f"{plugin.name} did not finish in time", HUNG)
    if reply is _ENDED:
        raise PluginError(f"{plugin.name} crashed: {_how_it_ended(process.end())}.", "crash")
    _give_back(process)
    if isinstance(reply, PluginError):
        raise reply
    return complete(reply, problem, plugin.name, reading)


def is_warm(plugin: Plugin) -> bool:
    """Tell whether a process that has already loaded this plug-in is waiting for work."""
    with _lock:
        return any((each.plugin.name, each.plugin.version) == (plugin.name, plugin.version) for each in _idle)


def _await(process: _Process, problem: Problem, seconds: float) -> Any:
    began = monotonic()
    while (reply := process.reply(_TICK)) is None:
        problem.report(0)
        if not process.started.is_set():  # starting Python is not the plug-in's time
            began = monotonic()
        elif monotonic() - began > seconds:
            if (reply := process.interrupt()) != COMPILING:
                return None if reply is _ENDED else reply
            began = monotonic()
    return reply


def _abandon(process: _Process) -> None:
    """Keep the process of a cancelled run if that ends in a moment, and kill it otherwise."""
    process.started.wait()
    if (reply := process.reply(_GRACE)) is None or reply is _ENDED:
        process.end()
    else:
        _give_back(process)


def _how_it_ended(status: int) -> str:
    if status >= 0:
        return f"its process ended with status {status}"
    return f"its process was ended by a signal ({signal.strsignal(-status)})"


def _take(plugin: Plugin) -> _Process:
    """Return an idle process of this plug-in, or a new one. End those of its other versions, and any that died."""
    with _lock:
        own = [process for process in _idle if process.plugin.name == plugin.name]
        usable = [each for each in own if each.plugin.version == plugin.version and each.replies.empty()]
        stale = [process for process in own if process not in usable]
        for process in [*stale, *usable[-1:]]:
            _idle.remove(process)
    for process in stale:
        process.end()
    return usable[-1] if usable else _Process(plugin)


def _give_back(process: _Process) -> None:
    with _lock:
        _idle.append(process)
        surplus = _idle.pop(0) if len(_idle) > MOST_IDLE else None
    if surplus:
        surplus.end()


@atexit.register
def end_all() -> None:
    """End every plug-in's process. Later runs start new ones."""
    with _lock:
        _idle.clear()
    for process in list(_all):
        process.end()
