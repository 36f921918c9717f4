"""What an algorithm's own rule means for the flows that wait under it."""

from enum import Enum, auto
from typing import NamedTuple


class IdleRule(Enum):
    """The rule by which a scheduler makes a flow wait although both its ports are idle."""

    UNKNOWN = auto()
    GUARD = auto()  # a higher-priority coflow has a flow waiting for one of the ports
    TURN = auto()  # the core serves another coflow, or is kept for one that has yet to arrive
    LIST = auto()  # TURN, and within the coflow, the flows of a port keep their order
    MATCHING = auto()  # TURN, and within the coflow, all circuits change together
    GAP = auto()  # the flow does not fit whole before an earlier booking
    RESERVATION = auto()  # not even a set-up fits before a higher-priority coflow's reservation


class Traits(NamedTuple):
    """What the explanations of a schedule need to know about the algorithm that made it.

    Attributes
    ----------
    why_idle
        Why a flow waits with both ports idle, where `idle_rule` finds no particular circuit to name.
    books_in_priority_order
        Whether what it books later never moves what it booked before.
    has_priorities
        Whether the schedule's `order` is one that the algorithm obeyed throughout.
    """

    why_idle: str = "the scheduler chose to hold it back"
    idle_rule: IdleRule = IdleRule.UNKNOWN
    books_in_priority_order: bool = False
    has_priorities: bool = True

    @property
    def one_at_a_time(self) -> bool:
        """Whether a core serves one coflow at a time."""
        return self.idle_rule in (IdleRule.TURN, IdleRule.LIST, IdleRule.MATCHING)


NO_TRAITS = Traits(has_priorities=False)
BOOKING = Traits(idle_rule=IdleRule.GAP, books_in_priority_order=True)
SEQUENCE = Traits("each port keeps its circuits in order, and an earlier one had yet to start", has_priorities=False)
ONLINE = Traits("the plan made at the last arrival or completion held it back", has_priorities=False)

# By the name of the circuit stage.
STAGE_TRAITS = {
    "greedy": Traits(),
    "guarded": Traits(idle_rule=IdleRule.GUARD),
    "serial": Traits(idle_rule=IdleRule.TURN),
    "serial-list": Traits(idle_rule=IdleRule.LIST),
    "reservation-table": Traits(idle_rule=IdleRule.RESERVATION, books_in_priority_order=True),
    "bvn": Traits(idle_rule=IdleRule.MATCHING),
    "solstice": Traits(idle_rule=IdleRule.MATCHING),
}


OWN_PRIORITIES = "priorities"
# By a schedule's `rule`.
RULE_TRAITS = STAGE_TRAITS | {"reserve": BOOKING, OWN_PRIORITIES: Traits()}


def stage_traits(circuits: str) -> Traits:
    """Return the traits of any algorithm with this circuit stage."""
    return STAGE_TRAITS.get(circuits, NO_TRAITS)
