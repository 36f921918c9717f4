"""Tiny builders, Hypothesis strategies, and the way to the optional ../shared folder."""

import json
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import strategies as st

from ocsviz.model import Fabric, Workload

ROOT = Path(__file__).resolve().parent.parent


def shared(name):
    """Return the path of a file in ../shared, or skip the test."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def make_workload(flows, weights=None, arrivals=None):
    """Build a workload from (coflow, src, dst, size) rows and dicts by coflow."""
    frame = pd.DataFrame(flows, columns=["coflow", "src", "dst", "size"])
    frame["weight"] = [(weights or {}).get(name, 1) for name in frame.coflow]
    frame["arrival"] = [(arrivals or {}).get(name, 0) for name in frame.coflow]
    return Workload.from_frame(frame)


def known_cases():
    """Return {name: (workload, fabric, expected)} from ../shared/known_answers.jsonl."""
    cases = map(json.loads, shared("known_answers.jsonl").read_text().splitlines())
    return {
        c["name"]: (make_workload(c["flows"], c["weights"]), Fabric(c["rates"], c["delta"]), c["expected"])
        for c in cases
    }


@st.composite
def workloads(draw, coflows=5, ports=4, flows=24):
    """Small workloads, full of ties, with arrivals."""
    port = st.integers(0, draw(st.integers(0, ports - 1)))
    name = st.integers(0, coflows - 1).map("c{}".format)
    size = st.sampled_from(draw(st.sampled_from([(1, 2, 3, 4), (0.1, 0.2, 0.3, 0.7), (1, 7, 30, 200)])))
    count = draw(st.integers(1, flows))
    rows = draw(st.lists(st.tuples(name, port, port, size), min_size=count, max_size=count))
    rows = list({row[:3]: row for row in rows}.values())
    names = list(dict.fromkeys(row[0] for row in rows))
    weights = {name: draw(st.integers(1, 5)) for name in names}
    arrivals = {name: draw(st.sampled_from([0, 0, 0.3, 1, 2, 9, 40])) for name in names}
    return make_workload(rows, weights, arrivals)


def fabrics(cores=4):
    rates = st.lists(st.sampled_from([1, 3, 4, 10, 20, 30]), min_size=1, max_size=cores)
    return st.builds(Fabric, rates, st.sampled_from([0, 0.1, 1, 8]))
