"""The algorithms that ship with ocsviz, a row each."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ocsviz.model import Schedule
from ocsviz.model.problem import Problem
from ocsviz.scheduling.online import reserve_online, sunflow_online
from ocsviz.scheduling.optimal import optimal
from ocsviz.scheduling.refine import refine
from ocsviz.scheduling.reserve import Reserve, reserve_split
from ocsviz.scheduling.stages import Stages
from ocsviz.scheduling.traits import BOOKING, NO_TRAITS, ONLINE, Traits, stage_traits

# Each family's heading, in the order shown.
FAMILIES = {
    "paper": "The paper's",
    "offline": "Other offline",
    "online": "Online",
    "all-stop": "All-stop",
    "yours": "Yours",
}


@dataclass(frozen=True)
class Algorithm:
    """One way to schedule.

    Attributes
    ----------
    origin
        ``paper`` for the five that the paper evaluates, ``published``, ``ours``, ``mixed`` or ``plug-in``.
    on_request
        Whether it takes seconds, so that the dashboard runs it only when asked.
    family
        A key of `FAMILIES`.
    baseline
        Whether it is compared by default.
    fitted
        Its stages under the ``fitted`` reading of the paper, if they differ.
    draws
        Whether it draws random numbers, so that the seed matters to it.
    """

    name: str
    label: str
    origin: str
    summary: str
    solve: Callable[[Problem], Schedule]
    on_request: bool = False
    family: str = "yours"
    colour: str = "#5F7F94"
    traits: Traits = NO_TRAITS
    baseline: bool = False
    fitted: Stages | None = None
    draws: bool = False

    def as_fitted(self) -> "Algorithm":
        """Return this row under the ``fitted`` reading."""
        return replace(self, solve=self.fitted, traits=stage_traits(self.fitted.circuits)) if self.fitted else self


def _of_the_paper(name: str, label: str, summary: str, *, pseudocode: str, fitted: str, colour: str) -> Algorithm:
    """Return a row whose two readings are each given as ``assign+circuits``."""
    stages = Stages("wspt", *pseudocode.split("+"))
    return Algorithm(
        name,
        label,
        "paper",
        summary,
        stages,
        family="paper",
        colour=colour,
        traits=stage_traits(stages.circuits),
        baseline=True,
        fitted=Stages("wspt", *fitted.split("+")),
        draws=stages.draws,
    )


TABLE = (
    _of_the_paper(
        "paper",
        "Algorithm 1",
        "The paper's algorithm: small, important coflows go first, and the choice of core counts set-ups.",
        pseudocode="tau-aware+greedy",
        fitted="tau-aware+guarded",
        colour="#2F7ED8",
    ),
    _of_the_paper(
        "rho-assign",
        "Rho-Assign",
        "Algorithm 1, but its choice of core ignores set-ups.",
        pseudocode="rho-only+greedy",
        fitted="least-loaded+guarded",
        colour="#56B4E9",
    ),
    _of_the_paper(
        "rand-assign",
        "Rand-Assign",
        "Algorithm 1, but each flow takes a random core, in proportion to the rates.",
        pseudocode="random+greedy",
        fitted="random+guarded",
        colour="#B07AD0",
    ),
    _of_the_paper(
        "sunflow-core",
        "Sunflow-Core",
        "Algorithm 1, but a core serves one coflow at a time: our reading of the paper's Sunflow baseline.",
        pseudocode="tau-aware+serial",
        fitted="tau-aware+serial-list",
        colour="#E69F00",
    ),
    _of_the_paper(
        "rand-sunflow",
        "Rand-Sunflow",
        "Random cores, and one coflow at a time on each.",
        pseudocode="random+serial",
        fitted="random+serial-list",
        colour="#9C6B30",
    ),
    Algorithm(
        "sunflow-prt",
        "Sunflow (offline)",
        "published",
        "Sunflow's reservation table, with all coflows known in advance. A flow may be cut short and pay δ again.",
        Stages("wspt", "tau-aware", "reservation-table"),
        family="offline",
        colour="#D9CB3A",
        traits=stage_traits("reservation-table"),
        baseline=True,
    ),
    Algorithm(
        "reserve",
        "Reserve (ocsviz)",
        "ours",
        "Each flow, in priority order, books the earliest-ending gap that holds it whole, on any core.",
        Reserve(),
        family="offline",
        colour="#009E73",
        traits=BOOKING,
        baseline=True,
    ),
    Algorithm(
        "reserve-split",
        "Reserve-Split (ocsviz)",
        "ours",
        "Reserve, but a flow that would hold up its coflow is sent in pieces on several cores, each paying δ.",
        reserve_split,
        family="offline",
        colour="#55701A",
        traits=BOOKING._replace(why_idle="the pieces of its flow were placed to end together"),
    ),
    Algorithm(
        "refine",
        "Refine (ocsviz)",
        "ours",
        "A seeded search that starts from Reserve and is never worse. It takes a few seconds.",
        refine,
        on_request=True,
        family="offline",
        colour="#5FCBB5",
        draws=True,
    ),
    Algorithm(
        "optimal",
        "Optimal (CP-SAT)",
        "ours",
        "An exact solver for classroom sizes. It reports whether it proved its schedule optimal in time.",
        optimal,
        on_request=True,
        family="offline",
        colour="#6A5ACD",
    ),
    Algorithm(
        "sunflow-online",
        "Sunflow (online)",
        "published",
        "Sunflow as its authors run it: a new plan at every arrival and completion, with no sight of the future.",
        sunflow_online,
        family="online",
        colour="#8F8420",
        traits=ONLINE,
    ),
    Algorithm(
        "reserve-online",
        "Reserve (online, ocsviz)",
        "ours",
        "Books ports for the coflows that have arrived, busiest port first, and keeps a circuit up where that pays.",
        reserve_online,
        family="online",
        colour="#9AD98A",
        traits=ONLINE,
    ),
    Algorithm(
        "bvn",
        "BvN",
        "published",
        "Birkhoff–von Neumann: each coflow as a series of matchings, and the whole core pauses between them.",
        Stages("wspt", "tau-aware", "bvn"),
        family="all-stop",
        colour="#8C5A8C",
        traits=stage_traits("bvn"),
    ),
    Algorithm(
        "solstice",
        "Solstice",
        "published",
        "As BvN, the whole core pauses between matchings, but each is taken among the largest demands left.",
        Stages("wspt", "tau-aware", "solstice"),
        family="all-stop",
        colour="#B4BAC6",
        traits=stage_traits("solstice"),
    ),
)
