"""The table of algorithms, which the sidebar, the command line and the sweeps all read."""

from collections.abc import Callable
from dataclasses import dataclass

from ocsviz.model import Schedule, SettingError
from ocsviz.scheduling.optimal import optimal
from ocsviz.scheduling.problem import Problem
from ocsviz.scheduling.refine import refine
from ocsviz.scheduling.reserve import Reserve
from ocsviz.scheduling.stages import ASSIGNMENTS, CIRCUITS, ORDERS, Stages


@dataclass(frozen=True)
class Algorithm:
    """One way to schedule.

    Attributes
    ----------
    origin
        ``paper`` for the five that the paper evaluates, ``published``, ``ours`` or ``mixed``.
    on_request
        Whether it takes seconds, so that the dashboard runs it only when asked.
    """

    name: str
    label: str
    origin: str
    summary: str
    solve: Callable[[Problem], Schedule]
    on_request: bool = False


_TABLE = (
    Algorithm(
        "paper",
        "Algorithm 1",
        "paper",
        "The paper's algorithm: order by weight over bound, assign counting set-ups, start circuits greedily.",
        Stages("wspt", "tau-aware", "greedy"),
    ),
    Algorithm(
        "rho-assign",
        "Rho-Assign",
        "paper",
        "Algorithm 1, but its choice of core ignores set-ups.",
        Stages("wspt", "rho-only", "greedy"),
    ),
    Algorithm(
        "rand-assign",
        "Rand-Assign",
        "paper",
        "Algorithm 1, but each flow takes a random core, in proportion to the rates.",
        Stages("wspt", "random", "greedy"),
    ),
    Algorithm(
        "sunflow-core",
        "Sunflow-Core",
        "paper",
        "Algorithm 1, but a core serves one coflow at a time: our reading of the paper's Sunflow baseline.",
        Stages("wspt", "tau-aware", "serial"),
    ),
    Algorithm(
        "rand-sunflow",
        "Rand-Sunflow",
        "paper",
        "Random cores, and one coflow at a time on each.",
        Stages("wspt", "random", "serial"),
    ),
    Algorithm(
        "sunflow-prt",
        "Sunflow (published)",
        "published",
        "Sunflow as published: coflows reserve ports in order. A flow may be cut short and pay δ again.",
        Stages("wspt", "tau-aware", "reservation-table"),
    ),
    Algorithm(
        "reserve",
        "Reserve (ours)",
        "ours",
        "Each flow, in priority order, books the earliest-ending gap that holds it whole, on any core.",
        Reserve(),
    ),
    Algorithm(
        "refine",
        "Refine (ours)",
        "ours",
        "A seeded search that starts from Reserve and is never worse. It takes a few seconds.",
        refine,
        on_request=True,
    ),
    Algorithm(
        "optimal",
        "Optimal (CP-SAT)",
        "ours",
        "An exact solver for classroom sizes. It reports whether it proved its schedule optimal in time.",
        optimal,
        on_request=True,
    ),
)

ALGORITHMS = {algorithm.name: algorithm for algorithm in _TABLE}
PAPER_ALGORITHMS = tuple(algorithm.name for algorithm in _TABLE if algorithm.origin == "paper")
ON_REQUEST = tuple(algorithm.name for algorithm in _TABLE if algorithm.on_request)
DEFAULT_COMPARISON = tuple(algorithm.name for algorithm in _TABLE if not algorithm.on_request)


def get_algorithm(name: str) -> Algorithm:
    """Return a row of the table, or a mix named ``order+assign+circuits`` or ``order+reserve``."""
    if name in ALGORITHMS:
        return ALGORITHMS[name]
    solve: Stages | Reserve
    match str(name).split("+"):
        case [order, "reserve"] if order in ORDERS:
            solve = Reserve(order)
        case [order, assign, circuits] if order in ORDERS and assign in ASSIGNMENTS and circuits in CIRCUITS:
            solve = Stages(order, assign, circuits)
        case _:
            raise SettingError(
                f"There is no algorithm '{name}'. Choose one of {', '.join(ALGORITHMS)}; or mix stages as "
                f"order+assign+circuits or order+reserve, with order in {', '.join(ORDERS)}; assign in "
                f"{', '.join(ASSIGNMENTS)}; circuits in {', '.join(CIRCUITS)}."
            )
    return Algorithm(name, algorithm_label(name), "mixed", "Your own mix of stages.", solve)


def algorithm_label(name: str) -> str:
    """Return the name to show for a schedule's algorithm, which may be someone else's."""
    return (
        ALGORITHMS[name].label if name in ALGORITHMS else "Uploaded" if name == "uploaded" else name.replace("+", " + ")
    )
