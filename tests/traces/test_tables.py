"""Tables as people have them: totals, times, hosts, lists, nesting, and naming the columns."""

import datetime as dt
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ocsviz import AmbiguousTraceError, TraceError, read_schedule, read_trace
from ocsviz.traces import arrivals_notice
from ocsviz.traces.preview import preview
from tests.support import shared
from tests.traces.test_as_people_save import zipped
from tests.traces.test_formats import TEXTS, flows, saved

ROWS = "a,0,2,40\na,1,2,60\nb,3,1,20\n"
TABLE = "coflow,src,dst,size\n" + ROWS
FLOWS = {("a", 0, 2): 40, ("a", 1, 2): 60, ("b", 3, 1): 20}
LONE = {(0, 0, 2): 40, (1, 1, 2): 60, (2, 3, 1): 20}


def read(text, format=None, **options):
    return read_trace(text.encode() if isinstance(text, str) else text, format, **options)


def said(workload):
    return " ".join(workload.notices)


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    return saved(book.save)


@pytest.mark.parametrize(
    "rows",
    [
        ROWS + "Total,4,5,120\n",
        ROWS + "Grand total:,,,120\n",
        ROWS + "Gesamtsumme,-,-,120\n",
        ROWS + "合计,4,5,120\n",
        ROWS + ",,,120\n",
        ROWS + ",4,5,120\n",
        ROWS + ",,SUM,120\n",
        ROWS + "Kokku,,,120\n",
        ROWS + "Total,,,\n",
        ROWS + "Total,,,120\nAverage,,,40\nMax,,,60\n",
        "a,0,2,40\na,1,2,60\na Total,,,100\nb,3,1,20\nb Total,,,20\nGrand Total,,,120\n",
        "Subtotal,,,100\na,0,2,40\na,1,2,60\nSubtotal,,,20\nb,3,1,20\n",
        "a,0,2,40\nb,3,1,20\na,1,2,60\na,,,100\nb,,,20\n",
    ],
)
def test_rows_that_sum_others_are_left_out(rows):
    workload = read("coflow,src,dst,size\n" + rows)
    assert flows(workload) == FLOWS
    assert "total" in said(workload)


@pytest.mark.parametrize(
    ("rows", "totals"),
    [
        (ROWS + "Kokku,4,5,120\n", "Kokku"),  # a word that is on no list
        (ROWS + "Total,4,5,120\nTotal,8,10,240\n", "Total"),
        (ROWS + "Total,,,120\nAverage,1.3,1.7,40\nMax,3,2,60\n", "Average|Max"),
        ("Total,all,all,120\n" + ROWS, "Total"),
        (
            "a,0,2,40\na,1,2,60\na Total,1,4,100\nb,3,1,20\nb Total,3,1,20\nGrand Total,4,5,120\n",
            "a Total|b Total|Grand Total",
        ),
    ],
)
def test_other_summaries_with_two_ports_are_flows_until_the_user_leaves_them_out(rows, totals):
    text = "coflow,src,dst,size\n" + rows
    workload = read(text)
    assert workload.n_flows == rows.count("\n") - rows.count(",,,")
    (offer,) = workload.guesses[-1].alternatives
    assert offer.options == {"assume": f"totals={totals}"}
    assert flows(read(text, **offer.options)) == FLOWS
    assert flows(read("coflow,src,dst,size\nALL,all,all,120\n" + ROWS, assume="totals=ALL")) == FLOWS


def test_totals_in_other_surroundings():
    assert flows(read("src,dst,size\n0,2,40\n1,2,60\n3,1,20\nTotal,,120\n")) == LONE
    assert read("coflow;src;dst;size;weight\n1;0;2;1.000,5;2\n2;1;2;0,5;1\nSumme;;;1.001,0;-\n").total_size == 1001
    assert read("no,coflow,src,dst,size\n1,1,0,2,40\n2,2,1,2,60\nTotal,3,1,4,100\n").n_coflows == 2


