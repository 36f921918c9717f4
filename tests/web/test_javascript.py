"""Runs the JavaScript's own tests, the ``*.test.js`` beside this file, on payloads that the real encoder makes."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ocsviz import Fabric, Schedule, Workload, generate, retime, schedule
from ocsviz.scheduling.retiming import moved
from ocsviz.standalone.frames import schedule_frame, workload_frame
from ocsviz.viewer.drawing import Drawing, Marks
from ocsviz.viewer.payload import columns_of, packed, schedule_header, workload_header
from tests.scheduling.cases import cases

HERE = Path(__file__).parent
EPOCH = 1_700_000_000_000
COLUMNS = ["coflow", "src", "dst", "size", "weight", "arrival", "core", "start", "end"]

# Two cores of 10 and 20 MB/ms, and δ = 2. The tests' expected values are worked out from this table.
CIRCUITS = [
    ("big", 0, 0, 100, 1, 0, 0, 5, 17),
    ("big", 1, 1, 80, 1, 0, 1, 20, 26),
    ("big", 1, 0, 40, 1, 0, 1, 6, 10),
    ("small", 0, 1, 20, 3, 1, 0, 1, 5),
]


def encode(drawing, marks=None):
    return packed(workload_header(drawing.plan) | schedule_header(drawing), columns_of(drawing, marks))


def written(rows, fabric=None, shift=0):
    """The schedule with these circuits, in which the last coflow has the highest priority."""
    table = pd.DataFrame(rows, columns=COLUMNS)
    table[["arrival", "start", "end"]] += shift
    workload = Workload.from_frame(table)
    flows = workload.to_frame().reset_index().merge(table, on=["coflow", "src", "dst", "size"])
    columns = (flows[name] for name in ("index", "core", "size", "start", "end"))
    order = np.arange(workload.n_coflows)[::-1]
    return Schedule(workload, fabric or Fabric([10, 20], 2), *columns, order, "paper", use_arrivals=True)


def payloads():
    plan = written(CIRCUITS)
    other = written([("gone", 0, 0, 10, 1, 0, 0, 0, 3), ("small", 0, 1, 20, 3, 1, 0, 37, 41)])
    # b's second circuit finds a's still up, and so sends at 6 while b's first, begun at 5, sets up until 7.
    kept = [("a", 0, 0, 40, 1, 0, 0, 0, 6), ("b", 1, 1, 10, 1, 0, 0, 5, 8), ("b", 0, 0, 5, 1, 0, 0, 6, 6.5)]
    clash = written([("a", 0, 0, 80, 1, 0, 0, 0, 10), ("b", 0, 1, 80, 1, 0, 0, 9, 19)], shift=EPOCH)
    return {
        "two": encode(Drawing(plan), Marks()),
        "ghost": encode(Drawing(plan, ghost=other)),
        "hidden": encode(Drawing(plan), Marks(hidden=np.flatnonzero(plan.start == 20))),
        "epoch": encode(Drawing(written(CIRCUITS, shift=EPOCH))),
        "kept": encode(Drawing(written(kept, Fabric([10], 2, keeps_circuits=True)))),
        "clash": encode(Drawing(clash), Marks(faulty=[0, 1])),
        "large": encode(Drawing(schedule(generate("facebook-like"), Fabric([10, 20, 30], 8)))),
    }


def moves():
    """Schedules, a move in each, and the ends that Python gives for it."""
    files, expected = {}, []
    for at, (workload, fabric, use_arrivals, random) in enumerate(cases(60)):
        plan = retime(workload, fabric, schedule(workload, fabric, use_arrivals=use_arrivals), use_arrivals)
        circuit, before = random.sample(range(plan.n_circuits), 2)
        move = (circuit, random.randrange(fabric.n_cores), before if at % 5 else None)
        files[f"move{at}"], after = encode(Drawing(plan), Marks()), moved(plan, *move)
        expected.append({"move": move, "end": after.end.tolist(), "cost": after.weighted_cct})
    return files | {"moves": json.dumps(expected).encode()}


def frames():
    """Schedules as an HTML file stores them, and their circuits."""
    names = ["paper", "sunflow-core", "bvn", "reserve-split", "sunflow-prt", "rand-assign"]
    expected = []
    for at, (workload, fabric, use_arrivals, _) in enumerate(cases(60)):
        plan = schedule(workload, fabric, names[at % len(names)], use_arrivals=use_arrivals)
        order = plan.start.argsort(kind="stable")
        columns = {
            name: getattr(plan, name)[order].tolist()
            for name in ("coflow", "src", "dst", "core", "size", "start", "end")
        }
        expected.append({"workload": workload_frame(plan), "frame": schedule_frame(plan), "columns": columns})
    return {"frames": json.dumps(expected).encode()}


@pytest.mark.slow
def test_the_javascript_passes_its_own_tests(tmp_path):
    node = shutil.which("node", path=Path(sys.executable).parent) or shutil.which("node")
    assert node, 'Node comes with the development tools: pip install -e ".[dev]"'
    for name, payload in (payloads() | moves() | frames()).items():
        (tmp_path / name).write_bytes(payload)
    environment = os.environ | {"OCSVIZ_PAYLOADS": str(tmp_path)}
    command = [node, "--test", *sorted(HERE.glob("*.test.js"))]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
