"""What matters and where a target fails. Three flows of 100 MB share a port, so one core needs 3·(δ + 100/r) ms."""

import json
import math
import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import stats

from ocsviz import Fabric, SettingError, generate, packet_reference, schedule, sensitivity, solve
from ocsviz.cli import main
from ocsviz.experiments.answers.effects import effects_sentence, surprises
from ocsviz.experiments.answers.goals import Goal
from ocsviz.experiments.answers.scanning import coarse_values, first_miss
from ocsviz.experiments.answers.solving import solution
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task
from ocsviz.plots.print.answers import curve_lines, effect_bars
from ocsviz.request import Setting
from ocsviz.traces import Recipe, generator_recipe
from ocsviz.traces.samples import read_sample
from tests.support import make_workload

THREE = make_workload([("a", 0, port, 100) for port in range(3)])
ONE_CORE = Fabric([10], 8)
RIVALS = (("rho-assign", 1e-6), ("paper", 0))
HOTSPOT = replace(generator_recipe("hotspot"), ports=6, coflows=12)


def ratios(answer):
    return dict(zip(answer.effects.change, answer.effects["mean"], strict=True))


def test_each_effect_and_their_ranking():
    answer = sensitivity(THREE, Fabric([10], 90))  # 300 ms
    assert ratios(answer) == pytest.approx(
        {
            "δ halved": 0.55,
            "δ doubled": 1.9,
            "A core more": 2 / 3,
            "Rates doubled": 0.95,
            "Rates halved": 1.1,
            "Load halved": 0.95,
            "Load doubled": 1.1,
        }
    )
    assert answer.effects.factor.unique().tolist() == ["delta", "cores", "rates", "load"]
    assert answer.sentence == "Set-ups dominate: halving δ saves about 45%, and links twice as fast save about 5%."
    assert set(answer.effects.seeds) == {1}


@pytest.mark.parametrize(
    ("rates", "delta", "sentence"),
    [
        ([10], 1000, "Set-ups dominate: halving δ saves about half, and links twice as fast save almost nothing."),
        ([10], 0.1, "Transfers dominate: halving δ saves almost nothing, and links twice as fast save about half."),
        (
            [10],
            10,
            "Set-ups and transfers both matter: halving δ saves about 25%, and links twice as fast save about 25%.",
        ),
        ([10], 0, "There are no set-ups to shorten, and links twice as fast save about half."),
        (
            [10] * 3,
            10,
            "Losing the last core, which has 33% of the capacity, matters most: +100%. "
            "Halving δ saves about 25%, and links twice as fast save about 25%.",
        ),
    ],
)
def test_the_sentence(rates, delta, sentence):
    assert sensitivity(THREE, Fabric(rates, delta)).sentence == sentence


def test_a_saving_whose_interval_includes_none_is_not_claimed_and_a_loss_is_called_one():
    rows = [("delta", "δ halved", 0.8, 0.5, 1.1), ("rates", "Rates doubled", 1.1, 1.05, 1.15)]
    said = effects_sentence(
        pd.DataFrame(rows, columns=["factor", "change", "mean", "low", "high"]), "p99_cct", ONE_CORE
    )
    assert said.endswith("halving δ makes no clear difference, and links twice as fast even cost about 10% more.")
    assert "dominate" not in said


def test_the_sentence_never_names_the_shorter_bars_and_a_change_that_goes_the_wrong_way_is_explained():
    rows = [
        ("delta", "δ doubled", 2.5),
        ("delta", "δ halved", 0.98),
        ("rates", "Rates doubled", 0.6),
        ("cores", "A core more", 1.11),
        ("cores", "A core fewer", 1.2),
    ]
    table = pd.DataFrame([(*row, row[2], row[2]) for row in rows], columns=["factor", "change", "mean", "low", "high"])
    assert effects_sentence(table, "makespan", ONE_CORE).startswith("Set-ups and transfers both matter")
    assert surprises(table, "makespan").startswith("“A core more” goes the other way")
    assert surprises(table, "utilisation") == surprises(table.drop(3), "makespan") == ""


def sentence_on(rows, fabric):
    table = pd.DataFrame([(*row, row[2], row[2]) for row in rows], columns=["factor", "change", "mean", "low", "high"])
    return effects_sentence(table, "makespan", fabric)


