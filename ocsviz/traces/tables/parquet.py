"""Tables in Parquet."""

import io

import pyarrow as pa

from ocsviz.model.limits import check_counts
from ocsviz.traces.files.source import check_size, damaged_as
from ocsviz.traces.tables.grid import Grid


def read_parquet(data: bytes) -> Grid:
    from pyarrow import parquet

    with damaged_as("Parquet file"):
        file = parquet.ParquetFile(io.BytesIO(data))
        groups = [file.metadata.row_group(at) for at in range(file.metadata.num_row_groups)]
        check_counts(flows=max(file.metadata.num_rows, sum(group.num_rows for group in groups)), place="The table")
        check_size(sum(group.total_byte_size for group in groups), "The file, once unpacked,")
        header = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]
        table = file.read(header, use_threads=False)
        table.validate(full=True)
        columns = [_plain(column).to_pandas() for column in table.columns]
    return Grid(table.column_names, columns, lambda row, _: f"Row {row + 1}" if row >= 0 else "The header")


def _plain(column: pa.ChunkedArray) -> pa.ChunkedArray:
    numeric = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    if pa.types.is_binary(column.type) or pa.types.is_fixed_size_binary(column.type):
        return pa.chunked_array(
            [[(cell and cell.decode(errors="backslashreplace")) or "" for cell in column.to_pylist()]]
        )
    if pa.types.is_duration(column.type):  # its unit would be lost, so it must not pass for a number
        return pa.chunked_array([[str(cell) for cell in column.to_pylist()]], pa.string())
    return column if numeric else column.cast(pa.large_string())
