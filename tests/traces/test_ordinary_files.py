"""Files as people and programs save them are read right or asked about, and what is not read is named."""

import io
import json
import lzma
import pickle
import tarfile
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ocsviz import AmbiguousTraceError, Fabric, TraceError, check, read_schedule, read_trace
from tests.support import shared
from tests.traces.ordinary_files import draw, outcome
from tests.traces.test_as_people_save import zipped
from tests.traces.test_formats import flows, saved
from tests.traces.test_tables import FLOWS, TABLE, read, said


def test_none_of_a_draw_is_misread_and_few_are_asked_about():
    outcomes = {seed: outcome(draw(seed)) for seed in range(400)}
    assert {seed: each for seed, each in outcomes.items() if each not in ("right", "asked")} == {}
    assert Counter(outcomes.values())["asked"] <= 8


def test_the_shared_files_as_they_were_saved():
    for name, answer in json.loads(shared("cases/saved/answers.json").read_text(encoding="utf-8")).items():
        path = shared(f"cases/saved/{name}")
        if answer.get("may_ask"):
            with pytest.raises(AmbiguousTraceError):
                read_trace(path)
        elif "mb" in answer:
            workload = read_trace(path, columns="coflow=allreduce_id" if "or" in answer else None)
            found = (workload.n_coflows, workload.n_flows, workload.total_size, workload.arrival.max())
            right = (answer["coflows"], answer["flows"], answer["mb"], answer.get("last_arrival", 0))
            assert found == pytest.approx(right), name
            assert [each for each in answer.get("untrue_notices", ()) if each in said(read_trace(path))] == [], name


@pytest.mark.parametrize(
    ("text", "n_flows", "megabytes"),
    [
        (",rack1,rack2,rack3,rack4\nrack1,0,1,2,3\nrack2,3,0,4,7\nrack3,5,3,0,8\nrack4,8,4,6,18\n", 13, 72),
        (",A,B,C,D\nA,0,1,2,3\nB,3,0,4,7\nC,5,3,0,8\nD,8,4,6,18\n", 13, 72),
        ("1 2 3 6\n2 4 6 12\n3 6 9 18\n6 12 18 36\n", 16, 144),
        (",ann,bob,cy,dee\n" + "".join(f"{name},5,5,5,5\n" for name in ("ann", "bob", "cy", "dee")), 16, 80),
        (",web,db,core\nweb,1,1,2\ndb,1,1,2\ncore,2,2,4\n", 9, 16),
        (",web,db,log\nweb,0,1,2\ndb,3,0,4\nlog,5,3,0\nbackup,8,4,7\n", 9, 37),
        (",NA,EU,AS\nNA,NA,1,2\nEU,3,NA,4\nAS,5,3,NA\n", 6, 18),
    ],
)
def test_a_port_that_could_pass_for_a_margin_or_a_gap_stays(text, n_flows, megabytes):
    assert (read(text).n_flows, read(text).total_size) == (n_flows, megabytes)


def test_two_margins_go_and_one_may_state_the_unit():
    text = ",a,b,c,Summa (GB),Snitt\na,0,3,6,9,3\nb,3,0,0,3,1\nc,0,9,0,9,3\n"
    assert (read(text).dst_labels, read(text).total_size) == (("a", "b", "c"), 21_000)


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (("1.0", "2.0"), (1, 2)),
        (("1.0e+00", "1.0e+01"), (1, 10)),
        *[(each, each) for each in (("1.0", "1.1"), ("1", "1.0"))],
    ],
)
def test_a_whole_number_is_one_only_where_its_column_is_printed_alike(names, labels):
    assert read("coflow,src,dst,size\n{},0,1,5\n{},0,1,5\n".format(*names)).coflow_labels == labels


def test_a_schedule_that_numpy_saved_is_feasible():
    workload, rows = read("coflow,src,dst,size\n1,0,1,10\n"), "1.00e+00,0.00e+00,1.00e+00,0.00e+00,1.00e+01,0,9\n"
    assert check(workload, Fabric([10], 8), read_schedule(f"coflow,src,dst,core,size,start,end\n{rows}".encode())) == []


def test_a_stray_quote_opens_no_cell_and_a_wrapped_one_keeps_the_lines_numbers():
    assert flows(read(f'"Traffic of the 19" racks\n{TABLE}')) == FLOWS
    with pytest.raises(TraceError, match="Line 4"):
        read('coflow,src,dst,"Size\n(GB)"\na,0,1,5\na,1,0,-5\n')


def test_decimal_commas_are_not_taken_for_names_of_rows():
    with pytest.raises(TraceError, match="5 values"):
        read("coflow,src,dst,size\n1,0,1,10,5\n2,1,0,20,5\n")


def test_a_row_that_lost_one_port_is_refused_even_if_it_adds_up():
    with pytest.raises(TraceError, match=r"Line 4.*missing"):
        read("coflow,src,dst,size\na,0,1,5\na,0,2,5\na,0,,10\n")


def test_a_column_that_repeats_is_offered_as_the_coflow():
    text = "allreduce_id,src,dst,size\n1,0,1,10\n1,1,2,20\n2,2,0,30\n"
    assert read(text, **read(text).guesses[0].alternatives[0].options).coflow_labels == (1, 2)


def test_a_long_table_of_unknown_columns_is_not_advised_to_be_matrices():
    text = "O,D,Ton\n" + "".join(f"{at % 5},{at % 7},{at + 1}\n" for at in range(60))
    with pytest.raises(AmbiguousTraceError) as question:
        read(text)
    assert "matri" not in str(question.value)
    assert [read(text, **each.options).total_size for each in question.value.alternatives] == [60 * 61 / 2]


