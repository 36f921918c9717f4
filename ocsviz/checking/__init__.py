"""Is a table of circuits a feasible schedule? This layer shares no code with the schedulers that it judges."""

from ocsviz.checking.checker import Violation, check, default_tolerance
from ocsviz.checking.outside import as_schedule

__all__ = ["Violation", "as_schedule", "check", "default_tolerance"]
