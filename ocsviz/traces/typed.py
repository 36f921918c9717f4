"""A workload as two tables that a person can edit: one of flows, one of coflows."""

import pandas as pd

from ocsviz.model import TraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.traces.tables.cells import typed_labels

_LABELS = ["coflow", "src", "dst"]


def typed_tables(workload: Workload) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return ``coflow, src, dst, size`` and ``coflow, weight, arrival``, with labels as text."""
    frame = workload.to_frame().astype(dict.fromkeys(_LABELS, "str"))
    coflows = frame[["coflow", "weight", "arrival"]].drop_duplicates("coflow", ignore_index=True)
    return frame[[*_LABELS, "size"]], coflows


def workload_from_tables(flows: pd.DataFrame, coflows: pd.DataFrame) -> Workload:
    """Undo `typed_tables`, passing over blank rows. Raises `TraceError`, naming the table and row."""
    flows, coflows = (_filled(table) for table in (flows, coflows))
    if (twice := coflows.coflow.duplicated()).any():
        raise TraceError(
            f"Coflows, row {twice.idxmax() + 1}: {coflows.coflow[twice.idxmax()]} is listed twice. Remove one."
        )
    joined = flows[["coflow"]].merge(coflows.reset_index(names="row"), how="left", on="coflow")

    def place(row: int, column: str) -> str:
        in_coflows = column in ("weight", "arrival")
        return (
            f"Coflows, row {int(joined.row[row]) + 1}" if in_coflows else f"Flows, row {flows.index[row] + 1}, {column}"
        )

    labels = (typed_labels(*pd.factorize(flows[name])) for name in _LABELS)
    coflow, src, dst = labels
    fields = tidy_columns(coflow, src, dst, flows["size"], joined.weight, joined.arrival, place=place)
    return Workload(**fields, format="typed")


def _filled(table: pd.DataFrame) -> pd.DataFrame:
    texts = {name: table[name].astype("str").str.strip().replace("", None) for name in _LABELS if name in table}
    return table.assign(**texts).reset_index(drop=True).dropna(how="all")
