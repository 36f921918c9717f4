"""The ``matrices`` format: a demand matrix per coflow, as arrays, blocks of text, sheets or the files of a zip."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from ocsviz.model import Floats, Ints, TraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.model.limits import MAX_PORTS, check_counts
from ocsviz.traces.files.archive import traces_in
from ocsviz.traces.files.arrays import is_mat
from ocsviz.traces.files.source import check_size, load, unzipped
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.table import has_header
from ocsviz.traces.matrices.squares import Matrix, NoMatrixError, find_matrices
from ocsviz.traces.matrices.stacks import array_matrices, array_vectors
from ocsviz.traces.tables.cells import is_figure, typed_labels
from ocsviz.traces.tables.delimited import text_sheet
from ocsviz.traces.tables.grid import Grid, Sheet
from ocsviz.traces.tables.named import size_unit
from ocsviz.traces.tables.plausible import doubt_unit
from ocsviz.traces.tables.sheets import grid_sheet


def fits(content: Content) -> bool:
    try:
        return not has_header(content) and bool(content.once(_found))
    except NoMatrixError:
        return False


def read(content: Content) -> Workload:
    matrices, notices = content.once(_found)
    content.notices += dict.fromkeys(notices)
    unit = size_unit(content.options.columns)
    if content.options.columns and not unit:
        raise TraceError("A matrix has no columns to name. Give only its unit, as in size:bytes.")
    units = [unit or matrix.unit or 1 for matrix in matrices]
    if set(units) != {1}:
        content.notices.append(f"Converted the sizes to MB (× {float(next(each for each in units if each != 1)):g}).")
    elif content.kind != "arrays":
        content.notices.append(
            "Took a matrix's rows as ingress ports, its columns as egress ports, and its cells as MB."
        )
    vectors = array_vectors(content.arrays, len(matrices), content.notices) if content.kind == "arrays" else {}
    if not np.isnan(weights := np.array([matrix.weight for matrix in matrices])).all():
        vectors["weight"] = weights
    cells = _cells(matrices)
    coflow = np.repeat(np.arange(len(matrices)), [len(sizes) for _, _, sizes in cells])
    if empty := sum(not len(sizes) for _, _, sizes in cells):
        content.notices.append(f"Dropped {empty:,} of the matrices for being all zero.")
    rows, columns, sizes = (np.concatenate(part) for part in zip(*cells, strict=True))
    scale = np.array([[each.numerator, each.denominator] for each in units], np.float64)

    def place(flow: int, role: str) -> str:
        matrix = matrices[coflow[flow]]
        return matrix.place(int(rows[flow]), int(columns[flow])) if role == "size" else f"{role}[{coflow[flow]}]"

    src, ingress = _ports([each.src or range(each.values.shape[0]) for each in matrices], coflow, rows)
    dst, egress = _ports([each.dst or range(each.values.shape[1]) for each in matrices], coflow, columns)
    names = [matrix.name for matrix in matrices]
    is_named = len(names) > 1 and all(names) and len(set(names)) == len(names)
    with np.errstate(over="ignore"):
        sizes = sizes * scale[coflow, 0] / scale[coflow, 1]
    fields = tidy_columns(
        typed_labels(coflow, names) if is_named else coflow,
        src,
        dst,
        sizes,
        **{role: vector[coflow] for role, vector in vectors.items()},
        place=place,
        ports=ingress if set(ingress) == set(egress) else (),
    )
    if not unit and not any(matrix.unit for matrix in matrices):
        doubt_unit(fields["size"], content.notices)
    return Workload(**fields)


def _cells(matrices: list[Matrix]) -> list[tuple[Ints, Ints, Floats]]:
    """Return each matrix's cells that are not zero: their rows, columns and values."""
    cells, total = [], 0
    for matrix in matrices:
        values = matrix.values
        is_dense = isinstance(values, np.ndarray)
        total += int(np.count_nonzero(values) if is_dense else values.nnz)
        check_counts(flows=total, ports=max(values.shape), place="The array")
        values = values if is_dense else values.tocsr()
        rows, columns = values.nonzero()
        cells.append((rows, columns, np.asarray(values[rows, columns] if len(rows) else [], np.float64)))
    return cells