@pytest.mark.parametrize(
    ("rows", "notice"),
    [
        ("a,1,1,1\na,2,2,2\nbig,3,3,3\n", ""),
        ("1,0,0,1\n1,0,1,1\n1,1,1,2\n2,1,2,4\n", ""),
        ("a,0,0,10\nsum,0,1,10\nsum,1,1,7\nb,0,0,1\n", ""),
        ("a,0,0,5\nall-reduce,0,1,5\n", ""),
        (ROWS + "Total,4,5,99\n", "not the sum"),
        (ROWS + "backup,0,0,120\n", "If it is a total"),
    ],
)
def test_a_flow_that_only_resembles_a_total_stays(rows, notice):
    workload = read("coflow,src,dst,size\n" + rows)
    assert workload.n_flows == rows.count("\n")
    assert notice in said(workload) if notice else not workload.notices


def test_a_total_that_is_off_may_mean_lost_rows():
    with pytest.raises(TraceError, match=r"Line 5.*not the sum"):
        read(TABLE + "Total,,,150\n")


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("start_time", "0", "500"),
        ("Timestamp", "0", "500"),
        ("timestamps", "0", "500"),
        ("arrivals", "0", "500"),
        ("submission time (s)", "0", "0.5"),
        ("time_s", "0", "0.5"),
        ("t_us", "0", "500000"),
        ("startTimeNs", "0", "500000000"),
        ("timestamp", "1700000000", "1700000000.5"),
        ("ts", "1700000000000", "1700000000500"),
        ("timestamp", "1700000000000000000", "1700000000500000000"),
        ("timestamp_us", "1700000000000000", "1700000000500000"),
        ("timestamp", "2024-01-31 23:59:59.750", "2024-02-01 00:00:00.250"),
        ("arrival", "2024-01-31T12:00:00Z", "2024-01-31T13:00:00.5+01:00"),
        ("start", "31.01.2024 12:00:00", "31.01.2024 12:00:00.5"),
        ("start", "01/02/2024 1:00:00 PM", "01/02/2024 1:00:00.5 PM"),
        ("date", "31 Jan 2024 12:00:00", "31 Jan 2024 12:00:00.5"),
        ("timestamp", "45366.5", "45366.500005787"),
        ("time", "12:00:00", "12:00:00.500"),
    ],
)
def test_arrivals_by_other_names_and_as_times(name, first, second):
    workload = read(f"coflow,src,dst,size,{name}\na,0,2,40,{first}\nb,3,1,20,{second}\n")
    assert workload.arrival.tolist() == pytest.approx([0, 500])
    assert not arrivals_notice(workload)


def test_a_row_of_units():
    workload = read("coflow,src,dst,size,arrival\n-,-,-,[GB],s\na,0,2,0.04,2\n")
    assert (workload.total_size, workload.arrival.tolist()) == (40, [2000])
    with pytest.raises(TraceError, match="Line 3, column 'size'"):
        read("src,dst,size\n,,-\n0,2,x\n")


def test_typed_times():
    start = dt.datetime(2024, 1, 31, 12)
    frame = pd.DataFrame({"src": [0, 1], "dst": 2, "size": 1, "timestamp": [start, start + dt.timedelta(seconds=2)]})
    spans = frame.assign(timestamp=pd.to_timedelta([0, 2], "s"))
    for each in (frame, spans):
        for source in (each, saved(each.to_parquet)):
            assert read_trace(source).arrival.tolist() == [0, 2000]
    assert read(saved(frame.to_excel)).arrival.tolist() == [0, 2000]


