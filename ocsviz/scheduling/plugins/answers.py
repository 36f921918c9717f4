"""What a scheduler may return, and how that is brought into plain columns."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, is_dataclass
from typing import Any, Protocol

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ocsviz.checking.table import COLUMNS
from ocsviz.model import Fabric, Ints, Label, Schedule, SettingError, Workload
from ocsviz.model.labels import coflow_name
from ocsviz.model.options import one_of
from ocsviz.model.wording import counted
from ocsviz.scheduling.algorithms import is_built_in, traits_of
from ocsviz.scheduling.stages import ASSIGNMENTS, CIRCUITS, ORDERS


@dataclass(frozen=True, eq=False)
class Order:
    """An order of coflows, from the highest priority to the lowest. ocsviz chooses the cores and the times.

    Parameters
    ----------
    labels
        Each coflow once, by its name in ``workload.to_frame()``.
    indices
        Instead of `labels`: each coflow once, by its position in ``workload.coflow_labels``.
    assign, circuits
        The stages that follow, by name. The default is Algorithm 1's, under the reading in force.
        ``assign="reserve"`` books each flow as `reserve` does, and needs no circuit stage.
    """

    labels: Iterable[Label] | None = None
    indices: ArrayLike | None = None
    assign: str | None = None
    circuits: str | None = None


@dataclass(frozen=True, eq=False)
class Cores:
    """A core for each flow. ocsviz chooses the order and the times.

    Parameters
    ----------
    cores
        One per row of ``workload.to_frame()``, counted from 0.
    order, circuits
        The other stages, by name. The default is Algorithm 1's, under the reading in force.
    """

    cores: ArrayLike
    order: str | None = None
    circuits: str | None = None


@dataclass(frozen=True, eq=False)
class Circuits:
    """A table of circuits, with what a bare table cannot say.

    Parameters
    ----------
    frame
        The columns ``coflow, src, dst, core, size, start, end``, or ``duration`` in place of ``end``.
    order
        The coflows' priority, which the timeline and the explanations show. Default: as they complete.
    allow_splits
        Whether a flow may use several cores.
    """

    frame: pd.DataFrame
    order: Order | None = None
    allow_splits: bool = False


class Listed(Circuits):
    """Circuits whose `order` only lists the coflows, and is no priority that was obeyed."""


Answer = Circuits | Order | Cores


class Scheduler(Protocol):
    """Any function from a workload and a fabric to circuits, an `Order` or `Cores`.

    It is also given `seed`, `use_arrivals` and `reading`, if it has parameters of those names. One that does not
    take `use_arrivals` should always respect ``workload.arrival``, which is 0 while arrivals are not in use.
    With the attribute ``online = True``, it declares that it does not look at coflows before they arrive.
    """

    def __call__(self, workload: Workload, fabric: Fabric, /) -> pd.DataFrame | Iterable[Any] | Schedule | Answer: ...


def plain_answer(returned: object, workload: Workload, fabric: Fabric) -> Answer:
    """Return a scheduler's result with none of its own objects left inside. Raises `SettingError` if malformed."""
    match returned:
        case Order():
            assign = _stage(returned.assign, "Its assign", [*ASSIGNMENTS, "reserve"])
            circuits = _stage(returned.circuits, "Its circuit stage", CIRCUITS)
            return Order(None, _coflow_indices(returned, workload), assign, circuits)
        case Cores():
            cores = _indices(returned.cores, "core", fabric.n_cores)
            if len(cores) != workload.n_flows:
                raise SettingError(f"It has {counted(len(cores), 'core')} for {counted(workload.n_flows, 'flow')}.")
            order = _stage(returned.order, "Its order", ORDERS)
            return Cores(cores, order, _stage(returned.circuits, "Its circuit stage", CIRCUITS))
        case Circuits():
            priority = returned.order and Order(indices=_coflow_indices(returned.order, workload))
            return Circuits(_table(returned.frame), priority, bool(returned.allow_splits))
        case Schedule():
            labels, own = [returned.workload.coflow_labels[m] for m in returned.order], set(workload.coflow_labels)
            priority = Order(indices=_coflow_indices(Order(labels), workload)) if set(labels) == own else None
            kind = Circuits if traits_of(returned).has_priorities else Listed
            return kind(
                _table(returned.to_frame()), priority, returned.spreads_flows and is_built_in(returned.algorithm)
            )
        case _:
            return Circuits(_table(returned))


