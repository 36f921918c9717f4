"""What SciPy and pandas write, and workbooks and matrices that are larger than they look."""

import tracemalloc

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite

from ocsviz import TraceError
from tests.traces.test_formats import flows, saved
from tests.traces.test_matrices import ONE, dense
from tests.traces.test_tables import FLOWS, FRAME, read

BANNER = "%%MatrixMarket matrix coordinate"


@pytest.mark.parametrize("kind", ["csr_array", "csc_matrix", "coo_array", "bsr_array", "dia_matrix"])
def test_sparse_npz(kind):
    assert dense(read(saved(lambda file: sparse.save_npz(file, getattr(sparse, kind)(ONE))))) == [ONE.tolist()]


@pytest.mark.parametrize("matrix", [ONE, ONE + ONE.T, ONE / 4])
@pytest.mark.parametrize("kind", [np.array, sparse.coo_array])
def test_matrix_market(matrix, kind):
    text = saved(lambda file: mmwrite(file, kind(matrix))).decode()
    for data in (text, text.replace("\n", "\r\n").encode("utf-16")):
        assert (dense(read(data)), read(data).src_labels) == ([matrix.tolist()], (1, 2, 3))


def test_matrix_market_written_by_hand():
    assert flows(read(f"{BANNER} integer general\n% in GB\n2 3 2\n1 3 4.5\n1 3 1")) == {(0, 1, 3): 5500}


def sparse_file(**changes):
    parts = {"format": b"csr", "shape": [2, 2], "data": [1.0], "indices": [1], "indptr": [0, 1, 1]}
    return saved(lambda file: np.savez(file, **(parts | changes)))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (f"{BANNER} real general\n3 3 2\n1 2 4\n", "damaged or cut off"),
        (f"{BANNER} real general\n3 3 1\n1 7 4\n", "damaged or cut off.*Line 3"),
        (f"{BANNER} real general\n3 3 1\n1 2 4,5\n", "Line 3: ','"),
        (f"{BANNER} real general\n3 3 1\n1 2 -4\n", "Row 1, column 2.*negative"),
        (f"{BANNER} complex general\n3 3 1\n1 2 4 1\n", "complex"),
        (f"{BANNER} real general\n999999999 999999999 1\n1 2 4\n", "ports on one side, past the limit"),
        (f"{BANNER} real general\n9 9 99999999999\n1 2 4\n", "past the limit"),
        (sparse_file(indices=[7]), "damaged or cut off"),
        (sparse_file(data=[1j]), "complex"),
        (sparse_file(format=b"coo", shape=[10**9, 10**9], row=[0], col=[1]), "ports on one side, past the limit"),
    ],
    ids=lambda value: "",
)
def test_a_faulty_sparse_matrix_is_refused(data, message):
    with pytest.raises(TraceError, match=message):
        read(data)


def test_a_merged_cell_names_all_its_rows_but_gives_no_size_twice():
    assert flows(read(saved(FRAME.set_index(["coflow", "dst", "src"]).to_excel))) == FLOWS
    twins = pd.DataFrame({"coflow": "a", "size": 5, "src": [0, 1], "dst": 2, "note": ""})
    with pytest.raises(TraceError, match=r"cell B3.*missing"):
        read(saved(twins.set_index(["coflow", "size", "src"]).to_excel))


def scattered(*sheets):
    """Return a workbook in which each sheet has some rows, and a cell at the end of a long gap."""
    book = openpyxl.Workbook()
    for rows, stray in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for cell, value in stray.items():
            sheet[cell] = value
    return saved(book.save)


FLOW_ROWS = [list(FRAME), *FRAME.to_numpy().tolist()]
STRAY = ([["note"]], {"Z1000000": 1})


@pytest.mark.parametrize(
    "sheets",
    [
        [(FLOW_ROWS, {}), *[STRAY] * 12],
        [*[STRAY] * 12, (FLOW_ROWS, {"Z1000000": "checked"})],
        [(FLOW_ROWS, {}), ([["note"]], {"XFD1048576": 1})],
    ],
)
def test_far_off_cells_cost_little(sheets):
    data = scattered(*sheets)
    tracemalloc.start()
    try:
        assert flows(read(data)) == FLOWS
        assert tracemalloc.get_traced_memory()[1] < 10e6
    finally:
        tracemalloc.stop()


def test_a_cell_beyond_a_gap_keeps_its_name():
    with pytest.raises(TraceError, match=r"cell D900000.*'#REF!'"):
        read(scattered((FLOW_ROWS, {"A900000": "c", "B900000": 0, "C900000": 0, "D900000": "#REF!"})))


def test_the_limit_on_cells_holds_for_all_sheets_together(monkeypatch):
    monkeypatch.setattr("ocsviz.model.limits.MAX_CELLS", 250)
    with pytest.raises(TraceError, match="The sheets up to 'Sheet3': 300 cells, past the limit of 250"):
        read(scattered(*[([["note"]], {"J10": "end"})] * 12))


@pytest.mark.slow
def test_a_matrix_past_the_limit_is_refused_with_the_limit():
    with pytest.raises(TraceError, match="30,250,000 cells, past the limit of 30,000,000"):
        read((",".join("0" * 5500) + "\n") * 5500)
