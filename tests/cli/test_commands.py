import io
import json
import shlex
import subprocess
import sys
import time
from dataclasses import replace
from xml.etree import ElementTree

import click
import pandas as pd
import psutil
import pytest
from click.testing import CliRunner

from ocsviz import Fabric, Recipe, __version__, generate, read_trace, schedule
from ocsviz.cli import main
from ocsviz.experiments.sweeps import sweep_command, sweep_from
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.request import of_trace
from ocsviz.traces import PAPER_RECIPE, make_workload
from ocsviz.traces.samples import BROKEN_SCHEDULE, read_sample
from tests.support import ROOT, shared

SWEEP = "sweep incast -N 4 -M 6 --vary delta=2,4,8 --algorithms paper,reserve --seeds 3 --format csv"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(line, *more, status=0, input=None):
        result = CliRunner().invoke(main, [*line.split(), *map(str, more)], input, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


def table(text):
    return pd.read_csv(io.StringIO(text))


def test_inspect_prints_what_was_understood(run):
    text = run("inspect -", input="9 5\n1 0 1 0 1 1:1500\n").stdout
    assert all(fact in text for fact in ("benchmark", "Coflows:    1", "1,500 MB", "header says 5"))


def test_generate_writes_the_librarys_workload(run):
    text = run("generate shuffle -N 5 -M 7 --seed 2").stdout
    assert read_trace(text.encode()).to_frame().equals(generate("shuffle", 5, 7, 2).to_frame())


def test_schedule_keeps_results_and_notices_apart(run):
    result = run("schedule - --rates 1,2 --delta 1 --format csv", input="job,src,dst,size\na,0,0,4\n")
    assert result.stdout == "coflow,src,dst,core,size,start,end\na,0,0,1,4.0,0.0,3.0\n"
    assert "'job' as coflow" in result.stderr


def test_a_scenario_stands_for_its_options(run):
    options = "first-look --rates 3,4 --delta 2 --algorithm rand-assign --seed 9 --use-arrivals"
    run(f"schedule {options} --format scenario -o saved.json")
    assert (
        run("schedule saved.json").stdout
        == run(f"schedule {options}").stdout
        != run("schedule saved.json --delta 3").stdout
    )


@pytest.mark.slow
def test_compare_in_every_format(run, tmp_path):
    rows = table(run("compare first-look --format csv").stdout).set_index("algorithm")
    assert (
        rows.weighted_cct["reserve"]
        == schedule(read_sample("first-look"), Fabric([10, 20, 30], 8), "reserve").weighted_cct
    )
    assert (rows.times_optimal >= 1).all()
    assert len(json.loads(run("compare first-look --format json --no-bound").stdout)) == 7
    assert "proven optimal" in run("compare shared-port --algorithms optimal").stderr
    for name, start in (("a.tex", "\\begin{table}"), ("a.html", "<!doctype html>")):
        run(f"compare first-look -o {name}")
        assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_check_exits_0_1_or_2(run, tmp_path):
    run("schedule first-look --algorithm sunflow-prt -o plan.json")
    assert run("check first-look plan.json").stdout == "Feasible. Weighted CCT 740 ms.\n"
    assert run("check first-look", BROKEN_SCHEDULE, status=1).stdout.startswith("egress-overlap: ")
    (tmp_path / "bad.csv").write_text("coflow,src,dst,core,size,start,end\na,0,0,0,1,x,2\n")
    assert "In the schedule: Line 2, column 'start'" in run("check first-look bad.csv", status=2).stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("inspect absent.csv", "Cannot open"),
        ("schedule frist-look", "first-look"),
        ("inspect", "Give either TRACE"),
        ("schedule first-look --rates 10,x", "Core 1's rate"),
        ("schedule first-look --delta -1", "0 or more"),
        ("schedule first-look --algorithm best", "no algorithm 'best'"),
        ("schedule uniform --algorithm optimal", "at most 60 flows"),
        ("schedule first-look -o nowhere/a.csv", "does not exist"),
        ("generate -N 0", "whole number from 1"),
        ("sweep first-look --vary colour=1", "Cannot vary 'colour'"),
        ("sweep first-look --vary delta", "at least one value"),
    ],
)
def test_bad_input_exits_2_with_its_cause(run, line, message):
    result = run(line, status=2)
    assert (message in result.stderr, result.stdout) == (True, "")


def test_an_ambiguous_file_names_the_flag_to_add(run):
    assert "--input-format benchmark-weighted" in run("inspect -", input="1 4 2 1 5 1 3:8\n", status=2).stderr


