"""Plug-ins on the command line."""

import csv
import json
import re
import sys

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
from ocsviz.scheduling import ALGORITHMS
from tests.plugins.schedulers import (
    AS_LISTED,
    B_FIRST,
    FORGETS_EGRESS,
    IN_TURN,
    READS_DATA,
    REVERSED,
    SHORTEST_FIRST,
    WORKLOAD,
)

pytestmark = pytest.mark.slow

CASE = "case.csv --rates 10 --delta 2"


@pytest.fixture
def ocsviz(write):
    write("case.csv", WORKLOAD.to_frame().to_csv(index=False))
    return lambda line: CliRunner().invoke(main, line.split())


def costs_in(result):
    return {row["algorithm"]: float(row["weighted_cct"]) for row in csv.DictReader(result.stdout.splitlines())}


def test_what_a_plugin_and_its_programs_print_stays_out_of_the_result(ocsviz, write, capfd):
    write("mine.py", IN_TURN + "import os; print('loading'); os.system('echo from a child')")
    result = ocsviz(f"compare {CASE} --algorithms paper,mine.py:mine --format csv")
    assert costs_in(result) == {"paper": B_FIRST, "mine": AS_LISTED}
    assert capfd.readouterr() == ("", "loading\nfrom a child\n")


def test_two_versions_each_get_their_own_helper(ocsviz, write, tmp_path):
    for folder, helper in (("v1", IN_TURN), ("v2", REVERSED), (".", "raise ImportError")):
        write(f"{folder}/helper.py", helper)
        write(f"{folder}/mine.py", "from helper import mine")
    sys.path.insert(0, str(tmp_path))  # as under python -m ocsviz
    line = f"compare {CASE} --no-bound --algorithms v1/mine.py:mine,v2/mine.py:mine"
    assert costs_in(ocsviz(f"{line} --format csv")) == {"mine": AS_LISTED, "mine.mine": B_FIRST}
    assert re.search(rf"(?s)\(in v1\) +{AS_LISTED}.*\(in v2\) +{B_FIRST}", ocsviz(line).stdout)


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [("mine", 1, "egress-overlap"), ("broken", 2, "return 1 / 0"), ("crashing", 2, "crashed: its process was ended")],
)
def test_a_failing_plugin_gets_no_score_and_the_others_do(ocsviz, write, name, status, words):
    others = "def broken(workload, fabric): return 1 / 0\ndef crashing(workload, fabric): os.kill(os.getpid(), 9)"
    write("mine.py", f"import os\n{FORGETS_EGRESS}{others}")
    alone = ocsviz(f"schedule {CASE} --algorithm mine.py:{name}")
    assert (alone.exit_code, alone.stdout, words in alone.stderr) == (status, "", True)
    compared = ocsviz(f"compare {CASE} --algorithms mine.py:{name},paper --format csv")
    assert (compared.exit_code, costs_in(compared), words in compared.stderr) == (status, {"paper": B_FIRST}, True)


def test_a_resumed_sweep_repeats_one_saved_run_before_it_trusts_the_rest(ocsviz, write, tmp_path):
    write("mine.py", READS_DATA)
    write("step.txt", "1")
    line = f"sweep {CASE} --vary delta=2,3,4 --algorithms mine.py:mine --seeds 1 --workers 1 -o runs.csv"
    assert ocsviz(line).exit_code == 0
    saved = (tmp_path / "runs.csv").read_text()
    (tmp_path / "calls.txt").unlink()
    assert (ocsviz(line).exit_code, (tmp_path / "calls.txt").read_text()) == (0, "x")
    write("step.txt", "-1")
    refused = ocsviz(line)
    assert (refused.exit_code, "did not give the saved result" in refused.stderr) == (2, True)
    assert (ocsviz(f"{line} --trust-saved").exit_code, (tmp_path / "runs.csv").read_text()) == (0, saved)
    ocsviz(f"{line} --overwrite")
    assert float(next(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))["weighted_cct"]) == B_FIRST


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


def test_the_bug_finders_scenario_fails_until_the_bug_is_fixed(ocsviz, write):
    write("mine.py", FORGETS_EGRESS)
    found = ocsviz("find-bug mine.py:mine -o bug.json")
    assert (found.exit_code, "still fails with 2 flows" in found.stdout) == (1, True)
    for again in ("schedule bug.json", "schedule bug.json --algorithm mine.py:mine"):
        assert (ocsviz(again).exit_code, "egress-overlap" in ocsviz(again).stderr) == (1, True)
    write("mine.py", SHORTEST_FIRST + "mine = shortest_first")
    assert ocsviz("schedule bug.json --algorithm mine.py:mine").exit_code == 0
    assert ocsviz("find-bug mine.py:mine --trials 3").stdout.endswith("feasible schedule on 3 random workloads.\n")
