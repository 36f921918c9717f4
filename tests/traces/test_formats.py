import io
import json

import numpy as np
import pandas as pd
import pytest

from ocsviz import AmbiguousTraceError, TraceError, read_trace
from tests.support import shared

# The same two coflows in every format.
FLOWS = {(1, 0, 2): 3, (1, 1, 2): 3, (2, 1, 0): 4, (2, 1, 3): 1.5}
TEXTS = {
    "benchmark": "4 2\n1 0 2 0 1 1 2:6.0\n2 50 1 1 2 0:4 3:1.5\n",
    "benchmark-weighted": "4 2\n1 3 0 2 0 1 1 2:6.0\n2 2 50 1 1 2 0:4 3:1.5\n",
    "ximulator": "1\t0\t2\t1\t0,1#2:6.0\n2\t50\t1\t2 1#0:4,3:1.5\n",
    "sincronia": "4 2\n1 0 2 2 1 0 2 3 1 2 3\n2 50 2 1 2 1 0 4 1 3 1.5\n",
    "coflowlib": "1\n2\n\n1 3 0 9 2\n1 3 2 0 2\n2 3 2 1 2\n\n2 2 50 9 2\n3 4 2 1 0\n4 1.5 2 1 3\n\n2\n1 1\n2 1\n",
    "table": "coflow,src,dst,size,arrival\n1,0,2,3,0\n1,1,2,3,0\n2,1,0,4,50\n2,1,3,1.5,50\n",
}
FRAME = pd.read_csv(io.StringIO(TEXTS["table"]))


def flows(workload):
    return {(row.coflow, row.src, row.dst): row.size for row in workload.to_frame().itertuples()}


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("format", TEXTS)
def test_each_format_is_detected_and_read(format):
    workload = read_trace(TEXTS[format].encode())
    assert (workload.format, flows(workload), workload.arrival.tolist()) == (format, FLOWS, [0, 50])
    assert workload.weight.tolist() == ([3, 2] if format in ("benchmark-weighted", "coflowlib") else [1, 1])


@pytest.mark.parametrize(
    "data",
    [
        saved(lambda file: FRAME.to_excel(file, index=False, startrow=2, startcol=1)),
        saved(FRAME.to_parquet),
        FRAME.to_json(orient="records").encode(),
        FRAME.to_json(orient="records", lines=True).encode(),
        json.dumps({"flows": FRAME.to_dict("records")}, indent=1).encode(),
        json.dumps(FRAME.to_dict("list")).encode(),
    ],
    ids=["xlsx", "parquet", "json", "json-lines", "wrapped", "columns"],
)
def test_table_containers(data):
    assert flows(read_trace(data)) == FLOWS


def test_matrices():
    demand = np.zeros((3, 4, 4))
    for cell, size in FLOWS.items():
        demand[cell] = size
    assert flows(read_trace(saved(lambda file: np.save(file, demand)))) == FLOWS
    assert flows(read_trace(saved(lambda file: np.save(file, demand[1])))) == {(0, 0, 2): 3, (0, 1, 2): 3}
    workload = read_trace(saved(lambda file: np.savez_compressed(file, demand=demand, weights=[1, 5, 7])))
    assert (workload.format, flows(workload), workload.weight.tolist()) == ("matrices", FLOWS, [5, 7])


def test_an_array_of_objects_is_never_unpickled():
    with pytest.raises(TraceError, match="not real numbers"):
        read_trace(saved(lambda file: np.save(file, np.array([[{}]], object))))


def test_the_whole_file_decides_between_benchmark_layouts():
    either = b"1 4 2 1 5 1 3:8\n"  # mappers 1 and 5, or weight 4 and mapper 5
    with pytest.raises(AmbiguousTraceError, match="Line 1") as caught:
        read_trace(either)
    assert (caught.value.option, caught.value.choices) == ("format", ("benchmark", "benchmark-weighted"))
    assert flows(read_trace(either, "benchmark")) == {(1, 1, 3): 4, (1, 5, 3): 4}
    assert flows(read_trace(either, "benchmark-weighted")) == {(1, 5, 3): 8}
    many = b"".join(b"%d 4 2 1 5 1 3:8\n" % m for m in range(300))
    assert read_trace(many + b"999 7 100 1 0 1 3:8\n").format == "benchmark-weighted"


def test_header_quirks_become_notices():
    workload = read_trace(b"150 9\n1 0 1 7 2 3:1 3:2\n")
    assert (flows(workload), workload.n_ports) == ({(1, 7, 3): 3}, 150)
    assert "says 9" in workload.notices[0]
    assert "Merged 1" in workload.notices[1]
    assert read_trace(b"2 1\n1 0 1 1 1 2:5\n").src_labels == (1, 2)


@pytest.mark.parametrize(
    ("name", "coflows", "n_flows", "size", "weights", "notice"),
    [
        ("FB2010-1Hr-150-0.txt", 526, 706_397, 35_533_534, 526, ""),
        ("weight_column.txt", 526, 706_397, 35_533_534, 1312, ""),
        ("header_count_wrong.txt", 4, 3137, 83_618, 4, "526"),
        ("repeated_reducer.txt", 2, 30, 550, 2, "Merged"),
        ("ximulator.txt", 3, 71, 147, 3, ""),
        ("ximulator_typed.txt", 5, 8, 2349, 5, ""),
        ("sincronia.txt", 200, 1651, 13_752, 200, ""),
        ("coflowlib.txt", 20, 75, 521, 28, "deadlines"),
        ("flows_offset_ports.csv", 3, 5, 131, 3, "'bandwidth' as size"),
    ],
)
def test_public_traces(name, coflows, n_flows, size, weights, notice):
    workload = read_trace(shared(f"traces/{name}"))
    assert (workload.n_coflows, workload.n_flows, round(workload.total_size)) == (coflows, n_flows, size)
    assert workload.weight.sum() == weights
    assert notice in " ".join(workload.notices)


def test_a_public_summary_without_ports_is_refused():
    with pytest.raises(TraceError, match=r"source.*destination"):
        read_trace(shared("traces/summary_without_ports.csv"))
