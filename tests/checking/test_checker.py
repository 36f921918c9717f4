import ast
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocsviz import Fabric, TraceError, check, generate, read_schedule, schedule
from ocsviz.analysis import as_schedule
from ocsviz.traces.samples import BROKEN_SCHEDULE, read_sample
from tests.support import ROOT, fabrics, make_workload, workloads

WORKLOAD = make_workload([("a", 0, 0, 10), ("a", 0, 1, 10), ("b", 1, 0, 10)], arrivals={"b": 30})
FABRIC = Fabric([1, 2], 1)
GOOD = [["a", 0, 0, 0, 10, 0, 11], ["a", 0, 1, 0, 10, 11, 22], ["b", 1, 0, 0, 10, 11, 22]]


def frame(rows):
    return pd.DataFrame(rows, columns=["coflow", "src", "dst", "core", "size", "start", "end"])


def found(rows, **options):
    return [(each.kind, each.rows) for each in check(WORKLOAD, FABRIC, frame(rows), **options)]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (GOOD, []),
        ([GOOD[0], ["a", 0, 1, 0, 10, 10, 21], GOOD[2]], [("ingress-overlap", (0, 1))]),
        ([*GOOD[:2], ["b", 1, 0, 0, 10, 10.99, 22]], [("egress-overlap", (0, 2))]),
        ([*GOOD[:2], ["b", 1, 0, 0, 10, 11, 21]], [("too-short", (2,))]),
        ([*GOOD[:2], ["b", 1, 0, 0, 10, 22, 11]], [("too-short", (2,))]),
        (GOOD[:2], [("missing-demand", ())]),
        ([*GOOD[:2], ["b", 1, 0, 0, 9, 11, 22]], [("missing-demand", (2,))]),
        ([*GOOD, ["b", 1, 0, 0, 1, 30, 32]], [("surplus-demand", (2, 3))]),
        ([*GOOD, ["b", 1, 1, 0, 1, 30, 32]], [("unknown-demand", (3,))]),
        ([*GOOD, ["c", 1, 1, 0, 1, 30, 32]], [("unknown-demand", (3,))]),
        ([*GOOD, ["b", 7, 0, 0, 1, 30, 32]], [("unknown-port", (3,))]),
        ([*GOOD[:2], ["b", 1, 0, 2, 10, 11, 22]], [("unknown-core", (2,))]),
        ([*GOOD[:2], ["b", 1, 0, 0.5, 10, 11, 22]], [("unknown-core", (2,))]),
        ([*GOOD[:2], ["b", 1, 0, 0, 5, 11, 17], ["b", 1, 0, 1, 5, 0, 6]], [("split-across-cores", (2, 3))]),
        ([*GOOD[:2], ["b", 1, 0, 0, 5, 11, 17], ["b", 1, 0, 0, 5, 17, 23]], []),
        ([["a", 0, 0, 0, 10, -1, 11], *GOOD[1:]], [("negative-start", (0,))]),
        ([*GOOD[:2], ["b", 1, 0, 0, 10, np.nan, 22]], [("invalid-number", (2,)), ("missing-demand", ())]),
        ([[str(cell) for cell in row] for row in GOOD], []),
        ([], [("missing-demand", ())] * 3),
    ],
)
def test_each_fault_is_reported_as_its_own_kind(rows, expected):
    assert found(rows) == expected


def test_arrivals_count_only_when_asked():
    assert found(GOOD, use_arrivals=True) == [("before-arrival", (2,))]


def test_a_schedule_is_checked_under_its_own_rule_for_arrivals_unless_told():
    plan, _ = as_schedule(WORKLOAD, FABRIC, frame(GOOD), use_arrivals=True)
    assert [each.kind for each in check(WORKLOAD, FABRIC, plan)] == ["before-arrival"]
    assert check(WORKLOAD, FABRIC, plan, use_arrivals=False) == []


