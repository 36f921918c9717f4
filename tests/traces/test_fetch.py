import hashlib

import pytest

from ocsviz import TraceError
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
