"""Files are read as they are written. Each guess that is left is listed, with a way to overrule it that works."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from ocsviz import AmbiguousTraceError, Recipe, TraceError, cut, read_trace
from ocsviz.model.guesses import ASSUMPTIONS
from tests.support import ROOT, shared
from tests.traces.test_as_people_save import zipped
from tests.traces.test_formats import flows, saved
from tests.traces.test_matrices import ONE, PLAIN, SECOND, TWO, dense
from tests.traces.test_tables import FLOWS, LONE, ROWS, TABLE, read, said, workbook

HEADER = "coflow,src,dst,size"
LABELLED = ",a,b,c\na,0,5,7\nb,3,0,0\nc,0,9,0\n"
SPACED = PLAIN.replace(",", " ")
FORWARD = {(0, "a", "b"): 5, (0, "a", "c"): 7, (0, "b", "a"): 3, (0, "c", "b"): 9}
BACKWARD = {(coflow, dst, src): size for (coflow, src, dst), size in FORWARD.items()}


def flow(src, dst, size, **more):
    return {"src": src, "dst": dst, "size": size, **more}


def as_file(content):
    return content if isinstance(content, str | bytes) else json.dumps(content)


def total(workload):
    return workload.total_size


def arrivals(workload):
    return workload.arrival.tolist()


def coflows(workload):
    return workload.coflow_labels


def ports(workload):
    return workload.src_labels


def weights(workload):
    return workload.weight.tolist()


def npz(**arrays):
    return saved(lambda file: np.savez(file, **arrays))


TWICE = [{"name": "a", "arrival": at, "flows": [flow(0, 1, 4)]} for at in (0, 500)]
TIMED = "{},{}\na,0,1,5,{}\nb,1,2,5,{}\n".format
CUBE = np.dstack([ONE, TWO, ONE.T])
FLATTENED = "0 5 7 3 0 0 0 9 0\n0 1 0 0 0 2 4 0 0\n"

# A file, what to look at, its value as guessed, the label of an override, and its value then.
OVERRULED = {
    "total row": (TABLE + "Total,4,5,120\n", total, 120, "Keep it as traffic", 240),
    "sum row": (TABLE + "backup,0,0,120\n", total, 240, "Leave out backup", 120),
    "matrix totals": (",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3\n", total, 3, "Keep it as traffic", 12),
    "bare totals": ("0,5,7,12\n3,0,0,3\n0,9,0,9\n3,14,7,24\n", total, 96, "Leave out 3", 24),
    "gravity": ("1,1,2\n1,1,2\n2,2,4\n", total, 16, "Leave out 2", 4),
    "title's unit": ("Sizes in GB\n" + TABLE, total, 120_000, "Sizes in MB", 120),
    "comment's unit": ("# traffic in GB\n" + SPACED, total, 24_000, "Sizes in MB", 24),
    "matrix without a unit": (PLAIN, total, 24, "Sizes in GB", 24_000),
    "bytes": ("src,dst,size\n0,1,5000000\n", total, 5e6, "Read as bytes", 5),
    "bits": ("coflow,src,dst,size (Gb)\na,0,1,8\n", total, 8000, "Sizes in Gbit", 1000),
    "rows": (LABELLED, flows, FORWARD, "Rows are destinations", BACKWARD),
    "corner": ("to\\from" + LABELLED, flows, BACKWARD, "Rows are sources", FORWARD),
    "rows in a title": ("Rows are destinations\n" + LABELLED, flows, BACKWARD, "Rows are sources", FORWARD),
    "rows in json": ([{"id": 0, "demand": [[0, 5], [0, 0]]}], ports, (0,), "Rows are destinations", (1,)),
    "four flows": ("1,12,87,10\n1,45,87,6\n2,3,14,8\n2,9,14,2\n", total, 303, "Flows: coflow, src, dst, size", 26),
    "zero corner": ("0,1,2\n1,0,5\n2,3,0\n", total, 14, "The first row and column have labels", 8),
    "blank corner": (",1,2\n1,,5\n2,3,\n", total, 8, "It has no labels", 14),
    "names or a title": ("Bern Oslo Rome\n" + SPACED, ports, ("Bern", "Oslo", "Rome"), "It has no labels", (0, 1, 2)),
    "a title or names": ("CPU gpu nic\n" + SPACED, ports, (0, 1, 2), "The first row has labels", ("CPU", "gpu", "nic")),
    "weights in titles": (f"a, weight 2\n{PLAIN}b, weight 3\n{SECOND}", weights, [2, 3], "No weights", [1, 1]),
    "cube": (saved(lambda file: np.save(file, CUBE)), total, 55, "The last index is the coflow", 55),
    "sockets": ("src,dst,size\nh:0,g:0,1\nh:1,g:1,1\n", ports, ("h:0", "h:1"), "Merge them into hosts", ("h",)),
    "coordinates": ('src,dst,size\n"[0,1]",2,8\n', ports, ("[0,1]",), "A cell lists ports", (0, 1)),
    "mapper": ('mapper,reducer,size\n"[0,1]",2,8\n', ports, (0, 1), "A cell is one port", ("[0,1]",)),
    "listed sizes": (
        [flow([0, 1], [2, 3], [40, 60])],
        lambda workload: workload.size.tolist(),
        [40, 60],
        "A size per destination",
        [20, 30, 20, 30],
    ),
    "another column": ("coflow,src,dst,size,bytes\na,0,1,5,7e6\n", total, 5, "Take 'bytes' as size", 7),
    "id": ("id,src,dst,size\n7,0,1,5\n7,1,0,5\n", coflows, (7,), "Each flow is a coflow", (0, 1)),
    "no coflow": ("src,dst,size\n0,1,5\n1,0,5\n", coflows, (0, 1), "All flows are one coflow", (0,)),
    "w": (TIMED(HEADER, "w", 2, 3), weights, [2, 3], "No weights", [1, 1]),
    "time": (TIMED(HEADER, "time", 2, 3), arrivals, [2, 3], "No arrival times", [0, 0]),
    "time's unit": (TIMED(HEADER, "time", 2, 3), arrivals, [2, 3], "Times in s", [2000, 3000]),
    "unix time": (TIMED(HEADER, "start", 1.5e9, 1.5e9 + 2e6), arrivals, [0, 2e9], "Times in ns", [1500, 1502]),
    "day numbers": (TIMED(HEADER, "timestamp", 4e4, 40000.5), arrivals, [0, 432e5], "Times in ms", [4e4, 40000.5]),
    "date and time": (
        TIMED(HEADER, "date,time", "2024-01-31,23:59:58", "2024-02-01,00:00:01"),
        arrivals,
        [0, 3000],
        "Leave the dates out",
        [86_398_000, 1000],
    ),
    "htsim": ("0->1 start 8000 size 1000000\n", arrivals, [8e-6], "Times in us", [8]),
    "hpcc": ("2\n1 0 2 40 1 0\n2 1 3 60 2 5\n", total, 3e-6, "Flows: coflow, src, dst, size, weight, arrival", 100),
    "sincronia": ("".join(f"{m} 0 1 1 1 0 1 2\n" for m in range(8)), total, 16, "Read as matrices", 76),
    "commented-out": (TABLE + "#1,0,1,5\n", total, 120, "Read them as flows", 125),
    "decimal comma": ("coflow;src;dst;size\na;0;1;1,500\n", total, 1.5, "Decimal point", 1500),
    "code page": (f"{HEADER}\nŁ,0,0,1\n".encode("cp1250"), coflows, ("£",), "Read as cp1250", ("Ł",)),
    "same id": ("1 0 1 0 1 1:5\n1 500 1 0 1 2:5\n", arrivals, [0], "Keep them apart", [0, 500]),
    "same name": (TWICE, arrivals, [0, 500], "Merge them", [0]),
    "keys": ({"a": [flow(0, 1, 4)], "b": [flow(0, 1, 6)]}, total, 10, "Read only b", 6),
    "triples": ([{"id": 0, "flows": ONE.T.tolist()}], total, 9, "They are matrices", 24),
    "arrays": (npz(a=ONE, b=TWO), total, 31, "Read only b", 7),
    "zip": (zipped(a=PLAIN, b=SECOND), total, 31, "Read only b", 7),
    "sheets": (workbook(a=ONE.tolist(), b=TWO.tolist()), total, 31, "Read only b", 7),
    "other sheet": (
        workbook(links=[["src", "dst", "size"], [0, 1, 100]], flows=[["src", "dst", "size"], [0, 2, 40]]),
        total,
        40,
        "Read only links",
        100,
    ),
    "hidden sheet": (workbook(["old"], old=TWO.tolist(), new=ONE.tolist()), total, 24, "Read only old", 7),
}


@pytest.mark.parametrize(("content", "look", "guessed", "label", "overruled"), OVERRULED.values(), ids=list(OVERRULED))
def test_each_guess_is_listed_and_can_be_overruled(content, look, guessed, label, overruled):
    data = as_file(content)
    workload = read(data)
    offers = {each.label: each.options for guess in workload.guesses for each in guess.alternatives}
    assert (look(workload), look(read(data, **offers[label]))) == (guessed, overruled)
    assert {guess.notice for guess in workload.guesses} <= set(workload.notices)
    assert read(data, **offers[label]).fingerprint != workload.fingerprint


def test_the_cubes_other_reading_has_a_coflow_per_last_index():
    data = saved(lambda file: np.save(file, CUBE))
    assert dense(read(data, assume={"coflow-index": "last"})) == [ONE.tolist(), TWO.tolist(), ONE.T.tolist()]


def test_an_override_keeps_the_options_that_were_given_before():
    data = zipped(a="x", b=LABELLED)
    workload = read(data, member="b", assume="size=GB")
    (offer,) = workload.guesses[0].alternatives
    assert offer.options == {"member": "b", "assume": "size=GB,rows=dst"}
    assert flows(read(data, **offer.options)) == {key: 1000 * size for key, size in BACKWARD.items()}
    assert cut(workload, Recipe(size_scale=2)).guesses == workload.guesses


@pytest.mark.parametrize("columns", ["job,src,dst,volume,-,time", "size=volume", {"size": 4}, "size:MB", None])
def test_every_override_works_beside_the_users_own_columns(columns):
    text = "job,src,dst,volume,payload,time,group\na,0,1,500000,7,2,g\nb,1,0,500000,7,3,g\n"
    workload = read(text, columns=columns)
    offers = [each.options for guess in workload.guesses for each in guess.alternatives]
    assert offers
    assert workload.fingerprint not in [read(text, **offer).fingerprint for offer in offers]


def test_a_plain_file_has_no_guesses():
    assert read(TABLE).guesses == read("1 0 1 0 1 1:5\n").guesses == read(npz(demand=ONE)).guesses == ()


@pytest.mark.parametrize(
    ("assume", "message"),
    [("colour=red", "no topic"), ("rows=up", "rows=src or dst"), ("rows", "rows=src"), ("size=furlongs", "unknown")],
)
def test_a_faulty_assumption_is_refused(assume, message):
    with pytest.raises(TraceError, match=message):
        read(TABLE, assume=assume)


def test_the_manual_has_every_assumption():
    page = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `([a-z-]+)=", page, re.MULTILINE)) == set(ASSUMPTIONS)


LINKS = [flow(0, 1, 100), flow(1, 2, 100)]

# A file, the label of an answer to the reader's question, and the number of coflows, flows and MB then.
ASKED = {
    "links": ({"links": LINKS, "flows": [flow(0, 2, 40)]}, "Read only flows", (1, 1, 40)),
    "topology": ({"topology": {"links": LINKS}, "jobs": [{"flows": [flow(0, 2, 4)]}]}, "Read only jobs", (1, 1, 4)),
    "a coflow's links": ([{"id": 1, "links": LINKS, "flows": [flow(0, 2, 4)] * 2}], "Read only flows", (1, 1, 8)),
    "a coflow called links": ({"links": LINKS, "backup": [flow(0, 2, 40)]}, "Each is a coflow", (2, 3, 240)),
    "sndlib": (
        {"links": LINKS, "demands": [{"source": "a", "target": "b", "demandValue": 4}]},
        "Read only demands",
        (1, 1, 4),
    ),
    "node-link": ({"graph": {"demands": {"0": {"1": 4, "2": 2}}}, "edges": LINKS}, "Read only graph", (1, 2, 6)),
    "links and a matrix": ({"links": LINKS, "load": ONE.tolist()}, "Read only load", (1, 4, 24)),
    "capacity": ({"capacity": TWO.tolist(), "demand": ONE.tolist()}, "Read only demand", (1, 4, 24)),
    "capacity array": (npz(capacity=TWO, d=ONE), "Read only d", (1, 4, 24)),
    "three triples": (
        [{"id": 0, "demands": [[0, 1, 4], [1, 2, 6], [2, 0, 2]]}],
        "Each inner list is a flow",
        (1, 3, 12),
    ),
    "a unit in doubt": ("Buffer size in KB\n" + PLAIN, "Sizes in MB", (1, 4, 24)),
    "a unit before a count": ("Traffic in GB: 3 racks\n" + PLAIN, "Sizes in GB", (1, 4, 24_000)),
    "two units": ("Traffic in GB\nTraffic (MB)\n" + PLAIN, "Sizes in GB", (1, 4, 24_000)),
    "flattened": (FLATTENED, "Read as matrix-per-line", (2, 7, 31)),
    "flattened, as matrices": (FLATTENED, "Read as matrices", (2, 7, 31)),
    "flattened, with diagonals": ("1 5 7 3 0 0 0 9 0\n" * 9 + FLATTENED, "Read as matrix-per-line", (11, 52, 256)),
    "flattened, with times": ("t1,0,5,7,3,0,0,0,9,0\nt2,0,1,0,0,0,2,4,0,0\n", "Read as matrix-per-line", (2, 7, 31)),
    "flattened array": (npz(d=np.stack([ONE, TWO]).reshape(2, 9)), "Read as matrix-per-line", (2, 7, 31)),
    "stacked": (PLAIN + SECOND, "Read as matrices", (2, 7, 31)),
    "headerless": (ROWS, "Flows: coflow, src, dst, size", (2, 3, 120)),
    "layout": ("1 4 2 1 5 1 3:8\n", "Read as benchmark", (1, 2, 8)),
    "decimal": (f'{HEADER}\na,0,0,"1,234"\n', "Decimal point", (1, 1, 1234)),
}


def counts(workload):
    return workload.n_coflows, workload.n_flows, workload.total_size


@pytest.mark.parametrize(("content", "label", "expected"), ASKED.values(), ids=list(ASKED))
def test_each_answer_to_a_question_leads_to_its_reading(content, label, expected):
    with pytest.raises(AmbiguousTraceError) as caught:
        read(as_file(content))
    answers = {each.label: each.options for each in caught.value.alternatives}
    assert counts(read(as_file(content), **answers[label])) == expected


def test_a_member_is_a_json_key_at_any_depth():
    data = json.dumps({"graph": {"name": "x", "demands": {"a": {"b": 4}}}, "edges": LINKS})
    assert flows(read(data, member="demands")) == flows(read(data, member="graph/demands")) == {(0, "a", "b"): 4}
    with pytest.raises(AmbiguousTraceError, match="'flows' is not the name of one key"):
        read(data, member="flows")


def test_a_block_that_was_cut_up_can_be_one_matrix():
    for text, shape in ((FLATTENED, (2, 6)), (PLAIN + SECOND, (6, 3))):
        (offer,) = read(text, "matrices").guesses[0].alternatives
        workload = read(text, **offer.options)
        assert (workload.n_coflows, workload.n_src, workload.n_dst, workload.total_size) == (1, *shape, 31)


@pytest.mark.parametrize(
    "rows",
    [
        "bcast,0,1,25\nbcast,0,2,25\navg,1,0,25\navg,2,0,25\n",
        "a,0,1,10\na,0,2,10\nsum,1,0,20\n",
        "a,0,1,10\na,0,2,10\nall,1,0,20\n",
        "a,0,1,10\nTotal,1,0,10\nb,0,1,3\n",
        "total,0,1,10\ntotal,1,0,10\n",
        "a,0,1,10\na,total,0,10\n",
        "a,0,1,500\na,0,2,500\nTotal,0,3,1004\n",
        "1,0,1,10\n2,1,2,10\nbackup,1,3,20\n",
        "a,0,1,5\nb,-,-,5\nsum,-,1,7\n",
        "size,0,1,5\nb,0,1,5\n",
    ],
)
def test_a_row_with_two_ports_and_a_size_is_a_flow(rows):
    assert read(f"{HEADER}\n{rows}").size.tolist() == [float(row.rpartition(",")[2]) for row in rows.split()]


@pytest.mark.parametrize("last", ["core", "soma", "Sum", "All", "x", "3"])
def test_a_port_stays_however_its_row_adds_up(last):
    labels = ["0", "1", "2", last]
    hub = pd.DataFrame([[0, 1, 1, 2], [1, 0, 1, 2], [1, 1, 0, 2], [2, 2, 2, 0]], labels, labels)
    assert counts(read(hub.to_csv())) == counts(read(hub.to_csv(header=False, index=False))) == (1, 12, 18)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",5,7\n5,,3\n7,3,\n", (1, 6, 30)),  # symmetric, so the first row and column look like labels
        (",5,6\n3,,1\n4,2,\n", (1, 6, 21)),
        (",3,7,12\n3,,1,2\n7,4,,5\n12,6,7,\n", (1, 6, 25)),
        (",input,output,data\ninput,0,5,7\noutput,3,0,0\ndata,0,9,0\n", (1, 4, 24)),
        (",a,b,c\na,,,\nb,3,,\nc,,9,\n", (1, 2, 12)),
        (",x1,x2\ny1,0,5\ny2,3,0\n\ny3,1,9\n", (1, 4, 18)),
        ("src,1,2,5\n0,1,2,\n2,3,,4\n", (1, 4, 10)),
        ("Source,North,South\nnorth,0,5\nsouth,3,0\n", (1, 2, 8)),
        (LABELLED + "\nMax,3,9,7\n", (1, 4, 24)),
        (PLAIN + "a note\n" * 70 + PLAIN, (2, 8, 48)),
        ("racks,3\nsize,count\n1,30\n4,20\n8,6\n" + PLAIN.replace("\n", ",\n"), (1, 4, 24)),
        ("0,1\n2,0\n\n" + PLAIN, (2, 6, 27)),
        ("0,4,\n2,0,\n1,1,\n\n" + PLAIN, (2, 8, 32)),
    ],
)
def test_no_cell_of_a_matrix_is_lost_or_added(text, expected):
    assert counts(read(text)) == expected


def test_a_line_between_the_labels_and_the_rows_turns_nothing_round():
    pivot = pd.DataFrame([flow("a", "b", 5), flow("b", "a", 3)]).pivot(index="src", columns="dst", values="size")
    for text in (pivot.fillna(0).iloc[:, ::-1].to_string(), "dst,a,b\n-,MB,MB\na,0,3\nb,5,0\n"):
        assert flows(read(text)) == {(0, "a", "b"): 5, (0, "b", "a"): 3}


def test_a_date_may_be_a_spreadsheets_day_number():
    assert arrivals(read(TIMED(HEADER, "date,time", "45322,23:59:58", "45323,00:00:01"))) == [0, 3000]


def test_a_labelled_matrix_that_is_cut_off_is_refused():
    with pytest.raises(TraceError):
        read(LABELLED[:-3])


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        *((title, 1000) for title in ("Demand in GB", "Run 5 (GB)", "unit,GB", "GB per flow", "Traffic, in GByte.")),
        *((title, 1000) for title in ("Traffic in GB each", "Summe von GB", "size_gb", "Traffic (GB) 2024")),
        ("Bytes sent", 1e-6),
        ("All of the sizes below, as the switch counted them, are in bytes", 1e-6),
        ("One large flow and six tiny ones, where set-ups outweigh bytes.", 1),
        ("Run 5 [KiB]", 1024e-6),
        *((title, 1) for title in ("A100 (80 GB)", "A100 80 GB, sizes in MB", "Disk (TB): 2", "in GB200 racks")),
        *((title, 1) for title in ("Links in Gbit/s", "Demand in Gbps", "HBM (GB),80", "GB per second")),
        *((title, 1) for title in ("Written in byte order", "Traffic from row to column")),
        ("Model weight 70 GB", 1),
    ],
)
def test_only_a_unit_that_a_title_plainly_gives_is_a_factor(title, unit):
    for text, size in ((f"{title}\n{PLAIN}", 5), (f"# {title}\n{SPACED}", 5), (f"# {title}\n{TABLE}", 40)):
        workload = read(text)
        assert (workload.size[0], weights(workload)[0]) == (pytest.approx(size * unit), 1)


def test_a_unit_holds_for_the_whole_file_unless_a_matrix_or_column_has_its_own():
    assert read(f"Demand in GB\nA\n{PLAIN}B\n{SECOND}").total_size == 31_000
    assert read(f"A (GB)\n{PLAIN}B (MB)\n{SECOND}").total_size == 24_007
    assert flows(read("Second run, sizes in GB\n0,5\n0,0\n")) == {(0, 0, 1): 5000}
    assert read(f"{PLAIN}All sizes in GB\n").total_size == 24_000
    assert read("Sizes in GB\n" + TABLE.replace("size", "size_kb")).total_size == pytest.approx(0.12)
    assert read(json.dumps({"unit": "GB", "flows": [flow(0, 1, 4)]})).total_size == 4000
    assert "'# traffic in GB'" in said(read("# traffic in GB\n" + PLAIN))


def test_a_unit_alone_suits_any_format():
    for text in (f"{HEADER},arrival\na,0,1,5,2\n", "1 2 1 0 1 1:5\n", "0->1 start 2 size 5\n"):
        workload = read(text, columns="size:GB,arrival:s")
        assert (workload.total_size, arrivals(workload)) == (5000, [2000])


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("time", "3.5 ms", "7 ms"),
        ("time", "09:30", "10:15"),
        ("time", "1", "n/a"),
        ("time", "1", "#REF!"),
        ("time", '"1,234"', "2"),
        ("t", "-4", "2"),
        ("time (cycles)", "1", "2"),
        ("time,Time", "1,2", "3,4"),
        ("date", "01/02/2024", "01/03/2024"),
        ("release", "v2.3", "v2.4"),
        ("w", "high", "low"),
    ],
)
def test_a_column_that_is_not_needed_never_blocks_a_file(name, first, second):
    workload = read(TIMED(HEADER, name, first, second))
    assert (counts(workload), arrivals(workload), "Ignored the column" in said(workload)) == ((2, 2, 10), [0, 0], True)


@pytest.mark.parametrize("role", ["arrival", "weight"])
def test_a_fault_in_a_column_that_is_plainly_meant_is_refused_with_a_way_round(role):
    text = TIMED(HEADER, role, 1, "n/a")
    with pytest.raises(TraceError, match=f"Line 3, column '{role}'") as caught:
        read(text)
    assert counts(read(text, **caught.value.alternatives[0].options)) == (2, 2, 10)


def test_names_stay_as_written():
    assert flows(read(json.dumps([flow([0, 0], [0, 1], 4)]))) == {(0, "[0, 0]", "[0, 1]"): 4}
    assert flows(read(json.dumps([flow([0, 1], [2], 4)]))) == {(0, 0, 2): 2, (0, 1, 2): 2}
    assert ports(read("senders,receivers,size\nrack 1,rack 2,5\n")) == ("rack 1",)
    assert flows(read("src,dst,Menge\ngpu:0,gpu:1,5\n", columns="size=Menge")) == {(0, "gpu:0", "gpu:1"): 5}
    assert flows(read("coflow,src,dst\na,0,2:40 3:60\n")) == {("a", 0, 2): 40, ("a", 0, 3): 60}
    assert counts(read("a 0 3 3 1 web db 5 www db 5 app db 5\nb 0 1 1 1 web db 5\n")) == (2, 4, 20)
    assert coflows(read(json.dumps(TWICE))) == ("a", "a (2)")


def test_json_that_names_its_coflows_keeps_them_apart():
    columns = {"coflow": ["a", "b"], "src": [0, 1], "dst": [1, 2], "size": [4, 5]}
    jobs = [flow(0, 1, 4, job="a"), flow(1, 2, 5, job="b")]
    keyed = {"a": [flow(0, 1, 4)], "b": [flow(1, 2, 5)]}
    for value in ({"flows": columns}, {"id": "run", "flows": jobs}, {"coflows": keyed}):
        assert flows(read(json.dumps(value))) == {("a", 0, 1): 4, ("b", 1, 2): 5}
    assert coflows(read(json.dumps({"coflows": [{"id": "run", "flows": jobs}]}))) == ("run",)
    assert coflows(read(json.dumps({"coflows": {"links": LINKS, "network": LINKS}}))) == ("links", "network")


@pytest.mark.parametrize(
    "text",
    [
        "0\t\t2\t\t40\n1\t\t2\t\t60\n3\t\t1\t\t20\n",
        "0\t2\t\t\t40\n1\t\t2\t60\n\t3\t\t1\t\t20\t\n",
        "0 2 40\n1 2 60\n3 1 20\n\nsrc dst size\nThe first line is flow 1, and so on.\n",
        "3\n0 2 40\n1 2 60\n3 1 20\nFormat:\nEach line has 3 values, in order.\nWritten on 3 May, by hand\n",
        "3\n0 2 40\n1 2 60\n3 1 20\n\nFirst line: flow #\nsrc dst 3 size start_time\n",
        "0 2 40 7 7 7\n1 2 60 7 7 7\n3 1 20 7 7 7\n\nsrc dst 3 dst_port size start_time\n",
        "0 2 40\n1 2 60\n3 1 20\nThe columns are:\ncoflow src dst size\n",
        "0,2,40\n1,2,60\n3,1,20\n\nNotes\nMeasured on rack 4, row 2, in May.\nSource: the lab\n",
        "0\t\t2\t40\n1\t2\t\t\t60\n3\t1\t20\nAll of these start at 0.\n",
    ],
)
def test_naming_the_columns_rescues_a_list_that_is_aligned_or_followed_by_prose(text):
    assert flows(read(text, columns="src,dst,size")) == LONE


def test_empty_cells_and_faulty_last_rows_are_not_taken_for_alignment_or_prose():
    workload = read("coflow\tsrc\tdst\tsize\tweight\tarrival\na\t0\t1\t5\t\t3\nb\t0\t2\t7\t2\t\n")
    assert (weights(workload), arrivals(workload)) == ([1, 2], [3, 0])
    assert flows(read("0\t2\t\t40\n1\t2\t\t60\n3\t1\t\t20\n", columns="src,dst,-,size")) == LONE
    workload = read(TABLE + "\nSizes were rounded, as usual.\n")
    assert (flows(workload), "from 'Sizes were rounded" in said(workload)) == (FLOWS, True)
    with pytest.raises(TraceError, match="Line 3"):
        read("coflow src dst size\nshuffle web db 5\nbackup web db unknown\n")
    for last in ("job two,web", "a job of mine,web,db,n/a", "a job of mine,web,db"):
        with pytest.raises(TraceError, match="Line 3"):
            read(f"{HEADER}\njob one,web,db,5\n{last}\n")


@pytest.mark.parametrize(
    ("names", "options", "expected"),
    [
        ("coflow_avg.csv", {}, (2, 6, 150)),
        ("coflow_sum_rounds.csv", {}, (6, 6, 384)),
        ("coflow_reduce_sum.csv", {}, (2, 5, 200)),
        ("coflow_media.csv", {}, (3, 7, 700)),
        ("named_after_numbered.csv", {}, (3, 3, 40)),
        ("ip_gpu.csv", {}, (1, 3, 30)),
        ("torus_coords.csv", {}, (1, 2, 20)),
        ("time_with_unit.csv time_hhmm.csv time_na.csv date_and_time.csv", {}, (2, 2, 30)),
        ("matrix_hub.csv", {}, (1, 12, 180)),
        ("matrix_soma.csv", {}, (1, 6, 27)),
        ("title_80gb.csv title_100gbit.csv title_64bit.csv rows_are_dst.csv scipy_sparse.npz", {}, (1, 4, 24)),
        ("comment_gb.txt", {}, (1, 4, 24_000)),
        ("three_triples.json", {}, (2, 5, 140)),
        ("links_and_flows.json", {"member": "flows"}, (1, 1, 40)),
        ("topology_and_coflows.json", {"member": "coflows"}, (1, 1, 40)),
        ("same_name_twice.json", {}, (2, 2, 10)),
        ("market.mtx", {}, (1, 2, 9.5)),
        ("flattened_rows.txt", {"format": "matrix-per-line"}, (2, 9, 50)),
        ("preamble_trailing_comma.csv", {}, (1, 56, 56)),
        ("merged_coflow.xlsx", {}, (2, 3, 60)),
        ("matrix_header_case.csv", {}, (1, 6, 34)),
        ("stray_cells.xlsx", {}, (1, 1, 5)),
    ],
)
def test_shared_cases(names, options, expected):
    for name in names.split():
        assert counts(read_trace(shared(f"cases/guesses/{name}"), **options)) == expected
