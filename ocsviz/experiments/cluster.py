"""Running tasks on Dask distributed. Every worker needs the same version of ocsviz."""

import queue
import uuid
from collections.abc import Generator, Sequence
from threading import Event
from typing import Any

from distributed import Client, WorkerPlugin, get_worker

from ocsviz.experiments.runs import Row, Runner, Task, describe_error
from ocsviz.model import SettingError
from ocsviz.traces import Origin

_CONNECT_SECONDS = 10


class _Trace(WorkerPlugin):
    """Carries the trace to each worker once, also to one that joins or restarts later."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin

    def setup(self, worker: Any) -> None:
        self.runner = Runner(self.origin)


def _run(plugin: str, task: Task) -> list[Row]:
    trace = get_worker().plugins[plugin]
    assert isinstance(trace, _Trace)
    return trace.runner(task)


def run_on_dask(origin: Origin, tasks: Sequence[Task], stop: Event, address: str) -> Generator[list[Row]]:
    """Yield rows as they finish. Dask runs a lost worker's tasks again elsewhere."""
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SettingError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    name, finished = f"ocsviz-{uuid.uuid4().hex}", queue.SimpleQueue[Any]()
    pending: dict[Any, Task] = {}
    with client:
        client.register_plugin(_Trace(origin), name=name)
        try:
            pending = dict(zip(client.map(_run, [name] * len(tasks), tasks, pure=False), tasks, strict=True))
            for future in pending:
                future.add_done_callback(finished.put)
            while pending and not stop.is_set():
                try:
                    future = finished.get(timeout=0.1)
                except queue.Empty:
                    continue
                task = pending.pop(future)
                try:
                    rows = future.result()
                except Exception as error:
                    rows = [task.row(origin, each, error=describe_error(error)) for each in task.algorithms]
                yield rows
        finally:
            if client.status == "running":
                client.cancel(list(pending))
                client.unregister_worker_plugin(name)