def test_fetching_uses_the_verified_trace(run, mirror):
    assert "by hand" in run("inspect --fetch-facebook", status=2).stderr
    mirror.content = shared("traces/FB2010-1Hr-150-0.txt").read_bytes()
    assert "706,397" in run("inspect --fetch-facebook").stdout


def test_a_sweep_gives_a_row_per_run(run):
    result = run(SWEEP)
    assert table(result.stdout).groupby(["delta", "algorithm"]).seed.nunique().tolist() == [3] * 6
    assert "18 runs" in result.stderr


def test_a_sweep_resumes_from_its_cut_off_output(run, tmp_path):
    whole, path = run(SWEEP).stdout, tmp_path / "runs.csv"
    lines = whole.splitlines(keepends=True)
    path.write_text("".join(lines[:8]) + lines[8][:20])
    assert "7 are already in" in run(SWEEP, "-o", path).stderr
    assert path.read_text() == whole

    marked = whole.replace(lines[1].split(",")[3], "123.0", 1)  # proves that saved rows are not run again
    path.write_text(marked)
    run(SWEEP, "-o", path)
    assert path.read_text() == marked


@pytest.mark.slow
def test_a_killed_sweep_leaves_no_workers_and_resumes(run, tmp_path):
    line, path = "sweep shuffle --vary delta=2,4,8 --seeds 100 --workers 2", tmp_path / "runs.csv"
    with subprocess.Popen([sys.executable, "-m", "ocsviz", *line.split(), "-o", path], cwd=ROOT) as process:
        while process.poll() is None and len(workers := psutil.Process(process.pid).children()) < 2:
            time.sleep(0.05)
        time.sleep(0.5)
        process.kill()
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in psutil.wait_procs(workers, 15)[1])
    assert 0 < len(table(path.read_text())) < 1500
    assert "are already in" in run(line, "-o", path).stderr
    assert table(path.read_text()).run.nunique() == 1500


def test_a_sweep_never_mixes_with_or_destroys_other_results(run, tmp_path):
    before = run(SWEEP, "-o", "runs.csv") and (tmp_path / "runs.csv").read_text()
    assert "--overwrite" in run(SWEEP, "--rates", "1,2", "-o", "runs.csv", status=2).stderr
    assert (tmp_path / "runs.csv").read_text() == before
    run(SWEEP, "--rates", "1,2", "-o", "runs.csv", "--overwrite")
    assert (tmp_path / "runs.csv").read_text() != before
    (tmp_path / "notes.txt").write_text("one line of mine")
    run(SWEEP, "-o", "notes.txt", status=2)


def test_a_half_finished_sweep_of_the_first_release_resumes(run, tmp_path):
    """The saved files stand for what users have, and never change."""
    saved, path = ROOT / "tests" / "experiments" / "saved", tmp_path / "runs.csv"
    path.write_bytes((saved / "half-0.1.0.csv").read_bytes())
    line = "sweep --vary K=2,4 --vary M=3,5 --algorithms paper,rand-assign --seeds 2 --use-arrivals -o runs.csv"
    said = run(line, saved / "trace.csv").stderr
    assert ["9 are already in" in said, "9 runs from an ocsviz that did not record" in said] == [True, True]
    then, now = pd.read_csv(saved / "whole-0.1.0.csv"), pd.read_csv(path)
    pd.testing.assert_frame_equal(now.iloc[:, : then.shape[1]], then, rtol=1e-12)
    assert now.version.fillna("").tolist() == [""] * 9 + [__version__] * 7


@pytest.mark.parametrize("format", ["csv", "json"])
def test_runs_of_another_version_are_not_resumed(run, tmp_path, format):
    line, path = f"{SWEEP} --format {format} -o runs", tmp_path / "runs"
    run(line)
    assert "did not record" not in run(line).stderr
    path.write_text(older := path.read_text().replace(__version__, "0.1.7"))
    assert "made by ocsviz 0.1.7" in run(line, status=2).stderr
    assert path.read_text() == older


def test_each_command_says_what_it_assumed_about_weights_and_jitter(run, tmp_path):
    (tmp_path / "t.csv").write_text("coflow,src,dst,size\na,0,0,4\nb,0,1,5\nc,1,1,6\n")
    said = run("schedule t.csv -M 2").stderr
    assert all(words in said for words in ("Weights were drawn", "Jitter was left off", "weights uniform from 1 to 10"))
    assert "Weights were left all 1" in run("sweep t.csv --vary M=2").stderr
    for line in ("schedule t.csv", "schedule t.csv -M 2 --weights uniform --no-jitter"):
        assert "Notice" not in run(line).stderr


