"""Ordinary files with a known truth, drawn from a seed and written by the libraries that people write them with.

``python -m tests.traces.ordinary_files COUNT`` reads so many, and lists those that are not read right or asked about.
"""

import csv
import io
import json
import sys
from collections import Counter
from random import Random
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import io as scipy_io
from scipy import sparse

from ocsviz import AmbiguousTraceError, TraceError, read_trace

UNITS = {"MB": 1, "GB": 1000, "kB": 1e-3, "bytes": 1e-6, "GiB": 1073.741824}
PORTS = {
    "numbers": [str(at) for at in range(8)],
    "from 1": [str(at) for at in range(1, 9)],
    "series": [f"rack{at}" for at in range(1, 9)],
    "letters": list("ABCDEFGH"),
    "words": ["web", "db", "cache", "core", "edge", "Zürich", "NA", "storage"],
    "wrapped": [f"Rack\n{letter}" for letter in "ABCDEFGH"],
}
WITH_A_UNIT = ["Traffic in {}", "All sizes are {}", "{} per iteration", "Verkeer ({})", "Total {} sent", "unit: {}"]
WITHOUT = ["Run 7, 2024-03-01", "A100 80 GB nodes", "over 100 Gbit links", "Disk (TB): 2", "Links of 25 GB/s"]
SUMS = ["Total", "Grand Total", "Eindtotaal", "Suma", "Yhteensä", "Σ", "All", "Row sum", ""]
MEANS = ["Mean", "Gemiddelde", "Moyenne"]
MISSING = ["0", "", "NA", "NaN", "None", "null", "-", "n/a"]


class File(NamedTuple):
    """`flows` has the MB of each pair of ports. `how` lists the choices that made the file."""

    data: bytes
    flows: dict
    n_coflows: int
    how: dict


class Chooser(Random):
    """Random choices that are remembered by name."""

    def __init__(self, seed):
        super().__init__(seed)
        self.how = {}

    def pick(self, name, choices):
        self.how[name] = self.choice(list(choices))
        return self.how[name]


def draw(seed):
    random = Chooser(seed)
    data, flows, n_coflows = (table if random.pick("kind", ["table", "matrix"]) == "table" else matrix)(random)
    pairs = Counter()
    for src, dst, size in flows:
        pairs[plain(src), plain(dst)] += size
    return File(data.encode() if isinstance(data, str) else data, dict(+pairs), n_coflows, random.how)


def plain(label):
    return " ".join(str(label).split())


def outcome(file):
    """Return right, asked, refused or wrong."""
    try:
        workload = read_trace(file.data)
    except TraceError as error:
        return "asked" if isinstance(error, AmbiguousTraceError) else "refused"
    return "right" if is_right(file, workload) else "wrong"


def is_right(file, workload):
    pairs = Counter()
    for row in workload.to_frame().itertuples():
        pairs[plain(row.src), plain(row.dst)] += row.size
    same_flows = pairs.keys() == file.flows.keys() and np.allclose(
        [*map(pairs.get, file.flows)], [*file.flows.values()]
    )
    return same_flows and workload.n_coflows == file.n_coflows


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def titles(random, unit):
    """Return lines of text, of which one states the unit if that is given."""
    lines = [random.pick("other title", WITHOUT)] if random.random() < 0.3 else []
    return lines + ([random.pick("title", WITH_A_UNIT).format(unit)] if unit else [])


def as_csv(random, rows, lines):
    delimiter, mark = random.pick("delimiter", ",;\t"), random.pick("titles as", ["", "# "])
    quoting, end = random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), random.choice(["\n", "\r\n"])
    text = io.StringIO("".join(f"{mark}{line}{end}" for line in lines), newline="")
    text.seek(0, io.SEEK_END)
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=end).writerows(rows)
    return text.getvalue()


def as_workbook(rows, lines):
    frame = pd.DataFrame([*([line, *[""] * (len(rows[0]) - 1)] for line in lines), *rows])
    return written(lambda file: frame.to_excel(file, header=False, index=False))


