from dataclasses import replace

import numpy as np
import pytest

from ocsviz import Fabric, Schedule, schedule
from ocsviz.plots import gantt
from ocsviz.plots.palette import COFLOW_COLOURS, PRIORITY_RAMP, algorithm_colour, coflow_colours, ramp_colours
from ocsviz.scheduling.algorithms import ALGORITHMS
from ocsviz.scheduling.table import Algorithm
from tests.support import make_workload


def smallest_last(count):
    """A plan whose last coflow is the smallest, and so has the highest priority."""
    return schedule(make_workload([(m, 0, 0, 100 - m) for m in range(count)]), Fabric([10], 1))


def test_twelve_coflows_get_a_hue_each_and_thirteen_a_ramp_by_priority():
    assert coflow_colours(smallest_last(12)) == list(COFLOW_COLOURS)
    assert coflow_colours(smallest_last(13))[::-3] == list(PRIORITY_RAMP)


def test_the_ramp_darkens_steadily_so_that_it_reads_without_colour():
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in ramp_colours(np.linspace(0, 1, 17))])
    assert (np.diff((channels / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722]) < 0).all()


def test_no_two_algorithms_share_a_colour(monkeypatch):
    for name in ("mine", "yours"):
        monkeypatch.setitem(ALGORITHMS, name, replace(ALGORITHMS["paper"], name=name, colour=Algorithm.colour))
    names = [*ALGORITHMS, "uploaded", "fifo+reserve"]
    assert len({algorithm_colour(name) for name in names}) == len(names)
    assert algorithm_colour("reserve") == ALGORITHMS["reserve"].colour


def test_gantt_colours_many_coflows_by_priority_with_a_key():
    first = next(trace for trace in gantt(smallest_last(18), side="ingress").data if trace.showlegend)
    assert (first.name, first.fillcolor) == ("priority 1 to 3", PRIORITY_RAMP[0])
    assert np.nanmax(first.x) == pytest.approx(3 + (83 + 84 + 85) / 10)


def test_gantt_draws_no_set_up_for_a_kept_circuit():
    workload = make_workload([("a", 0, 0, 10), ("b", 0, 0, 20)])
    plan = Schedule(workload, Fabric([10], 8, keeps_circuits=True), [0, 1], [0, 0], [10, 20], [0, 9], [9, 11], [0, 1])
    transfers = [tuple(trace.x[:2]) for trace in gantt(plan, side="ingress").data if trace.showlegend]
    assert transfers == [(8, 9), (9, 11)]