def test_what_is_no_arrival():
    header = "coflow,src,dst,size,"
    assert read(header + "start,arrival\na,0,0,1,9,4\n").arrival.tolist() == [4]
    assert read(header + "arrival\na,0,0,1,1700000000000\n").arrival.tolist() == [1.7e12]
    for text in (TABLE, header + "time\na,0,0,1,noon\n", header + "core,start,end\na,0,0,1,0,5,9\n"):
        assert "no arrival times" in arrivals_notice(read(text))
    with pytest.raises(TraceError, match="day or the month"):
        read(header + "arrival\na,0,0,1,01/02/2024\nb,0,0,1,01/03/2024\n")
    assert read(header + "date\na,0,0,1,12/02/2024\nb,0,0,1,13/02/2024\n").arrival.tolist() == [0, 86_400_000]
    with pytest.raises(TraceError, match=r"Line 3.*'soon' is not a date"):
        read(header + "arrival\na,0,0,1,2024-01-01\nb,0,0,1,soon\n")


@pytest.mark.parametrize(
    "header",
    [
        "src_port,dst_port,src_ip,dst_ip",
        "SrcPort,DstPort,Source,Destination",
        "src_port,dst_port,source_address,destination_address",
        "sport,dport,saddr,daddr",
        "tcp.srcport,tcp.dstport,ip.src,ip.dst",
        "L4_SRC_PORT,L4_DST_PORT,IPV4_SRC_ADDR,IPV4_DST_ADDR",
        "src_port,dst_port,from_host_id,to_host_id",
    ],
)
def test_hosts_win_over_tcp_ports(header):
    workload = read(f"{header},bytes_sent\n50001,80,10.0.0.1,10.0.0.3,1e6\n50002,80,10.0.0.1,10.0.0.4,1e6\n")
    assert flows(workload) == {(0, "10.0.0.1", "10.0.0.3"): 1, (1, "10.0.0.1", "10.0.0.4"): 1}


def test_ports_beside_unplaced_addresses_are_doubted_and_sockets_are_hosts_on_request():
    with pytest.raises(AmbiguousTraceError, match="TCP port"):
        read("client,src_port,server,dst_port,size\n10.0.0.1,50001,10.0.0.2,80,1\n")
    sockets = "src,dst,size\n10.0.0.1:5001,10.0.0.2:80,1\n10.0.0.1:5002,10.0.0.2:80,1\n"
    assert read(sockets).src_labels == ("10.0.0.1:5001", "10.0.0.1:5002")
    assert read(sockets, assume="ports=hosts").src_labels == ("10.0.0.1",)
    assert flows(read(TABLE.replace("src,dst", "src_port,dst_port"))) == FLOWS


SHUFFLE = {(1, 0, 2): 20, (1, 0, 3): 30, (1, 1, 2): 20, (1, 1, 3): 30, (2, 3, 1): 20}


@pytest.mark.parametrize(
    "cell", ["[0, 1]", "[0 1]", "(0, 1)", "{0,1}", "['0', '1']", "0,1", "0;1", "0|1", "0 1", "[0-1]"]
)
def test_ways_to_write_a_list(cell):
    rows = f'1,"{cell}",2,100\n2,3,1,20\n'
    listed = {(1, 0, 2): 50, (1, 1, 2): 50, (2, 3, 1): 20}
    assert flows(read("coflow,mapper,reducer,size\n" + rows)) == listed
    as_written = read("coflow,src,dst,size\n" + rows)
    assert flows(as_written) == {(1, cell, 2): 100, (2, "3", 1): 20}
    assert flows(read("coflow,src,dst,size\n" + rows, **as_written.guesses[0].alternatives[0].options)) == listed


