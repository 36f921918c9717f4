"""Reading what a route gives, and holding it against the case's figures."""

import html
import io
import json
import re
from base64 import b64decode
from pathlib import Path
from statistics import mean

import pandas as pd
import pytest
from click.testing import CliRunner

from benchmarks.student import frame_header
from ocsviz.cli import main
from ocsviz.export import read_scenario
from ocsviz.scheduling import algorithm_label
from tests.options.case import ALL_ON, BASELINES, ELSEWHERE, PACKETS, SHOWN

CAPTION_WORDS = [
    *("N = 3, M = 5", "rates [25, 50] MB/ms", "δ = 2.5 ms", "circuits stay up", "with arrivals", "seed 3"),
    *("fold mapping", "jitter on", "weights uniform", "sizes × 0.5", "arrival times × 2", "fitted reading"),
]


def same(expected):
    return pytest.approx(expected, rel=1e-9)


def as_shown(expected):
    """To four significant digits."""
    return pytest.approx(expected, rel=5e-4)


def number(words, after=""):
    """The first number that follows some words."""
    return float(re.search(rf"{re.escape(after)}[ *]*(\d[\d,]*(?:\.\d+)?)", words)[1].replace(",", ""))


def table(text):
    return pd.read_csv(io.StringIO(text))


def run(*words, status=0):
    result = CliRunner().invoke(main, list(words))
    assert result.exit_code == status, result.output
    return result


def left_out_of(caption):
    return [words for words in CAPTION_WORDS if words not in caption]


def rushed_circuits():
    """The shown schedule with each start halved, so that its circuits overlap, in the order of those starts."""
    circuits = ALL_ON.plan().to_frame().sort_values("start", kind="stable")
    return circuits.assign(start=circuits.start / 2, end=circuits.end - circuits.start / 2)


def baselines_in(markup):
    bars = re.findall(r'data-choice="([\w-]+)"[^>]*title="Weighted CCT (\S+) ms', markup)
    return {name: number(cost) for name, cost in bars}


def assert_comparison(rows):
    assert dict(zip(rows.algorithm, rows.weighted_cct, strict=True)) == same(ALL_ON.costs())
    assert list(rows.lower_bound) == same([ALL_ON.bound()] * len(rows))
    assert list(rows.packet_weighted_cct) == same([ALL_ON.cost(PACKETS)] * len(rows))
    assert list(rows.times_optimal) == same(list(rows.weighted_cct / ALL_ON.bound()))
    assert list(rows.weighted_cct_vs_packets) == same(list(rows.weighted_cct / ALL_ON.cost(PACKETS)))


def assert_latex(latex):
    for name, cost in ALL_ON.costs().items():
        cells = re.search(rf"^(?:\\raggedright )?{re.escape(algorithm_label(name))} & (.*)", latex, re.MULTILINE)[1]
        shown, _, times_optimal = map(number, cells.split("&")[:3])
        assert shown == pytest.approx(cost, abs=0.5)
        assert times_optimal == pytest.approx(cost / ALL_ON.bound(), abs=0.01)
    assert number(latex, "has a weighted CCT of") == as_shown(ALL_ON.cost(PACKETS))
    assert left_out_of(re.sub(r"\{(.)\}", r"\1", latex).replace(r"$\delta$", "δ").replace(r"$\times$", "×")) == []


def assert_report(page):
    words = html.unescape(page[page.index("<h1>Coflow scheduling report") :])
    cells = dict(re.findall(r"<tr>\s*<td>(.*)</td>\s*<td>(.*)</td>", words))
    assert {name: number(cells[algorithm_label(name)]) for name in BASELINES} == as_shown(ALL_ON.costs())
    assert number(words, "beats") == pytest.approx(ALL_ON.bound(), abs=1)
    assert number(words, "has a weighted CCT of") == as_shown(ALL_ON.cost(PACKETS))
    assert left_out_of(words) == []


def assert_csv(text):
    circuits = table(text)
    assert ALL_ON.cost_as_written(circuits) == same(ALL_ON.cost())
    assert left_out_of(circuits.setting[0]) == []


def assert_json(text):
    saved = json.loads(text)
    assert [saved["weighted_cct"], ALL_ON.cost_as_written(pd.DataFrame(saved["circuits"]))] == same([ALL_ON.cost()] * 2)
    stated = [saved[name] for name in ("algorithm", "rates", "delta", "keeps_circuits", "use_arrivals", "reading")]
    assert stated == [SHOWN, [25, 50], 2.5, True, True, "fitted"]
    assert left_out_of(saved["setting"]) == []


