"""The ``matrices`` format: a demand matrix per coflow, as arrays, blocks of text, sheets or the files of a zip."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from ocsviz.model import Floats, Ints, TraceError, Workload
from ocsviz.model.columns import tidy_columns
from ocsviz.model.guesses import Guess, Notices, assuming
from ocsviz.model.limits import MAX_PORTS, check_counts
from ocsviz.traces.files.archive import as_coflows, pick, traces_in
from ocsviz.traces.files.arrays import is_mat, read_market
from ocsviz.traces.files.source import check_size, load, unzipped
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.table import has_header
from ocsviz.traces.matrices.matrix import Matrix, NoMatrixError, cut_up
from ocsviz.traces.matrices.squares import find_matrices
from ocsviz.traces.matrices.stacks import array_matrices, array_vectors
from ocsviz.traces.matrices.titles import has_rows_of_dst, units_of, weights_of
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import converted, is_figure, typed_labels
from ocsviz.traces.tables.delimited import text_sheet
from ocsviz.traces.tables.grid import Grid, Sheet
from ocsviz.traces.tables.sheets import grid_sheet
from ocsviz.traces.tables.table import doubt_unit


def fits(content: Content) -> bool:
    try:
        return not has_header(content) and bool(content.once(_found))
    except NoMatrixError:
        return False


def read(content: Content) -> Workload:
    options, notices = content.options, content.notices
    if options.roles:
        raise TraceError("A matrix has no columns to name. Give only its unit, as in size:bytes.")
    blocks, said = content.once(_found)
    notices += said
    is_saved = content.kind in ("arrays", "market")
    matrices = [each for block in blocks for each in cut_up(block, options, notices, may_be_stacked=not is_saved)]
    check_counts(coflows=len(matrices), place="The matrices")
    matrices = _turned(matrices, options, notices, is_saved=is_saved)
    units = units_of(matrices, options, notices)
    vectors = array_vectors(content.arrays, len(matrices), notices) if content.kind == "arrays" else {}
    if "weight" not in options.assumed and (weights := weights_of(matrices, notices)) is not None:
        vectors["weight"] = weights
    cells = _cells(matrices, units)
    coflow = np.repeat(np.arange(len(matrices)), [len(sizes) for _, _, sizes in cells])
    if empty := sum(not len(sizes) for _, _, sizes in cells):
        notices.append(f"Dropped {empty:,} of the matrices for being all zero.")
    rows, columns, sizes = (np.concatenate(part) for part in zip(*cells, strict=True))

    def place(flow: int, role: str) -> str:
        matrix = matrices[coflow[flow]]
        return matrix.place(int(rows[flow]), int(columns[flow])) if role == "size" else f"{role}[{coflow[flow]}]"

    src, ingress = _ports([each.src or range(each.values.shape[0]) for each in matrices], coflow, rows)
    dst, egress = _ports([each.dst or range(each.values.shape[1]) for each in matrices], coflow, columns)
    names = [matrix.name for matrix in matrices]
    is_named = len(names) > 1 and all(names) and len(set(names)) == len(names)
    if twins := {str(port).casefold() for port in {*ingress} - {*egress}} & {str(port).casefold() for port in egress}:
        notices.append(f"The rows and the columns spell {shown(min(twins))} differently. Both stay as written.")
    fields = tidy_columns(
        typed_labels(coflow, names) if is_named else coflow,
        src,
        dst,
        sizes,
        **{role: vector[coflow] for role, vector in vectors.items() if options.assumed.get(role) != "none"},
        place=place,
        ports=ingress if set(ingress) == set(egress) else (),
    )
    if not any(units) and not doubt_unit(fields["size"], notices) and content.kind != "arrays":
        notices.append(Guess("Took the cells of the matrix as MB.", assuming("size", "GB", "bytes")))
    return Workload(**fields)


def _turned(matrices: list[Matrix], options: Options, notices: Notices, *, is_saved: bool) -> list[Matrix]:
    """Return the matrices with a row per source."""
    said = options.assumed.get("rows")
    turns = [said == "dst" if said else has_rows_of_dst(matrix) for matrix in matrices]
    if any(turns) or not is_saved:
        rows, columns = ("egress", "ingress") if any(turns) else ("ingress", "egress")
        notice = f"Took a matrix's rows as {rows} ports, and its columns as {columns} ports."
        notices.append(Guess(notice, assuming("rows", "src" if any(turns) else "dst")))
    return [matrix.transposed() if turn else matrix for matrix, turn in zip(matrices, turns, strict=True)]


def _cells(matrices: list[Matrix], units: list[Fraction | None]) -> list[tuple[Ints, Ints, Floats]]:
    """Return each matrix's cells that are not zero: their rows, columns and MB."""
    cells, total = [], 0
    for matrix, unit in zip(matrices, units, strict=True):
        values = matrix.values
        is_dense = isinstance(values, np.ndarray)
        total += int(np.count_nonzero(values) if is_dense else values.nnz)
        check_counts(flows=total, ports=max(values.shape), place="The array")
        values = values if is_dense else values.tocsr()
        rows, columns = values.nonzero()
        sizes = np.asarray(values[rows, columns] if len(rows) else [], np.float64).ravel()
        cells.append((rows, columns, converted(sizes, unit)))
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


