"""What an algorithm's own rule means for the flows that wait under it."""

from typing import NamedTuple


class Traits(NamedTuple):
    """Why a flow may wait with both ports idle, and the traits that change how blame is laid."""

    why_idle: str = "the scheduler chose to hold it back"
    one_at_a_time: bool = False
    books_in_priority_order: bool = False


NO_TRAITS = Traits()
BOOKING = Traits("the gap before a higher-priority booking was too short", books_in_priority_order=True)
ONLINE = Traits("the plan made at the last arrival or completion held it back")
_SERIAL = Traits("this core serves one coflow at a time", one_at_a_time=True)
_ALL_STOP = Traits("this core changes all its circuits together, for one coflow at a time", one_at_a_time=True)

# By the name of the circuit stage.
STAGE_TRAITS = {
    "guarded": Traits("a higher-priority coflow was waiting for one of them"),
    "serial": _SERIAL,
    "serial-list": _SERIAL,
    "reservation-table": Traits("a higher-priority reservation began within δ", books_in_priority_order=True),
    "bvn": _ALL_STOP,
    "solstice": _ALL_STOP,
}


def stage_traits(circuits: str) -> Traits:
    """Return the traits of any algorithm with this circuit stage."""
    return STAGE_TRAITS.get(circuits, NO_TRAITS)
