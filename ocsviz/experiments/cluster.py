"""Running tasks on Dask distributed. The scheduler and every worker need the same version of ocsviz."""

import os
import queue
import time
import uuid
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from threading import Event
from typing import Any

from distributed import Client, KilledWorker, WorkerPlugin, get_worker

import ocsviz
from ocsviz.experiments.runs import Row, Runner, Task, describe_error
from ocsviz.model import SettingError
from ocsviz.model.options import real_number
from ocsviz.traces import Origin

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.1
_WAIT_VARIABLE, _USUAL_WAIT = "OCSVIZ_DASK_WAIT", 20  # seconds to go on without a worker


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
    """Yield rows as they finish. Dask runs a lost worker's tasks again elsewhere.

    Raises `SettingError`, once, if the cluster cannot be used or is lost.
    """
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SettingError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    name = f"ocsviz-{uuid.uuid4().hex}"
    with client:
        try:
            _check_versions(client)
            client.register_plugin(_Trace(origin), name=name)
            yield from _results(client, name, origin, tasks, stop)
        except (OSError, CancelledError):
            raise SettingError(f"Lost the Dask scheduler at {address}. Start it again, and rerun.") from None
        finally:
            if client.status == "running":
                with suppress(OSError, ValueError):  # the scheduler has just gone, or never had the trace
                    client.unregister_worker_plugin(name)


def _results(client: Client, name: str, origin: Origin, tasks: Sequence[Task], stop: Event) -> Generator[list[Row]]:
    patience = real_number(os.environ.get(_WAIT_VARIABLE, _USUAL_WAIT), _WAIT_VARIABLE)
    finished, had_worker = queue.SimpleQueue[Any](), time.monotonic()
    pending = dict(zip(client.map(_run, [name] * len(tasks), tasks, pure=False), tasks, strict=True))
    try:
        for future in pending:
            future.add_done_callback(finished.put)
        while pending and not stop.is_set():
            try:
                future = finished.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                if _has_worker(client):
                    had_worker = time.monotonic()
                elif time.monotonic() - had_worker > patience:
                    raise SettingError(
                        f"The Dask scheduler has had no worker for {patience:g} s. Start one where ocsviz "
                        f"{ocsviz.__version__} is installed, with: dask worker ADDRESS. To wait longer, set "
                        f"{_WAIT_VARIABLE}."
                    ) from None
                continue
            had_worker = time.monotonic()
            yield _rows(client, future, origin, pending.pop(future))
    finally:
        if client.status == "running":
            with suppress(OSError):
                client.cancel(list(pending))


def _has_worker(client: Client) -> bool:
    if client.status != "running":
        raise ConnectionError
    return bool(client.nthreads())


def _rows(client: Client, future: Any, origin: Origin, task: Task) -> list[Row]:
    """Return a finished task's rows. A worker that joined after the first check may still prove unfit here."""
    try:
        rows: list[Row] = future.result()
    except (OSError, CancelledError):
        raise
    except Exception as error:  # not the algorithm's, since a runner catches those
        if not isinstance(error, KilledWorker):
            _has_worker(client)
            _check_versions(client)
        return [task.row(origin, each, error=describe_error(error)) for each in task.algorithms]
    for row in rows:
        _require_ours("A Dask worker", row.get("version", "0.1.0"))  # only that version leaves it out
    return rows


def _check_versions(client: Client) -> None:
    _require_ours("The Dask scheduler", client.run_on_scheduler(_version_probe()))
    for worker, version in client.run(_version_probe(), on_error="ignore").items():
        _require_ours(f"The Dask worker at {worker}", version)


def _version_probe() -> Callable[[], str]:
    def installed_version() -> str:  # nested, so that its code is sent, and not a name to import from ocsviz
        try:
            return str(__import__("ocsviz").__version__)
        except (ImportError, AttributeError):
            return ""

    return installed_version


def _require_ours(who: str, version: str) -> None:
    if version != ocsviz.__version__:
        has = f"has ocsviz {version}" if version else "cannot import ocsviz"
        raise SettingError(
            f"{who} {has}, and this is ocsviz {ocsviz.__version__}. Install this version for the scheduler and for "
            "every worker, and restart them."
        )
