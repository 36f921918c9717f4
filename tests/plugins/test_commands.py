"""Plug-ins on the command line."""

import csv
import json

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
from ocsviz.scheduling import ALGORITHMS
from tests.plugins.schedulers import AS_LISTED, B_FIRST, FORGETS_EGRESS, IN_TURN, SHORTEST_FIRST, WORKLOAD

CASE = "case.csv --rates 10 --delta 2"


@pytest.fixture
def ocsviz(write):
    write("case.csv", WORKLOAD.to_frame().to_csv(index=False))
    return lambda line: CliRunner().invoke(main, line.split())


def test_a_plugin_is_compared_and_its_prints_stay_out_of_the_result(ocsviz, write):
    write("mine.py", IN_TURN + "print('loading')")
    result = ocsviz(f"compare {CASE} --algorithms paper,mine.py:mine --format csv")
    costs = {row["algorithm"]: float(row["weighted_cct"]) for row in csv.DictReader(result.stdout.splitlines())}
    assert costs == {"paper": B_FIRST, "mine": AS_LISTED}
    assert "loading" in result.stderr


@pytest.mark.parametrize("command", ["compare --algorithms paper,", "schedule --algorithm "])
def test_a_failing_plugin_gets_no_score(ocsviz, write, command):
    write("mine.py", FORGETS_EGRESS + "\ndef broken(workload, fabric):\n    return 1 / 0")
    faulty, broken = (ocsviz(f"{command}mine.py:{name} {CASE}") for name in ("mine", "broken"))
    assert (faulty.exit_code, faulty.stdout, "egress-overlap" in faulty.stderr) == (1, "", True)
    assert (broken.exit_code, broken.stdout, "return 1 / 0" in broken.stderr) == (2, "", True)


def test_a_scenario_holds_the_circuits_and_opens_without_the_plugin(ocsviz, write):
    path = write("mine.py", IN_TURN)
    ocsviz(f"schedule {CASE} --algorithm mine.py:mine --format scenario -o saved.json")
    path.unlink()
    del ALGORITHMS["mine"]
    assert json.loads(ocsviz("schedule saved.json --format json").stdout)["weighted_cct"] == AS_LISTED


@pytest.mark.parametrize("name", ["trap.py:mine", "trap:mine"])
def test_a_scenario_cannot_name_code(ocsviz, write, tmp_path, name):
    write("trap.py", "open('sprung', 'w').close()\n" + IN_TURN)
    scenario = json.loads(ocsviz(f"schedule {CASE} --format scenario").stdout)
    write("sly.json", json.dumps(scenario | {"algorithm": name}))
    assert ocsviz("schedule sly.json").exit_code == 2
    assert not (tmp_path / "sprung").exists()


@pytest.mark.slow
def test_the_bug_finders_scenario_fails_until_the_bug_is_fixed(ocsviz, write):
    write("mine.py", FORGETS_EGRESS)
    found = ocsviz("find-bug mine.py:mine -o bug.json")
    assert (found.exit_code, "still fails with 2 flows" in found.stdout) == (1, True)
    for again in ("schedule bug.json", "schedule bug.json --algorithm mine.py:mine"):
        assert (ocsviz(again).exit_code, "egress-overlap" in ocsviz(again).stderr) == (1, True)
    write("mine.py", SHORTEST_FIRST + "mine = shortest_first")
    assert ocsviz("schedule bug.json --algorithm mine.py:mine").exit_code == 0
    assert ocsviz("find-bug mine.py:mine --trials 3").stdout.endswith("feasible schedule on 3 random workloads.\n")
