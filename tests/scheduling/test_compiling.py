import subprocess
import sys
from pathlib import Path

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from ocsviz.scheduling import kernels
from ocsviz.scheduling.kernels import kernel
from tests.support import ROOT

# It counts the compiled versions of all kernels before and after scheduling a workload unlike the warm-up's.
_AFTER_WARMING = """
import gc, numba, ocsviz
from ocsviz.scheduling import DEFAULT_COMPARISON
from ocsviz.scheduling.warm import compile_kernels

def versions():
    return sum(len(each.signatures) for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher)

compile_kernels()
before = versions()
for name in DEFAULT_COMPARISON:
    for other in (False, True):
        workload, fabric = ocsviz.generate("facebook-like", 4, 20), ocsviz.Fabric([1, 2], 8, other)
        for reading in ("pseudocode", "fitted"):
            ocsviz.schedule(workload, fabric, name, reading=reading, use_arrivals=other)
print(before, versions())
"""


def double(number):
    return 2 * number


def test_a_kernel_runs_where_no_folder_can_be_written(monkeypatch):
    def refuse(_):
        raise PermissionError("read-only")

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    with pytest.raises(RuntimeError, match="no locator"):
        numba.njit(cache=True)(double)
    assert kernel(double)(21) == 42


@pytest.mark.parametrize("step", ["load", "save"])
def test_a_kernel_runs_when_its_cache_files_fail(step, monkeypatch, tmp_path):
    def fail(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(IndexDataCacheFile, step, fail)
    assert kernel(double)(21) == 42


def test_a_kernel_is_compiled_once_and_then_loaded(monkeypatch, tmp_path):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    first, second = kernel(double), kernel(double)
    assert (first(1), second(2)) == (2, 4)
    assert (len(first.stats.cache_hits), len(second.stats.cache_hits)) == (0, 1)


@pytest.mark.slow
def test_after_warming_the_baselines_compile_nothing_more():
    before, after = map(int, subprocess.check_output([sys.executable, "-c", _AFTER_WARMING], cwd=ROOT).split())
    assert 0 < before == after


def test_a_kernel_is_compiled_again_when_a_helper_in_another_file_has_changed(monkeypatch, tmp_path):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    kernel(double)(1)
    read, stamp = Path.read_text, kernels._sources_stamp.__wrapped__
    monkeypatch.setattr(kernels, "_sources_stamp", stamp)
    monkeypatch.setattr(Path, "read_text", lambda file, *rest: read(file, *rest) + "#" * (file.parent.name == "online"))
    again = kernel(double)
    assert (again(2), len(again.stats.cache_hits)) == (4, 0)