@pytest.mark.parametrize(("slower", "lead"), [(1.1, "Set-ups dominate"), (1.7, "Set-ups and transfers both matter")])
def test_set_ups_dominate_only_if_slower_links_cost_little_too(slower, lead):
    rows = [("delta", "δ doubled", 1.8), ("delta", "δ halved", 0.6)]
    rows += [("rates", "Rates halved", slower), ("rates", "Rates doubled", 0.95)]
    assert sentence_on(rows, ONE_CORE).startswith(f"{lead}:")


def test_a_lost_core_is_named_with_its_own_share_of_the_capacity():
    rows = [("cores", "A core fewer", 3), ("delta", "δ halved", 0.9), ("rates", "Rates doubled", 0.6)]
    assert sentence_on(rows, Fabric([10, 20, 70], 1)).startswith("Losing the last core, which has 70% of the capacity")


def test_one_change_that_lands_on_a_jag_does_not_decide_the_sentence():
    workload, fabric = read_sample("first-look"), Fabric([10, 20, 30], 18)
    without_set_ups = schedule(workload, replace(fabric, delta=0)).weighted_cct
    assert 0.4 < without_set_ups / schedule(workload, fabric).weighted_cct < 0.6
    assert sensitivity(workload, fabric).sentence.startswith(
        "Set-ups and transfers both matter: halving δ saves about 4%"
    )


def test_with_arrivals_the_load_is_how_fast_they_come():
    workload = make_workload([("a", 0, 0, 100), ("b", 0, 0, 100)], arrivals={"b": 8})  # 12, and 24 − 8 ms
    effects = ratios(sensitivity(workload, Fabric([10], 2), use_arrivals=True))
    assert (effects["Load halved"], effects["Load doubled"]) == pytest.approx((24 / 28, 32 / 28))


def test_the_interval_is_students_over_each_seeds_own_ratio():
    row = (
        sensitivity("hotspot", ONE_CORE, "reserve", "p95_cct", 3, recipe=HOTSPOT)
        .effects.set_index("change")
        .loc["δ doubled"]
    )
    p95 = [
        [
            np.percentile(schedule(generate("hotspot", 6, 12, seed), Fabric([10], delta), "reserve").cct, 95)
            for delta in (16, 8)
        ]
        for seed in range(3)
    ]
    each = np.divide(*np.transpose(p95))
    assert (row.low, row.high) == pytest.approx(stats.t.interval(0.95, 2, each.mean(), stats.sem(each)))


@pytest.mark.parametrize(
    ("against", "cost", "packets"),
    [
        ("delta", lambda delta: 3 * (delta + 10), lambda _: 30),
        ("cores", lambda k: 18 * np.ceil(3 / k), lambda k: 30 / k),
        ("rate", lambda rate: 24 + 300 / rate, lambda rate: 300 / rate),
    ],
)
def test_the_curves(against, cost, packets):
    lines = sensitivity(THREE, ONE_CORE, against=against).curve.lines
    for name, formula in (("paper", cost), ("packet-reference", packets)):
        own = lines[lines.algorithm == name]
        assert own["mean"].tolist() == pytest.approx(list(map(formula, own.value)))
        assert own.value.is_monotonic_increasing


def test_a_curve_passes_through_the_settings_own_value_and_no_band_reaches_below_zero():
    lines = sensitivity(THREE, Fabric([10], 18)).curve.lines
    assert lines.set_index(["algorithm", "value"])["mean"]["paper", 18] == pytest.approx(84)
    wide = sensitivity("hotspot", ONE_CORE, seeds=2, recipe=HOTSPOT).curve.lines
    assert ((2 * wide["mean"] - wide.high).min() < 0, wide.low.min()) == (True, 0)


def test_seeds_count_as_one_unless_the_algorithm_draws():
    counts = [sensitivity(THREE, ONE_CORE, name, seeds=3).effects.seeds.max() for name in ("rand-assign", "paper")]
    assert counts == [3, 1]  # on one core, the first two seeds of a random choice cannot differ


