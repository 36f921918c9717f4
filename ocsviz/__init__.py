"""Coflow scheduling on multi-core optical circuit switches."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ocsviz.analysis import Violation, check
from ocsviz.bounds import lower_bound
from ocsviz.experiments.comparing import compare
from ocsviz.experiments.worst import BadCase, find_worst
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

if TYPE_CHECKING:
    from ocsviz.experiments import sensitivity, solve
    from ocsviz.standalone import html_page

__version__ = "0.2.0"
_ELSEWHERE = {"sensitivity": "experiments", "solve": "experiments", "html_page": "standalone"}

__all__ = [
    "ALGORITHMS",
    "Alternative",
    "AmbiguousTraceError",
    "BadCase",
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
    "compare",
    "cut",
    "find_bug",
    "find_worst",
    "generate",
    "html_page",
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


def __getattr__(name: str) -> Any:
    """Import the heavier subpackages on first use."""
    if name in ("experiments", "export", "plots", "request", "standalone"):
        return import_module(f"ocsviz.{name}")
    if name in _ELSEWHERE:
        return getattr(import_module(f"ocsviz.{_ELSEWHERE[name]}"), name)
    raise AttributeError(f"module 'ocsviz' has no attribute {name!r}")
