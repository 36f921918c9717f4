"""The ways in which a sound table of circuits may be written otherwise than ours."""

from dataclasses import dataclass

from ocsviz.model.options import one_of, real_number
from ocsviz.model.wording import readable

# Each unit's name, and how many ms or MB it is.
TIME_UNITS = {"ms": 1.0, "seconds": 1e3, "microseconds": 1e-3, "nanoseconds": 1e-6}
SIZE_UNITS = {"MB": 1.0, "bytes": 1e-6, "bytes, 1,048,576 to the MB": 2.0**-20, "kB": 1e-3, "GB": 1e3, "bits": 1.25e-7}


@dataclass(frozen=True)
class Conventions:
    """How to read a table of circuits. The defaults are those of `Schedule.to_frame`.

    As text, it completes the sentence "Feasible if …". It is false when it changes nothing.

    Attributes
    ----------
    first_core
        The number that the table gives to the first core.
    port_offset, coflow_offset
        How much higher the table's numbers for ports and coflows are than the workload's.
    core_order
        For each of the table's cores in turn, which of the fabric's it is. Empty if the order is the same.
    time_unit, size_unit
        A name in `TIME_UNITS` and one in `SIZE_UNITS`.
    end_is_duration
        The column ``end`` holds how long a circuit lasts.
    start_is_transfer
        The column ``start`` is when data begins to flow, so set-up comes before it.
    duration_is_transfer
        A duration counts only the transfer, so set-up comes on top of it.
    time_step, size_step
        The ms and MB to which numbers were rounded, if that is coarser than the default tolerance.
    jitter
        Whether the trace was cut with jitter, if that differs from how the workload was cut.
    keeps_circuits
        Circuits stay up as on a `Fabric` with ``keeps_circuits``, although the given fabric does not say so.
    allow_splits
        A flow may use several cores, as in the paper's model.
    """

    first_core: int = 0
    port_offset: int = 0
    coflow_offset: int = 0
    core_order: tuple[int, ...] = ()
    time_unit: str = "ms"
    size_unit: str = "MB"
    end_is_duration: bool = False
    start_is_transfer: bool = False
    duration_is_transfer: bool = False
    time_step: float = 0.0
    size_step: float = 0.0
    jitter: bool | None = None
    keeps_circuits: bool = False
    allow_splits: bool = False

    def __post_init__(self) -> None:
        one_of(self.time_unit, "The time unit", TIME_UNITS)
        one_of(self.size_unit, "The size unit", SIZE_UNITS)
        real_number(self.time_step, "The time step")
        real_number(self.size_step, "The size step")
        object.__setattr__(self, "core_order", tuple(self.core_order))

    def __bool__(self) -> bool:
        return bool(self.clauses())

    def __str__(self) -> str:
        *others, last = self.clauses() or ["the table is read as it is written"]
        return f"{', '.join(others)} and {last}" if others else last

    def clauses(self) -> list[str]:
        """Return each difference from the defaults in words, such as ``cores count from 1``."""
        order = ", ".join(map(str, self.core_order))
        clauses = [
            (self.first_core, f"cores count from {self.first_core}"),
            (self.port_offset, _counting("ports", self.port_offset)),
            (self.coflow_offset, _counting("coflows", self.coflow_offset)),
            (self.core_order, f"the rates are in another order (those of cores {order})"),
            (self.time_unit != "ms", f"times are {self.time_unit}"),
            (self.size_unit != "MB", f"sizes are {self.size_unit}"),
            (self.end_is_duration, "end is a duration"),
            (self.start_is_transfer, "start is the start of transfer"),
            (self.duration_is_transfer, "durations leave out the set-up"),
            (self.time_step, f"times are rounded to {readable(self.time_step)} ms"),
            (self.size_step, f"sizes are rounded to {readable(self.size_step)} MB"),
            (self.jitter is not None, f"the trace is cut {'with' if self.jitter else 'without'} jitter"),
            (self.keeps_circuits, "circuits are kept up"),
            (self.allow_splits, "a flow may use several cores"),
        ]
        return [words for applies, words in clauses if applies]


def _counting(things: str, offset: int) -> str:
    return {1: f"{things} count from 1", -1: f"{things} count from 0"}.get(offset, f"{things} are {offset} higher")


AS_WRITTEN = Conventions()
