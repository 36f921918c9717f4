"""Plain functions that measure, check and explain schedules."""

from ocsviz.analysis.guarantees import lemmas, theorems
from ocsviz.analysis.measures import METRICS, comparison, metrics, utilisation
from ocsviz.analysis.paths import critical_path, delay_matrix
from ocsviz.analysis.priority import inversions
from ocsviz.analysis.queues import contention
from ocsviz.analysis.steps import walkthrough
from ocsviz.analysis.waits import explain_wait, held_up, last_circuit
from ocsviz.checking import Violation, as_schedule, check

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
    "held_up",
    "inversions",
    "last_circuit",
    "lemmas",
    "metrics",
    "theorems",
    "utilisation",
    "walkthrough",
]
