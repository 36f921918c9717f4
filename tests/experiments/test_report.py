"""``ocsviz report``: its figures and marks, and the files that it reads, joins and refuses."""

import io
import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import stats

from ocsviz import Fabric, Recipe, generate, lower_bound, packet_reference, read_trace, schedule
from ocsviz.analysis import METRICS
from ocsviz.cli import main
from ocsviz.experiments import Report, read_report, summarise, sweep, sweep_from
from ocsviz.experiments.summary import winners
from ocsviz.experiments.sweeps import sweep_command
from ocsviz.export import to_csv
from ocsviz.plots.print.sweep_maps import sweep_maps
from ocsviz.request import Setting
from tests.support import ROOT, make_workload

SAVED = ROOT / "tests" / "experiments" / "saved"
SWEEP = "sweep incast -N 4 -M 6 --vary delta=0.5,8 --seeds 3 --workers 1"
TWO_PORTS = "coflow,src,dst,size\na,0,0,8\nb,1,1,8\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(line, *more, status=0):
        result = CliRunner().invoke(main, [*line.split(), *map(str, more)], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


def read(name):
    return Path(name).read_text(encoding="utf-8")


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def made_up(results, **options):
    """Return the report of one point, given each algorithm's result for each seed."""
    rows = [
        {"delta": 8, "seed": seed, "algorithm": name, **dict.fromkeys(METRICS, value)}
        for name, values in results.items()
        for seed, value in enumerate(values)
        if value is not None
    ]
    table = pd.DataFrame(rows).assign(error="", coflows=1, flows=1, ports=1, M=1, N=1)
    return Report(table, ["delta"], "made up", **options)


def best(report):
    return report.summary.algorithm[report.summary.best].tolist()


def test_ratios_are_paired_by_seed_and_have_students_interval(run):
    run(f"{SWEEP} --algorithms paper,reserve --packets -o runs.csv")
    instances, fabric = [generate("incast", 4, 6, seed) for seed in range(3)], Fabric([10, 20, 30], 8)
    for flags, base in (("--normalise", schedule), ("--relative-to packets", packet_reference)):
        ratios = [
            schedule(each, fabric, "reserve").weighted_cct / base(each, fabric).weighted_cct for each in instances
        ]
        summary = pd.read_csv(io.StringIO(run(f"report runs.csv {flags} --format csv").stdout))
        row = summary.set_index(["delta", "algorithm"]).loc[8, "reserve"]
        interval = stats.ttest_1samp(ratios, 1).confidence_interval()
        assert [row["mean"], row.low, row.high] == pytest.approx([sum(ratios) / 3, *interval])


@pytest.mark.parametrize(
    ("results", "winner"),
    [
        ({"a": [10, 50, 90], "b": [12, 53, 92]}, ["a"]),  # their own intervals overlap, but a always leads
        ({"a": [10, 50, 90], "b": [11, 53, 92]}, []),  # leads of 1, 3 and 2: t = 3.46, short of 4.30
        ({"a": [10, 50, 90], "b": [12, 53, 92], "c": [9, 50, 200]}, []),  # clear of the runner-up only
        ({"a": [10, 50, 90], "b": [10, 50, 90]}, []),
        ({"a": [10], "b": [20]}, []),
        ({"a": [10, 10, 10], "b": [20, 20, 20]}, []),
        ({"a": [10, 50, 90]}, []),
        ({"a": [10, 11, None], "b": [None, 50, 90]}, []),  # one seed in common
        ({"a": [10, 50, 90], "b": [12, 53, 92], "packet-reference": [1, 2, 3]}, ["a"]),
    ],
)
def test_the_best_is_marked_only_where_its_paired_lead_over_all_is_clear(results, winner):
    assert best(made_up(results)) == winner


def test_more_utilisation_is_better_and_ratios_to_a_value_rank_nothing():
    results = {"a": [10, 50, 90], "b": [12, 53, 92]}
    assert best(made_up(results, metric="utilisation")) == ["b"]
    assert best(made_up(results, yardstick=("delta", 8))) == []


def test_a_map_names_no_winner_whose_lead_is_unclear():
    def cell(results):
        return winners(made_up(results).ranking, ["delta"])[["winner", "lead"]].iloc[0].tolist()

    assert cell({"a": [10, 50, 90], "b": [11, 53, 92]}) == ["", "unclear"]
    assert cell({"a": [10, 50, 90], "b": [20, 60, 100]}) == ["a", "by 16.7%"]
    assert cell({"a": [10, 50, 90, 1], "b": [20, 60, 100, None]}) == ["a", "by 16.7%"]  # the last seed has no pair


def test_the_bound_holds_for_every_algorithm_that_it_divides(run):
    write("t.csv", "coflow,src,dst,size\na,0,0,100\n")
    line = "sweep t.csv --rates 1,1 --vary delta=2 --seeds 1 --workers 1"
    run(f"{line} --algorithms reserve --bound -o base.csv")
    run(f"{line} --algorithms reserve-split -o split.csv")
    alone, both = read_report("base.csv"), read_report("base.csv", "split.csv")
    split_bound = lower_bound(read_trace("t.csv"), Fabric([1, 1], 2), allow_splits=True)
    assert split_bound <= 2 + 100 / 2
    assert replace(alone, yardstick="lower-bound").summary["mean"].tolist() == pytest.approx([1, 1])
    means = summarise(both.table, ["delta"], "weighted_cct", "lower-bound").set_index("algorithm")["mean"]
    assert means.to_dict() == pytest.approx(
        {"reserve": 102 / split_bound, "reserve-split": 52 / split_bound, "lower-bound": 1}
    )
    assert ["on one core" in alone.bound_note, "spread flows" in both.bound_note] == [True, True]
    assert "says nothing of makespan" in run("report base.csv --relative-to bound --metric makespan", status=2).stderr


def test_references_are_added_to_a_file_and_change_none_of_its_rows(run):
    run(f"{SWEEP} --algorithms paper -o runs.csv")
    before = read("runs.csv").splitlines()
    assert "Repeat the sweep with --bound" in run("report runs.csv --relative-to bound", status=2).stderr
    assert "24 runs, of which 6 are" in run(f"{SWEEP} --algorithms paper --bound --packets -o runs.csv").stderr
    whole = read("runs.csv")
    assert set(before) < set(whole.splitlines())
    assert "24 runs, of which 24 are" in run(f"{SWEEP} --algorithms paper --bound --packets -o runs.csv").stderr
    assert read("runs.csv") == whole
    assert "packet-reference" not in run("report runs.csv --relative-to bound").stdout


def test_python_asks_for_references_as_compare_does():
    setting = Setting("generator", "incast", Recipe(4, 3))
    planned = sweep_from(setting, {"delta": [1]}, ["paper"], 1, bound=True, packets=True)
    assert "--packets --bound --algorithms paper " in sweep_command(setting, planned)
    trace = make_workload([("a", 0, 0, 12)])
    runs = sweep(trace, Fabric([1, 2], 1), {"delta": [1]}, ["paper"], 1, packets=True).run(workers=1)
    assert runs.weighted_cct.tolist() == [1 + 12 / 2, 12 / 3]


def test_latex_has_the_means_half_widths_and_the_best_in_bold():
    text = made_up({"a_%": [10, 50, 90], "b": [12, 53, 92]}).file_text("latex")
    assert r"a\_\% & \textbf{50.0\,$\pm$\,99.4} \\" in text  # 4.303 × 40 / √3
    assert r"b & 52.3\,$\pm$\,99.4 \\" in text
    assert re.findall(r"\\(\w+)rule", text) == ["top", "mid", "bottom"]
    assert text.isascii()
    assert r"a & 0.00200\,$\pm$\,0.00248" in made_up({"a": [0.001, 0.002, 0.003]}, metric="setup_share").file_text(
        "latex"
    )
    assert r"($\mu$s)" in (tiny := made_up({"a": [0.002]}).file_text("latex"))
    assert r"a & 2.00 \\" in tiny


def test_a_sweep_writes_what_the_report_of_its_runs_does(run):
    run(f"{SWEEP} --algorithms paper,reserve -o runs.csv")
    direct = run(f"{SWEEP} --algorithms paper,reserve --format text --normalise").stdout
    assert direct == run("report runs.csv --normalise").stdout
    run(f"{SWEEP} --algorithms paper,reserve -o direct.tex")
    run("report runs.csv -o table.tex")
    assert read("direct.tex").partition(r"\toprule")[2] == read("table.tex").partition(r"\toprule")[2] != ""


@pytest.mark.slow
def test_a_second_parameter_is_a_panel_each_or_a_map(run):
    write("t.csv", "coflow,src,dst,size\na,0,0,60\n")
    run("sweep t.csv --rates 1 --vary delta=1,2 --vary total_rate=3,6 --algorithms paper --seeds 1 -o runs.csv")
    run("report runs.csv -o panels.svg")
    words = set(ElementTree.parse("panels.svg").getroot().itertext())
    assert {"total rate = 3 MB/ms", "total rate = 6 MB/ms"} <= words
    assert r"\emph{total rate = 6 MB/ms} & $\delta$ = 1 ms" in run("report runs.csv --format latex").stdout
    assert run("report runs.csv --figure map --format pdf").stdout_bytes.startswith(b"%PDF")
    report = read_report("runs.csv")
    [axes] = sweep_maps(report, report.summary).axes
    cells = {text.get_position(): text.get_text() for text in axes.texts}
    assert cells == {(0, 0): "21", (1, 0): "22", (0, 1): "11", (1, 1): "12"}


def test_a_trace_is_known_by_its_flows_and_not_by_its_name(run):
    for name, text in (("a", TWO_PORTS), ("copy", TWO_PORTS), ("other", TWO_PORTS.replace("8", "9"))):
        write(f"{name}.csv", text)
        run(
            f"sweep {name}.csv --vary delta=1 --seeds 1 -o {name}.runs --algorithms",
            "paper" if name == "a" else "reserve",
        )
    digest = f"w{read_trace('a.csv').fingerprint[:12]}"
    assert pd.read_csv("a.runs").loc[0, ["workload", "workload_digest"]].tolist() == ["a.csv", digest]
    assert f"a.csv (digest {digest})" in run("report a.runs copy.runs --format latex").stdout
    said = run("report a.runs other.runs", status=2).stderr
    assert f"the workload is a.csv (digest {digest}) in a.runs, line 2, but other.csv (digest w" in said


def test_the_caption_states_the_setting_that_the_file_records(run):
    flags = "--rates 5,7 --size-scale 2 --keep-circuits --use-arrivals --reading fitted --weights normal --seed 4"
    run(f"{SWEEP} {flags} --algorithms paper -o runs.csv")
    assert read_report("runs.csv").caption == (
        "incast (synthetic), varying δ (ms). Fixed: N = 4, M = 6, rates [5, 7] MB/ms, circuits stay up, with arrivals; "
        "seeds 4 to 6, no port mapping, jitter off, weights normal with spread 0.3, sizes × 2, fitted reading"
    )


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (f"{SWEEP} --rates 1,2", "core_rates is 10 20 30 in a.csv, line 2, but 1 2 in b.csv, line 2"),
        (f"{SWEEP} --reading fitted", "reading is pseudocode in a.csv, line 2, but fitted in b.csv"),
        (f"{SWEEP} --seed 7", "with seeds 0 to 2, but b.csv has reserve at δ = 0.5 ms, 8 ms with seeds 7 to 9"),
        (SWEEP.replace("delta=0.5,8", "K=2"), "a.csv varies delta, but b.csv varies K"),
        (SWEEP.replace("incast", "hotspot"), "is incast (synthetic) in a.csv, line 2, but hotspot (synthetic) in"),
    ],
)
def test_files_that_measured_different_things_are_refused_with_the_difference(run, other, words):
    run(f"{SWEEP} --algorithms paper -o a.csv")
    run(f"{other} --algorithms reserve -o b.csv")
    assert words in run("report a.csv b.csv", status=2).stderr