def table(random):
    writer = random.pick("writer", TABLE_WRITERS)
    is_numeric, is_spaced = writer == "savetxt", writer in ("to_string", "write.table", "savetxt")
    kinds = ["numbers", "from 1"] if is_numeric else [each for each in PORTS if each != "wrapped"]
    ports, count = PORTS[random.pick("ports", kinds)], random.randint(2, 4)
    names = random.pick(
        "coflows", [[1, 2, 3, 4], *[["a", "backup", "sum", "avg"], ["j1", "j2", "j3", "j4"]] * (not is_numeric)]
    )
    scale = random.pick("step", [1, 0.25])
    pairs = [(src, dst) for src in ports[:5] for dst in ports[:5] if src != dst]
    rows = [
        (name, *pair, random.randint(1, 400) * scale)
        for name in names[:count]
        for pair in random.sample(pairs, random.randint(2, 4))
    ]
    frame = pd.DataFrame(rows, columns=["coflow", "src", "dst", "size"])
    if ports[0].isdigit():
        frame = frame.astype({"src": int, "dst": int})
    unit, lines = random.pick("unit", UNITS), []
    header = random.pick(
        "header",
        [
            ["coflow", "src", "dst", "size"],
            ["job", "Source", "Destination", "Volume"],
            ["collective_id", "src_rank", "dst_rank", "size"],
        ],
    )[:]
    places = ["header", "suffix"] + ["title"] * (writer not in ("agg", "json lines", "parquet"))
    match random.pick(
        "unit in", places + ["wrapped"] * (writer in ("csv", "to_csv", "excel")) + ["nothing"] * (unit == "MB")
    ):
        case "header" if not is_spaced:
            header[3] += f" ({unit})"
        case "header" | "suffix":
            header[3] += f"_{unit}"
        case "wrapped":
            header[3] += f"\n({unit})"
        case "title":
            lines = titles(random, unit)
    frame.columns = header
    if writer != "agg":
        match random.pick("extra", ["none", "id", "bandwidth", *["note"] * (not is_spaced)]):
            case "id":
                frame.insert(0, "id", range(100, 100 + len(frame)))
            case "bandwidth":
                frame.insert(3, "bandwidth", 400)
            case "note":
                frame["note"] = [random.choice([None, "late, again", 'a "big" one']) for _ in rows]
    if writer in ("csv", "excel") and random.random() < 0.4:
        frame = frame.astype(object)
        frame.loc[len(frame), [header[0], header[3]]] = [random.pick("total", SUMS), frame[header[3]].sum()]
    return (
        TABLE_WRITERS[writer](random, frame, lines),
        [(src, dst, size * UNITS[unit]) for _, src, dst, size in rows],
        count,
    )


def cells(frame):
    return [list(frame.columns), *frame.astype(object).where(frame.notna(), "").to_numpy().tolist()]


def commented(lines):
    return "".join(f"# {line}\n" for line in lines)


def by_pandas(random, frame, lines):
    sep, decimal = random.pick("marks", [(",", "."), (";", ","), ("\t", ".")])
    return commented(lines) + frame.to_csv(sep=sep, decimal=decimal, index=random.pick("index", [True, False]))


def by_psql(_random, frame, lines):
    head, *body = (" " + " | ".join(f"{cell!s:>8}" for cell in row) for row in cells(frame))
    return "\n".join([*lines, head, "+".join(["-" * 10] * frame.shape[1]), *body, f"({len(frame)} rows)", ""])


def by_r(_random, frame, lines):
    frame = frame.set_axis([str(at + 1) for at in range(len(frame))])
    return commented(lines) + frame.to_csv(sep=" ", quoting=csv.QUOTE_NONNUMERIC, index_label=False)


def by_savetxt(random, frame, lines):
    delimiter = random.pick("delimiter", ", ")
    header = "\n".join([*lines, delimiter.join(frame.columns)])
    return written(lambda file: np.savetxt(file, frame.to_numpy(float), delimiter=delimiter, header=header))


def by_json(random, frame, lines):
    orient = random.pick("orient", ["records"] if lines else ["records", "split", "columns", "index", "table"])
    text = frame.to_json(orient=orient)
    return (
        json.dumps({**{f"note {at}": line for at, line in enumerate(lines)}, "flows": json.loads(text)})
        if lines
        else text
    )


TABLE_WRITERS = {
    "csv": lambda random, frame, lines: as_csv(random, cells(frame), lines),
    "excel": lambda _, frame, lines: as_workbook(cells(frame), lines),
    "to_csv": by_pandas,
    "to_string": lambda random, frame, lines: (
        commented(lines) + frame.to_string(index=random.pick("index", [True, False]))
    ),
    "agg": lambda _, frame, _lines: frame.groupby(list(frame.columns[:3])).agg(["sum"]).to_csv(),
    "json": by_json,
    "json lines": lambda _, frame, _lines: frame.to_json(orient="records", lines=True),
    "parquet": lambda _, frame, _lines: frame.to_parquet(),
    "savetxt": by_savetxt,
    "psql": by_psql,
    "write.table": by_r,
}


