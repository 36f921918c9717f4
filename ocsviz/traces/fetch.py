"""Fetching the public Facebook trace, on request only."""

import atexit
import hashlib
import os
import shutil
import tempfile
from concurrent.futures import Future, wait
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from threading import Event, Thread
from urllib.request import urlopen

from platformdirs import user_cache_path

from ocsviz.model import TraceError
from ocsviz.traces.files.disk import write_whole

FACEBOOK_FILE = "FB2010-1Hr-150-0.txt"
FACEBOOK_URL = (
    "https://raw.githubusercontent.com/coflow/coflow-benchmark/"
    f"90fc587167b8501ecc42d581577a7d0fc8491c7e/{FACEBOOK_FILE}"
)
FACEBOOK_SHA256 = "cdd0d94d26c6ab10ce3634cf6a0f836859578e914de6b6faa980a245237dbc6e"
_MOST_BYTES = 10_000_000
_PATIENCE = 15  # seconds without an answer
_DEADLINE = 60  # seconds in all

_stand_ins: dict[Path, Path] = {}  # for each cache that cannot be written, where its file is instead


def fetch_facebook_trace(url: str | None = None, sha256: str = FACEBOOK_SHA256) -> Path:
    """Return the path of the verified trace, downloading it unless it is in the cache.

    ``OCSVIZ_TRACE_URL`` names a mirror, and ``OCSVIZ_CACHE_DIR`` moves the cache. If the cache cannot be written,
    the file is kept in a temporary folder until the program ends. Raises `TraceError`, at the latest after a minute.
    """
    url = url or os.environ.get("OCSVIZ_TRACE_URL") or FACEBOOK_URL
    path = Path(os.environ.get("OCSVIZ_CACHE_DIR") or user_cache_path("ocsviz")) / FACEBOOK_FILE
    for kept in (path, _stand_ins.get(path)):
        with suppress(OSError):
            if kept and hashlib.sha256(kept.read_bytes()).hexdigest() == sha256:
                return kept
    try:
        data = _download(url)
        if hashlib.sha256(data).hexdigest() != sha256:
            raise ValueError("the download does not have the published SHA-256, so it was discarded")
        with suppress(OSError):
            return _save(data, path)
        folder = tempfile.mkdtemp(prefix="ocsviz-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        _stand_ins[path] = _save(data, Path(folder) / FACEBOOK_FILE)
        return _stand_ins[path]
    except (OSError, HTTPException, ValueError) as error:
        raise TraceError(
            f"Could not fetch the Facebook trace: {getattr(error, 'reason', error)}. "
            f"To get it by hand, download {FACEBOOK_URL} and open that file, or save it as {path}"
        ) from None


def _download(url: str) -> bytes:
    """Download in a thread, since a socket's timeout starts afresh with every byte that trickles in."""
    outcome: Future[bytes] = Future()
    given_up = Event()

    def receive() -> None:
        try:
            data = bytearray()
            with urlopen(url, timeout=_PATIENCE) as response:
                while not given_up.is_set() and (chunk := response.read1(_MOST_BYTES - len(data))):
                    data += chunk
            outcome.set_result(bytes(data))
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=receive, daemon=True).start()
    try:
        if not wait([outcome], _DEADLINE).done:
            raise TimeoutError(f"it did not arrive within {_DEADLINE} seconds")
        return outcome.result()
    finally:
        given_up.set()


def _save(data: bytes, path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, data)
    return path
