"""Every unit's worth, against a number that is written out here."""

import pandas as pd
import pytest

from ocsviz import Fabric, SettingError, read_schedule, read_trace
from ocsviz.checking import Conventions, guess, judge
from ocsviz.traces.tables.names import ROLES
from tests.support import make_workload


def spelled(factors):
    return {unit: factor for units, factor in factors.items() for unit in units.split()}


# In a file, case does not count, and a lone b is a byte.
MB_IN = spelled(
    {
        "b byte bytes octets": 0.000_001,
        "kb kbyte kbytes koctets kilob kilobyte kilobytes kilooctets": 0.001,
        "mb mbyte mbytes moctets megab megabyte megabytes megaoctets": 1,
        "gb gbyte gbytes goctets gigab gigabyte gigabytes gigaoctets": 1_000,
        "tb tbyte tbytes toctets terab terabyte terabytes teraoctets": 1_000_000,
        "bit bits": 0.000_000_125,
        "kbit kbits kilobit kilobits": 0.000_125,
        "mbit mbits megabit megabits": 0.125,
        "gbit gbits gigabit gigabits": 125,
        "tbit tbits terabit terabits": 125_000,
        "kib": 0.001_024,
        "mib": 1.048_576,
        "gib": 1_073.741_824,
        "tib": 1_099_511.627_776,
    }
)
MS_IN = spelled(
    {
        "ps psec picoseconds": 0.000_000_001,
        "ns nsec nanos nanoseconds": 0.000_001,
        "us μs usec micros microseconds": 0.001,
        "ms msec millis milliseconds": 1,
        "s sec secs second seconds": 1_000,
        "min minutes": 60_000,
        "h hours": 3_600_000,
    }
)
TIME_COLUMNS = ("arrival", "start", "end", "duration", "setup_start")


def exactly(expected):
    """Without `abs=0`, approx would forgive a tiny unit too much."""
    return pytest.approx(expected, rel=1e-14, abs=0)


def read_every_way(role, unit):
    """Read a flow of size 3 that arrives at 3, with the unit of one of the two given in each way that there is."""
    header, row = "coflow,src,dst,size,arrival", "a,0,1,3,3"
    ways = {
        "in brackets": (header.replace(role, f"{role} ({unit})"), {}),
        "as a suffix": (header.replace(role, f"{role}_{unit.upper()}"), {}),
        "all columns": (header, {"columns": header.replace(role, f"{role}:{unit}")}),
        "one column": (header, {"columns": {f"{role}:{unit}": role}}),
        "only the unit": (header, {"columns": f"{role}:{unit}"}),
        "assumed": (header, {"assume": f"{role}={unit}"}),
    }
    return {way: read_trace(f"{top}\n{row}\n".encode(), **options) for way, (top, options) in ways.items()}


def test_every_unit_that_a_column_may_have_is_written_out_here():
    units = {name: set(role.units) for name, role in ROLES.items() if role.units}
    assert units == {"size": set(MB_IN)} | {name: set(MS_IN) for name in TIME_COLUMNS}


@pytest.mark.parametrize(("unit", "mb"), MB_IN.items())
def test_a_traces_sizes_are_converted_however_their_unit_is_given(unit, mb):
    for way, trace in read_every_way("size", unit).items():
        assert (trace.size[0], trace.arrival[0]) == exactly((3 * mb, 3)), way


@pytest.mark.parametrize(("unit", "ms"), [*MS_IN.items(), ("\N{MICRO SIGN}s", 0.001)])
def test_a_traces_arrivals_are_converted_however_their_unit_is_given(unit, ms):
    for way, trace in read_every_way("arrival", unit).items():
        assert (trace.size[0], trace.arrival[0]) == exactly((3, 3 * ms)), way


@pytest.mark.parametrize(("unit", "mb"), MB_IN.items())
def test_a_schedules_sizes_are_converted(unit, mb):
    row = read_schedule(f"coflow,src,dst,core,size ({unit}),start,end\na,0,1,0,3,5,7\n".encode()).iloc[0]
    assert (row["size"], row.start, row.end) == exactly((3 * mb, 5, 7))


