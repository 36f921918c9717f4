"""The registry of algorithms, which the sidebar, the command line and the sweeps all read."""

import re

from ocsviz.model import Schedule, SettingError
from ocsviz.model.options import one_of
from ocsviz.model.problem import Problem
from ocsviz.model.readings import FITTED, PSEUDOCODE, READINGS
from ocsviz.scheduling.reserve import Reserve
from ocsviz.scheduling.stages import ASSIGNMENTS, CIRCUITS, ORDERS, Stages
from ocsviz.scheduling.table import TABLE, Algorithm
from ocsviz.scheduling.traits import BOOKING, NO_TRAITS, RULE_TRAITS, SEQUENCE, Traits, stage_traits

# Plug-ins join this table, so read it when you need it rather than at import.
ALGORITHMS = {algorithm.name: algorithm for algorithm in TABLE}
PAPER_ALGORITHMS = tuple(algorithm.name for algorithm in TABLE if algorithm.origin == "paper")
ON_REQUEST = tuple(algorithm.name for algorithm in TABLE if algorithm.on_request)
DEFAULT_COMPARISON = tuple(algorithm.name for algorithm in TABLE if algorithm.baseline)

PLUG_IN = "plug-in"  # the `origin` of a row that is someone else's
PACKETS = "packet-reference"  # the name on the schedule of `packet_reference`, which is no row
# The names on a sweep's rows of `lower_bound`, without ``allow_splits`` and with it.
BOUND, SPLIT_BOUND = BOUNDS = ("lower-bound", "lower-bound-split")
REFERENCES = (PACKETS, *BOUNDS)  # what a sweep can record beside its algorithms
RETIMED = "retimed"  # the name on the schedule of `retime`
LONGEST_NAME = 60
# What stands before the label of a user's own schedule: one that is retimed, one kept as it was, and a table.
EDITED, KEPT, UPLOAD = "edited:", "kept:", "uploaded:"
_SAVED = "saved:"


def get_algorithm(name: str, reading: str = PSEUDOCODE) -> Algorithm:
    """Return a row of the table under a reading, or a mix named ``order+assign+circuits`` or ``order+reserve``.

    It never imports anything, so the name may come from a link or a file. See `load_algorithm` for plug-ins.
    """
    one_of(reading, "The reading", READINGS)
    if row := ALGORITHMS.get(str(name)) or _mix(str(name)):
        return row.as_fitted() if reading == FITTED else row
    if is_saved(str(name)):
        summary = "A plug-in's circuits or edited ones, as a scenario file holds them."
        return Algorithm(name, algorithm_label(name), "saved", summary, _no_code, on_request=True)
    raise SettingError(
        f"There is no algorithm '{name}'. Choose one of {', '.join(ALGORITHMS)}; or mix stages as "
        f"order+assign+circuits or order+reserve, with order in {', '.join(ORDERS)}; assign in "
        f"{', '.join(ASSIGNMENTS)}; circuits in {', '.join(CIRCUITS)}."
    )


def _mix(name: str) -> Algorithm | None:
    solve: Stages | Reserve
    match name.split("+"):
        case [order, "reserve"] if order in ORDERS:
            solve, traits = Reserve(order), BOOKING
        case [order, assign, circuits] if order in ORDERS and assign in ASSIGNMENTS and circuits in CIRCUITS:
            solve, traits = Stages(order, assign, circuits), stage_traits(circuits)
        case _:
            return None
    draws = isinstance(solve, Stages) and solve.draws
    return Algorithm(name, algorithm_label(name), "mixed", "Your own mix of stages.", solve, traits=traits, draws=draws)


def _no_code(_problem: Problem) -> Schedule:
    raise SettingError(
        "A scenario holds a plug-in's circuits for its own setting only, and none of its code. To run the plug-in, "
        "name it when you start ocsviz: --algorithm file.py:function, or serve --plugin file.py:function."
    )


def traits_of(plan: Schedule) -> Traits:
    """Return the traits of the algorithm that made a schedule. One that we do not know has none."""
    if plan.algorithm == RETIMED or plan.algorithm.startswith(EDITED):
        return SEQUENCE
    try:
        return RULE_TRAITS.get(plan.rule) or get_algorithm(plan.algorithm, plan.reading).traits
    except SettingError:
        return NO_TRAITS


def algorithm_summary(name: str) -> str:
    """Return a sentence on what made a schedule."""
    if is_own(name):
        return "One of your own schedules."
    return get_algorithm(name).summary if name in ALGORITHMS or is_saved(name) or _mix(name) else "Your scheduler."


def is_built_in(name: str) -> bool:
    """Tell whether every installation of ocsviz can run the algorithm of this name."""
    row = ALGORITHMS.get(name) or _mix(name)
    return row is not None and row.origin != PLUG_IN


def is_own(name: str) -> bool:
    """Tell whether a name is that of a user's own schedule, which no algorithm gives again."""
    return name.startswith((EDITED, KEPT, UPLOAD))


def saved_name(name: str) -> str:
    """Return the name under which a scenario holds a plug-in's circuits. No code ever has such a name."""
    name = algorithm_label(name).removesuffix(" (saved)").replace(" ", "-") if is_own(name) else name
    return _SAVED + (re.sub(r"[^\w.-]", "", name.removeprefix(_SAVED))[:LONGEST_NAME] or PLUG_IN)


def is_saved(name: str) -> bool:
    """Tell whether a name is one that `saved_name` gives."""
    return name == saved_name(name)


def algorithm_label(name: str) -> str:
    """Return the name to show for a schedule's algorithm, which may be someone else's."""
    if name in ALGORITHMS:
        return ALGORITHMS[name].label
    if is_own(name):
        return name.partition(":")[2]
    if is_saved(name):
        return f"{name.removeprefix(_SAVED)} (saved)"
    if name == PACKETS:
        return "Packet switch (reference)"
    if name in BOUNDS:
        return "Lower bound"
    return "Uploaded" if name == "uploaded" else name.replace("+", " + ")
