"""A workload with awkward but ordinary names and round sizes reads back the same from every format, or asks."""

import json
import random
from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite

from ocsviz import AmbiguousTraceError, read_trace
from tests.traces.test_formats import saved
from tests.traces.test_tables import workbook

WORDS = ["sum", "avg", "mean", "max", "min", "count", "all", "core", "media", "soma", "som", "tot", "suma", "平均"]
COFLOWS = [WORDS, [*WORDS, "reduce_sum", "sum_1", "total_loss", "all-reduce", "итог"], ["1", "2", "3", "backup", "sum"]]
PORTS = [
    WORDS,
    ["web", "db", "cache", "core", "hub", "Zürich", "北京"],
    ["in", "out", "data", "source", "sink", "job", "size"],
    ["x", "y", "z", "w", "NA", "GB"],
    ["0", "1", "2", "3", "core"],
    [f"host:{gpu}" for gpu in range(5)],
    [f"10.0.0.1:{gpu}" for gpu in range(5)],
    [f"[{x},{y}]" for x in range(2) for y in range(3)],
    ["0-1", "0-2", "1-1", "1-2", "2-4"],
    ["rack 1", "rack 2", "r1 s2", "r2 s1", "New York"],
    ["0", "1", "2", "3", "4"],
    ["3", "7", "12", "40", "41"],
]
SIZES = [[25], [1], [10, 20], [1, 2, 3, 4], [64, 128, 256], [0.5, 1.5, 100]]
TITLES = [
    "Traffic between racks",
    "All-to-all on A100 80 GB, sizes in MB",
    "Demand for 100 Gbit links (MB)",
    "Run 5 on 64-bit hosts",
    "Total traffic of job 7",
    "GPU memory in GB: 80",
    "Links (Gbit/s) as in byte-level tests",
]


def drawn(seed, numbered):
    """Return a row per flow. Some workloads end in a flow that is as large as all the others together."""
    rng = random.Random(seed)
    count = rng.randint(2, 5)
    ports = [str(port) for port in range(count)] if numbered else rng.sample(rng.choice(PORTS), count)
    sizes, rows = rng.choice(SIZES), []
    *others, last = rng.sample(rng.choice(COFLOWS), rng.randint(1, 4))
    pairs = [(src, dst) for src in ports for dst in ports if src != dst]
    for coflow in others:
        rows += [(coflow, *pair, rng.choice(sizes)) for pair in rng.sample(pairs, rng.randint(1, len(pairs)))]
    if rows and rng.random() < 0.5:
        rows.append((last, *rng.choice(pairs), sum(row[3] for row in rows)))
    else:  # the last port exchanges as much with each other one as the rest do
        rows += [(last, *pair, sizes[0] * (max(count - 2, 1) if ports[-1] in pair else 1)) for pair in pairs]
    return pd.DataFrame(rows, columns=["coflow", "src", "dst", "size"], dtype=object), ports


def groups(frame):
    return frame.groupby("coflow", sort=False)


def squares(frame, ports):
    pivots = {name: each.pivot(index="src", columns="dst", values="size") for name, each in groups(frame)}
    full = {name: each.reindex(index=ports, columns=ports).fillna(0) for name, each in pivots.items()}
    return {name: each.rename_axis(index=None, columns=None) for name, each in full.items()}


def stack(frame, ports):
    return np.array([each.to_numpy(float) for each in squares(frame, ports).values()])


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def records(frame):
    return frame.drop(columns="coflow").to_dict("records")


def in_json(value, title):
    return json.dumps({"title": title, "coflows": value} if title else value)


def coflowlib(frame, _):
    rows = [[1], [len(groups(frame))]]
    for at, (_, each) in enumerate(groups(frame)):
        rows += [[at, 1, 0, 9, len(each)], *([0, size, 2, src, dst] for _, src, dst, size in each.to_numpy())]
    return lines(rows)


def below(write):
    """Put the title on a line above a text, in every other file as a comment."""
    return lambda frame, ports, title: (f"{'# ' * (len(frame) % 2)}{title}\n" if title else "") + write(frame, ports)


