"""A workload as two tables that a person can edit, of flows and of coflows; or, if it is small, as rows of text."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ocsviz.model import Label, TraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.model.wording import exact
from ocsviz.traces.tables.cells import typed_labels

ROW_COLUMNS = ("coflow", "src", "dst", "size", "weight", "arrival")
_HEADINGS = ("coflow", "ingress", "egress", "size", "weight", "arrival")  # as the typist sees them
_LABELS = ["coflow", "src", "dst"]


def flow_table(workload: Workload) -> pd.DataFrame:
    """Return ``coflow, src, dst, size``, with labels as text."""
    return workload.to_frame()[[*_LABELS, "size"]].astype(dict.fromkeys(_LABELS, "str"))


def coflow_table(workload: Workload) -> pd.DataFrame:
    """Return ``coflow, weight, arrival``, with labels as text."""
    names = [str(label) for label in workload.coflow_labels]
    return pd.DataFrame({"coflow": names, "weight": workload.weight, "arrival": workload.arrival})


def workload_from_tables(flows: pd.DataFrame, coflows: pd.DataFrame, before: Workload) -> Workload:
    """Return the workload that edited tables hold, passing over blank rows.

    A coflow that is renamed in its own table takes its flows along. Ports that were idle `before` the edit stay.
    Raises `TraceError`, naming the table and row.
    """
    flows, coflows = (_filled(table) for table in (flows, coflows))
    if (nameless := coflows.coflow.isna()).any():
        raise TraceError(f"Coflows, row {nameless.idxmax() + 1}: the name is missing. Give one, or remove the row.")
    if (twice := coflows.coflow.duplicated()).any():
        raise TraceError(
            f"Coflows, row {twice.idxmax() + 1}: {coflows.coflow[twice.idxmax()]} is listed twice. Remove one."
        )
    old_names = [str(label) for label in before.coflow_labels]
    renames = _renames(flows, coflows, old_names)
    flows = flows.assign(coflow=flows.coflow.map(renames).fillna(flows.coflow)) if renames else flows
    notices = [f"Renamed coflow {old} to {new}." for old, new in renames.items()]
    notices += _without_flows(flows, coflows, old_names)
    joined = flows[["coflow"]].merge(coflows.reset_index(names="row"), how="left", on="coflow")

    def place(row: int, column: str) -> str:
        in_coflows = column in ("weight", "arrival")
        return (
            f"Coflows, row {int(joined.row[row]) + 1}" if in_coflows else f"Flows, row {flows.index[row] + 1}, {column}"
        )

    labels = (typed_labels(*pd.factorize(flows[name])) for name in _LABELS)
    coflow, src, dst = labels
    fields = tidy_columns(
        coflow, src, dst, flows["size"], joined.weight, joined.arrival, place=place, ports=_idle_ports(before)
    )
    return Workload(**fields).described("typed", [*notices, *fields["notices"]])


def _renames(flows: pd.DataFrame, coflows: pd.DataFrame, old_names: list[str]) -> dict[str, str]:
    """Return the new name of each coflow whose name was typed over, while its flows kept the old one."""
    changed = {old: new for old, new in zip(old_names, coflows.coflow, strict=False) if old != new}
    if len(coflows) < len(old_names) or set(changed.values()) & set(old_names):
        return {}  # rows have moved, so a row's place no longer says which coflow it was
    with_flows = set(flows.coflow.unique())
    unlisted = with_flows - set(coflows.coflow)
    return {old: new for old, new in changed.items() if old in unlisted and new not in with_flows}


def _without_flows(flows: pd.DataFrame, coflows: pd.DataFrame, old_names: list[str]) -> list[str]:
    """Return a notice for coflows whose flows were deleted. Refuse any other that has none: its weight would go."""
    empty = coflows.coflow[~coflows.coflow.isin(flows.coflow)]
    unlisted = flows.coflow[~flows.coflow.isin(coflows.coflow)].dropna()
    if len(doubtful := empty if len(unlisted) else empty[~empty.isin(old_names)]):
        hint = f", while {unlisted.iloc[0]} has flows and is not listed" if len(unlisted) else ""
        raise TraceError(
            f"Coflows, row {doubtful.index[0] + 1}: {doubtful.iloc[0]} has no flows{hint}. "
            "Use the same name in both tables, or remove the row."
        )
    return [f"Dropped coflow {name}, which has no flows left." for name in empty]


def _idle_ports(workload: Workload) -> list[Label]:
    """Return the ports that exist on both sides, and are idle on one."""
    if workload.src_labels != workload.dst_labels:
        return []
    busy = np.intersect1d(workload.src, workload.dst)
    return [workload.src_labels[port] for port in np.setdiff1d(np.arange(workload.n_src), busy)]


def _filled(table: pd.DataFrame) -> pd.DataFrame:
    texts = {name: table[name].astype("str").str.strip().replace("", None) for name in _LABELS if name in table}
    return table.assign(**texts).reset_index(drop=True).dropna(how="all")


def flow_rows(workload: Workload) -> list[list[str]]:
    """Return a row of text per flow, with the `ROW_COLUMNS`."""
    rows = workload.to_frame()[list(ROW_COLUMNS)].itertuples(index=False)
    return [[*map(str, row[:3]), *map(exact, row[3:])] for row in rows]


class CellError(TraceError):
    """A fault in typed rows. `cell` is the row and the column that it names, from 0, if it names one."""

    cell: tuple[int, int] | None = None


def workload_from_rows(rows: Sequence[Sequence[str]]) -> Workload:
    """Return the workload in rows of text, passing over blank ones. Raises `CellError`."""
    if wrong := [at for at, row in enumerate(rows) if len(row) != len(ROW_COLUMNS)]:
        raise CellError(f"Row {wrong[0] + 1} must have {len(ROW_COLUMNS)} values: {', '.join(_HEADINGS)}.")
    table = pd.DataFrame(
        [[cell.strip() or None for cell in row] for row in rows], columns=list(ROW_COLUMNS), dtype=object
    )
    table, named = table.dropna(how="all"), list[tuple[int, int]]()

    def place(row: int, column: str) -> str:
        named.append((int(table.index[row]), ROW_COLUMNS.index(column)))
        return f"Row {named[-1][0] + 1}, {_HEADINGS[named[-1][1]]}"

    coflow, src, dst = (typed_labels(*pd.factorize(table[name])) for name in _LABELS)
    numbers = (table[name].reset_index(drop=True) for name in ROW_COLUMNS[3:])
    try:
        fields = tidy_columns(coflow, src, dst, *numbers, place=place)
    except TraceError as error:
        fault = CellError(str(error))
        fault.cell = next(iter(named), None)
        raise fault from None
    return Workload(**fields).described("typed", fields["notices"])