def _found(content: Content) -> tuple[list[Matrix], Notices]:
    """Return the blocks of numbers and the notices that go with them, or raise `NoMatrixError`."""
    options, notices = content.options, Notices()
    if content.kind == "arrays":
        return array_matrices(content.arrays, options, notices, from_matlab=is_mat(content.data)), notices
    if content.kind == "market":
        values = read_market(content.text)
        src, dst = (list(map(str, range(1, count + 1))) for count in values.shape)
        comments = tuple(re.findall(r"(?m)^%[^%].*", content.text[:10_000]))
        return [Matrix("", values, lambda i, j: f"Row {i + 1}, column {j + 1}", src, dst, notes=comments)], notices
    if content.kind == "archive":
        return _from_zip(content, notices), notices
    sheets = _sheets(content)
    matrices: list[Matrix] = []
    names: list[str] = []
    for sheet in sheets:
        try:
            found = find_matrices(sheet, options, notices)
        except NoMatrixError:
            if len(sheets) == 1 or _is_mostly_numbers(sheet):
                raise
            notices.append(f"Ignored the sheet {shown(sheet.name)}, which holds no matrix.")
            continue
        names.append(sheet.name)
        matrices += [found[0]._replace(name=sheet.name)] if len(found) == 1 else found
    if content.kind == "text":
        return _titled(matrices, options, notices), notices
    if not all(map(str.isdigit, names)):  # else they are the items of a JSON list
        as_coflows(names, "sheet" if content.kind == "workbook" else "key", options, notices)
    if not matrices:
        raise NoMatrixError("The file holds no matrix. Give a row of numbers for each ingress port.")
    return matrices, notices


def _titled(matrices: list[Matrix], options: Options, notices: Notices) -> list[Matrix]:
    """Return a text's blocks, or the one whose title the user picked. One may be the network's, not traffic."""
    by_title = {re.sub(r"\(.*\)", "", matrix.name).strip("#: "): matrix for matrix in matrices}
    if len(by_title) < max(2, len(matrices)) or not all(by_title):
        if options.member:
            notices.append(f"The file has no blocks with titles, so {shown(options.member)} picks nothing.")
        return matrices
    if options.member:
        picked = by_title[pick(options.member, list(by_title), "block")]
        return [picked._replace(notes=tuple(note for note in picked.notes if note != matrices[0].name))]
    as_coflows(list(by_title), "block", options, notices)
    return matrices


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


def _from_zip(content: Content, notices: Notices) -> list[Matrix]:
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
    as_coflows(list(paths), "file", content.options, notices)
    return matrices


def _in_file(matrix: Matrix, name: str) -> Matrix:
    stem = name.removesuffix(PurePosixPath(name).suffix)
    return matrix._replace(name=stem, place=lambda row, column: f"{shown(name, 80)}: {matrix.place(row, column)}")