def _stage(name: str | None, what: str, choices: Iterable[str]) -> str | None:
    return None if name is None else one_of(name, what, list(choices))


def _table(returned: Any) -> pd.DataFrame:
    if isinstance(returned, pd.DataFrame | dict):
        frame = pd.DataFrame(returned)
    elif isinstance(returned, Iterable) and not isinstance(returned, str | bytes):
        frame = pd.DataFrame([_row(row, at) for at, row in enumerate(returned)])
    else:
        raise _no_table("nothing (is a `return` missing?)" if returned is None else f"a {type(returned).__name__}")
    if frame.empty:
        return pd.DataFrame(columns=list(COLUMNS))
    names = list(frame.columns)
    wanted = [*COLUMNS[:-1], "duration" if "duration" in names and "end" not in names else "end"]
    if wrong := [name for name in wanted if names.count(name) != 1]:
        raise SettingError(f"The table needs one column each for {', '.join(COLUMNS)}. Check {', '.join(wrong)}.")
    return pd.DataFrame({name: _plain_column(frame[name]) for name in wanted})


def _row(row: Any, at: int) -> dict[str, Any]:
    """Return a circuit by its fields' names. Those of a plain tuple are `COLUMNS`, in that order."""
    if isinstance(row, Mapping | pd.Series):
        return dict(row)
    if is_dataclass(row) and not isinstance(row, type):
        return asdict(row)
    if hasattr(row, "_asdict"):
        return dict(row._asdict())
    if not isinstance(row, tuple | list | np.ndarray):
        raise _no_table(f"a sequence whose entry {at} is {row!r:.30}, which is no circuit")
    if len(row) != len(COLUMNS):
        raise SettingError(f"Row {at + 1} has {counted(len(row), 'value')}, and a circuit is ({', '.join(COLUMNS)}).")
    return dict(zip(COLUMNS, row, strict=True))


def _no_table(found: str) -> SettingError:
    return SettingError(
        f"It is {found}. Return a DataFrame with the columns {', '.join(COLUMNS)}, or tuples of those; "
        "or ocsviz.Order(coflows); or ocsviz.Cores(cores)."
    )


def _plain_column(column: pd.Series) -> Any:
    values = column.to_numpy()
    if values.dtype.kind in "iuf":
        return values
    cells = (cell.item() if isinstance(cell, np.generic) else cell for cell in values)
    return [cell if type(cell) in (int, float, str) else str(cell) for cell in cells]


def _indices(values: Any, what: str, count: int) -> Ints:
    try:
        numbers = np.array(values if hasattr(values, "dtype") else list(values), np.float64)
    except (TypeError, ValueError):
        raise SettingError(f"It must hold whole numbers, not {values!r:.60}.") from None
    if numbers.ndim != 1:
        raise SettingError(f"It must be a flat list, not an array of shape {numbers.shape}.")
    if len(wrong := np.flatnonzero(~np.isin(numbers, np.arange(count)))):
        raise SettingError(f"Entry {wrong[0]} is {what} {numbers[wrong[0]]:g}, but they count from 0 to {count - 1}.")
    return numbers.astype(np.int64)


def _coflow_indices(order: Order, workload: Workload) -> Ints:
    if not isinstance(order, Order) or (order.labels is None) == (order.indices is None):
        raise SettingError("An order is ocsviz.Order(labels) or ocsviz.Order(indices=positions).")
    if order.labels is None:
        indices = _indices(order.indices, "coflow", workload.n_coflows)
    else:
        position = {str(label): index for index, label in enumerate(workload.coflow_labels)}
        try:
            indices = np.array([position[str(label)] for label in order.labels], np.int64)
        except KeyError as error:
            raise SettingError(f"No coflow is named {error}. For positions, use Order(indices=…).") from None
    times = np.bincount(indices, minlength=workload.n_coflows)
    if len(wrong := np.flatnonzero(times != 1)):
        name = coflow_name(workload.coflow_labels[wrong[0]])
        raise SettingError(f"It must list each coflow once, but it has {name} {times[wrong[0]]} times.")
    return indices
