"""The smallest workloads that we know to break a claim of the paper, under one reading of it or both."""

from typing import NamedTuple

import pandas as pd

from ocsviz.model import Fabric, Workload
from ocsviz.model.readings import FITTED, PSEUDOCODE

_Flow = tuple[str, int, int, float, float]  # coflow, src, dst, size, weight


class Counterexample(NamedTuple):
    """A workload on a fabric. Each of `claims` fails on it under each of `readings`, and `story` says how."""

    title: str
    claims: tuple[str, ...]
    readings: tuple[str, ...]
    story: str
    flows: list[_Flow]
    fabric: Fabric

    def workload(self) -> Workload:
        return Workload.from_frame(pd.DataFrame(self.flows, columns=["coflow", "src", "dst", "size", "weight"]))


def _staircase(steps: int) -> list[_Flow]:
    """Return equal flows 0→0, 0→1, 1→1, 1→2…, each of which shares a port with the one before."""
    return [(f"step-{at + 1}", at // 2, (at + 1) // 2, 1, 1) for at in range(steps)]


def _slow_staircase(queued: int, steps: int, size: float) -> list[_Flow]:
    """Return a queue on one pair, then coflows of a large flow and two tiny ones on the next large one's ports."""
    flows: list[_Flow] = [(f"queue-{at + 1}", 0, 0, size, 1) for at in range(queued)]
    for at in range(1, steps + 1):
        flows += [(f"step-{at}", at, at, size, 1), (f"step-{at}", at + 1, at, 1, 1), (f"step-{at}", at, at + 1, 1, 1)]
    return flows


COUNTEREXAMPLES = {
    "two-coflows": Counterexample(
        "Two equal coflows",
        ("Lemma 5",),
        (PSEUDOCODE, FITTED),
        "The sum counts the first coflow twice, in its own prefix and in the second's, but with equal weights Γ_w is "
        "1. No schedule is involved.",
        [("first", 0, 0, 1, 1), ("second", 0, 0, 1, 1)],
        Fabric([1], 1),
    ),
    "repeated-pair": Counterexample(
        "Three flows on one pair",
        ("Lemma 3",),
        (PSEUDOCODE, FITTED),
        "The lemma's bound counts the pair once, but in the paper's model each of the three flows pays δ. On a switch "
        "that keeps circuits up they would not, and this case would go away.",
        [(f"job-{at}", 0, 0, 1, 1) for at in (1, 2, 3)],
        Fabric([1], 8),
    ),
    "elephant": Counterexample(
        "An elephant and a mouse",
        ("Lemma 3", "Theorem 2"),
        (PSEUDOCODE,),
        "While the mouse waits for its ingress, the lower-priority elephant takes its idle egress and cannot be "
        "interrupted. Under the fitted reading the elephant gives way, and this case goes away.",
        [("first", 0, 0, 1, 3), ("mouse", 0, 1, 1, 3), ("elephant", 1, 1, 20, 1)],
        Fabric([1], 0),
    ),
    "staircase": Counterexample(
        "A staircase of five flows",
        ("Lemma 3", "Theorem 2"),
        (FITTED,),
        "Each flow shares a port with the one before and gives way to it, so they run one by one, though every other "
        "one could run at once. Under the pseudocode they do, and this case goes away.",
        _staircase(5),
        Fabric([1], 0),
    ),
    "slow-staircase": Counterexample(
        "A long staircase on a slow core",
        ("Theorem 1",),
        (FITTED,),
        "A queue on one pair raises the fast core's bound, so each later coflow goes to the slow core, where no "
        "one port looks busier. There each gives way to the one before, and they run one by one.",
        _slow_staircase(queued=17, steps=193, size=158),
        Fabric([10, 158], 0),
    ),
}


def counterexample_to(claim: str, reading: str) -> str | None:
    """Return the key of the smallest known counterexample to a claim such as ``Lemma 3``, if there is one."""
    keys = [key for key, case in COUNTEREXAMPLES.items() if claim in case.claims and reading in case.readings]
    return min(keys, key=lambda key: len(COUNTEREXAMPLES[key].flows), default=None)