@pytest.mark.parametrize(
    ("parameter", "target", "limit"),
    [
        ("delta", {"at_most": 45}, 5),
        ("delta", {"at_most": "30.06ms"}, 0.02),
        ("delta", {"times_packets": 2}, 10),
        ("delta", {"crosses_rates": [2] * 3}, 10),  # there it takes δ + 50
        ("rate", {"at_most": 30}, 50),
        ("rate", {"times_packets": 2}, 12.5),  # which slow links meet, and fast ones miss
    ],
)
def test_the_bracket_is_within_two_per_cent_around_the_true_limit(parameter, target, limit):
    found = solve(THREE, ONE_CORE, parameter, **target)
    low, high = sorted([found.holds_at, found.fails_at])
    assert (found.status, found.met_again_at, low <= limit <= high <= 1.02 * low) == ("found", None, True)
    assert (found.holds_at < found.fails_at) == (parameter == "delta" or "times_packets" in target)


def test_the_fewest_cores_and_a_target_that_is_never_or_always_met():
    assert solve(THREE, ONE_CORE, "cores", at_most=20).sentence == (
        "You need 3 cores. The weighted CCT of Algorithm 1 is at most 20 ms down to 3 cores, but not at 2 cores. "
        "For 3 cores that assumes rates of 10, 10, 10 MB/ms."
    )
    never, always = solve(THREE, ONE_CORE, at_most=29), solve(THREE, ONE_CORE, "cores", at_most="1 s")
    assert (never.status, never.holds_at, always.status, always.fails_at) == ("never", None, "always", None)
    assert never.sentence.endswith("100,000 ms. It comes nearest at δ = 0, with 30 ms against 29 ms.")
    assert "No crossing was found" in solve(THREE, ONE_CORE, crosses="reserve").sentence


def test_a_crossing_is_told_from_the_side_of_whichever_is_ahead_at_first():
    found = solve(THREE, Fabric([2] * 3, 0), crosses_rates="10")
    assert found.sentence.startswith(
        "The weighted CCT of Algorithm 1 on rates [10] is at most that of Algorithm 1 on this"
    )
    assert found.holds_at <= 10 < found.fails_at


def test_the_first_miss_is_found_although_the_target_is_met_again_after_it():
    found = first_miss(
        lambda delta: 1.05 if 3 < delta < 3.3 else delta / 10 + 0.5, coarse_values("delta", ONE_CORE), is_whole=False
    )
    assert (found.holds_at <= 3 < found.fails_at <= 1.02 * found.holds_at, 3.3 <= found.met_again_at < 3.4) == (
        True,
        True,
    )


@pytest.mark.parametrize(("usual", "between", "status"), [(0.9, 1.1, "found"), (1.1, 0.9, "only between")])
def test_a_crossing_between_two_doublings_is_found(usual, between, status):
    found = first_miss(
        lambda delta: between if 9 < delta < 11 else usual, coarse_values("delta", ONE_CORE), is_whole=False
    )
    assert found.status == status
    assert found.holds_at <= 9 < found.fails_at < 9.18 if status == "found" else 9 < found.met_again_at < 11


def test_a_target_that_is_nowhere_close_takes_no_short_steps():
    tried, coarse = set(), coarse_values("delta", ONE_CORE)
    assert first_miss(lambda delta: tried.add(delta) or 0.1, coarse, is_whole=False).status == "always"
    assert tried == set(coarse)


def test_two_algorithms_cross_where_an_even_scan_first_sees_it():
    workload, fabric = read_sample("first-look"), Fabric([10, 20, 30], 8)
    first = next(
        delta
        for delta in np.arange(0.05, 12, 0.05)
        if np.less(
            *(schedule(workload, replace(fabric, delta=delta), name).weighted_cct + lead for name, lead in RIVALS)
        )
    )
    found = solve(workload, fabric, crosses="rho-assign")
    assert (found.fails_at, "changed places" in found.sentence) == (pytest.approx(first, rel=0.02), True)


@pytest.mark.parametrize(
    ("other_way", "misses", "words"),
    [
        (
            "B leads",
            [(1, 3), (10, 30)],
            r"change places 4 times among the values tried. From δ = 3[0-3]\S* ms on, their order is as at first",
        ),
        (
            "B leads",
            [(1, 3), (10, 1e6)],
            r"3 times among the values tried. From δ = 1[01]\S* ms on, their order is reversed",
        ),
        (
            "",
            [(0.001, 0.003), (10, 1e6)],
            r"The target is met again at δ = 3\S* µs, and for the last time at δ = (8\.9|9)\S* ms",
        ),
        ("", [(0.001, 0.003), (1, 3), (10, 1e6)], "back and forth across the target, which is met again at δ = 3"),
        ("", [(1, 3)], r"met again at δ = 3\S* ms, and at every value tried from δ = 3\S* ms on"),
    ],
)
def test_what_follows_the_first_miss_is_said_and_drawn(other_way, misses, words):
    def sides(_measure, task):
        return 1, 0.9 if any(low < task.fabric.delta < high for low, high in misses) else 1.1

    goal = Goal("A leads", ("a", "b"), sides, other_way=other_way)
    found = solution(Runner(Setting()), Task.of(Setting(fabric=ONE_CORE)), goal, "makespan", "delta", [0])
    assert re.search(words, found.sentence), found.sentence
    assert found.curve.lines.value.max() > misses[-1][0]


