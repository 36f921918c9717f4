"""The grey bands of real switches behind a curve along δ."""

import re

import pandas as pd

from ocsviz.experiments.answers.curves import Curve
from ocsviz.plots.curve_layout import layout
from ocsviz.ui.screens.sensitivity.drawings import _switches


def right_ends(largest_delta):
    lines = pd.DataFrame({"value": [0.001, 1, largest_delta], "algorithm": "paper", "mean": 1, "low": 1, "high": 1})
    bands = _switches(layout(Curve("delta", "weighted_cct", lines, None)))
    return [float(left) + float(width) for left, width in re.findall(r"left: ([\d.]+)%; width: ([\d.]+)%", bands)]


def test_a_band_that_reaches_past_the_axis_ends_with_it_and_leaves_the_names_clear():
    assert round(max(right_ends(16)), 1) == 100


def test_a_band_within_the_axis_is_not_stretched():
    assert 50 < max(right_ends(1000)) < 99
