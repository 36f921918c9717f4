"""Tables that are pandas DataFrames already."""

import pandas as pd

from ocsviz.traces.tables.cells import cell_column
from ocsviz.traces.tables.grid import Grid, numbered, record_place


def read_frame(frame: pd.DataFrame) -> Grid:
    """Return a frame's cells. An index that is more than the rows' numbers counts as a column."""
    headed = not isinstance(frame.columns, pd.RangeIndex)
    has_names = any(name is not None and name not in frame.columns for name in frame.index.names)
    if has_names or (not isinstance(frame.index, pd.RangeIndex) and set(frame.index) == set(frame.columns)):
        frame = frame.reset_index(names=[name or "" for name in frame.index.names], allow_duplicates=True)
        headed = True
    columns = [_plain(frame.iloc[:, at].reset_index(drop=True)) for at in range(frame.shape[1])]
    header = [str(name) for name in frame.columns] if headed else numbered(len(columns))
    return Grid(header, columns, record_place, headed=headed)


def _plain(column: pd.Series) -> pd.Series:
    if column.dtype.kind in "iuf":
        return column
    return cell_column(column.astype(object).where(column.notna(), None).tolist())
