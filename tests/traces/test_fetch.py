import hashlib
import os
import socket

import pytest

from ocsviz import TraceError
from ocsviz.traces import fetch
from ocsviz.traces.fetch import fetch_facebook_trace

CONTENT = b"1 0 1 0 1 0:1\n"
HASH = hashlib.sha256(CONTENT).hexdigest()


def test_it_downloads_once_and_again_if_the_cache_is_damaged(mirror):
    mirror.content = CONTENT
    path = fetch_facebook_trace(sha256=HASH)
    assert (fetch_facebook_trace(sha256=HASH), mirror.requests) == (path, 1)
    path.write_bytes(b"damaged")
    assert (fetch_facebook_trace(sha256=HASH).read_bytes(), mirror.requests) == (CONTENT, 2)


def test_a_wrong_hash_is_discarded(mirror, tmp_path):
    mirror.content = b"something else"
    with pytest.raises(TraceError, match="SHA-256"):
        fetch_facebook_trace(sha256=HASH)
    assert not list(tmp_path.rglob("*.txt"))


def test_a_failed_download_says_how_to_get_it_by_hand(mirror):
    with pytest.raises(TraceError, match=r"Not Found.*by hand.*coflow-benchmark"):
        fetch_facebook_trace()


def test_a_download_outlives_a_cache_that_cannot_be_written(mirror, tmp_path):
    mirror.content = CONTENT
    (tmp_path / "cache").write_text("A file in the folder's place stops even root.")
    assert [fetch_facebook_trace(sha256=HASH).read_bytes() for _ in range(2)] == [CONTENT] * 2
    assert mirror.requests == 1


def test_others_can_read_the_cached_file(mirror):
    mirror.content, before = CONTENT, os.umask(0o022)
    try:
        path = fetch_facebook_trace(sha256=HASH)
    finally:
        os.umask(before)
    assert (path.stat().st_mode & 0o777, list(path.parent.iterdir())) == (0o644, [path])


def test_a_download_has_a_deadline(mirror, monkeypatch):
    monkeypatch.setattr(fetch, "_DEADLINE", 0.01)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(TraceError, match="did not arrive within"):
        fetch_facebook_trace(f"http://127.0.0.1:{silent.getsockname()[1]}/")
