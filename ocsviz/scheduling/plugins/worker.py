"""The process in which a plug-in runs apart. It reads requests from standard input and replies on standard output."""

from __future__ import annotations

import faulthandler
import os
import pickle
import signal
import sys
import sysconfig
from dataclasses import replace
from queue import SimpleQueue
from threading import Lock, Thread, main_thread
from traceback import walk_stack
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from ocsviz.model import Workload
from ocsviz.model.problem import Problem
from ocsviz.scheduling.plugins.answers import Answer
from ocsviz.scheduling.plugins.errors import HUNG, PluginError, own_lines, raised, traced
from ocsviz.scheduling.plugins.source import Source

if TYPE_CHECKING:
    from ocsviz.scheduling.plugins.plugin import Plugin

IS_ONLINE = "is it online?"  # a message in place of a `Request`
TIME_IS_UP = "time is up"  # a message during a run; unlike a signal, it can be sent on every system
COMPILING = "compiling"  # the reply to that while Numba is at work
_NICENESS = 5  # a plug-in that spins leaves the processor to the dashboard
_replying = Lock()  # so that `COMPILING` never follows the reply to the run that it is about


class Request(NamedTuple):
    """One run. Without a `workload`, it is on the last one sent, so that a slider's step is a few bytes."""

    workload: Workload | None
    options: dict[str, Any]  # the rest of the problem


def send(pipe: Any, message: object) -> None:
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def main() -> None:
    """Serve one plug-in, which the first message holds, until the other end closes."""
    requests, replies = _private_pipes()
    inbox = SimpleQueue[Any]()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_listen, args=(requests, replies, inbox), daemon=True).start()
    faulthandler.enable()
    sys.dont_write_bytecode = True  # a cached module that is saved twice in one second would look unchanged
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    send(replies, "ready")
    plugin: Plugin = pickle.loads(inbox.get())
    _prefer_own_folder(plugin)
    while True:
        if (request := inbox.get()) == IS_ONLINE:
            send(replies, _is_online(plugin))
            continue
        if request.workload:
            workload = replace(request.workload)  # which makes its columns read-only again
        reply = _reply(plugin, Problem(workload, **request.options))
        with _replying:
            send(replies, reply)


def _prefer_own_folder(plugin: Plugin) -> None:
    """Let a file import the modules beside it, rather than others of those names. The standard library stays first."""
    if isinstance(plugin.code, Source) and not plugin.code.module:
        standard = sysconfig.get_path("stdlib")
        first = [each for each in sys.path if each.startswith(standard) and "-packages" not in each]
        sys.path[:0] = [*first, str(plugin.code.folder)]


def _is_online(plugin: Plugin) -> bool | PluginError:
    try:
        return getattr(plugin.load(), "online", False) is True
    except PluginError as error:
        return error


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Take standard input and output for ourselves. The plug-in then reads nothing, and prints to standard error."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr  # on which no character fails, whatever the encoding
    return pipes


def _listen(requests: BinaryIO, replies: BinaryIO, inbox: SimpleQueue[Any]) -> None:
    """Pass on each message. When the parent has gone, end the process, whatever the plug-in is doing."""
    try:
        while True:
            if (message := pickle.load(requests)) == TIME_IS_UP:
                _interrupt(replies)
            else:
                inbox.put(message)
    finally:
        if os.name == "posix":  # along with any programs that it has started
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(0)


def _interrupt(replies: BinaryIO) -> None:
    """From another thread, stop a run that the parent finds too long, unless it is compiling, which is slow once."""
    runner = main_thread().ident or 0
    with _replying:
        frames = walk_stack(sys._current_frames()[runner])
        if any(frame.f_globals.get("__name__", "").startswith("numba.core") for frame, _ in frames):
            send(replies, COMPILING)
        elif hasattr(signal, "pthread_kill"):  # a thread that sleeps or waits wakes only for a signal of its own
            signal.pthread_kill(runner, signal.SIGINT)
        else:
            signal.raise_signal(signal.SIGINT)


def _reply(plugin: Plugin, problem: Problem) -> Answer | PluginError:
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        return plugin.ask(problem, problem.reading)
    except PluginError as error:
        return error
    except KeyboardInterrupt as error:
        return PluginError(traced(f"{plugin.name} did not finish in time", own_lines(error, plugin.path)), HUNG)
    except BaseException as error:
        return raised(plugin.name, error, plugin.path)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