@pytest.mark.parametrize(
    ("between", "short"),
    [
        (["x", 1, 1, 0, 10, 11, 22], []),  # other ports
        (["x", 0, 1, 1, 10, 11, 22], []),  # another core
        (["x", 0, 1, 0, 10, 11, 22], [(2,)]),  # takes the ingress
        (["x", 1, 0, 0, 10, 11, 22], [(2,)]),  # takes the egress
    ],
)
def test_a_circuit_stays_up_until_another_takes_one_of_its_ports(between, short):
    rows = [["a", 0, 0, 0, 10, 0, 11], between, ["b", 0, 0, 0, 10, 22, 32]]
    workload = make_workload([(*row[:3], 10) for row in rows])
    assert [each.rows for each in check(workload, Fabric([1, 2], 1, keeps_circuits=True), frame(rows))] == short
    assert [each.rows for each in check(workload, FABRIC, frame(rows))] == [(2,)]


def test_a_missing_column_is_bad_input():
    with pytest.raises(TraceError, match="core"):
        check(WORKLOAD, FABRIC, frame(GOOD).drop(columns="core"))


def test_rounding_is_forgiven_up_to_the_tolerance():
    workload, fabric = generate("facebook-like", coflows=30), Fabric([10, 20, 30], 8)
    table = schedule(workload, fabric, "sunflow-prt").to_frame()
    assert check(workload, fabric, table.round(3)) == []
    assert check(workload, fabric, table.round(1)) != []
    assert check(workload, fabric, table.round(1), tolerance=0.1) == []


def test_the_default_tolerance_does_not_swallow_tiny_flows():
    workload = make_workload([("a", 0, 0, 1e-4), ("b", 0, 0, 1e-4)])
    table = frame([[name, 0, 0, 0, 1e-4, 0, 1e-4] for name in "ab"])
    assert [each.kind for each in check(workload, Fabric([1], 0), table)] == ["ingress-overlap", "egress-overlap"]


@pytest.mark.slow
@settings(max_examples=40)
@given(workloads(), fabrics(), st.data())
def test_every_planted_fault_is_caught(workload, fabric, data):
    table = schedule(workload, fabric, data.draw(st.sampled_from(["paper", "sunflow-prt"]))).to_frame()
    row = data.draw(st.integers(0, len(table) - 1))
    faults = {
        "missing-demand": table.drop(row),
        "surplus-demand": pd.concat([table, table.loc[[row]]]),
        "too-short": table.assign(end=table.end - 0.01 * (table.index == row)),
        "unknown-core": table.assign(core=table.core + 99 * (table.index == row)),
        "negative-start": table.assign(start=table.start.mask(table.index == row, -0.01)),
    }
    for kind, broken in faults.items():
        assert kind in [each.kind for each in check(workload, fabric, broken, tolerance=1e-6)]


@given(st.lists(st.tuples(st.integers(0, 1), st.integers(0, 1), st.integers(0, 12), st.integers(1, 9)), max_size=9))
def test_the_overlapping_circuits_are_those_of_a_pairwise_search(spans):
    rows = [["a", 0, dst, core, 0, start, start + length] for dst, core, start, length in spans]
    pairs = [
        (i, j) for (i, a), (j, b) in combinations(enumerate(rows), 2) if a[3] == b[3] and a[5] < b[6] and b[5] < a[6]
    ]
    reported = [tuple(sorted(rows)) for kind, rows in found(rows) if kind == "ingress-overlap"]
    assert set(reported) <= set(pairs)
    assert {row for pair in reported for row in pair} == {row for pair in pairs for row in pair}


def test_when_everything_overlaps_the_report_stays_linear():
    workload = make_workload([(m, 0, 0, 1) for m in range(3000)])
    assert len(check(workload, Fabric([1], 0), frame([[m, 0, 0, 0, 1, 0, 1] for m in range(3000)]))) == 2 * 2999


def test_the_broken_sample_has_its_three_faults():
    violations = check(read_sample("first-look"), Fabric([10, 20, 30], 8), read_schedule(BROKEN_SCHEDULE))
    assert [each.kind for each in violations] == ["egress-overlap", "too-short", "missing-demand"]


def test_an_outside_table_becomes_a_schedule_without_its_unknown_rows():
    plan, rows = as_schedule(WORKLOAD, FABRIC, frame([["x", 0, 0, 0, 1, 0, 99], *GOOD]))
    assert (rows.tolist(), plan.weighted_cct) == ([1, 2, 3], 44)


def test_it_shares_no_code_with_the_schedulers():
    for path in (ROOT / "ocsviz" / "checking").glob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        modules = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
        assert not [module for module in modules if module.startswith(("ocsviz.scheduling", "ocsviz.bounds"))]