@pytest.mark.parametrize(("unit", "ms"), MS_IN.items())
@pytest.mark.parametrize("names", [("start", "end"), ("setup_start", "start", "duration")])
def test_a_schedules_times_are_converted(names, unit, ms):
    times = dict(zip(names, (2, 5, 7), strict=False))
    header, cells = ",".join(f"{name} ({unit})" for name in times), ",".join(map(str, times.values()))
    row = read_schedule(f"coflow,src,dst,core,size,{header}\na,0,1,0,3,{cells}\n".encode()).iloc[0]
    assert dict(row[["size", *names]]) == exactly({"size": 3} | {name: time * ms for name, time in times.items()})


# Two flows of 4,000 MB take turns on one port, each for 500 + 2,000 ms.
TWO, FABRIC = make_workload([("a", 0, 0, 4000), ("b", 0, 1, 4000)]), Fabric([2], 500)
ONE_CIRCUIT_LASTS = {"ms": 2_500, "seconds": 2.5, "microseconds": 2_500_000, "nanoseconds": 2_500_000_000}
ONE_FLOW_HAS = {
    "MB": 4_000,
    "bytes": 4_000_000_000,
    "bytes, 1,048,576 to the MB": 4_194_304_000,
    "kB": 4_000_000,
    "GB": 4,
    "bits": 32_000_000_000,
}


@pytest.mark.parametrize(
    ("time_unit", "size_unit"),
    [*((unit, "MB") for unit in ONE_CIRCUIT_LASTS), *(("ms", unit) for unit in ONE_FLOW_HAS if unit != "MB")],
)
def test_the_checker_converts_a_table_whose_units_it_is_told_or_guesses(time_unit, size_unit):
    length, size = ONE_CIRCUIT_LASTS[time_unit], ONE_FLOW_HAS[size_unit]
    rows = [("a", 0, 0, 0, size, 0, length), ("b", 0, 1, 0, size, length, 2 * length)]
    table = pd.DataFrame(rows, columns=["coflow", "src", "dst", "core", "size", "start", "end"])
    conventions = Conventions(time_unit=time_unit, size_unit=size_unit)
    for verdict in (judge(TWO, FABRIC, table, conventions), guess(TWO, FABRIC, table)):
        assert (verdict.feasible, verdict.conventions) == (True, conventions)
        assert [*verdict.plan.size, *verdict.plan.start, *verdict.plan.end] == exactly(
            [4000, 4000, 0, 2500, 2500, 5000]
        )


@pytest.mark.parametrize(("field", "units"), [("time_unit", ONE_CIRCUIT_LASTS), ("size_unit", ONE_FLOW_HAS)])
def test_every_unit_that_the_checker_offers_is_written_out_here(field, units):
    with pytest.raises(SettingError) as refusal:
        Conventions(**{field: "parsecs"})
    assert f"one of {', '.join(units)}, not" in str(refusal.value)


@pytest.mark.parametrize(("text", "ms"), [("3sec", 3_000), ("3 min", 180_000), ("3MIN", 180_000)])
def test_a_typed_delta_may_be_in_the_longer_units(text, ms):
    assert Fabric([1], text).delta == ms


def test_a_typed_delta_takes_no_other_of_a_files_units():
    for unit in MS_IN.keys() - {"ns", "us", "μs", "ms", "s", "sec", "min"}:
        with pytest.raises(SettingError, match="unknown unit"):
            Fabric([1], f"3{unit}")


@pytest.mark.parametrize(
    ("prefixes", "as_bytes", "as_bits"),
    [
        ([""], 0.000_000_004, 0.000_000_000_5),
        ("kK", 0.000_004, 0.000_000_5),
        ("mM", 0.004, 0.000_5),
        ("gG", 4, 0.5),
        ("tT", 4_000, 500),
    ],
)
@pytest.mark.parametrize("per_second", ["ps", "/s", "/sec"])
def test_a_typed_rate_may_have_any_prefix_and_spelling(prefixes, as_bytes, as_bits, per_second):
    expected = spelled({"B byte bytes Byte BYTES": as_bytes, "b bit bits Bit BITS": as_bits})
    for prefix in prefixes:
        assert {unit: Fabric([f"4 {prefix}{unit}{per_second}"], 0).rates[0] for unit in expected} == expected


def test_a_lone_small_g_is_gigabits_a_second():
    assert Fabric(["4g"], 0).rates == (0.5,)
