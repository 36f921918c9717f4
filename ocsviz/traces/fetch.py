"""Fetching the public Facebook trace, on request only."""

import hashlib
import os
import tempfile
from http.client import HTTPException
from pathlib import Path
from urllib.request import urlopen

from platformdirs import user_cache_path

from ocsviz.model import TraceError

FACEBOOK_FILE = "FB2010-1Hr-150-0.txt"
FACEBOOK_URL = (
    "https://raw.githubusercontent.com/coflow/coflow-benchmark/"
    f"90fc587167b8501ecc42d581577a7d0fc8491c7e/{FACEBOOK_FILE}"
)
FACEBOOK_SHA256 = "cdd0d94d26c6ab10ce3634cf6a0f836859578e914de6b6faa980a245237dbc6e"
_MOST_BYTES = 10_000_000
_TIMEOUT = 15  # seconds


def fetch_facebook_trace(url: str | None = None, sha256: str = FACEBOOK_SHA256) -> Path:
    """Return the path of the verified trace, downloading it unless it is in the cache.

    ``OCSVIZ_TRACE_URL`` names a mirror, and ``OCSVIZ_CACHE_DIR`` moves the cache. Raises `TraceError`.
    """
    url = url or os.environ.get("OCSVIZ_TRACE_URL") or FACEBOOK_URL
    path = Path(os.environ.get("OCSVIZ_CACHE_DIR") or user_cache_path("ocsviz")) / FACEBOOK_FILE
    by_hand = f"To get it by hand, download {FACEBOOK_URL} and open that file, or save it as {path}"
    try:
        if path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == sha256:
            return path
        with urlopen(url, timeout=_TIMEOUT) as response:
            data = response.read(_MOST_BYTES)
        if hashlib.sha256(data).hexdigest() != sha256:
            raise ValueError("the download does not have the published SHA-256, so it was discarded")
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as part:
            part.write(data)
        Path(part.name).replace(path)
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        raise TraceError(f"Could not fetch the Facebook trace: {cause}. {by_hand}") from None
    return path
