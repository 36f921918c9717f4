"""Tables that are pandas DataFrames already."""

import pandas as pd

from ocsviz.traces.tables.cells import cell_column
from ocsviz.traces.tables.grid import Grid


def read_frame(frame: pd.DataFrame) -> Grid:
    """Return a frame's cells. A named index counts as a column."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_plain(frame.iloc[:, at].reset_index(drop=True)) for at in range(frame.shape[1])]
    header = [str(name) for name in frame.columns]
    return Grid(header, columns, lambda row, _: f"Row {row + 1}" if row >= 0 else "The header")


def _plain(column: pd.Series) -> pd.Series:
    if column.dtype.kind in "iuf":
        return column
    return cell_column(column.astype(object).where(column.notna(), None).tolist())