def test_what_the_sizes_of_a_row_with_lists_mean():
    def row(header, *cells):
        return flows(read(f"coflow\t{header}\n1\t" + "\t".join(cells) + "\n"))

    each = {key: size for key, size in SHUFFLE.items() if key[0] == 1}
    assert row("mappers\treducers\tsizes", "[0,1]", "[2,3]", "[40,60]") == each
    assert row("mappers\treducers\tsizes", "0-1", "2-3", "40;60") == each
    assert row("mappers\treducers\tsizes", "0,1", "2,3", "40,60") == each
    assert row("mappers\treducers", "0 1", "2:40 3:60") == each
    assert row("src\tdst\tbytes", "[0,1]", "[2,3]", "[[2e7,3e7],[2e7,3e7]]") == each
    assert row("src\tdst\tsize", "[0,1]", "[2,3]", "[40,60]") == {(1, 0, 2): 40, (1, 1, 3): 60}
    assert row("src\tdst\tsize", "[0,1]", "2", "[40,60]") == {(1, 0, 2): 40, (1, 1, 2): 60}
    with pytest.raises(TraceError, match=r"Line 2.*3 sizes for 2 sources and 2 destinations"):
        row("src\tdst\tsize", "[0,1]", "[2,3]", "[1,2,3]")
    with pytest.raises(TraceError, match="16,000,000 flows"):
        row("mapper\treducer\tsize", "[1-4000]", "[1-4000]", "1")


def test_what_is_no_list():
    assert read("src,dst,size\nrack 1,New York,5\n").src_labels == ("rack 1",)
    assert "not as a range" in said(read("src,dst,size\n1-2,1-3,5\n"))
    with pytest.raises(AmbiguousTraceError, match="may count ports"):
        read("coflow,mappers,reducers,size\n1,4,2,100\n")
    torus = 'src,dst,size\n"(0, 1)","(1, 1)",8\n'
    assert read(torus).src_labels == ("(0, 1)",)
    assert read(torus, columns="src:name,dst:name,size").src_labels == ("(0, 1)",)
    assert read(torus, columns="src:list,dst:list,size").src_labels == (0, 1)


def test_lists_in_frames_and_parquet():
    frame = pd.DataFrame({"coflow": [1, 2], "mappers": [[0, 1], [3]], "reducers": [[2, 3], [1]]})
    frame["reducer_sizes"] = [np.array([40.0, 60]), np.array([20.0])]
    assert flows(read_trace(frame)) == flows(read(saved(frame.to_parquet))) == SHUFFLE


A = [{"id": 7, "src": 0, "dst": 2, "size": 40}, {"id": 8, "src": 1, "dst": 2, "size": 60}]
B = [{"id": 9, "src": 3, "dst": 1, "size": 20}]
NESTED = [{"id": "a", "weight": 2, "size": 100, "flows": A}, {"id": "b", "weight": 1, "size": 20, "flows": B}]
FRAME = pd.DataFrame([(*key, size) for key, size in FLOWS.items()], columns=["coflow", "src", "dst", "size"])


@pytest.mark.parametrize(
    "value",
    [
        NESTED,
        {"name": "run 5", "timestamp": 5, "hosts": [{"id": 0}], "coflows": NESTED},
        {"trace": {"coflows": [*NESTED, {"id": "c", "flows": []}]}},
        {"jobs": [{"job_id": 1, "coflows": NESTED}]},
        {"a": A, "b": B},
        {"coflows": {"a": {"flows": A}, "b": {"flows": B}}},
        [{"name": "a", "flows": [[0, 2, 40], [1, 2, 60]]}, {"name": "b", "flows": [[3, 1, 20]]}],
        [
            {"id": "a", "demand": [[0, 0, 40], [0, 0, 60], [0, 0, 0]]},
            {"id": "b", "demand": [[0] * 4, [0] * 4, [0] * 4, [0, 20, 0, 0]]},
        ],
        [
            {"coflow": c, "src": {"host": s, "port": 80}, "dst": {"host": d}, "size": z}
            for (c, s, d), z in FLOWS.items()
        ],
        *(json.loads(FRAME.to_json(orient=orient)) for orient in ("split", "index", "columns", "table")),
        [list(FRAME.columns), *FRAME.values.tolist()],
    ],
)
def test_shapes_of_json(value):
    assert flows(read(json.dumps(value, indent=1))) == FLOWS


