"""Ordinary files that a guess could get wrong, each beside one that the same guess is there for."""

import pytest

from ocsviz import AmbiguousTraceError, TraceError, read_trace
from ocsviz.traces.preview import preview
from tests.traces.test_tables import workbook

TIMED = "coflow,src,dst,size,time\n"
HOUR = 3_600_000


def read(text, **options):
    return read_trace(text.encode() if isinstance(text, str) else text, **options)


def offered(workload, label):
    return next(each.options for guess in workload.guesses for each in guess.alternatives if each.label == label)


def test_clock_times_pass_midnight_only_where_they_otherwise_rise():
    night = TIMED + "a,0,1,5,23:59:58\nb,0,1,5,23:59:59\nc,1,0,5,00:00:02\n"
    assert read(night).arrival.tolist() == [0, 1000, 4000]
    assert read(night, **offered(read(night), "All on one day")).arrival[2] == 2000
    unsorted = TIMED + "a,0,1,5,22:00:00\nb,0,1,5,08:00:00\nc,1,0,5,12:00:00\nd,1,0,5,09:00:00\n"
    assert (read(unsorted).arrival / HOUR).tolist() == [14, 0, 4, 1]


def test_a_block_of_capacities_is_not_traffic_but_named_jobs_are():
    text = "Capacity (GB)\n0,100\n100,0\n\nDemand\n0,5\n3,0\n"
    with pytest.raises(AmbiguousTraceError) as question:
        read(text)
    picked = read(text, **question.value.alternatives[0].options)
    assert (picked.size.tolist(), "picks nothing" in " ".join(picked.notices)) == ([5, 3], False)
    assert read("Shuffle\n0,100\n100,0\n\nBackup\n0,5\n3,0\n").coflow_labels == ("Shuffle", "Backup")


def test_a_coflow_called_gb_is_no_unit():
    cells = [["", "a", "b"], ["a", 0, 5], ["b", 3, 0]]
    for data in (workbook(US=cells, GB=cells), "GB\n0,5\n3,0\n\nUS\n0,5\n3,0\n"):
        assert read(data).total_size == 16
    assert read("GB,a,b\na,0,5\nb,3,0\n").total_size == 8000


def test_a_port_called_all_stays_and_pandas_margins_go():
    assert read(",a,b,All\na,0,5,0\nb,5,0,0\nAll,5,5,0\n").total_size == 20
    assert read(",a,b,All\na,0,5,5\nb,3,0,3\nAll,3,5,8\n").total_size == 8


@pytest.mark.parametrize(("title", "weight"), [("Model weight 7 B params", 1), ("Job a, weight 2", 2)])
def test_a_title_gives_a_weight_only_if_the_number_stands_alone(title, weight):
    assert read(f"{title}\n0,5,1\n3,0,1\n1,1,0\n").weight.tolist() == [weight]


@pytest.mark.parametrize(("title", "from_a"), [("# columns are senders", 3), ("# columns are receivers", 5)])
def test_a_title_may_say_what_the_columns_are(title, from_a):
    flows = read(f"{title}\n,a,b\na,0,5\nb,3,0\n").to_frame()
    assert flows[flows.src == "a"]["size"].tolist() == [from_a]


def test_names_that_were_split_under_a_plural_can_be_had_back():
    text = "coflow,senders,receivers,size\na,New York,Los Angeles,5\n"
    assert read(text, **offered(read(text), "A cell is one port")).src_labels == ("New York",)


def test_a_fault_under_one_key_offers_the_others():
    text = '{"cables": [{"src": 0, "dst": 1, "bandwidth": 100}], "jobs": [{"src": 0, "dst": 1, "size": 40}]}'
    with pytest.raises(TraceError) as fault:
        read(text)
    assert read(text, **fault.value.alternatives[-1].options).total_size == 40


def test_named_columns_settle_tabs_that_may_be_empty_cells():
    text = "0\t\t1\t500\n10\t1\t\t20\nThis file was made by the generator, version 2.\n"
    assert read(text, columns="src,dst,size").size.tolist() == [500, 20]
    with_gaps = read("0\t1\t5\t\t3\n0\t2\t7\t2\t\n", columns="src,dst,size,weight,arrival")
    assert (with_gaps.weight.tolist(), with_gaps.arrival.tolist()) == ([1, 2], [3, 0])


def test_a_title_with_two_units_does_not_hide_the_roles_of_columns_that_have_their_own():
    columns = preview(b"Sent in GB, kept in MB\nsrc,dst,size (GB)\n0,1,5\n").columns
    assert [(each.role, each.unit) for each in columns] == [("src", ""), ("dst", ""), ("size", "GB")]