def _ports(sides: list[Sequence[object]], coflow: Ints, index: Ints) -> tuple[pd.Categorical, list[int | str]]:
    """Return the label of each flow's port on one side, and all the labels of that side."""
    starts: dict[Sequence[object], int] = {}  # matrices mostly share their labels
    labels: list[object] = []
    keys = [side if isinstance(side, range) else tuple(side) for side in sides]
    for key in keys:
        if key not in starts:
            starts[key] = len(labels)
            labels += key
    every = typed_labels(np.arange(len(labels)), labels)
    return every[np.array([starts[key] for key in keys])[coflow] + index], list(every.categories)


def _found(content: Content) -> tuple[list[Matrix], list[str]]:
    """Return the matrices and the notices that go with them, or raise `NoMatrixError`."""
    notices: list[str] = []
    insist = content.options.format == "matrices"
    if content.kind == "arrays":
        return array_matrices(content.arrays, notices, from_matlab=is_mat(content.data), insist=insist), notices
    if content.kind == "archive":
        return _from_zip(content, notices), notices
    sheets = _sheets(content)
    matrices: list[Matrix] = []
    for sheet in sheets:
        try:
            found = find_matrices(sheet, content.options.decimal, notices, insist=insist)
        except NoMatrixError:
            if len(sheets) == 1 or _is_mostly_numbers(sheet):
                raise
            notices.append(f"Ignored the sheet {shown(sheet.name)}, which holds no matrix.")
            continue
        matrices += [found[0]._replace(name=sheet.name)] if len(found) == 1 else found
    if not matrices:
        raise NoMatrixError("The file holds no matrix. Give a row of numbers for each ingress port.")
    return matrices, notices


def _sheets(content: Content) -> list[Sheet]:
    if content.kind == "text":
        return [text_sheet(content.text)]
    if not isinstance(content.cells, Grid):
        return content.cells
    columns = content.cells.columns
    return [grid_sheet(content.cells)] if columns and len(columns[0]) <= MAX_PORTS + 1 else []


def _is_mostly_numbers(sheet: Sheet) -> bool:
    """Tell a faulty matrix, which must not be passed over, from a sheet of notes."""
    return sum(sum(map(is_figure, row)) > 1 for row in sheet.rows) > 1


def _from_zip(content: Content, notices: list[str]) -> list[Matrix]:
    """Return a matrix per file. A file with several is a whole workload, so then the user must pick."""
    paths = traces_in(content.data)
    matrices: list[Matrix] = []
    size = 0
    for name, data in zip(paths, unzipped(content.data, paths.values()), strict=True):
        try:
            inner = Content(load(data), replace(content.options, member=None))
            check_size(size := size + len(inner.data), "The file, once unpacked,")
            found, said = _found(inner) if inner.kind != "archive" and not has_header(inner) else ([], [])
        except TraceError as error:
            is_clear = matrices and not isinstance(error, NoMatrixError)
            error.args = (f"{shown(name, 80)} in the zip: {error}",)
            raise error if is_clear else NoMatrixError(str(error)) from None
        if len(found) != 1:
            raise NoMatrixError(f"{shown(name, 80)} in the zip is not one matrix. Pick one file.")
        notices += said
        matrices.append(_in_file(found[0], name))
    notices.append(f"Took each of the zip's {len(matrices):,} files as a coflow.")
    return matrices


def _in_file(matrix: Matrix, name: str) -> Matrix:
    stem = name.removesuffix(PurePosixPath(name).suffix)
    return matrix._replace(name=stem, place=lambda row, column: f"{shown(name, 80)}: {matrix.place(row, column)}")
