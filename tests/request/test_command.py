"""The command and the Python lines that Export offers give the very schedule that the setting does."""

import json
import random
import shlex
from dataclasses import fields, replace
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from ocsviz import Fabric, Recipe, Workload, generate, read_schedule, read_trace
from ocsviz.cli import main
from ocsviz.export import read_scenario, scenario_json, workload_csv
from ocsviz.request import Setting, command_line, from_query, of_trace, python_lines
from ocsviz.traces import MAPPINGS, WEIGHTS

UNWEIGHTED = Workload.from_frame(generate("shuffle", 9, 14).to_frame().drop(columns="weight"))
ALGORITHMS = ["paper", "rho-assign", "rand-assign", "rand-sunflow", "reserve", "fifo+per-flow+greedy"]
AWKWARD_NAME = '-my "trace" $HOME\'s λ.csv'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def random_source(rng):
    kind = rng.choice(["sample", "generator", "file", "scenario", "edited"])
    if kind == "sample":
        return Setting("sample", "first-look")
    if kind == "generator":
        return Setting("generator", rng.choice(["hotspot", "incast", "facebook-like"]))
    if kind == "file":
        Path(AWKWARD_NAME).write_text(workload_csv(UNWEIGHTED), encoding="utf-8")
        return of_trace(AWKWARD_NAME, read_trace(AWKWARD_NAME))
    edited = of_trace("edited", UNWEIGHTED)
    if kind == "edited":
        return edited
    saved = replace(edited, fabric=Fabric([7], 3, True), use_arrivals=True, reading="fitted", recipe=Recipe(seed=5))
    Path("saved.json").write_text(scenario_json(saved.scenario(saved.schedule())), encoding="utf-8")
    return Setting.of_scenario("saved.json", read_scenario("saved.json"))


def random_setting(rng):
    recipe = {
        "ports": rng.choice([None, 6, 8]),
        "coflows": rng.choice([None, 3, 10]),
        "seed": rng.choice([0, 3, 2**32 - 1]),
        "mapping": rng.choice(list(MAPPINGS)),
        "jitter": rng.random() < 0.5,
        "weights": rng.choice(list(WEIGHTS)),
        "weight_spread": rng.choice([0.3, rng.random()]),
        "size_scale": rng.choice([1, 1 / 3, 1e-5]),
        "arrival_scale": rng.choice([1, 0.1]),
    }
    assert set(recipe) == {each.name for each in fields(Recipe)}
    rates = [rng.choice([10, 100 / 7]) for _ in range(rng.randint(1, 3))]
    return replace(
        random_source(rng),
        recipe=Recipe(**recipe),
        fabric=Fabric(rates, rng.choice([0, 8, 0.1 + 0.2]), rng.random() < 0.5),
        algorithm=rng.choice(ALGORITHMS),
        use_arrivals=rng.random() < 0.5,
        reading=rng.choice(["pseudocode", "fitted"]),
    )


def assert_both_repeat(setting, plan):
    if "scenario.json" in command_line(setting):
        Path("scenario.json").write_text(scenario_json(setting.scenario(plan)), encoding="utf-8")
    program, *arguments = shlex.split(command_line(setting), comments=True)
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert (program, result.exit_code) == ("ocsviz", 0), result.output
    pd.testing.assert_frame_equal(read_schedule("schedule.csv"), plan.to_frame(), check_exact=True)
    assert "were drawn" not in result.stderr  # nothing is left to a default
    said = float(result.stderr.split("weighted CCT ")[1].split()[0].replace(",", ""))
    assert said == pytest.approx(plan.weighted_cct, rel=1e-6)
    names = {}
    exec(python_lines(setting), names)
    assert names["plan"].fingerprint == plan.fingerprint


@pytest.mark.parametrize("seed", range(40))
def test_the_command_and_the_python_lines_give_the_settings_schedule(seed):
    setting = random_setting(random.Random(seed))
    assert_both_repeat(setting, setting.schedule())


def test_a_link_and_a_command_keep_their_own_defaults_and_each_says_which():
    setting, _ = from_query({"generator": "hotspot", "ports": "8", "coflows": "20"})
    plan = setting.schedule()
    assert round(plan.weighted_cct) == 4073
    assert setting.caption(plan.workload).endswith(
        "; seed 0, no port mapping, jitter off, weights all 1, pseudocode reading"
    )
    assert_both_repeat(setting, plan)
    result = CliRunner().invoke(main, ["schedule", "hotspot", "-N", "8", "-M", "20", "--format", "json"])
    written = json.loads(result.stdout)
    assert round(written["weighted_cct"]) == 19896
    assert "weights uniform from 1 to 10" in written["setting"]
    assert "Weights were drawn from 1 to 10" in result.stderr


def test_the_way_a_file_was_read_is_repeated():
    Path("t.csv").write_text('coflow,src,dst,size\na,0,0,"1,234"\n')
    options = {"decimal": "comma", "format": "table", "encoding": None}
    setting = replace(of_trace("t.csv", read_trace("t.csv", **options)), read_options=options, fabric=Fabric([1], 0))
    assert setting.schedule().weighted_cct == 1.234
    assert_both_repeat(setting, setting.schedule())


def test_a_scenarios_saved_circuits_stand_until_the_setting_changes():
    made = Setting(algorithm="refine")
    plan = made.schedule(effort=0)
    late = replace(plan, start=plan.start + 5, end=plan.end + 5)  # no run of refine gives this
    Path("saved.json").write_text(scenario_json(made.scenario(late)), encoding="utf-8")
    setting = Setting.of_scenario("saved.json", read_scenario("saved.json"))
    assert_both_repeat(setting, late)
    assert replace(setting, algorithm="paper").saved_plan("refine").fingerprint == late.fingerprint
    for change in ({"fabric": Fabric([1], 1)}, {"recipe": Recipe(seed=1)}, {"use_arrivals": True}):
        assert replace(setting, **change).saved_plan() is None
    assert setting.saved_plan("optimal") is None
