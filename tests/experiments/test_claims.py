"""What is said and drawn from a table of runs, on tables whose answers are plain."""

import pandas as pd
import pytest

from ocsviz.analysis import METRICS
from ocsviz.experiments import summarise
from ocsviz.experiments.summary import clear_differences, failures, interval_note, repeats_notice, shortfalls
from ocsviz.plots.sweep_lines import sweep_lines
from ocsviz.plots.sweep_maps import sweep_heat_map, who_wins_map


def runs(costs, by=("delta",)):
    """Return a table from {(point..., algorithm): a cost per seed}."""
    rows = [(*key, seed, cost) for key, each in costs.items() for seed, cost in enumerate(each)]
    table = pd.DataFrame(rows, columns=[*by, "algorithm", "seed", "cost"])
    return table.assign(error="", **dict.fromkeys(METRICS, table.cost))


def verdicts(costs, **options):
    return clear_differences(summarise(runs(costs), ["delta"], "cost", "paper"), "delta", "paper", **options)


def test_the_summary_pairs_instances_and_gives_a_student_interval():
    costs = {(1, "paper"): [10, 100, 1000], (1, "reserve"): [1, 20, 300]}
    summary = summarise(runs(costs), ["delta"], "cost", "paper")
    expected = [0.2, -0.04841, 0.44841, 3]  # 4.3027 × 0.1 / √3 on either side
    assert summary.iloc[1][["mean", "low", "high", "seeds"]].tolist() == pytest.approx(expected, abs=1e-5)
    assert verdicts(costs) == ["Reserve (ocsviz) is clearly below Algorithm 1 everywhere."]
    assert "95%" in interval_note(summary)


def test_a_difference_is_clear_only_where_the_whole_interval_is():
    costs = {(delta, "paper"): [100] * 3 for delta in (1, 2, 4)}
    costs |= {(1, "reserve"): [49, 50, 51], (2, "reserve"): [90, 110, 130], (4, "reserve"): [199, 200, 201]}
    assert verdicts(costs, sizes=True) == [
        "Reserve (ocsviz) is clearly above Algorithm 1 where δ = 4 ms, and clearly below Algorithm 1 where δ = 1 ms. "
        "It is 0.50× at δ = 1 ms and 2.00× at δ = 4 ms."
    ]


def test_a_delay_is_said_in_a_fitting_unit_and_close_ones_stay_apart():
    deltas = (0, 1e-5, 0.02, 8, 8.0001)
    costs = {(delta, "paper"): [100, 100] for delta in (*deltas, 9)} | {(9, "reserve"): [100, 100]}
    costs |= {(delta, "reserve"): [49, 50] for delta in deltas}
    assert verdicts(costs) == [
        "Reserve (ocsviz) is clearly below Algorithm 1 where δ = 0, 10 ns, 20 µs, 8 ms, 8.0001 ms."
    ]


@pytest.mark.parametrize(("seeds", "cause"), [(1, "there is one seed"), (3, "every seed gave the same result")])
def test_one_result_is_never_clear(seeds, cause):
    costs = {(1, "paper"): [0.7] * seeds, (1, "reserve"): [0.1] * seeds, (1, "rho-assign"): [0.7] * seeds}
    assert verdicts(costs) == [
        "Reserve (ocsviz) is below Algorithm 1 everywhere (a single result).",
        "Rho-Assign is equal to Algorithm 1.",
    ]
    assert interval_note(summarise(runs(costs), ["delta"], "cost")).endswith(f"since {cause}.")


def test_repeating_seeds_are_named_by_algorithm():
    def notice(costs):
        return repeats_notice(runs(costs), ["delta"]).partition(", so")[0]

    assert notice({(1, "paper"): [5, 6]}) == notice({(1, "paper"): [5]}) == ""
    assert notice({(1, "paper"): [5, 5]}) == "The seeds repeat one result"
    assert notice({(1, "paper"): [5, 5], (1, "rand-assign"): [5, 6]}).endswith("result for Algorithm 1")
    assert notice({(1, "paper"): [5, 5], (2, "paper"): [5, 6]}).endswith("result at some points")


def test_failures_are_one_line_per_algorithm():
    table = runs({(1, "paper"): [1, 1, 1], (1, "mine"): [1, 1, 1]}).assign(error=["", "", "", "x", "y", "y"])
    assert failures(table) == ["3 runs failed, with no score for mine; for example: y"]


def test_a_line_per_value_normalised_to_any_one_of_them():
    costs = {(0, 3, "paper"): [10, 20], (0, 4, "paper"): [5, 10], (8, 3, "paper"): [40, 50], (8, 4, "paper"): [40, 40]}
    summary = summarise(runs(costs, ("delta", "K")), ["delta", "K"], "cost", ("K", 3))
    chart = sweep_lines(summary, "delta", "δ", "ratio", per="K", loads=pd.Series({8: 0.25}))
    lines = {trace.name: (trace.x, trace.y) for trace in chart.data if trace.name}
    assert lines == {"K = 3": ((0, 8), (1, 1)), "K = 4": ((0, 8), (0.5, 0.9))}
    assert chart.layout.xaxis.ticktext == ("0", "8<br>load 0.25")
    assert clear_differences(summary, "delta", ("K", 3)) == ["K = 4 is below K = 3 where δ = 0 (a single result)."]


def test_the_maps_name_the_winner_and_put_each_mean_in_its_cell():
    costs = {(0, 1, "paper"): [80], (0, 1, "reserve"): [100], (8, 1, "paper"): [100], (8, 1, "reserve"): [50]}
    costs |= {(0, 2, "paper"): [7], (0, 2, "reserve"): [7], (8, 2, "paper"): [9], (8, 2, "reserve"): [10]}
    by = ["delta", "K"]
    summary = summarise(runs(costs, by), by, "cost")

    def winners(**options):
        chart = who_wins_map(summary, by, by, **options)
        cells, texts, *key = chart.data
        return {
            (x, y): (key[int(cells.z[y][x])].name, text)
            for x, y, text in zip(texts.x, texts.y, texts.text, strict=True)
        }

    assert winners() == {
        (0, 0): ("Algorithm 1", "by 20.0%"),
        (1, 0): ("Reserve (ocsviz)", "by 50.0%"),
        (0, 1): ("Tie", "tie"),
        (1, 1): ("Algorithm 1", "by 10.0%"),
    }
    assert winners(highest=True)[0, 0] == ("Reserve (ocsviz)", "by 25.0%")
    assert sweep_heat_map(summary, by, by, "reserve").data[0].z.tolist() == [[100, 50], [7, 10]]


def test_only_runs_with_fewer_coflows_than_their_m_or_ports_than_their_n_are_short():
    table = pd.DataFrame({"coflows": [49, 50, 100], "M": [50, 50, 100], "ports": [2, 2, 2], "N": [2, 8, 32]})
    assert shortfalls(table) == [
        "1 run had fewer coflows than asked for: at most 49, where M = 50.",
        "2 runs had fewer ports than asked for: at most 2, where N = 8, 32.",
    ]
