"""Running tasks on Dask distributed. The scheduler and every worker must have the same version of ocsviz."""

import logging
import os
import pickle
import queue
import time
import uuid
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from importlib import import_module
from threading import Event
from typing import Any, NamedTuple

import cloudpickle
from distributed import Client, WorkerPlugin, get_worker
from distributed.utils import silence_logging_cmgr

import ocsviz
from ocsviz.experiments.runner import describe_error
from ocsviz.experiments.tasks import Row, Task
from ocsviz.model import SettingError
from ocsviz.model.options import real_number
from ocsviz.traces import Origin

_CONNECT_SECONDS, _FETCH_SECONDS = 10, 5
_POLL_SECONDS = 0.1
_WAIT_VARIABLE, _USUAL_WAIT = "OCSVIZ_DASK_WAIT", 20  # seconds to go on without a worker


class _Remote(NamedTuple):
    """What the cluster is sent: a probe for its version, a carrier for the trace, and a function that runs a task."""

    version: Callable[[], str]
    carrier: WorkerPlugin
    run: Callable[[bytes], list[Row] | str]


def _remote(origin: Origin, name: str) -> _Remote:
    """Return code that any worker can unpack.

    A worker quits if it cannot unpickle a message, and one may join at any time with another ocsviz or none. So this
    code is nested, which sends it whole rather than by name, and it opens our data only once the version is right.
    """
    expected = ocsviz.__version__

    def version() -> str:
        try:
            return str(import_module("ocsviz").__version__)
        except (ImportError, AttributeError):
            return ""

    class Carrier(WorkerPlugin):
        """Brings the trace to each worker once, also to one that joins or restarts later."""

        def __init__(self, packed: bytes) -> None:
            self.packed, self.runner = packed, None

    def run(task: bytes) -> list[Row] | str:
        if version() != expected:
            return version()
        carrier: Any = get_worker().plugins[name]
        if carrier.runner is None:
            carrier.runner = import_module("ocsviz.experiments.runner").Runner.of_origin(pickle.loads(carrier.packed))
        return list(carrier.runner.rows(pickle.loads(task)))

    return _Remote(version, Carrier(pickle.dumps(origin)), run)


def run_on_dask(origin: Origin, tasks: Sequence[Task], stop: Event, address: str) -> Generator[list[Row]]:
    """Yield rows as they finish. Dask runs a lost worker's tasks again elsewhere.

    Raises `SettingError`, once, if the cluster cannot be used or is lost.
    """
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SettingError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    name = f"ocsviz-{uuid.uuid4().hex}"
    remote = _remote(origin, name)
    try:
        if (version := client.run_on_scheduler(remote.version)) != ocsviz.__version__:
            raise _wrong_version("The Dask scheduler", version)
        for worker, version in client.run(remote.version, on_error="ignore").items():
            if version != ocsviz.__version__:
                raise _wrong_version(f"The Dask worker at {worker}", version)
        client.register_plugin(remote.carrier, name=name)
        futures = client.map(remote.run, [cloudpickle.dumps(task) for task in tasks], pure=False)
        yield from _results(client, origin, dict(zip(futures, tasks, strict=True)), stop)
    except (OSError, CancelledError):
        raise SettingError(f"Lost the Dask scheduler at {address}. Start it again, and rerun.") from None
    finally:
        # Closing cancels what is left. Without its scheduler, Dask would log a traceback that adds nothing.
        with silence_logging_cmgr(logging.CRITICAL), client, suppress(OSError, ValueError):
            if client.status == "running":
                client.unregister_worker_plugin(name)


def _results(client: Client, origin: Origin, pending: dict[Any, Task], stop: Event) -> Generator[list[Row]]:
    patience = real_number(os.environ.get(_WAIT_VARIABLE, _USUAL_WAIT), _WAIT_VARIABLE)
    finished, had_worker = queue.SimpleQueue[Any](), time.monotonic()
    for future in pending:
        future.add_done_callback(finished.put)
    while pending and not stop.is_set():
        try:
            future = finished.get(timeout=_POLL_SECONDS)
            rows = _rows(client, future, origin, pending[future])
        except (queue.Empty, TimeoutError) as delay:
            if isinstance(delay, TimeoutError):  # its result was lost with its worker, and waits for another
                finished.put(future)
            if client.status != "running":
                raise ConnectionError from None
            if client.nthreads():
                had_worker = time.monotonic()
            elif time.monotonic() - had_worker > patience:
                raise SettingError(
                    f"The Dask scheduler has had no worker for {patience:g} s. Start one where ocsviz "
                    f"{ocsviz.__version__} is installed, with: dask worker ADDRESS. To wait longer, set "
                    f"{_WAIT_VARIABLE}."
                ) from None
        else:
            had_worker = time.monotonic()
            del pending[future]
            yield rows


def _rows(client: Client, future: Any, origin: Origin, task: Task) -> list[Row]:
    """Fetch a finished task's rows. Raises `TimeoutError` if they do not come."""
    try:
        result: list[Row] | str = future.result(timeout=_FETCH_SECONDS)
    except (OSError, CancelledError):
        raise
    except Exception as error:  # such as a plug-in that takes every worker down
        if client.status != "running":
            raise ConnectionError from None
        return [task.row(origin, each, error=describe_error(error)) for each in task.algorithms]
    if isinstance(result, str):
        raise _wrong_version("A Dask worker that joined late", result)
    return result


def _wrong_version(who: str, version: str) -> SettingError:
    has = f"has ocsviz {version}" if version else "cannot import ocsviz"
    return SettingError(
        f"{who} {has}. Install ocsviz {ocsviz.__version__}, as here, for the scheduler and for every worker, and "
        "restart them."
    )