def test_seeds_that_repeat_one_result_are_called_that(run):
    said = run("sweep first-look --vary delta=2 --algorithms paper --seeds 3 --format text").stderr
    assert ["The seeds repeat one result" in said, "95%" in said] == [True, False]
    said = run(f"{SWEEP} --format text").stderr
    assert ["repeat one result" in said, "95%" in said] == [False, True]


def test_a_summary_relative_to_a_value(run, tmp_path):
    (tmp_path / "t.csv").write_text("coflow,src,dst,size\na,0,0,8\na,0,1,8\n")
    line = "sweep t.csv --rates 1 --delta 0 --vary K_capacity=1,2 --algorithms paper --seeds 1 --format text"
    run(f"{line} --relative-to K_capacity=2 -o out.txt")
    figures, notes = (tmp_path / "out.txt").read_text(encoding="utf-8").split("\n\n")
    assert pd.read_csv(io.StringIO(figures), sep=r"\s+")["mean"].tolist() == [16 / 8, 1]
    assert all(words in notes for words in ("over that of K = 2", "one seed", "K (adding capacity)", "jitter off"))
    assert "is not one" in run(f"{line} --relative-to K_capacity=3", status=2).stderr


def test_the_command_that_sensitivity_offers_repeats_its_runs(run, tmp_path, monkeypatch):
    monkeypatch.setattr("ocsviz.traces.cutting.recipe.WHOLE_TRACE_FLOWS", 10)  # so that the command would cut it
    run("generate shuffle -N 18 -M 3 -o t.csv")
    setting = replace(of_trace("t.csv", read_trace("t.csv"), whole=True), reading="fitted", recipe=Recipe(seed=4))
    planned = sweep_from(setting, {"delta": [0.5, 3], "K_capacity": [4]}, ["rand-assign", "paper"], 2)
    run("", *shlex.split(sweep_command(setting, planned))[1:])
    again = pd.read_csv(tmp_path / "sweep.csv")
    assert again.weighted_cct.tolist() == pytest.approx(planned.run(workers=1).weighted_cct.tolist(), rel=1e-14)


@pytest.mark.slow
def test_replicate_keeps_its_default_and_sets_fitted_beside_it(run, tmp_path):
    line = "replicate incast --seeds 1 --workers 1 --runs runs.csv"
    text = run(line).stdout
    assert text.startswith("Workload: synthetic incast.")
    assert ["under the pseudocode reading." in text, "Add --reading fitted" in text] == [True, True]

    result = run(f"{line} --reading fitted")
    assert "670 runs, of which 335 are already in" in result.stderr
    assert "not the authors' word" in result.stdout
    workload = make_workload("incast", PAPER_RECIPE)

    def ratio(reading):
        rho, ours = (schedule(workload, PAPER_FABRIC, name, reading=reading) for name in ("rho-assign", "paper"))
        return f"{rho.weighted_cct / ours.weighted_cct:.2f}"

    def first_figure(text):
        return next(line for line in text.splitlines() if "rho-assign" in line).split()[5:-1]

    assert ratio("fitted") != ratio("pseudocode")
    assert first_figure(text) == ["1.64", ratio("pseudocode")]
    assert first_figure(result.stdout) == ["1.64", ratio("fitted"), ratio("pseudocode")]


@pytest.mark.parametrize(
    ("failure", "status"),
    [
        (RuntimeError("a bug"), 3),
        (MemoryError(), 3),
        (SystemExit(1), 3),
        (SystemExit("a library gave up"), 3),
        (click.FileError("x"), 2),
        (click.Abort(), 130),
        (KeyboardInterrupt(), 130),
        (BrokenPipeError(), 141),
    ],
)
def test_no_failure_exits_with_the_status_for_violations(run, monkeypatch, failure, status):
    def fail(_):
        raise failure

    monkeypatch.setattr("ocsviz.request.Setting.workload", fail)
    run("schedule first-look", status=status)


@pytest.mark.slow
def test_schedule_and_sweep_draw_figures_that_state_their_setting(run, tmp_path):
    run("schedule first-look --figure weighted --reading fitted -o a.svg")
    run("sweep first-look --vary K=2,3 --vary delta=1,2 --algorithms paper --seeds 1 --relative-to K=3 -o b.svg")
    for name, words in (("a.svg", "fitted reading"), ("b.svg", "K = 2")):
        text = " ".join(" ".join(ElementTree.parse(tmp_path / name).getroot().itertext()).split())
        assert [words in text, "jitter off" in text] == [True, True]
    assert run("schedule shared-port --format pdf").stdout_bytes.startswith(b"%PDF")
