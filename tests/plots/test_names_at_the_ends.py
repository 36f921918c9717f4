"""Algorithms are told apart by names beside their lines, and only the chosen one stands out."""

import numpy as np
import pytest

from ocsviz import Fabric, compare, schedule
from ocsviz.experiments import summarise, sweep
from ocsviz.model.wording import without_middle
from ocsviz.plots.axes import spread
from ocsviz.plots.cct_distribution import cct_distribution
from ocsviz.plots.metric_bars import metric_bars
from ocsviz.plots.palette import INK, NEUTRAL
from ocsviz.plots.sweep_lines import sweep_lines
from ocsviz.traces.samples import read_sample

MICE, FABRIC, NAMES = read_sample("elephant-and-mice"), Fabric([1], 1), ["paper", "reserve"]


def test_labels_keep_their_order_and_their_distance_and_move_only_in_a_crowd():
    assert spread([0.9, 0.1, 0.5], 0.1) == pytest.approx([0.9, 0.1, 0.5])
    assert spread([0.5, 0.5, 0.5], 0.1) == pytest.approx([0.4, 0.5, 0.6])
    assert spread([1, 1, 0], 0.1) == pytest.approx([0.9, 1, 0])
    for seed in range(50):
        wanted = np.random.default_rng(seed).random(1 + seed % 14) ** 3
        places = spread(wanted, 0.1)[np.argsort(wanted)]
        assert (np.diff(places) >= min(0.1, 1 / len(wanted)) - 1e-12).all()
        assert 0 <= places[0] <= places[-1] <= 1 + 1e-12


def test_only_the_chosen_algorithm_stands_out():
    bars = metric_bars(compare(MICE, FABRIC, NAMES), "weighted_cct", current="reserve").data[0]
    lines = cct_distribution([schedule(MICE, FABRIC, name) for name in NAMES], current="reserve").data[:2]
    assert list(bars.marker.color) == [line.line.color for line in lines] == [NEUTRAL, INK]


def test_a_thread_leads_from_a_distribution_to_its_name():
    chart = cct_distribution([schedule(MICE, FABRIC, name) for name in NAMES])
    starts = {thread.y[0]: thread.x[0] for thread in chart.data[2:]}
    # Of ten coflows, these are the fourth and the eighth. The mice end every 2 ms, from 1,003 or from 4 on.
    assert {label.text: starts[label.y] for label in chart.layout.annotations} == {
        "<b>Algorithm 1</b>": 1005,
        "Reserve (ocsviz)": 16,
    }


def test_a_sweeps_name_stands_at_its_lines_last_value():
    runs = sweep(MICE, FABRIC, {"delta": [0, 1]}, NAMES, 1).run(workers=1)
    chart = sweep_lines(summarise(runs, ["delta"], "weighted_cct"), "delta", "δ", "ms")
    ends = {label.text: label.y for label in chart.layout.annotations}
    assert (ends, chart.layout.showlegend) == (
        pytest.approx({"<b>Algorithm 1</b>": 9083, "Reserve (ocsviz)": 1109}),
        False,
    )


def test_long_names_keep_the_ends_that_tell_them_apart():
    names = ["first-look-mistimed, repaired", "first-look-mistimed, repaired, edited", "a" * 30 + "e\u0301" + "b" * 7]
    assert [without_middle(name, 26) for name in names] == [
        "first-look-mistim…repaired",
        "first-look-mistim…, edited",
        "a" * 18 + "…" + "b" * 7,
    ]
