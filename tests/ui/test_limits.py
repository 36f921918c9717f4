import threading

import numpy as np

from ocsviz import Fabric, generate, schedule
from ocsviz.ui.compute import cache, progress
from ocsviz.ui.compute.jobs import Job


def test_the_cache_is_bounded_in_entries_and_in_bytes():
    for at in range(cache.MAX_ENTRIES + 1):
        cache.store(("small", at), at)
    assert (cache.peek(("small", 0)), cache.peek(("small", 1))) == (None, 1)
    for at in range(4):
        cache.store(("large", at), np.empty(cache.MAX_BYTES // 3, np.uint8))
    assert [cache.peek(("large", at)) is None for at in range(4)] == [True, False, False, False]
    assert cache.store("too large", np.empty(cache.MAX_BYTES + 1, np.uint8)) is not cache.peek("too large")


def test_only_so_many_heavy_computations_run_at_once():
    running, peaks, full = [], [], threading.Barrier(progress.MAX_HEAVY)

    def compute(_report):
        running.append(1)
        full.wait(30)
        threading.Event().wait(0.05)
        peaks.append(len(running))
        running.pop()

    threads = [
        threading.Thread(target=cache.cached, args=(("heavy", at), compute, "Working", progress.HEAVY_FLOWS + 1))
        for at in range(3 * progress.MAX_HEAVY)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (len(peaks), max(peaks)) == (len(threads), progress.MAX_HEAVY)


def test_a_cancelled_search_stops_at_its_next_report():
    def work(job):
        job.cancel()
        return schedule(generate("uniform"), Fabric([1], 1), "refine", effort=5, progress=job.report)

    job = Job("key", work)
    job.run()
    assert (job.done.is_set(), job.result, job.error) == (True, None, "")
    assert 0 < job.share < 0.5
