"""Exercises: a tiny workload, a poor schedule to start from, and the proven optimum to reach.

An answer is each flow's core, in the order of starting: ``2.0-0.1-1.0`` begins with flow 2 on core 0. Students hand
these in, so the flows of an exercise, and the way in which a number draws them, must never change.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from random import Random

import numpy as np
import pandas as pd

from ocsviz.model import Fabric, Schedule, SettingError, Workload
from ocsviz.model.labels import coflow_name
from ocsviz.model.options import whole_number
from ocsviz.model.wording import counted
from ocsviz.scheduling import retime, schedule

MOST_NUMBER = 999_999
_LEAST_GAP = 1.1  # of Algorithm 1 over the optimum, in a drawn exercise
_DRAWN_FLOWS, _DRAWN_PORTS, _DRAWN_COFLOWS = 8, 3, ("a", "b", "c")
_DRAWN_SIZES = (20, 40, 60, 100, 160, 240)
_DRAWN_FABRIC = Fabric([10, 20], 2)
_ANSWER = re.compile(r"\d{1,3}\.\d{1,2}(-\d{1,3}\.\d{1,2})*", re.ASCII)
_SECONDS = 600  # for a proof that takes a tenth of one, so that no busy machine changes a draw

_Flow = tuple[str, int, int, float, float]  # coflow, src, dst, size, weight


@dataclass(frozen=True, eq=False)
class Exercise:
    """Some flows, which start on core 0 in the order listed, and the one idea that improves on that."""

    title: str
    task: str
    hint: str
    flows: Sequence[_Flow]
    fabric: Fabric

    @cached_property
    def workload(self) -> Workload:
        return Workload.from_frame(pd.DataFrame(self.flows, columns=["coflow", "src", "dst", "size", "weight"]))

    @cached_property
    def algorithm_1(self) -> Schedule:
        return schedule(self.workload, self.fabric, "paper")

    @cached_property
    def optimum(self) -> Schedule:
        """The best schedule in which each flow has one circuit, as each has in an answer."""
        return schedule(self.workload, self.fabric, "optimal", effort=0, time_limit=_SECONDS)

    @property
    def first_answer(self) -> str:
        return "-".join(f"{flow}.0" for flow in range(len(self.flows)))

    @cached_property
    def opening(self) -> Schedule:
        return self.scheduled(self.first_answer)

    def scheduled(self, answer: str) -> Schedule:
        """Return the schedule that an answer stands for, with circuit i for flow i. Raises `SettingError`."""
        count = len(self.flows)
        if len(answer) > len(self.first_answer):
            raise SettingError(f"It is too long for this exercise, which has {counted(count, 'flow')}.")
        if not _ANSWER.fullmatch(answer):
            raise SettingError("It is not a list of flows and their cores. Was the link cut off or changed?")
        flows, cores = np.array([part.split(".") for part in answer.split("-")], int).T
        if sorted(flows) != list(range(count)):
            raise SettingError(f"It must name each of the {count} flows once. Was the link cut off?")
        if cores.max() >= self.fabric.n_cores:
            raise SettingError(
                f"It names core {cores.max()}, and this exercise has {counted(self.fabric.n_cores, 'core')}."
            )
        place, workload = np.argsort(flows), self.workload
        listed = Schedule(
            workload,
            self.fabric,
            np.arange(count),
            cores[place],
            workload.size,
            place.astype(float),
            place.astype(float),
            np.arange(workload.n_coflows),
        )
        timed = retime(workload, self.fabric, listed)
        return replace(timed, order=timed.completion.argsort(kind="stable"))


def answer_of(plan: Schedule) -> str:
    """Return the answer that stands for a schedule with one circuit per flow."""
    return "-".join(f"{plan.flow[at]}.{plan.core[at]}" for at in plan.start.argsort(kind="stable"))


EXERCISES = {
    "order": Exercise(
        "Who goes first?",
        "Three jobs each send one flow, and all need ingress 0, so they must take turns. In which order is the "
        "sum of their completion times least? Each has weight 1, so it counts once.",
        "Whoever goes first delays all the others by its own length. Which flow delays them least?",
        [("backup", 0, 0, 160, 1), ("report", 0, 1, 80, 1), ("query", 0, 2, 30, 1)],
        Fabric([10], 2),
    ),
    "weights": Exercise(
        "Some jobs count for more",
        "The same again, but each completion time now counts as often as the job's weight: 1 for the log, 6 for the "
        "video and 2 for the mail.",
        "Shortest first is no longer best. Compare each job's length, set-up included, divided by its weight.",
        [("log", 0, 0, 30, 1), ("mail", 0, 1, 60, 2), ("video", 0, 2, 100, 6)],
        Fabric([10], 2),
    ),
    "coflows": Exercise(
        "Only the last flow counts",
        "Two jobs have two flows each, and a job completes only when both of its flows have ended. In which "
        "order should each port serve them?",
        "A job gains nothing from one early flow. Let the same job go first everywhere. Which can be done sooner?",
        [("sort", 0, 0, 30, 1), ("join", 1, 1, 40, 1), ("join", 0, 0, 40, 1), ("sort", 1, 1, 90, 1)],
        Fabric([10], 2),
    ),
    "idle": Exercise(
        "Leave a port idle",
        "The two small jobs have weight 3, and the elephant has weight 1. Algorithm 1 starts every flow as soon as "
        "both its ports are free. Can you beat it?",
        "The mouse must wait for its ingress. What happens if the elephant takes its egress meanwhile?",
        [("elephant", 1, 1, 200, 1), ("first", 0, 0, 20, 3), ("mouse", 0, 1, 40, 3)],
        Fabric([10], 2),
    ),
    "cores": Exercise(
        "A slow core and a fast one",
        "Core 1 is four times as fast as core 0. Drag a circuit down to move it there. All the flows are one job's. "
        "How soon can it complete?",
        "A set-up takes as long on either core, so a small flow loses little on the slow one.",
        [("job", 0, 0, 200, 1), ("job", 0, 1, 160, 1), ("job", 0, 2, 20, 1), ("job", 0, 3, 20, 1)],
        Fabric([10, 40], 4),
    ),
    "set-ups": Exercise(
        "Every flow pays δ",
        "Five jobs send over the same pair of ports. Algorithm 1 counts one set-up for the pair, and the switch "
        "charges one for each flow. Can you beat it on three cores?",
        "The flows are short beside their set-ups, so even a slow core is worth using.",
        [(f"job-{at + 1}", 0, 0, size, 1) for at, size in enumerate((60, 40, 30, 20, 10))],
        Fabric([10, 10, 30], 8),
    ),
}


def exercise(name: str) -> Exercise:
    """Return one of `EXERCISES`, or the one that a number draws. Raises `SettingError`."""
    return EXERCISES.get(name) or _drawn(whole_number(name, "An exercise's number", 1, MOST_NUMBER))


@lru_cache(maxsize=200)
def _drawn(number: int) -> Exercise:
    """Draw until Algorithm 1 is well above the proven optimum. Only `random()` is the same in every Python."""
    random = Random(number).random

    def pick(count: int) -> int:
        return int(random() * count)

    while True:
        weights, cells = [1 + pick(3) for _ in _DRAWN_COFLOWS], dict[tuple[int, int, int], float]()
        while len(cells) < _DRAWN_FLOWS:
            cells[len(cells) % len(weights), pick(_DRAWN_PORTS), pick(_DRAWN_PORTS)] = _DRAWN_SIZES[
                pick(len(_DRAWN_SIZES))
            ]
        flows = [(_DRAWN_COFLOWS[m], src, dst, size, weights[m]) for (m, src, dst), size in cells.items()]
        named = ", ".join(f"{name} has weight {weight}" for name, weight in zip(_DRAWN_COFLOWS, weights, strict=True))
        task = f"Three jobs share two cores: {named}. Algorithm 1 is at least 10% from the best here. Can you beat it?"
        drawn = Exercise(f"Number {number}", task, "", flows, _DRAWN_FABRIC)
        best = drawn.optimum
        if best.proof and best.proof.proven and drawn.algorithm_1.weighted_cct >= _LEAST_GAP * best.weighted_cct:
            first = coflow_name(drawn.workload.coflow_labels[best.completion.argmin()])
            on_fast = counted(int(best.core.sum()), "flow")
            hint = f"In one best schedule, {first} completes first, and the fast core has {on_fast}."
            return replace(drawn, hint=hint)
