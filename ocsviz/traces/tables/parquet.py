"""Tables in Parquet."""

import io

import pandas as pd
import pyarrow as pa

from ocsviz.model.limits import check_counts
from ocsviz.traces.files.source import check_size, damaged_as
from ocsviz.traces.tables.cells import cell_column
from ocsviz.traces.tables.grid import Grid, record_place
from ocsviz.traces.tables.names import match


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
        columns = [_plain(column) for column in table.columns]
    return Grid(table.column_names, columns, record_place)


def _is_wanted(field: pa.Field) -> bool:
    """Pass over nested columns, but for lists of ports or sizes."""
    return not pa.types.is_nested(field.type) or any(match(field.name, role) for role in ("src", "dst", "size"))


def _plain(column: pa.ChunkedArray) -> pd.Series:
    if pa.types.is_binary(column.type) or pa.types.is_fixed_size_binary(column.type):
        return cell_column([cell and cell.decode(errors="backslashreplace") for cell in column.to_pylist()])
    if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
        check_counts(flows=sum(len(chunk.values) for chunk in column.chunks), place="The table")
    if pa.types.is_nested(column.type) or pa.types.is_duration(column.type):  # a duration must keep its unit
        return cell_column(column.to_pylist())
    numeric = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    return (column if numeric else column.cast(pa.large_string())).to_pandas()