def test_nested_flows_inherit_and_stay_apart():
    lines = read("\n".join(map(json.dumps, NESTED)))
    assert (flows(lines), lines.weight.tolist()) == (FLOWS, [2, 1])
    jobs = [{"job": job, "coflows": [{"id": 0, "flows": each}]} for job, each in (("x", A), ("y", B))]
    assert read(json.dumps(jobs)).coflow_labels == ("x/0", "y/0")
    assert read(json.dumps([A, B])).widths.tolist() == [2, 1]
    with pytest.raises(TraceError, match=r"Coflow 'b', flow 2, column 'size'.*negative"):
        read(json.dumps({"a": A, "b": [*B, {"src": 0, "dst": 0, "size": -1}]}))


@pytest.mark.parametrize(
    "reducers",
    [
        lambda pairs: {"reducers": dict(pairs)},
        lambda pairs: {"reducers": pairs},
        lambda pairs: {"reducers": [{"id": port, "bytes": size * 10**6} for port, size in pairs]},
        lambda pairs: {"reducers": [f"{port}:{size}" for port, size in pairs]},
        lambda pairs: {"reducer_ids": [port for port, _ in pairs], "shuffle_mb": [size for _, size in pairs]},
    ],
)
def test_mapper_and_reducer_lists_in_json(reducers):
    coflows = [
        {"id": 1, "mappers": [0, 1], **reducers([(2, 40), (3, 60)])},
        {"id": 2, "mappers": [3], **reducers([(1, 20)])},
    ]
    assert flows(read(json.dumps({"ports": 4, "coflows": coflows}))) == SHUFFLE


@pytest.mark.parametrize(
    "text",
    [
        "// exported\n" + json.dumps(NESTED),
        "/* a\nb */ # c\n" + json.dumps(NESTED).replace("[{", "[ // note\n{").replace("}]}]", "},]},]"),
        f"Here is the trace:\n\n```json\n{json.dumps(NESTED)}\n```\nEnjoy, 1, 2!\n",
        f"```\n{TABLE}```",
        "| coflow | src | dst | size |\n|---|--:|:-:|--|\n| a | 0 | 2 | 40 |\n| a | 1 | 2 | 60 |\n| b | 3 | 1 | 20 |\n",
    ],
)
def test_comments_and_markdown(text):
    assert flows(read(text)) == FLOWS


HEADER = ["coflow", "src", "dst", "size", "weight"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["b", 0, 0, "1.500", 1], r"cell D3.*'1.500' is ambiguous"),
        (["#REF!"] * 5, r"cell A3.*'#REF!' is a spreadsheet's error"),
        (["b", 0, 0, 1, "#DIV/0!"], r"cell E3.*'#DIV/0!'"),
        (["b", "#N/A", 0, 1, 1], r"cell B3.*'#N/A'"),
        (["b", 0, 0, 1, "=1+1"], r"cell E3.*no saved value"),
        (["=A2", "=B2", "=C2", "=D2"], r"cell A3.*no saved value"),
    ],
)
def test_a_workbooks_faulty_cells_are_named(row, message):
    with pytest.raises(TraceError, match=message):
        read(workbook(flows=[HEADER, ["a", 0, 0, 1, 1], row]))


def test_error_values_in_csv_are_no_comments():
    with pytest.raises(TraceError, match=r"Line 5.*'#REF!'"):
        read(TABLE + "#REF!,#REF!,#REF!,#REF!\n")


def test_the_visible_sheet_wins_unless_another_is_picked():
    data = workbook(["old"], old=[HEADER, ["a", 0, 0, 1]], notes=[["Hello"]], new=[HEADER, ["z", 0, 0, 99]])
    assert (read(data).total_size, read(data, member="old").total_size) == (99, 1)
    assert read(zipped(**{"runs.xlsx": data, "x": TABLE}), member="runs.xlsx/old").total_size == 1


