"""The small traces that ship with ocsviz. Each file's first line is a comment that says what it shows."""

from functools import cache
from pathlib import Path

from ocsviz.model import Workload
from ocsviz.model.options import one_of
from ocsviz.traces.read import read_trace

_IN_A_WHEEL = Path(__file__).resolve().with_name("_samples")
SAMPLES_DIR = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else _IN_A_WHEEL.parents[2] / "sample_traces"
OPENING_SAMPLE = "first-look"
BROKEN_SCHEDULE = SAMPLES_DIR / "schedules" / "first-look-broken.csv"
MISTIMED_SCHEDULE = SAMPLES_DIR / "schedules" / "first-look-mistimed.csv"


@cache
def sample_paths() -> dict[str, Path]:
    """Return each sample's file by name, the opening one first."""
    paths = [path for path in SAMPLES_DIR.iterdir() if path.suffix in (".csv", ".txt")]
    return {path.stem: path for path in sorted(paths, key=lambda path: (path.stem != OPENING_SAMPLE, path.stem))}


@cache
def read_sample(name: str) -> Workload:
    return read_trace(sample_paths()[one_of(name, "The sample", sample_paths())])


@cache
def sample_summary(name: str) -> str:
    """Return what a sample shows."""
    return sample_paths()[name].read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