def tarred(text):
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo("trace.csv")
        member.size = len(text)
        archive.addfile(member, io.BytesIO(text.encode()))
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n", "Git LFS pointer.*git lfs pull"),
        *((pickle.dumps([[0, 1]], protocol), "pickle.*to_csv") for protocol in (2, 5)),
        (saved(pd.DataFrame([[0, 1]]).to_pickle), "pickle"),
        (zipped(**{"model/data.pkl": "x", "model/version": "3"}), "pickle"),
        ("# demo\ncoflows:\n  - id: a\n    flows:\n      - {src: 0, dst: 1, size: 5}\n", "YAML.*JSON"),
        ("---\n- src: 0\n  dst: 1\n  size: 5\n", "YAML"),
        (b"\x07\n\x050.0.4\x10\x08\x01\x12\x04node", "Chakra.*CSV"),
        ('{"schema": "1.0.2-chakra.0.0.4", "nodes": []}', "Chakra"),
        (tarred(TABLE), "tar -xf"),
        (lzma.compress(TABLE.encode()), "unxz"),
    ],
    ids=lambda value: "",
)
def test_what_is_not_read_is_named_with_what_to_do(data, words):
    with pytest.raises(TraceError, match=words):
        read(data)


def test_an_old_workbook_with_a_hidden_sheet_and_a_merged_name():
    data = Path(__file__).with_name("flows.xls").read_bytes()
    assert (flows(read(data)), read(data, member="old").total_size) == (FLOWS, 1)
    with pytest.raises(TraceError, match="damaged"):
        read(data[:600])


def test_what_the_simulators_own_readers_allow():
    more = read("1\n0 1 3 100 1000000 0\n1 2 3 100 2000000 0\n")
    assert (more.total_size, "HPCC itself would read only the first 1" in said(more)) == (3, True)
    assert read("Nodes 2\n0->1 id 1 start 0 addon size 4000000\n1->0 start 0 size 1000000 addon\n").total_size == 5


@pytest.mark.parametrize(
    ("first", "second", "gap"), [("11:59:58 AM", "12:00:03 PM", 5000), ("12:30 am", "1:00 am", 1.8e6)]
)
def test_clock_times_of_twelve_hours(first, second, gap):
    arrival = read(f"coflow,src,dst,size,arrival\na,0,1,5,{first}\nb,0,1,5,{second}\n").arrival
    assert arrival[1] - arrival[0] == gap


SQUARE = pd.DataFrame([[0, 12, 7], [5, 0, 9], [8, 2, 0]], list("abc"), list("abc"))
RECORDS = [{"src": "GB", "dst": "FR", "size": 43}]


@pytest.mark.parametrize("spelling", ["#N/A", "\\N", "·", "n.a.", "*", "k.A.", "undefined"])
def test_a_missing_cell_however_it_is_spelt(spelling):
    assert read(SQUARE.replace(0, spelling).to_csv()).total_size == 43


@pytest.mark.parametrize("cell", ["∞", "###", "twelve"])
def test_a_cell_that_may_hide_an_amount_is_not_missing(cell):
    with pytest.raises(TraceError, match="Line 2, column 3"):
        read(SQUARE.replace(12, cell).to_csv())


@pytest.mark.parametrize(
    ("data", "megabytes"),
    [
        ("流量单位GB\n" + SQUARE.to_csv(), 43_000),
        ("通信量（ＧＢ）\n" + SQUARE.to_csv(), 43_000),
        ("Disk (TB): 2, RAM (GB): 64\n" + SQUARE.to_csv(), 43),
        ("# link bandwidth (Gbit): 100 each way\n" + SQUARE.to_csv(), 43),
        (json.dumps({"meta": {"racks": [1, 2], "units": {"size": "GB"}}, "flows": RECORDS}), 43_000),
        (json.dumps({"flows_gb": RECORDS}), 43_000),
        (json.dumps({"coflows": [{"id": "a", "demand_gb": SQUARE.to_numpy().tolist()}]}), 43_000),
        (saved(lambda file: np.savez(file, demand_gb=SQUARE)), 43_000),
        ("src,dst,size,unit\na,b,43,GB\n", 43_000),
        # A country, or a unit of something else.
        (json.dumps({"first": RECORDS[0]}), 43),
        (json.dumps({"coflows": {"GB": RECORDS, "FR": RECORDS}}), 86),
        (pd.DataFrame(RECORDS).to_json(), 43),
        (json.dumps({"buffer_bytes": [1, 2], "flows": RECORDS}), 43),
        ("src,dst,size,country,unit\na,b,43,GB,Sales\n", 43),
    ],
    ids=lambda value: "",
)
def test_a_unit_counts_wherever_the_file_states_it_for_the_sizes(data, megabytes):
    assert read(data).total_size == megabytes


def test_a_column_of_mixed_units_is_not_passed_over():
    with pytest.raises(AmbiguousTraceError, match="Several units"):
        read("src,dst,size,unit\na,b,43,GB\nb,a,1,kB\n")


def test_prose_in_the_last_cell_is_not_text_below_the_table():
    assert read('src,dst,size,note\na,b,1,\nb,a,2,"late\nas it often is, they say"\n').total_size == 3


def test_split_json_keeps_the_names_of_its_rows():
    assert read(SQUARE.iloc[::-1].to_json(orient="split")).to_frame().iloc[0, 1:4].tolist() == ["c", "a", 8]


def test_a_row_of_totals_below_a_row_that_ends_in_a_gap():
    assert read("src,1,2,3\n1,,39,60\n2,1,,92\n3,,1,\nAll,1,40,152\n").total_size == 193
