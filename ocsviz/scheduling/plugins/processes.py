"""Running plug-ins in processes of their own, so that none can disturb us or another plug-in.

A process serves one plug-in as it was loaded once, and is kept for the next run. A saved file therefore gets a new
process, in which the modules that it imports are new too. This guards against accidents; it is no sandbox.
"""

from __future__ import annotations

import atexit
import math
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Event, Lock, Thread
from time import monotonic
from typing import TYPE_CHECKING, Any

import cloudpickle

from ocsviz.model import Progress, Schedule
from ocsviz.model.problem import Problem
from ocsviz.scheduling.plugins.accepting import complete
from ocsviz.scheduling.plugins.errors import CRASHED, HUNG, LoadError, PluginError
from ocsviz.scheduling.plugins.worker import COMPILING, IS_ONLINE, TIME_IS_UP, Request, send

if TYPE_CHECKING:
    from ocsviz.scheduling.plugins.plugin import Plugin

MOST_IDLE = 6  # processes kept for later runs
_TICK = 0.05  # seconds between chances to cancel
_GRACE = 0.5  # seconds for which a run that is no longer wanted may go on, to save starting another process
_LAST_WORDS = 2.0  # seconds in which an interrupted run may say where it was
_START = "from ocsviz.scheduling.plugins.worker import main; main()"
_ENDED = object()


class _Process:
    def __init__(self, plugin: Plugin) -> None:
        self.plugin, self.purpose, self.started, self.workload = plugin, _purpose(plugin), Event(), ""
        self.replies, self.requests = SimpleQueue[Any](), SimpleQueue[Any]()
        try:
            self.requests.put(cloudpickle.dumps(plugin))
        except Exception as error:
            raise LoadError(f"{plugin.name} cannot be sent to another process: {error}") from None
        self.child = subprocess.Popen(
            [sys.executable, "-P", "-u", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,  # so that whatever it starts ends with it
        )
        _all.add(self)
        for task in (self._write, self._read, self._watch):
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

    def _watch(self) -> None:
        """End any processes that the plug-in leaves behind. They share its pipe, which would never close."""
        self.child.wait()
        if os.name == "posix":
            with suppress(OSError):
                os.killpg(self.child.pid, signal.SIGKILL)

    def begin(self, problem: Problem) -> None:
        workload = problem.workload
        is_new, self.workload = workload.fingerprint != self.workload, workload.fingerprint
        self.requests.put(Request(workload if is_new else None, problem.options))

    def reply(self, seconds: float) -> Any:
        """Return the reply to the last request, `_ENDED`, or None if there is none yet."""
        try:
            return self.replies.get(timeout=seconds)
        except Empty:
            return None

    def interrupt(self) -> Any:
        """Stop the run unless it is `COMPILING`. Return that, or where it was, if the process can still reply."""
        self.requests.put(TIME_IS_UP)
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


def run_apart(plugin: Plugin, problem: Problem, *, seconds: float = math.inf) -> Schedule:
    """Return a plug-in's checked schedule, made in its own process, or stop it after some `seconds`.

    The problem's `progress` is called often meanwhile, and cancels the run by raising.
    """
    process = _take(plugin)
    process.begin(problem)
    return complete(_outcome(process, problem.report, seconds), problem, plugin.name)


def declares_online(plugin: Plugin, progress: Progress) -> bool:
    """Tell whether a plug-in has the attribute ``online = True``."""
    process = _take(plugin)
    process.requests.put(IS_ONLINE)
    return bool(_outcome(process, progress, math.inf))


def is_warm(plugin: Plugin) -> bool:
    """Tell whether a process that has already loaded this plug-in is waiting for work."""
    with _lock:
        return any(each.purpose == _purpose(plugin) for each in _idle)


def _purpose(plugin: Plugin) -> Hashable:
    """Return all that two runs must have in common to share a process. A plug-in may read files by relative paths."""
    return plugin.name, plugin.path, plugin.stamp, Path.cwd()


def _outcome(process: _Process, progress: Progress, seconds: float) -> Any:
    """Return the reply to a process's request, or raise `PluginError`."""
    name = process.plugin.name
    try:
        reply = _await(process, progress, seconds)
    except BaseException:
        Thread(target=_abandon, args=(process,), name="ocsviz-plug-in", daemon=True).start()
        raise
    if reply is None:
        process.end()
        raise PluginError(f"{name} did not finish in time", HUNG)
    if reply is _ENDED:
        raise PluginError(f"{name} crashed: {_how_it_ended(process.end())}.", CRASHED)
    if isinstance(reply, LoadError):  # what it lacked may be there by the next run
        process.end()
    else:
        _give_back(process)
    if isinstance(reply, PluginError):
        raise reply
    return reply


def _await(process: _Process, progress: Progress, seconds: float) -> Any:
    began = monotonic()
    while (reply := process.reply(_TICK)) is None:
        progress(0)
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
    _end_idle(lambda each: each.plugin.name == plugin.name and each.plugin.version != plugin.version)
    _end_idle(lambda each: not each.replies.empty())
    with _lock:
        if usable := [each for each in _idle if each.purpose == _purpose(plugin)]:
            _idle.remove(usable[-1])
            return usable[-1]
    return _Process(plugin)


def end_processes(plugin: Plugin) -> None:
    """End the idle processes of a plug-in that will not be run again."""
    _end_idle(lambda each: each.purpose == _purpose(plugin))


def _end_idle(is_unwanted: Callable[[_Process], bool]) -> None:
    with _lock:
        unwanted = list(filter(is_unwanted, _idle))
        _idle[:] = [process for process in _idle if process not in unwanted]
    for process in unwanted:
        process.end()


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