def test_a_target_that_moves_with_the_capacity_says_so():
    said = [solve(THREE, ONE_CORE, each, times_packets=2).sentence for each in ("rate", "delta")]
    assert ["more capacity can make this target harder" in each for each in said] == [True, False]


def test_each_seeds_bracket_holds_when_scheduled_directly():
    found = solve("hotspot", ONE_CORE, "delta", "p99_cct", at_most=900, seeds=3, recipe=HOTSPOT)
    for seed, bracket in found.by_seed.items():
        held, failed = (
            np.percentile(schedule(generate("hotspot", 6, 12, seed), Fabric([10], delta)).cct, 99)
            for delta in bracket[1:3]
        )
        assert held <= 900 < failed
    assert found.low < found.high
    assert [found.low, found.high] == sorted(each.holds_at for each in found.by_seed.values())[::2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "exactly one"),
        ({"crosses": "paper"}, "another algorithm"),
        ({"parameter": "cores", "crosses_rates": "5"}, "only as δ"),
        ({"metric": "utilisation", "at_least": 60}, "% sign"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(arguments, words):
    with pytest.raises(SettingError, match=words):
        solve(THREE, ONE_CORE, **arguments)


def test_the_commands():
    def run(line):
        return CliRunner().invoke(main, [*line.split(), "shared-port", "--rates=80Gbps", "--delta=8000us"])

    found = json.loads(run("solve --for delta --metric p99_cct --at-most 45 --format json").stdout)
    assert found["holds_at"] <= 5 < found["fails_at"] <= 5.1
    assert "δ doubled +44%" in " ".join(run("sensitivity").stdout.split())  # 78 over 54
    assert (run("solve").exit_code, "--at-most" in run("solve").stderr) == (2, True)


@pytest.mark.slow
def test_the_figures_for_print_have_the_numbers_and_a_place_for_0():
    answer = sensitivity(THREE, ONE_CORE)
    assert "+44%" in [each.get_text() for each in effect_bars(answer.effects, "weighted_cct").axes[0].texts]
    [axes] = curve_lines(answer.curve).axes
    x, y = axes.lines[0].get_data()
    assert (axes.get_xscale(), axes.get_xticklabels()[0].get_text(), 0 < x[0] < x[1], y[0]) == ("log", "0", True, 30)


@pytest.mark.parametrize("ask", [sensitivity, partial(solve, times_packets=2)])
def test_progress_rises_within_one_seed_and_never_falls(ask):
    shares = []
    ask("hotspot", Fabric([10, 20], 8), seeds=1, recipe=Recipe(4, 6), progress=shares.append)
    assert shares == sorted(shares)
    assert (shares[0], len(set(shares)) > 30, 0.4 < shares[-1] <= 1) == (0, True, True)


@pytest.mark.parametrize("ask", [sensitivity, partial(solve, times_packets=2)])
def test_an_answer_states_its_weights_which_are_1_unless_the_recipe_is_that_of_the_commands(ask):
    drawn = replace(generator_recipe("hotspot"), ports=4, coflows=6)
    captions = [ask("hotspot", ONE_CORE, seeds=1, recipe=each).caption for each in (Recipe(4, 6), drawn)]
    assert ["weights all 1" in captions[0], "weights uniform from 1 to 10" in captions[1]] == [True, True]


def test_a_target_that_is_met_only_between_two_values_gives_the_range_and_marks_its_largest():
    recipe, fabric = Recipe(8, 20, seed=2, weights="uniform"), Fabric([10, 25], 8)
    found = solve("hotspot", fabric, times_packets=2, seeds=1, recipe=recipe)
    workload = generate("hotspot", 8, 20, 2)
    target = 2 * packet_reference(workload, fabric).weighted_cct

    def holds(delta):
        return schedule(workload, replace(fabric, delta=delta)).weighted_cct <= target

    low, high = found.smallest_holds_at, found.largest_holds_at
    assert (found.status, found.curve.mark, low < 0.02, 0.74 < high < 0.85) == ("only between", high, True, True)
    assert [holds(delta) for delta in (0, low, high, 1.02 * high, 8)] == [False, True, True, False, False]
    assert re.search(rf"only from δ = {1000 * low:.4g} µs up to δ = {high:.4g} ms\. ", found.sentence)
    assert found.curve.lines.value.min() < low


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        (18, "rates of 10, 20, 20 MB/ms."),
        (26, "rates of 10, 20 MB/ms."),
        (1, "are 10, 20, 20, … MB/ms, as many as there are cores."),
    ],
)
def test_an_answer_about_cores_says_which_rates_it_assumed(limit, words):
    workload = make_workload([(name, 0, 0, 100) for name in "abc"])  # 18 ms each on the first core, and 13 on others
    assert solve(workload, Fabric([10, 20], 8), "cores", "makespan", at_most=limit).sentence.endswith(words)