def test_joined_files_are_one_sweep_and_a_repeated_run_counts_once(run):
    run(f"{SWEEP} --algorithms paper,reserve -o whole.csv")
    run(f"{SWEEP} --algorithms paper -o a.csv")
    run(f"{SWEEP} --algorithms reserve -o b.json")
    run(f"{SWEEP} --algorithms reserve --seeds 2 -o few.csv")
    joined = run("report a.csv b.json a.csv")
    assert (joined.stdout, "Left out 6 repeated runs" in joined.stderr) == (run("report whole.csv").stdout, True)
    assert "reserve was run on 4 of the 6 instances, and lacks some with seed 2" in run("report a.csv few.csv").stderr
    assert run("report whole.csv --algorithms paper").stdout == run("report a.csv").stdout
    write("edited.csv", to_csv(pd.read_csv("a.csv").assign(makespan=1.0)))
    assert "same point and seed, but differ in makespan" in run("report a.csv edited.csv", status=2).stderr
    assert "would replace the runs" in run("report a.csv -o a.csv", status=2).stderr


def test_failed_runs_are_left_out_and_named(run):
    runs = pd.read_csv(SAVED / "delta-0.2.0.csv", keep_default_na=False)
    runs.loc[1, "error"] = "It ran out of memory"
    write("runs.csv", to_csv(runs))
    report = read_report("runs.csv")
    assert report.summary.seeds.tolist() == [2, 1, 2, 2]
    assert "1 run failed, with no score for rand-assign: It ran out of memory." in report.file_text("latex")
    write("runs.csv", to_csv(runs.assign(error="No")))
    assert "runs.csv, line 2 failed with: No" in run("report runs.csv", status=2).stderr


