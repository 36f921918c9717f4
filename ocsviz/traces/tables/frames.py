"""Tables whose columns have types already: pandas DataFrames, and Parquet."""

import io

import pandas as pd
import pyarrow as pa

from ocsviz.model.limits import check_counts
from ocsviz.traces.files.source import check_size, damaged_as
from ocsviz.traces.tables.cells import cell_column
from ocsviz.traces.tables.grid import Grid, numbered, record_place
from ocsviz.traces.tables.names import match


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


def read_parquet(data: bytes) -> Grid:
    from pyarrow import parquet

    with damaged_as("Parquet file"):
        file = parquet.ParquetFile(io.BytesIO(data))
        groups = [file.metadata.row_group(at) for at in range(file.metadata.num_row_groups)]
        check_counts(flows=max(file.metadata.num_rows, sum(group.num_rows for group in groups)), place="The table")
        check_size(sum(group.total_byte_size for group in groups), "The file, once unpacked,")
        header = [field.name for field in file.schema_arrow if _is_wanted(field)]
        table = file.read(header, use_threads=False)
        table.validate(full=True)
        columns = [_from_arrow(column) for column in table.columns]
    return Grid(table.column_names, columns, record_place)


def _is_wanted(field: pa.Field) -> bool:
    """Pass over nested columns, but for lists of ports or sizes."""
    return not pa.types.is_nested(field.type) or any(match(field.name, role) for role in ("src", "dst", "size"))


def _from_arrow(column: pa.ChunkedArray) -> pd.Series:
    if pa.types.is_binary(column.type) or pa.types.is_fixed_size_binary(column.type):
        return cell_column([cell and cell.decode(errors="backslashreplace") for cell in column.to_pylist()])
    if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
        check_counts(flows=sum(len(chunk.values) for chunk in column.chunks), place="The table")
    if pa.types.is_nested(column.type) or pa.types.is_duration(column.type):  # a duration must keep its unit
        return cell_column(column.to_pylist())
    numeric = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    return (column if numeric else column.cast(pa.large_string())).to_pandas()
