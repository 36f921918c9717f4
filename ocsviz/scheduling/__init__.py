"""Orders, assignments, circuit schedulers and the table of algorithms."""

from ocsviz.scheduling.algorithms import (
    ALGORITHMS,
    DEFAULT_COMPARISON,
    ON_REQUEST,
    PAPER_ALGORITHMS,
    Algorithm,
    algorithm_label,
    get_algorithm,
)
from ocsviz.scheduling.run import schedule
from ocsviz.scheduling.stages import ASSIGNMENTS, CIRCUITS, ORDERS

__all__ = [
    "ALGORITHMS",
    "ASSIGNMENTS",
    "CIRCUITS",
    "DEFAULT_COMPARISON",
    "ON_REQUEST",
    "ORDERS",
    "PAPER_ALGORITHMS",
    "Algorithm",
    "algorithm_label",
    "get_algorithm",
    "schedule",
]