# Formats that keep every name.
NAMED = {
    "csv": below(lambda frame, _: frame.to_csv(index=False)),
    "csv with an index": below(lambda frame, _: frame.to_csv()),
    "tsv": below(lambda frame, _: frame.to_csv(index=False, sep="\t")),
    "semicolons": below(lambda frame, _: frame.astype({"size": float}).to_csv(index=False, sep=";", decimal=",")),
    "spaces": below(lambda frame, _: frame.to_csv(index=False, sep=" ")),
    "xlsx": lambda frame, _, title: workbook(flows=[[title], list(frame), *frame.to_numpy().tolist()]),
    "grouped xlsx": lambda frame, *_: saved(frame.groupby(["coflow", "src", "dst"], sort=False).sum().to_excel),
    "parquet": lambda frame, *_: saved(frame.astype({"size": float}).to_parquet),
    "json": lambda frame, _, title: in_json(frame.to_dict("records"), title),
    "json lines": lambda frame, *_: frame.to_json(orient="records", lines=True),
    "json columns": lambda frame, _, title: json.dumps({"title": title, **frame.to_dict("list")}),
    "nested json": lambda frame, _, title: in_json([{"id": n, "flows": records(g)} for n, g in groups(frame)], title),
    "json triples": lambda frame, _, title: in_json(
        [{"name": name, "demands": each.to_numpy()[:, 1:].tolist()} for name, each in groups(frame)], title
    ),
}
# Formats that keep the ports' names, and the coflows in their order.
LABELLED = {
    "keyed json": lambda frame, _, title: json.dumps(
        {"title": title, "coflows": {name: {"flows": records(each)} for name, each in groups(frame)}}
    ),
    "matrices": below(lambda *given: "\n".join(each.to_csv() for each in squares(*given).values())),
    "matrices with a corner": below(
        lambda *given: "".join(each.to_csv(index_label="src\\dst", sep="\t") for each in squares(*given).values())
    ),
    "matrices by destination": below(
        lambda *given: "\n".join(each.T.replace(0, "").to_csv(index_label="dst") for each in squares(*given).values())
    ),
    "sheets": lambda frame, ports, title: workbook(
        **{
            name: [[title], ["", *ports], *each.reset_index().to_numpy().tolist()]
            for name, each in squares(frame, ports).items()
        }
    ),
}
# Formats whose names have no spaces, colons or commas.
WORDY = {
    "sincronia": below(
        lambda frame, _: lines(
            [at, 0, len(each), 1, 1, *each.to_numpy()[:, 1:].ravel()] for at, (_, each) in enumerate(groups(frame))
        )
    ),
    "coflowlib": below(coflowlib),
}
# Formats whose ports are numbers from 0.
NUMBERED = {
    "bare matrices": below(lambda *given: "\n".join(map(lines, stack(*given)))),
    "bare csv": below(lambda *given: "\n".join(map(lines, stack(*given))).replace(" ", ",")),
    "json matrices": lambda frame, ports, title: in_json(stack(frame, ports).tolist(), title),
    "npy": lambda frame, ports, _: saved(lambda file: np.save(file, stack(frame, ports))),
}
# Formats that hold one coflow, or make each flow one. Their ports are numbers too.
FLAT = {
    "benchmark": below(
        lambda frame, _: lines([at, 0, 1, s, 1, f"{d}:{z}"] for at, (_, s, d, z) in enumerate(frame.to_numpy()))
    ),
    "ximulator": below(
        lambda frame, _: lines([at, 0, 1, 1, f"{s}#{d}:{z}"] for at, (_, s, d, z) in enumerate(frame.to_numpy()))
    ),
    "hpcc": below(
        lambda frame, _: lines([[len(frame)], *([s, d, 3, 100, int(z * 1e6), 2] for _, s, d, z in frame.to_numpy())])
    ),
    "htsim": below(
        lambda frame, _: lines([f"{s}->{d} start 0 size", int(z * 1e6)] for _, s, d, z in frame.to_numpy()),
    ),
}
WRITERS = NAMED | LABELLED | WORDY | NUMBERED | FLAT


def contents(frame, *, with_names):
    """Return each coflow's flows in order, as text and sizes."""
    coflows = defaultdict(set)
    for coflow, src, dst, size in frame[["coflow", "src", "dst", "size"]].to_numpy(object):
        coflows[str(coflow)].add((str(src), str(dst), float(size)))
    return dict(coflows) if with_names else list(coflows.values())


def readings(data, **options):
    """Return the file's workload, or those that the answers to the reader's question give."""
    try:
        return [read_trace(data, **options)]
    except AmbiguousTraceError as question:
        assert question.alternatives, question
        found = []
        for answer in question.alternatives:
            try:
                found.append(read_trace(data, **answer.options))
            except ValueError:
                continue
        return found


def check(format, seed):
    frame, ports = drawn(seed, numbered=format in NUMBERED | FLAT)
    if format in WORDY:
        frame = frame.replace({port: "".join(filter(str.isalnum, port)) for port in ports})
    title = TITLES[seed // 2 % len(TITLES)] if seed % 2 else ""
    data = WRITERS[format](frame, ports, title)
    frame = frame.assign(coflow=range(len(frame))) if format in FLAT else frame
    found = readings(data.encode() if isinstance(data, str) else data)
    expected = contents(frame, with_names=format in NAMED)
    assert expected in [contents(each.to_frame(), with_names=format in NAMED) for each in found], (seed, data)


@pytest.mark.parametrize("format", WRITERS)
def test_a_workload_reads_back_the_same_or_asks(format):
    for seed in range(4):
        check(format, seed)


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITERS)
def test_more_workloads_do(format):
    for seed in range(4, 20):
        check(format, seed)


@pytest.mark.parametrize("seed", range(6))
def test_sparse_and_flattened_matrices_read_back_the_same(seed):
    demand = stack(*drawn(seed, numbered=True))
    first = sparse.coo_array(demand[0])
    for data, start in (
        (saved(lambda f: sparse.save_npz(f, first.tocsr())), 0),
        (saved(lambda f: mmwrite(f, first)), 1),
    ):
        flows = read_trace(data).to_frame()
        assert set(zip(flows.src - start, flows.dst - start, flows["size"], strict=True)) == set(
            zip(*first.coords, first.data, strict=True)
        )
    workload = read_trace(lines(demand.reshape(len(demand), -1)).encode(), "matrix-per-line")
    assert workload.size.tolist() == demand[workload.coflow, workload.src, workload.dst].tolist()
    assert workload.n_flows == np.count_nonzero(demand)
