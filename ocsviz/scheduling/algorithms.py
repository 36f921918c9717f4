"""The registry of algorithms, which the sidebar, the command line and the sweeps all read."""

from ocsviz.model import SettingError
from ocsviz.model.options import one_of
from ocsviz.model.readings import FITTED, PSEUDOCODE, READINGS
from ocsviz.scheduling.reserve import Reserve
from ocsviz.scheduling.stages import ASSIGNMENTS, CIRCUITS, ORDERS, Stages
from ocsviz.scheduling.table import TABLE, Algorithm
from ocsviz.scheduling.traits import BOOKING, stage_traits

# Plug-ins join this table, so read it when you need it rather than at import.
ALGORITHMS = {algorithm.name: algorithm for algorithm in TABLE}
PAPER_ALGORITHMS = tuple(algorithm.name for algorithm in TABLE if algorithm.origin == "paper")
ON_REQUEST = tuple(algorithm.name for algorithm in TABLE if algorithm.on_request)
DEFAULT_COMPARISON = tuple(algorithm.name for algorithm in TABLE if algorithm.baseline)


def get_algorithm(name: str, reading: str = PSEUDOCODE) -> Algorithm:
    """Return a row of the table under a reading, or a mix named ``order+assign+circuits`` or ``order+reserve``."""
    one_of(reading, "The reading", READINGS)
    if name in ALGORITHMS:
        return ALGORITHMS[name].as_fitted() if reading == FITTED else ALGORITHMS[name]
    solve: Stages | Reserve
    match str(name).split("+"):
        case [order, "reserve"] if order in ORDERS:
            solve, traits = Reserve(order), BOOKING
        case [order, assign, circuits] if order in ORDERS and assign in ASSIGNMENTS and circuits in CIRCUITS:
            solve, traits = Stages(order, assign, circuits), stage_traits(circuits)
        case _:
            raise SettingError(
                f"There is no algorithm '{name}'. Choose one of {', '.join(ALGORITHMS)}; or mix stages as "
                f"order+assign+circuits or order+reserve, with order in {', '.join(ORDERS)}; assign in "
                f"{', '.join(ASSIGNMENTS)}; circuits in {', '.join(CIRCUITS)}."
            )
    return Algorithm(name, algorithm_label(name), "mixed", "Your own mix of stages.", solve, traits=traits)


def algorithm_label(name: str) -> str:
    """Return the name to show for a schedule's algorithm, which may be someone else's."""
    return (
        ALGORITHMS[name].label if name in ALGORITHMS else "Uploaded" if name == "uploaded" else name.replace("+", " + ")
    )
