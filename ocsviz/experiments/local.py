"""Running tasks on this machine's cores."""

import os
import signal
import time
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import groupby
from threading import Event, Thread
from typing import NamedTuple

from ocsviz.experiments.runner import Runner, describe_error
from ocsviz.experiments.tasks import Row, Task
from ocsviz.scheduling import get_algorithm
from ocsviz.scheduling.algorithms import BOUNDS, PACKETS
from ocsviz.scheduling.plugins.processes import end_processes
from ocsviz.traces import Origin

_WORKER_START = 2.0  # seconds; work shorter than this is done before a worker would be ready
_BATCH = 0.3  # the most seconds of work sent to a worker at once
_USUAL_PACE = 0.03  # seconds per task, where none has been timed
_MOST_DEATHS = 3  # each costs the start of a process, so after this many the rest is given up
_runner: Runner


def run_locally(
    origin: Origin, tasks: Sequence[Task], stop: Event, workers: int | None = None, *, background: bool = False
) -> Generator[list[Row]]:
    """Yield rows as they finish, until all are done or `stop` is set.

    This process is one of the workers, and does short work alone. In the `background`, as beside a dashboard,
    everything runs in other processes, at low priority. Plug-ins come after our algorithms, since one may hang.
    """
    from loky import cpu_count

    by_plugin: dict[tuple[str, ...], list[Task]] = {(): []}
    for task in tasks:
        by_plugin.setdefault(tuple(task.plugins), []).append(task)
    for own in by_plugin.values():
        runner = None if background else Runner.of_origin(origin, stop)
        try:
            yield from _run_share(own, _Pool(origin, stop, workers or cpu_count(), runner, background))
        finally:
            for plugin in own[0].plugins.values() if own else ():
                end_processes(plugin)


class _Pool(NamedTuple):
    """How tasks are to be run. With a `runner`, this process counts as one of the `workers`."""

    origin: Origin
    stop: Event
    workers: int
    runner: Runner | None
    background: bool


def _run_share(tasks: Sequence[Task], pool: _Pool) -> Generator[list[Row]]:
    stop, workers, runner = pool.stop, pool.workers, pool.runner
    done, times = 0, []
    while runner and done < len(tasks) and not stop.is_set():
        began = time.monotonic()
        rows = runner.rows(tasks[done])
        times.append(time.monotonic() - began)
        done, pace = done + 1, min(times[-3:])  # the first task also loads the compiled loops
        yield rows
        if workers > 1 and (done > 1 or pace > _WORKER_START) and pace * (len(tasks) - done) > _WORKER_START:
            break

    slow = any(task.plugins or _is_slow(name) for task in tasks[:1] for name in task.algorithms)
    size = 1 if slow else max(1, int(_BATCH / max(min(times[-3:], default=_USUAL_PACE), 1e-3)))
    batches = []
    for _, sharing in groupby(tasks[done:], lambda task: task.recipe):  # so that an instance is cut only once
        group = list(sharing)
        batches += [group[at : at + size] for at in range(0, len(group), size)]
    yield from _run_batches(deque(batches), pool)


def _is_slow(name: str) -> bool:
    return name in BOUNDS or (name != PACKETS and get_algorithm(name).on_request)


def _run_batches(queue: deque[list[Task]], pool: _Pool) -> Generator[list[Row]]:
    """Run batches in workers. One that dies takes its pool along, so those under way are then tried one by one."""
    alone, deaths = pool._replace(workers=1, runner=None), 0
    suspects: deque[list[Task]] = deque()
    while (queue or suspects) and deaths < _MOST_DEATHS and not pool.stop.is_set():
        if not suspects:
            suspects += yield from _until_a_death(queue, pool, ahead=2)
        elif culprits := (yield from _until_a_death(suspects, alone, ahead=0)):
            deaths += 1
            yield _failed(culprits, pool.origin, "The worker process died, by a crash or for want of memory.")
    if deaths == _MOST_DEATHS:
        yield _failed([*suspects, *queue], pool.origin, f"Not run, after {deaths} runs had made their worker die.")


def _until_a_death(queue: deque[list[Task]], pool: _Pool, ahead: int) -> Generator[list[Row], None, list[list[Task]]]:
    """Take batches off a queue and yield their rows. If a worker dies, return the batches that were under way.

    Each worker has up to `ahead` batches waiting for it, and fewer towards the end, so that all finish together.
    """
    from loky import BrokenProcessPool, ProcessPoolExecutor

    runner, workers = pool.runner, min(pool.workers - bool(pool.runner), len(queue))
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    executor = ProcessPoolExecutor(
        workers, initializer=_start, initargs=(pool.origin, pool.background, os.getpid()), env=one_thread
    )
    running: dict[Future[list[Row]], list[Task]] = {}
    try:
        while (queue or running) and not pool.stop.is_set():
            while queue and len(running) < workers + min(ahead * workers, len(queue) // (workers + 1)):
                future = executor.submit(_run_batch, queue[0])
                running[future] = queue.popleft()
            if runner and queue:
                yield [row for task in queue.popleft() for row in runner.rows(task)]
            for future in wait(running, 0 if runner and queue else 0.1, FIRST_COMPLETED).done:
                if isinstance(failure := future.exception(), BrokenProcessPool):
                    raise failure
                batch = running.pop(future)
                yield _failed([batch], pool.origin, describe_error(failure)) if failure else future.result()
    except BrokenProcessPool:
        return list(running.values()) or [queue.popleft()]
    finally:
        executor.shutdown(kill_workers=True)
    return []


def _failed(batches: list[list[Task]], origin: Origin, cause: str) -> list[Row]:
    return [task.row(origin, name, error=cause) for batch in batches for task in batch for name in task.algorithms]


def _start(origin: Origin, background: bool, parent: int) -> None:
    global _runner
    _runner = Runner.of_origin(origin)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    if background and hasattr(os, "nice"):
        os.nice(10)
    if os.name == "posix":
        Thread(target=_leave_with, args=(parent,), daemon=True).start()


def _leave_with(parent: int) -> None:
    """End this worker when its parent is gone, since a killed parent cannot."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def _run_batch(tasks: Sequence[Task]) -> list[Row]:
    return [row for task in tasks for row in _runner.rows(task)]
