"""The data every other layer shares: workloads, fabrics, schedules and errors."""

from ocsviz.model.arrays import Floats, Ints
from ocsviz.model.errors import AmbiguousTraceError, OcsvizError, SettingError, TooLargeError, TraceError
from ocsviz.model.fabric import Fabric
from ocsviz.model.guesses import Alternative, Guess
from ocsviz.model.labels import Label
from ocsviz.model.progress import Progress
from ocsviz.model.schedule import Proof, Schedule
from ocsviz.model.workload import Workload

__all__ = [
    "Alternative",
    "AmbiguousTraceError",
    "Fabric",
    "Floats",
    "Guess",
    "Ints",
    "Label",
    "OcsvizError",
    "Progress",
    "Proof",
    "Schedule",
    "SettingError",
    "TooLargeError",
    "TraceError",
    "Workload",
]
