import pandas as pd
import pytest

from ocsviz import generate
from ocsviz.experiments import beside_the_paper, replication
from ocsviz.experiments.replicate import (
    BOTH_READINGS,
    EXPERIMENTS,
    agreement,
    readable_comparison,
    replication_caption,
    shortfall,
    side_by_side,
)
from ocsviz.plots.beside_paper import beside_paper
from ocsviz.scheduling import PAPER_ALGORITHMS, get_algorithm


def default_setting(**ratios):
    """Return runs of the paper's first experiment, with each reading's ratios for the four baselines."""
    point = {"workload": "test", "experiment": "ablation", "rates": "imbalanced", "delta": 8, "M": 100, "seed": 0}
    rows = [
        point | {"reading": reading, "algorithm": name, "weighted_cct": 50 * ratio, "p95_cct": None, "p99_cct": None}
        for reading, own in ratios.items()
        for name, ratio in zip(PAPER_ALGORITHMS, [1, *own], strict=True)
    ]
    return pd.DataFrame(rows).astype({"p95_cct": float, "p99_cct": float})


def test_a_figure_agrees_within_a_tenth_and_both_readings_stand_beside_it():
    # The paper has 1.64, 1.31, 2.64 and 3.03.
    figures = beside_the_paper(default_setting(fitted=[1.48, 1.44, 2.91, 3], pseudocode=[1.47, 1.18, 1, 1]))
    assert figures.agrees.tolist() == [True, True, False, True, False, True, False, False]
    assert agreement(figures) == (
        "3 of 4 reported figures agree within 10% under the fitted reading, and 1 under the pseudocode reading."
    )
    assert readable_comparison(figures)[["reported", "fitted", "pseudocode", "agrees"]].to_numpy().tolist() == [
        ["1.64", "1.48", "1.47", "fitted"],
        ["1.31", "1.44", "1.18", "both"],
        ["2.64", "2.91", "1.00", "neither"],
        ["3.03", "3.00", "1.00", "fitted"],
    ]
    assert side_by_side(figures).agrees.sum() == 3
    assert {bars.name: bars.y[0] for bars in beside_paper(figures).data} == pytest.approx(
        {"Reported in the paper": 1.64, "Ours, fitted reading": 1.48, "Ours, pseudocode reading": 1.47}
    )


def test_a_table_from_before_there_were_readings_is_the_pseudocodes():
    figures = beside_the_paper(default_setting(pseudocode=[1.64, 1, 1, 1]).drop(columns="reading"))
    assert readable_comparison(figures).agrees.tolist() == ["yes", "no", "no", "no"]
    assert set(figures.reading) == {"pseudocode"}


@pytest.mark.slow
def test_the_replication_covers_all_seven_and_labels_its_workload():
    table = replication(generate("incast", 20, 120), "fold", seeds=1).run(workers=1)
    assert set(table.experiment) == set(EXPERIMENTS)
    assert len(table) == (1 + 6 * 6 + 6 * 5) * len(PAPER_ALGORITHMS)
    assert shortfall(table) == "Too few coflows were left for M = 150, 200, 250: those points have 120 to 120."
    first, costs = beside_the_paper(table).iloc[0], table.weighted_cct
    assert (first.workload, first.ours_low) == ("not the Facebook trace", costs[1] / costs[0])


def test_runs_saved_by_the_first_release_keep_their_ids():
    assert list(replication("facebook-like", seeds=1).runs)[:2] == ["rfae4518f9c36", "r40c0e6161da9"]
    assert list(replication("incast", tau="flows", seeds=1).runs)[-1] == "r9d7ec901854e"


def test_counting_flows_changes_only_the_assignment_under_each_reading():
    planned = replication("facebook-like", "fold", "flows", 2, 3, reading=BOTH_READINGS, keeps_circuits=True)
    for task in planned.tasks[:2]:
        assert task.fabric.keeps_circuits
        for name, mix in zip(PAPER_ALGORITHMS, task.algorithms, strict=True):
            usual, own = (get_algorithm(each, task.reading).solve for each in (name, mix))
            assert (own.assign, own.circuits) == (usual.assign.replace("tau-aware", "per-flow"), usual.circuits)
    assert replication_caption(planned) == (
        "synthetic look-alike; seeds 3 to 4, fold mapping, jitter on, weights uniform from 1 to 10, "
        "fitted and pseudocode readings; τ counts flows; circuits stay up"
    )
