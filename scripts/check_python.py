"""Refuse a Python for which our dependencies have no builds. `make` runs it first, so it must suit Python 3.6 too."""

import platform
import sys
import sysconfig

OLDEST, NEWEST, NEWEST_ON_INTEL_MACS = (3, 11), (3, 15), (3, 13)


def objection(version: "tuple[int, int]", build: str, machine: str) -> str:
    """Return why ocsviz does not install on a Python, or nothing if it does.

    `build` is as `sysconfig.get_platform` gives it, and `machine` as `platform.machine` does.
    """
    if build == "win-arm64":
        return "PyArrow, which ocsviz needs, has no build for Windows on ARM. Install Python for x86-64 and use that."
    if build == "win32":
        return "ocsviz needs a 64-bit Python, and this one has 32 bits."
    is_intel_mac = build.startswith("macosx") and machine == "x86_64"
    newest, where = (NEWEST_ON_INTEL_MACS, " on an Intel Mac") if is_intel_mac else (NEWEST, "")
    if OLDEST <= version <= newest:
        return ""
    first, last, this = (f"{major}.{minor}" for major, minor in (OLDEST, newest, version))
    return f"ocsviz needs Python {first} to {last}{where}, and this is {this}. Name another: make PYTHON=python3.13"


if __name__ == "__main__":
    sys.exit(objection(sys.version_info[:2], sysconfig.get_platform(), platform.machine()) or 0)
