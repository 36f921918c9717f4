"""The answers to the ready-made questions. With three seeds, an interval reaches 4.303 / √3 = 2.48 deviations."""

import pandas as pd
import pytest

from ocsviz import Fabric
from ocsviz.experiments import sweep
from ocsviz.experiments.questions import QUESTIONS, answer, question_of, what_is_compared

ADDED, SPLIT, SET_UPS = QUESTIONS


def runs(question, results):
    """Return runs in which the yardstick scores 100, and the other side has some results per δ."""
    sides = [{question.cores: 3}, {question.cores: 4}] if question.cores else [{}, {"algorithm": "rho-assign"}]
    return pd.DataFrame(
        {"delta": delta, "seed": seed, "algorithm": "paper", "weighted_cct": cct} | side
        for delta, values in results.items()
        for seed, value in enumerate(values)
        for side, cct in zip(sides, (100, value), strict=True)
    )


def planned(vary, algorithms=("paper",), **options):
    return sweep("incast", Fabric([10, 20, 30], 8), vary, algorithms, 1, **options)


def test_a_core_that_always_pays_is_said_to_with_the_range_of_the_means():
    assert answer(ADDED, runs(ADDED, {32: [78, 79, 80], 0: [69, 70, 71], 8: [74, 75, 76]})) == (
        "A fourth core pays at every δ tried from 0 to 32 ms: the weighted CCT is 21 to 30% lower on average."
    )


def test_a_mean_gain_whose_interval_includes_no_gain_is_not_claimed():
    results = {0: [109, 110, 111], 2: [85, 90, 95], 4: [100, 100, 100], 8: [86, 90, 94]}  # 90 ± 12.4, and 90 ± 9.9
    assert answer(SPLIT, runs(SPLIT, results)) == (
        "Splitting it over four cores, not three, pays at δ = 8 ms: the weighted CCT is 10% lower on average. "
        "It does harm at δ = 0: the weighted CCT is 10% higher on average. "
        "It makes no difference at δ = 4 ms. It shows no clear gain or loss at δ = 2 ms."
    )


def test_counting_set_ups_pays_where_ignoring_them_is_slower_and_one_result_is_called_that():
    assert answer(SET_UPS, runs(SET_UPS, {0: [110], 8: [140]})) == (
        "Counting set-ups pays at δ = 8 ms: without it, the weighted CCT is 40% higher "
        "(a single result, with no interval). At δ = 0 there is no set-up time to count."
    )


def test_there_is_no_answer_until_both_sides_have_run():
    assert answer(ADDED, runs(ADDED, {0: [70]}).head(1)) == "There are no runs to compare yet."


@pytest.mark.parametrize(
    ("vary", "algorithms", "question"),
    [
        ({"K_capacity": [3, 4], "delta": [8]}, ["paper"], ADDED),
        ({"delta": [8], "K": [2, 3, 4]}, ["paper", "reserve"], SPLIT),
        ({"delta": [8]}, ["paper", "rho-assign"], SET_UPS),
        ({"delta": [8], "K": [2, 3]}, ["paper"], None),
        ({"delta": [8], "K": [3, 4]}, ["reserve"], None),
        ({"M": [8]}, ["paper", "rho-assign"], None),
    ],
)
def test_a_question_is_shown_only_over_a_sweep_that_can_answer_it(vary, algorithms, question):
    assert question_of(planned(vary, algorithms)) == question


def test_the_rates_and_the_fitted_readings_second_difference_are_stated():
    assert "10, 20, 30 MB/ms become 7.5, 12.5, 17.5, 22.5" in what_is_compared(SPLIT, planned({"K": [3, 4]}))
    said = [what_is_compared(SET_UPS, planned({"delta": [0]}, reading=each)) for each in ("fitted", "pseudocode")]
    assert ["part of the gap" in words for words in said] == [True, False]
