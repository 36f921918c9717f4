"""Where ocsviz installs, and what it says where it does not."""

import subprocess
import sys

import pytest
from packaging.requirements import Requirement

import ocsviz
from ocsviz.model import OcsvizError
from scripts.check_python import objection
from tests.support import ROOT


def requirements(file, python, system, machine):
    """Return the lines of a file that apply to one Python on one system."""
    where = {"python_version": python, "python_full_version": f"{python}.0"}
    where |= {"sys_platform": system, "platform_machine": machine}
    lines = (line.partition("#")[0].strip() for line in (ROOT / file).read_text(encoding="utf-8").splitlines())
    return [each for each in map(Requirement, filter(None, lines)) if not each.marker or each.marker.evaluate(where)]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (("3.11", "linux", "x86_64"), {"numba": "0.68", "numpy": "2.4", "ortools": "9.15"}),
        (("3.14", "win32", "AMD64"), {"numba": "0.68", "numpy": "2.4", "ortools": "9.15"}),
        (("3.13", "darwin", "x86_64"), {"numba": "0.62", "numpy": "2.3", "ortools": "9.15"}),
        (("3.15", "darwin", "arm64"), {"numba": "0.68", "numpy": "2.5", "ortools": ""}),
    ],
)
def test_each_system_is_locked_to_versions_that_have_wheels_for_it(where, expected):
    pins = requirements("requirements.lock", *where)
    locked = {each.name: str(each.specifier).removeprefix("==") for each in pins}
    assert len(locked) == len(pins)
    assert {name: ".".join(locked.get(name, "").split(".")[:2]) for name in expected} == expected
    assert [each for each in requirements("requirements.txt", *where) if locked[each.name] not in each.specifier] == []


def test_no_numba_is_allowed_whose_private_cache_we_have_not_tried():
    (allowed,), (locked,) = (
        [each.specifier for each in requirements(file, "3.11", "linux", "x86_64") if each.name == "numba"]
        for file in ("requirements.txt", "requirements.lock")
    )
    assert f"0.{int(str(locked).split('.')[1]) + 1}.0" not in allowed


@pytest.mark.parametrize(
    ("version", "build", "machine", "words"),
    [
        ((3, 10), "linux-x86_64", "x86_64", "3.11 to 3.15, and this is 3.10"),
        ((3, 16), "win-amd64", "AMD64", "3.11 to 3.15, and this is 3.16"),
        ((3, 14), "macosx-10.15-universal2", "x86_64", "3.11 to 3.13 on an Intel Mac"),
        ((3, 13), "win-arm64", "ARM64", "Windows on ARM"),
        ((3, 13), "win32", "AMD64", "64-bit"),
    ],
)
def test_a_python_without_wheels_is_refused_with_the_reason(version, build, machine, words):
    assert words in objection(version, build, machine)


def test_the_pythons_that_have_wheels_are_let_through():
    assert not objection((3, 11), "linux-aarch64", "aarch64")
    assert not objection((3, 13), "macosx-10.13-universal2", "x86_64")
    assert not objection((3, 15), "macosx-10.15-universal2", "arm64")
    assert not objection((3, 14), "win-amd64", "ARM64")  # emulated


def test_make_refuses_before_it_installs_anything(tmp_path):
    for name in ("Makefile", "scripts", "pyproject.toml", "requirements.txt", "requirements.lock"):
        (tmp_path / name).symlink_to(ROOT / name)
    # A Python that claims to be 3.16, and can only run a file.
    (tmp_path / "later.py").write_text(
        "import runpy, sys; sys.version_info = (3, 16, 0); runpy.run_path(sys.argv[1], run_name='__main__')",
        encoding="utf-8",
    )
    result = subprocess.run(["make", "run", f"PYTHON={sys.executable} later.py"], cwd=tmp_path, capture_output=True)
    assert (result.returncode, b"and this is 3.16" in result.stderr) == (2, True)
    assert not (tmp_path / ".venv").exists()


@pytest.mark.slow
def test_optimal_says_what_it_lacks_where_or_tools_is_not_installed(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(OcsvizError, match="optimal needs OR-Tools"):
        ocsviz.schedule(ocsviz.generate("shuffle", 3, 4), ocsviz.Fabric([1, 2], 8), "optimal")