def test_a_file_that_excel_saved_again_gives_the_same_summary(run):
    runs = pd.read_csv(SAVED / "delta-0.2.0.csv")
    text = runs.to_csv(sep=";", decimal=",", float_format="%.9g", index=False, lineterminator="\r\n")
    Path("excel.csv").write_bytes(f"My runs;;\r\n{text.replace('False', 'FALSCH')};;\r\n".encode("utf-8-sig"))
    assert run("report excel.csv").stdout == run("report", SAVED / "delta-0.2.0.csv").stdout
    assert "Left out 8 repeated" in run("report excel.csv", SAVED / "delta-0.2.0.csv").stderr


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda _: "", "runs.csv is empty"),
        (lambda _: TWO_PORTS, "runs.csv is not a file of runs"),
        (lambda _: "PK\0\0", "runs.csv is not text"),
        (lambda _: '[{"delta": 1', "runs.csv, line 1 is cut off"),
        (lambda text: text.partition("\n")[0], "has a header, and no runs"),
        (lambda text: text[:-60], "runs.csv, line 9 has"),
        (lambda text: text.replace("makespan", "span"), "it has no column makespan"),
        (lambda text: text.replace("\n8,1,", "\n8 ms,1,"), "runs.csv, line 8: delta is '8 ms'"),
        (lambda text: text.replace("\n8,1,", "\n8,,"), "runs.csv, line 8 has no seed"),
    ],
)
def test_a_damaged_file_is_refused_with_the_place_and_the_cause(run, damage, words):
    write("runs.csv", damage(read(SAVED / "delta-0.2.0.csv")))
    write("table.tex", "mine")
    assert words in run("report runs.csv -o table.tex", status=2).stderr
    assert read("table.tex") == "mine"


