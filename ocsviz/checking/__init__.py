"""Is a table of circuits a feasible schedule? This layer shares no code with the schedulers that it judges."""

from ocsviz.checking.checker import Verdict, check, judge
from ocsviz.checking.conventions import Conventions
from ocsviz.checking.findings import Violation
from ocsviz.checking.guessing import guess
from ocsviz.checking.matching import as_schedule
from ocsviz.checking.tolerance import default_tolerance

__all__ = ["Conventions", "Verdict", "Violation", "as_schedule", "check", "default_tolerance", "guess", "judge"]
