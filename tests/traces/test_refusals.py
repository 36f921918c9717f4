import contextlib
import gzip
import io
import tracemalloc

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz import TraceError, read_schedule, read_trace
from ocsviz.traces import FORMATS
from tests.traces.test_as_people_save import zipped
from tests.traces.test_formats import FRAME, TEXTS, saved

HEADER = b"coflow,src,dst,size,weight\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"4 2\n1 0 2 0 1 1 2:6\n2 50 1 1 2 0:4\n", "Line 3.*2 reducers.*cut off"),
        (b"4 2\n1 0 2 0 1 1 2:6\n2 50 3 1", "Line 3.*cut off"),
        (b"4 2\n1 0 2 0 1 1 2:6\n2 50 1 1 1 0:", "Line 3.*cut off"),
        (b"4 2\n1 0 3 0 1", "Line 2.*cut off"),
        (b"1 0 1 0 1 2:-6\n", "Line 1.*'-6' is negative"),
        (b"1 0 1 0 1 2:6\n\n2 nan 1 0 1 2:6\n", "Line 3.*not finite"),
        (b"1 2 5 1 0 1 2:6\n2 0 5 1 0 1 2:6\n", "Line 2.*weight is zero"),
        (b"1\t0\t2\t1\t0,1#2:6\n2\t0\t1\t2\t0#1:1\n", "Line 2.*cut off"),
        (b"4 2\n1 0 1 1 1 0 2 3\n2 5 2 1 2 1 0 4 1\n", "Line 3.*cut off"),
        (b"1\n2\n1 1 0 9 2\n1 3 2 0 2\n", "Line 4.*cut off"),
        (HEADER + b"a,0,0,1,1\n\n# note\nb,0,0,5", "Line 5.*cut off"),
        (HEADER + b'"two\nlines",0,0,1,1\n\nb,0,0,-1,1\n', "Line 5, column 'size'.*negative"),
        (HEADER + b"a,0,0,inf,1\n", "Line 2, column 'size'.*'inf' is not a finite number"),
        (HEADER + b"a,0,0,1e999,1\n", "Line 2.*not finite"),
        (HEADER + b"a,0,0,1,1\na,1,0,1,2\n", r"Line 3.*two different weights.*Line 2"),
        (HEADER + b"a,0,0,1,-1\n", "Line 2, column 'weight'.*zero or negative"),
        (HEADER + b"a,,0,1,1\n", "Line 2, column 'src'.*missing"),
        (HEADER + b"a,0,0,1,5,1\n", "Line 2.*6 values"),
        (HEADER + b'"a,0,0,1,1\nb,0,0,1,1\n', "Line 2.*quote"),
        (b"coflow;src;dst;size\na;0;0;1,5\nb;0;0;2.5\n", "Line 2.*decimal comma.*Line 3"),
        (b"coflow,src,dst,size (furlongs)\na,0,0,1\n", "unit of 'size \\(furlongs\\)' is unknown"),
        (b"coflow,src,dst,size,Size\na,0,0,1,2\n", "could both be the size"),
        (b"coflow,size\na,1\n", "source.*destination"),
        (HEADER, "no flows"),
        (b"4 0\n", "no flows"),
        (b"", "empty"),
        (b"Dear all,\nthe meeting has moved.\n", "Line 1.*Expected a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a trace"),
        (b'[{"coflow": 1, "src": 0,\n "dst": 0', "Line 2.*not valid JSON"),
        (b'[{"coflow": 1, "src": 0, "dst": 0, "size": true}]', "Record 1.*'True' is not a finite number"),
        (gzip.compress(HEADER * 9)[:-9], "cut off"),
        (zipped(a="x", b="y"), "holds 2 files"),
        (saved(lambda file: FRAME.assign(size=[1, 1, -1, 1]).to_excel(file, index=False)), "cell D4.*negative"),
        (saved(lambda file: np.save(file, -np.eye(2))), r"Cell \[0, 0, 0\].*negative"),
        (saved(lambda file: np.save(file, np.ones((9, 4)))), "what its 4 columns are"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_place_and_cause(data, message):
    with pytest.raises(TraceError, match=message):
        read_trace(data)


def test_a_missing_file_is_a_trace_error(tmp_path):
    with pytest.raises(TraceError, match="Cannot open"):
        read_trace(tmp_path / "absent.csv")


def far_off_cell():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "coflow", 1
    return saved(book.save)


def wide_line(ports=4000):
    names = [str(port) for port in range(ports)]
    return f"1 0 {ports} {' '.join(names)} {ports} {' '.join(name + ':1' for name in names)}\n".encode()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (wide_line, "Line 1: 16,000,000 flows"),
        (lambda: gzip.compress(bytes(10**6)) * 201, "200 MB"),
        (lambda: zipped(big=bytes(201 * 10**6)), "200 MB"),
        (far_off_cell, "1,048,576 rows"),
        (
            lambda: saved(lambda f: np.save(f, np.ones((2, 2)))).replace(b"(2, 2), }      ", b"(99999, 9999),}"),
            "200 MB",
        ),
        (lambda: saved(pd.DataFrame({"size": np.ones(10**7 + 1, np.int8)}).to_parquet), "10,000,001 flows"),
        (lambda: HEADER + b"".join(b"a,%d,0,1,1\n" % port for port in range(10_001)), "10,001 ports"),
    ],
)
def test_input_past_a_limit_is_refused_before_it_is_expanded(make, message):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(TraceError, match=message):
            read_trace(data)
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