@pytest.mark.parametrize("name", ["delta-0.1.0.json", "delta-0.2.0.csv", "delta-0.2.0.json"])
def test_files_of_released_versions_open_and_resume(run, name, monkeypatch):
    """The saved files stand for what users have, and never change."""
    monkeypatch.setattr("ocsviz.cli.running.__version__", "0.2.0")
    Path(name).write_bytes((SAVED / name).read_bytes())
    cost = schedule(read_trace(SAVED / "trace.csv"), Fabric([10, 20, 30], 2)).weighted_cct
    first = json.loads(run(f"report {name} --format json").stdout)[0]
    assert (first["mean"], "does not name" in first["setting"]) == (pytest.approx(cost), True)
    line = f"sweep --vary delta=2,8 --algorithms paper,rand-assign --seeds 3 --workers 1 -o {name}"
    assert "12 runs, of which 8 are already in" in run(line, SAVED / "trace.csv").stderr
    assert read_report(name).caption.startswith("trace.csv (digest w")


def test_a_csv_of_the_first_release_opens():
    runs = pd.read_csv(SAVED / "whole-0.1.0.csv")
    means = runs.groupby(["K", "M", "algorithm"]).weighted_cct.mean()
    assert read_report(SAVED / "whole-0.1.0.csv").summary["mean"].tolist() == pytest.approx(means.tolist())


def test_a_sweep_of_more_ports_than_a_trace_has_says_so(run):
    write("t.csv", TWO_PORTS)
    words = "2 runs had fewer ports than asked for: at most 2, where N = 8, 32."
    assert words in run("sweep t.csv --vary N=2,8,32 --algorithms paper --seeds 1 -o runs.csv").stderr
    assert words in run("report runs.csv --format latex").stdout
    assert "fewer ports" not in run("sweep incast -M 2 --vary N=2,32 --algorithms paper --seeds 1").stderr
