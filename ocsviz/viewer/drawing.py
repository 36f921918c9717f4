"""What a timeline draws, how it looks, and which circuits it marks."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ocsviz.model import Ints, Schedule

Part = Literal["senders", "ingress", "core", "egress", "receivers", "coflows"]


class Drawing(NamedTuple):
    """A schedule, and perhaps a `ghost`: another whose completions are marked. Coflows are matched by label."""

    plan: Schedule
    title: str = ""
    ghost: Schedule | None = None


class Look(NamedTuple):
    """How a timeline opens.

    Attributes
    ----------
    height, margin
        Its height in pixels. In a low window it shrinks, to leave the `margin` to the rest of the page.
    rows, by_weight
        A lane per port, a row per coflow, or both; and whether a coflow's row is as tall as its weight.
    side
        Which ports have lanes. By default both sides, where they fit.
    ghost_name
        What the key calls the ghost.
    link
        Timelines with the same link share their view, on a time axis that fits them all.
    span, now
        An instant that the time axis must reach, and one to mark. A player's cursor starts at `now`.
    player, point_at
        Adds a time cursor, with each core's crossbar or a picture of the servers; and rings a part of that picture.
    compact
        Leaves out the toolbar.
    """

    height: int
    rows: Literal["ports", "coflows", "both"] = "ports"
    by_weight: bool = False
    side: Literal["ingress", "egress", "both"] | None = None
    ghost_name: str = ""
    link: str | None = None
    span: float | None = None
    now: float | None = None
    player: Literal["crossbars", "picture"] | None = None
    point_at: Part | None = None
    compact: bool = False
    margin: int = 315


class Editing(NamedTuple):
    """That circuits can be moved by hand: now, if it `is_on`, and otherwise after a click on "Edit by hand"."""

    is_on: bool
    can_undo: bool = False
    can_redo: bool = False
    can_leave: bool = True
    can_reset: bool = False


class Focus(NamedTuple):
    """A stretch of time to zoom to and a circuit to bring into view, applied once per `token`."""

    token: str
    start: float
    end: float
    circuit: int


class Marks(NamedTuple):
    """Circuits to light up (dimming the rest), to draw in red, to outline, and to leave out.

    The weighted CCT is stated only if the schedule is `scored` and no circuit is red.
    """

    lit: Sequence[int] | Ints = ()
    faulty: Sequence[int] | Ints = ()
    selected: Sequence[int] | Ints = ()
    hidden: Sequence[int] | Ints = ()
    focus: Focus | None = None
    scored: bool = True
