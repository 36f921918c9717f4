"""Running tasks on this machine's cores."""

import os
import signal
import time
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from threading import Event

from ocsviz.experiments.runs import Row, Runner, Task, describe_error
from ocsviz.traces import Origin

_WORKER_START = 1.5  # seconds; work shorter than this is done before workers would be ready
_BATCH = 0.05  # seconds of work sent to a worker at once
_ATTEMPTS = 2
_runner: Runner


def run_locally(
    origin: Origin,
    tasks: Sequence[Task],
    stop: Event,
    workers: int | None = None,
    *,
    background: bool = False,
) -> Generator[list[Row]]:
    """Yield rows as they finish, until all are done or `stop` is set.

    Short work stays in this process. In the `background`, as beside a dashboard, everything runs in workers of
    low priority.
    """
    from loky import cpu_count

    workers = workers or cpu_count()
    done, pace = 0, _BATCH / 2
    if not background:
        runner, times = Runner(origin), []
        while done < len(tasks) and not stop.is_set():
            began = time.monotonic()
            rows = runner(tasks[done])
            times.append(time.monotonic() - began)
            done, pace = done + 1, min(times[-3:])  # the first task also loads the compiled loops
            yield rows
            if workers > 1 and (done > 1 or pace > _WORKER_START) and pace * (len(tasks) - done) > _WORKER_START:
                break
    size = max(1, int(_BATCH / max(pace, 1e-3)))
    batches = {at: tasks[at : at + size] for at in range(done, len(tasks), size)}
    for attempt in range(1, _ATTEMPTS + 1):  # a worker that dies takes its pool along
        if batches and not stop.is_set():
            yield from _run_pool(origin, batches, stop, min(workers, len(batches)), background, attempt == _ATTEMPTS)


def _run_pool(
    origin: Origin,
    batches: dict[int, Sequence[Task]],
    stop: Event,
    workers: int,
    background: bool,
    last: bool,
) -> Generator[list[Row]]:
    """Run batches, and remove those that finish. On the last attempt, those that fail become error rows."""
    from loky import ProcessPoolExecutor

    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    pool = ProcessPoolExecutor(workers, initializer=_start, initargs=(origin, background), env=one_thread)
    queue, running = list(reversed(batches)), dict[Future[list[Row]], int]()
    try:
        while (queue or running) and not stop.is_set():
            while queue and len(running) < 3 * workers:
                at = queue.pop()
                try:
                    future = pool.submit(_run_batch, batches[at])
                except RuntimeError as error:  # the pool is broken
                    future = Future()
                    future.set_exception(error)
                running[future] = at
            for future in wait(running, 0.1, FIRST_COMPLETED).done:
                at, failure = running.pop(future), future.exception()
                if failure is None:
                    del batches[at]
                    yield future.result()
                elif last:
                    cause = describe_error(failure)
                    yield [task.row(origin, name, error=cause) for task in batches.pop(at) for name in task.algorithms]
    finally:
        pool.shutdown(kill_workers=True)


def _start(origin: Origin, background: bool) -> None:
    global _runner
    _runner = Runner(origin)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    if background and hasattr(os, "nice"):
        os.nice(19)


def _run_batch(tasks: Sequence[Task]) -> list[Row]:
    return [row for task in tasks for row in _runner(task)]
