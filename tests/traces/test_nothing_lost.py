"""What a reader or an edit assumes, drops or cannot do, it says."""

import io

import pytest

from ocsviz import Fabric, read_schedule, read_trace, schedule
from ocsviz.export import schedule_csv, workload_csv
from ocsviz.model import TraceError
from ocsviz.traces.tables.table import LOOKS_LIKE_BYTES
from ocsviz.traces.typed import coflow_table, flow_table, workload_from_tables

THREE = read_trace(b"coflow,src,dst,size,weight,arrival\n1,0,0,10,2,5\n2,0,1,20,3,6\n3,1,1,30,4,7\n")


def edited(coflows=("1", "2", "3"), flows=("1", "2", "3")):
    """Type names over both tables. A dash deletes its row."""
    tables = flow_table(THREE).assign(coflow=flows), coflow_table(THREE).assign(coflow=coflows)
    return workload_from_tables(*(table[table.coflow != "-"] for table in tables), THREE)


@pytest.mark.parametrize("flows", [("1", "2", "3"), ("1", "50", "3")])
def test_a_renamed_coflow_keeps_its_flows_weight_and_arrival(flows):
    rows = edited(["1", "50", "3"], flows).to_frame()[["coflow", "size", "weight", "arrival"]]
    assert rows.to_numpy().tolist() == [[1, 10, 2, 5], [50, 20, 3, 6], [3, 30, 4, 7]]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"flows": ["1", "50", "3"]}, "row 2: 2 has no flows, while 50"),
        ({"coflows": ["-", "50", "3"]}, "row 1: 50 has no flows"),
        ({"coflows": ["50", "1", "3"]}, "row 1: 50 has no flows"),
        ({"coflows": ["1", "", "3"]}, "row 2: the name is missing"),
    ],
)
def test_a_weight_that_would_go_to_no_flow_is_refused(edit, message):
    with pytest.raises(TraceError, match=message):
        edited(**edit)


def test_deleting_all_flows_of_a_coflow_drops_it_with_a_notice():
    assert edited(flows=["1", "-", "3"]).notices == ("Dropped coflow 2, which has no flows left.",)


@pytest.mark.parametrize(
    ("content", "is_doubted"),
    [
        (b"src,dst,size\n0,1,499664070\n", True),
        (b"0,499664070\n0,0\n", True),
        (b"src,dst,size_mb\n0,1,499664070\n", False),
        (b"src,dst,size\n0,1,499664070\n" + b"0,1,0.5\n" * 9999, False),
    ],
    ids=["table", "matrix", "unit", "outlier"],
)
def test_huge_sizes_without_a_unit_stay_mb_with_a_notice(content, is_doubted):
    workload = read_trace(content)
    assert (workload.total_size >= 499664070, LOOKS_LIKE_BYTES in workload.notices) == (True, is_doubted)


def test_names_from_a_network_log_are_guessed():
    workload = read_trace(b"JobRef,TxHost,RxHost,Payload,t_submit_us\netl,a,b,5,2000\n")
    assert workload.to_frame().to_numpy().tolist() == [["etl", "a", "b", 5, 1, 2]]


def test_our_own_caption_column_is_passed_over_in_silence_but_not_a_users():
    assert read_trace(workload_csv(THREE, "a caption").encode()).notices == ()
    assert read_schedule(schedule_csv(schedule(THREE, Fabric([10], 8)), "a caption").encode()).attrs["notices"] == ()
    assert "Ignored the column 'setting'." in read_trace(b"src,dst,size,setting\n0,0,1,a\n0,1,1,b\n").notices


def test_a_workbook_that_is_cut_off_is_called_a_workbook():
    THREE.to_frame().to_excel(file := io.BytesIO())
    with pytest.raises(TraceError, match=r"The workbook is damaged or cut off \(its end is missing\)"):
        read_trace(file.getvalue()[:2000])
