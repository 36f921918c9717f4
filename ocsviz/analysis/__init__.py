"""Plain functions that measure, check and explain schedules."""

from ocsviz.analysis.checker import Violation, check
from ocsviz.analysis.guarantees import lemmas, theorems
from ocsviz.analysis.measures import METRICS, comparison, metrics, utilisation
from ocsviz.analysis.outside import as_schedule
from ocsviz.analysis.paths import critical_path, delay_matrix
from ocsviz.analysis.priority import inversions
from ocsviz.analysis.queues import contention
from ocsviz.analysis.steps import walkthrough
from ocsviz.analysis.waits import explain_wait, last_circuit

__all__ = [
    "METRICS",
    "Violation",
    "as_schedule",
    "check",
    "comparison",
    "contention",
    "critical_path",
    "delay_matrix",
    "explain_wait",
    "inversions",
    "last_circuit",
    "lemmas",
    "metrics",
    "theorems",
    "utilisation",
    "walkthrough",
]