def test_a_bar_that_dwarfs_the_savings_is_named():
    rows = [("rates", "Rates halved", 3.87), ("rates", "Rates doubled", 0.6)]
    rows += [("delta", "δ halved", 0.9), ("delta", "δ doubled", 1.2)]
    assert sentence_on(rows, ONE_CORE).endswith("The greatest effect, +287%, is that of “Rates halved”.")


@pytest.mark.slow
def test_the_headline_agrees_with_its_bars_on_many_workloads():
    random, appended = np.random.default_rng(0), 0
    for seed in range(120):
        name = random.choice(["hotspot", "uniform", "shuffle", "incast", "permutation"])
        fabric = Fabric(random.choice([5, 10, 50], random.integers(1, 4)), random.choice([0, 0.1, 2, 8, 40]))
        algorithm, recipe = random.choice(["paper", "rho-assign", "reserve"]), Recipe(4, 4, seed=seed)
        found = sensitivity(
            str(name), fabric, str(algorithm), seeds=1, against="cores", recipe=recipe, use_arrivals=seed % 3 == 0
        )
        bars, said = ratios(found), found.sentence
        longest = max(abs(math.log(each)) for each in bars.values())
        # The ratios that the words state, with "about half" and "almost nothing" as numbers.
        stated = [
            1 + float(each.replace("−", "-").replace(",", "")) / 100 for each in re.findall(r"[+−][\d,.]*\d", said)
        ]
        for change, clause in (("δ halved", "[Hh]alving δ"), ("Rates doubled", "twice as fast")):
            if words := re.search(rf"{clause} (save|even cost)s? (?:about )?(half|almost nothing|\d+)", said):
                size = (
                    {"half": 0.5, "almost nothing": 0}.get(words[2]) if not words[2].isdigit() else int(words[2]) / 100
                )
                stated.append(1 - size if words[1] == "save" else 1 + size)
                assert stated[-1] == pytest.approx(bars[change], abs=0.041), said
        assert all(any(abs(each - bar) < 0.041 for bar in bars.values()) for each in stated), said
        assert longest < 0.031 or max(abs(math.log(each)) for each in stated) > 0.4 * longest, (said, bars)
        if "greatest effect" not in said and "matters most" not in said:  # no cost beyond what the savings suggest
            assert max(bars.values()) - 1 <= 2.5 * (1 - min(bars.values())) + 0.031, (said, bars)
        appended += "greatest effect" in said
    assert 0 < appended < 60


def test_a_time_in_place_of_a_factor_is_pointed_to_the_right_target():
    with pytest.raises(SettingError, match=r"is a time, not a factor.*at most"):
        solve(THREE, ONE_CORE, times_packets="20,000 ms")


def test_the_fewest_cores_are_one_where_only_more_of_them_miss_a_moving_target():
    workload = make_workload([("a", 0, 0, 100)])  # 12 ms on any number of cores; packets take 10 / K
    found = solve(workload, Fabric([10], 2), "cores", times_packets=3)
    assert (found.holds_at, found.fails_at, found.curve.mark) == (2, 3, 1)
    assert found.sentence.startswith("One core is enough. ")