def assert_perfetto(text):
    saved = json.loads(text)
    slices = [each for each in saved["traceEvents"] if each["ph"] == "X"]
    sent = [each for each in slices if each["cat"] == "transfer"]
    ends = pd.DataFrame({"coflow": each["args"]["coflow"], "end": (each["ts"] + each["dur"]) / 1000} for each in sent)
    assert ALL_ON.cost_as_written(ends) == pytest.approx(ALL_ON.cost(), rel=1e-6)  # it keeps whole nanoseconds
    assert sorted({each["dur"] for each in slices if each["cat"] == "set-up"}) == [2500]
    assert len(sent) > len(slices) - len(sent)  # a kept circuit has no set-up
    assert left_out_of(saved["metadata"]["setting"]) == []


def assert_scenario(text):
    (path := Path("saved.json")).write_text(text, "utf-8")
    assert read_scenario(path).schedule().weighted_cct == same(ALL_ON.cost())
    reopened = json.loads(run("schedule", "saved.json", "--format", "json").stdout)
    assert (reopened["weighted_cct"], left_out_of(reopened["setting"])) == (same(ALL_ON.cost()), [])


def assert_page(page, own_cost=lambda case: case.cost()):
    """Check an HTML file as it opens, at another δ and K, and where no script runs. Return its opening caption."""
    data = json.loads(re.search(r'id="ocsviz-data">(.*?)</script>', page)[1])
    (deltas, cores), own = data["axes"], data["shown"]
    opening = data["positions"][f"{deltas['at']},{cores['at']}"]
    moved = data["positions"][f"{deltas['values'].index('4')},{cores['values'].index('3')}"]
    for position, case in ((opening, ALL_ON), (moved, ELSEWHERE)):
        expected = case.costs() | {own: own_cost(case)}
        drawn = {name: frame_header(b64decode(frame))["weightedCct"] for name, frame in position["frames"].items()}
        assert drawn == same(expected)
        assert {name: number(words[0]) for name, words in position["figures"].items()} == as_shown(expected)
        assert {name: baselines_in(position["baselines"])[name] for name in BASELINES} == as_shown(case.costs())
    assert "K = 3, rates [25, 50, 50] MB/ms, δ = 4 ms, circuits stay up; with arrivals; seed 3" in moved["caption"]
    still = page[page.index('<div id="ocsviz">') :]
    for headline in (data["headline"], still):
        assert number(headline, 'data-metric="weighted_cct">') == as_shown(own_cost(ALL_ON))
    assert {name: baselines_in(still)[name] for name in BASELINES} == as_shown(ALL_ON.costs())
    return opening["caption"]


def assert_sweep(rows):
    """Check a sweep of `paper` and the shown algorithm, over δ = 2.5 and 6 and two seeds."""
    found = {(row.algorithm, row.delta, row.seed): row.weighted_cct for row in rows.itertuples()}
    assert found == same(
        {
            (name, delta, seed): ALL_ON.with_seed(seed).but(delta=delta).cost(name)
            for name in ("paper", SHOWN)
            for delta in (2.5, 6)
            for seed in (3, 4)
        }
    )


def over_seeds(count, figure):
    return mean(figure(ALL_ON.with_seed(3 + more)) for more in range(count))


def assert_curve(lines, seeds):
    """Check Sensitivity's curve at the setting's own δ and at another."""
    for delta in (2.5, 10):
        found = lines[lines.value == delta].set_index("algorithm")["mean"].to_dict()
        expected = {
            name: over_seeds(seeds, lambda case, name=name, delta=delta: case.but(delta=delta).cost(name))
            for name in (SHOWN, "paper", "reserve", PACKETS)
        }
        assert found == same(expected)


def assert_effects(effects, seeds):
    def effect(change):
        return over_seeds(seeds, lambda case: change(case).cost() / case.cost())

    assert effects.set_index("change")["mean"].to_dict() == same(
        {
            "δ halved": effect(lambda case: case.but(delta=1.25)),
            "δ doubled": effect(lambda case: case.but(delta=5)),
            "Rates halved": effect(lambda case: case.but(rates=(12.5, 25))),
            "Rates doubled": effect(lambda case: case.but(rates=(50, 100))),
            "Load halved": effect(lambda case: case.cut_with(arrival_scale=4)),
            "Load doubled": effect(lambda case: case.cut_with(arrival_scale=1)),
            "A core fewer": effect(lambda case: case.but(rates=(25,))),
            "A core more": effect(lambda case: case.but(rates=(25, 50, 50))),
        }
    )


def assert_limit(holds_at, fails_at, limit):
    """Check that the shown algorithm's cost passes a limit between two values of δ that are close together."""
    before, after = (ALL_ON.but(delta=delta) for delta in (holds_at, fails_at))
    assert (before.cost() <= limit(before)) != (after.cost() <= limit(after))
    assert fails_at == pytest.approx(holds_at, rel=0.025)


# Each kind of target, its value as it is typed, and the figure that it stands for.
TARGETS = [
    ("at_most", "1.25s", lambda case: 1250),
    ("times_packets", "3", lambda case: 3 * case.cost(PACKETS)),
    ("crosses", "sunflow-core", lambda case: case.cost("sunflow-core")),
    ("crosses_rates", "60", lambda case: case.but(rates=(60,)).cost()),
]