def test_flow_lists_of_simulators():
    hpcc = read("3\n0 2 3 100 40000000 2\n1 2 3 100 60000000 2.0\n3 1 3 100 20000000 2.5\n\nsrc dst pg dport size\n")
    htsim = "Nodes 5\nConnections 3\n0->2 id 1 start 0 size 40000000\n1->2 size 60000000 trigger 1\n"
    htsim = read(htsim + "3->1 start 500000000000 size 20000000 prio 2\ntrigger id 1 oneshot\n")
    assert (hpcc.format, flows(hpcc), hpcc.arrival.tolist()) == ("hpcc", LONE, [2000, 2000, 2500])
    assert (htsim.format, flows(htsim), htsim.arrival.tolist(), htsim.n_ports) == ("htsim", LONE, [0, 0, 500], 5)
    assert all("own coflow" in said(each) for each in (hpcc, htsim))
    assert "Triggers are not modelled" in said(htsim)
    assert read("6\n" + "".join(f"{n} {n + 1} 3 100 1000 2\n" for n in range(6))).format == "hpcc"
    with pytest.raises(TraceError, match=r"Line 3.*cut off"):
        read("2\n0 2 3 100 400 2\n1 2 3 100")


@pytest.mark.parametrize(
    "columns",
    [
        "src,dst,size:bytes,arrival:ns",
        ["sender", "receiver", "bytes", "start (ns)"],
        "src=1,dst=2,size:bytes=3,arrival_ns=4",
        {"src": 1, "dst": "2", "size_bytes": 3, "arrival:ns": 4},
    ],
)
@pytest.mark.parametrize("top", ["", "3\n", "von nach wieviel wann\n"])
def test_a_table_that_we_cannot_place_is_read_once_its_columns_are_named(top, columns):
    text = top + "0 2 40000000 0\n1 2 60000000 0\n3 1 20000000 5000000\n"
    with pytest.raises(AmbiguousTraceError, match="which column is which") as caught:
        read(text)
    assert caught.value.option == "columns"
    workload = read(text, columns=columns)
    assert (flows(workload), workload.arrival.tolist()) == (LONE, [0, 0, 5])


def test_a_wrong_guess_is_corrected_and_the_rest_still_guessed():
    text = "job,src,dst,volume,Nutzlast (GB),time\na,0,2,1,0.04,7\n"
    workload = read(text, columns="size=nutzlast (gb),arrival=")
    assert (flows(workload), workload.arrival.tolist()) == ({("a", 0, 2): 40}, [0])
    assert flows(read(text, columns="-,dst,src,size:GB")) == {(0, 2, 0): 1000}
    assert read(text, columns={"Nutzlast (GB)": "size"}).total_size == 40


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("coflow,src,dst,size,weight", "5 columns are named, but the table has 4"),
        ("src,src", "Two columns"),
        ("src=2,dst=2", "two roles"),
        ("size=9", "no column '9'"),
        ("colour,src", "not a role"),
        ("size:furlongs=4", "unit of 'size:furlongs' is unknown"),
        ("src,size=4", "role=column"),
    ],
)
def test_faulty_column_names(columns, message):
    with pytest.raises(TraceError, match=message):
        read(TABLE, columns=columns)


def test_the_user_picks_from_a_zip_of_traces():
    folder = "a_folder_with_a_name_that_is_much_longer_than_any_message_has_room_for/"
    data = zipped(**{folder + "run10.csv": TABLE, folder + "run2.txt": TEXTS["sincronia"], folder + "README.md": "Hi"})
    with pytest.raises(AmbiguousTraceError, match=r"run2\.txt, run10\.csv") as caught:
        read(data)
    assert (caught.value.option, caught.value.choices) == ("member", ("run2.txt", "run10.csv"))
    assert flows(read(data, member="run10.csv")) == flows(read(data, member=folder + "run10.csv")) == FLOWS
    with pytest.raises(AmbiguousTraceError, match="'run3' is not the name"):
        read(data, member="run3")
    assert flows(read(zipped(trace=TABLE, LICENSE="MIT"))) == FLOWS