def matrix(random):
    size, scale = random.randint(3, 8), random.pick("step", [1, 0.25])
    values = np.array(
        [[random.randint(1, 99) * scale * (random.random() < 0.8) for _ in range(size)] for _ in range(size)]
    )
    np.fill_diagonal(values, 0)
    values[range(size), np.roll(range(size), 1)] += 1  # every port sends and receives
    writer = random.pick(
        "writer", [*BARE_WRITERS, *["csv", "excel"] * 3, "pivot_table", "unstack", "to_string", "split"]
    )
    has_titles = writer in ("savetxt", "mmwrite", "bare csv", "csv", "excel", "to_string")
    unit = random.pick("unit", UNITS) if has_titles and random.random() < 0.5 else ""
    lines = titles(random, unit) if has_titles else []
    if writer in BARE_WRITERS:
        ports, data = PORTS["from 1" if writer == "mmwrite" else "numbers"], BARE_WRITERS[writer](random, values, lines)
    else:
        ports = PORTS[random.pick("ports", [each for each in PORTS if each != "wrapped" or writer in ("csv", "excel")])]
        data = labelled(random, writer, pd.DataFrame(values, ports[:size], ports[:size]), lines)
    return data, [(ports[i], ports[j], size * UNITS[unit or "MB"]) for (i, j), size in np.ndenumerate(values)], 1


def with_gaps(random, values):
    missing = random.pick("missing", MISSING)
    return [[cell or (0 if missing == "0" else missing) for cell in row] for row in values.tolist()]


def labelled(random, writer, frame, lines):
    flows = frame.rename_axis(index="src", columns="dst").stack().rename("size").reset_index().query("size > 0")
    if writer == "pivot_table":
        options = {"aggfunc": random.pick("aggfunc", ["sum", "mean"]), "margins": random.pick("margins", [True, False])}
        return flows.pivot_table("size", "src", "dst", **options).to_csv()
    if writer == "unstack":
        return flows.set_index(["src", "dst"]).unstack().to_csv()
    if writer == "split":
        return frame.to_json(orient="split")
    if writer == "to_string":
        return "".join(f"{line}\n" for line in lines) + frame.to_string()
    rows = [[random.pick("corner", ["", "from\\to", "src"]), *frame.columns]]
    rows += [[name, *row] for name, row in zip(frame.index, with_gaps(random, frame.to_numpy()), strict=True)]
    margins = random.pick("margins", ["none", "none", "both", "row", "column"])
    if margins != "none":
        operation = random.pick("operation", [np.sum, np.sum, np.mean])
        name = random.pick("margin", SUMS if operation is np.sum else MEANS)
        digits, is_first = random.pick("digits", [1, 6]), bool(name) and random.pick("first", [False, False, True])
        across, down, corner = (np.round(operation(frame.to_numpy(), axis), digits).tolist() for axis in (1, 0, None))
        place = 1 if is_first else len(rows)
        if margins != "row":
            rows = [[*row[:place], cell, *row[place:]] for row, cell in zip(rows, [name, *across], strict=True)]
            down.insert(place - 1, corner)
        if margins != "column":
            rows.insert(place, [name, *down])
    return as_csv(random, rows, lines) if writer == "csv" else as_workbook(rows, lines)


def as_saved(random, values):
    return np.where(values, values, random.pick("missing", [0, np.nan]))


BARE_WRITERS = {
    "bare csv": lambda random, values, lines: as_csv(random, with_gaps(random, values), lines),
    "savetxt": lambda random, values, lines: written(
        lambda file: np.savetxt(
            file, as_saved(random, values), random.pick("format", ["%.18e", "%g"]), header="\n".join(lines)
        )
    ),
    "npy": lambda random, values, _: written(lambda file: np.save(file, as_saved(random, values))),
    "json": lambda random, values, _: pd.DataFrame(as_saved(random, values)).to_json(orient="values"),
    "save_npz": lambda _, values, _lines: written(lambda file: sparse.save_npz(file, sparse.csr_array(values))),
    "mmwrite": lambda _, values, lines: written(
        lambda file: scipy_io.mmwrite(
            file, sparse.coo_array(values if (values % 1).any() else values.astype(np.uint32)), "\n".join(lines)
        )
    ),
}


if __name__ == "__main__":
    counts = Counter()
    for seed in range(int(sys.argv[1])):
        counts[found := outcome(file := draw(seed))] += 1
        if found in ("wrong", "refused"):
            print(seed, found, file.how)
    print(dict(counts))