@pytest.mark.slow
def test_too_many_coflows():
    with pytest.raises(TraceError, match="Line 100001: 100,001 coflows"):
        read_trace(b"".join(b"%d 0 1 0 1 0:1\n" % m for m in range(100_001)))


SEEDS = {
    **{name: text.encode() for name, text in TEXTS.items()},
    "schedule": b"coflow;src;dst;core;size;start;end\na;0;0;0;1,5;0;9\n",
    "json": FRAME.to_json(orient="records").encode(),
    "json-lines": FRAME.to_json(orient="records", lines=True).encode(),
    "xlsx": saved(lambda file: FRAME.to_excel(file, index=False)),
    "parquet": saved(FRAME.to_parquet),
    "npy": saved(lambda file: np.save(file, np.eye(2))),
    "npz": saved(lambda file: np.savez(file, demand=np.eye(2), weight=[2])),
    "matrix": b"Run 1\n,a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3\n",
    "lists": b'mappers,reducers,sizes,time\n"[0, 1]",2;3,[4 6],2024-01-31 12:00:00\nTotal,,10,\n',
    "nested": b'{"coflows": [{"id": 1, "flows": [{"src": 0, "dst": 2, "size": 4}]}, {"id": 2, "flows": [[0, 1, 2]]}]}',
    "hpcc": b"2\n0 2 3 100 4000 2.0\n1 2 3 100 6000 2.0\n",
    "htsim": b"Nodes 4\nConnections 1\n0->2 id 1 start 0 size 4000\n",
    "gzip": gzip.compress(TEXTS["benchmark"].encode(), mtime=0),
}
PIECES = [
    *b"-1 0 9999999999999999999999 1e400 nan 1,234 . , ; : # \" ' [] {} null \xff \xc2\xb2 \\ud800".split(),
    b"\n",
    b" ",
    b"\t",
    b"",
]
EDITS = st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES) | st.binary(max_size=3))


@pytest.mark.parametrize("seed", SEEDS)
@settings(max_examples=40)
@given(st.lists(EDITS, min_size=1, max_size=4), st.none() | st.sampled_from(FORMATS))
def test_a_damaged_file_gives_a_workload_or_a_trace_error(seed, edits, format):
    data = SEEDS[seed]
    for share, length, piece in edits:
        at = int(share * len(data))
        data = data[:at] + piece + data[at + length :]
    with contextlib.suppress(TraceError):
        workload = read_trace(io.BytesIO(data), format)
        assert workload.n_flows > 0
        assert np.isfinite(workload.total_size)
    with contextlib.suppress(TraceError):
        assert np.isfinite(read_schedule(data).filter(["size", "start", "end"]).to_numpy()).all()