def test_a_preview_shows_rows_and_guesses_even_of_a_refused_file():
    data = zipped(a="from,Ziel (ms),Size (GiB)\n0,x,1\n1,y,2\n", b=TABLE)
    assert (preview(data).members, preview(TABLE.encode()).members, preview(data).columns) == (["a", "b"], [], [])
    draft = preview(data, member="a")
    assert [each.cells for each in draft.columns] == [["0", "1"], ["x", "y"], ["1", "2"]]
    assert draft.as_option() == "src,-,size:GiB"
    draft.give_role(1, "src")
    draft.give_role(0, "dst")
    draft.give_unit(2, "GB")
    assert flows(read(data, member="a", columns=draft.as_option())) == {(0, "x", 0): 1000, (1, "y", 1): 2000}


def test_a_frame_is_read_as_a_file_is():
    frame = (
        FRAME.rename(columns={"src": "Sender"}).assign(size=FRAME["size"] / 1000).rename(columns={"size": "size_gb"})
    )
    assert flows(read_trace(frame.set_index("coflow"))) == flows(read_trace(frame[::-1])) == FLOWS


def test_schedules_with_other_columns():
    def columns(header, row):
        frame = read_schedule(f"coflow,src,dst,core,{header}\na,0,0,0,{row}\n".encode())
        return frame.iloc[0, 4:].to_dict()

    assert columns("start,duration_s", "1,2") == {"start": 1, "duration": 2000}
    assert columns("size,start,end,duration", "5,1,3,2") == {"size": 5, "start": 1, "end": 3}
    assert columns("setup_start,start,end", "0,8,9") == {"start": 8, "end": 9, "setup_start": 0}
    assert columns("setup_start,end", "0,9") == {"start": 0, "end": 9}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("grid_plain.csv grid_labelled.csv grid_preamble.csv grid.xlsx grid.mat", (1, 4, 24, 0)),
        ("grid_8x8.txt", (1, 56, 56, 0)),
        ("hpcc_flow.txt", (3, 3, 12, 2001)),
        ("htsim.cm", (3, 3, 12, 0)),
        ("no_coflow_column.csv", (3, 3, 120, 0)),
        ("ranks_coflow.csv nested.json five_tuple.csv total_row.csv", (2, 3, 120, 0)),
        ("starttime.csv node_ids.csv mapper_lists.json", (2, 3, 120, 500)),
        ("comment.json", (2, 2, 120, 0)),
        ("list_cells.csv", (2, 5, 120, 0)),
        ("hidden_sheet.xlsx", (1, 1, 99, 0)),
    ],
)
def test_shared_cases(names, expected):
    for name in names.split():
        workload = read_trace(shared(f"cases/tables/{name}"))
        assert (workload.n_coflows, workload.n_flows, workload.total_size, workload.arrival.max()) == expected


@pytest.mark.parametrize(
    ("row", "notice"),
    [
        ("A,0,1,5", "Line 5, column 'coflow': 'A' is not spelled like 'a', so it was taken as another coflow."),
        ("b.,0,1,5", "Line 5, column 'coflow': 'b.' is not spelled like 'b', so it was taken as another coflow."),
        ("b,\uff10,1,5", "Line 5, column 'src': '\uff10' is not spelled like '0', so it was taken as another port."),
        ("b,0,n/a,5", "Line 5, column 'dst': 'n/a' is the only port that is not a number, and was taken as a name."),
        ("c,7,1,5", ""),
    ],
)
def test_a_likely_slip_in_a_name_is_kept_and_pointed_out(row, notice):
    workload = read(TABLE + row)
    assert (workload.n_flows, said(workload)) == (4, notice)
