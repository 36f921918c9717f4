"""Coflow scheduling on multi-core optical circuit switches."""

from importlib import import_module
from types import ModuleType

from ocsviz.analysis import Violation, check
from ocsviz.bounds import lower_bound
from ocsviz.experiments import sensitivity, solve
from ocsviz.model import (
    Alternative,
    AmbiguousTraceError,
    Fabric,
    Guess,
    OcsvizError,
    Schedule,
    SettingError,
    TooLargeError,
    TraceError,
    Workload,
)
from ocsviz.scheduling import (
    ALGORITHMS,
    Bug,
    Circuits,
    Cores,
    InfeasibleError,
    Order,
    PluginError,
    Scheduler,
    find_bug,
    load_algorithm,
    packet_reference,
    register,
    retime,
    schedule,
)
from ocsviz.traces import Recipe, cut, generate, read_schedule, read_trace

__version__ = "0.2.0"

__all__ = [
    "ALGORITHMS",
    "Alternative",
    "AmbiguousTraceError",
    "Bug",
    "Circuits",
    "Cores",
    "Fabric",
    "Guess",
    "InfeasibleError",
    "OcsvizError",
    "Order",
    "PluginError",
    "Recipe",
    "Schedule",
    "Scheduler",
    "SettingError",
    "TooLargeError",
    "TraceError",
    "Violation",
    "Workload",
    "check",
    "cut",
    "find_bug",
    "generate",
    "load_algorithm",
    "lower_bound",
    "packet_reference",
    "read_schedule",
    "read_trace",
    "register",
    "retime",
    "schedule",
    "sensitivity",
    "solve",
]


def __getattr__(name: str) -> ModuleType:
    """Import the figures on first use."""
    if name == "plots":
        return import_module(f"ocsviz.{name}")
    raise AttributeError(f"module 'ocsviz' has no attribute {name!r}")
