"""``ocsviz compare``."""

import json

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
from tests.support import shared


@pytest.fixture
def compare(tmp_path):
    """Compare on two coflows that need one pair of ports for 12 ms each, and arrive 100 ms apart."""
    trace = tmp_path / "two.csv"
    trace.write_text("coflow,src,dst,size,arrival\na,0,0,100,0\nb,0,0,100,100\n")
    return lambda *options: CliRunner().invoke(main, ["compare", str(trace), "--rates=10", "--delta=2", *options])


@pytest.mark.parametrize(
    ("options", "cost"), [([], 12 + 24), (["--use-arrivals"], 12 + 12), (["--keep-circuits"], 12 + 22)]
)
def test_the_bound_is_for_the_same_setting_as_the_schedules(compare, options, cost):
    result = compare("--algorithms=paper", "--format=json", *options)
    [row] = json.loads(result.stdout)
    assert (row["weighted_cct"], row["times_optimal"]) == (cost, pytest.approx(1, abs=0.07))
    assert row["times_optimal"] >= 1
    assert "No schedule that keeps each flow on one core beats" in result.stderr


def test_the_reading_decides_the_numbers_and_is_stated():
    def run(reading):
        arguments = "compare elephant-and-mice --rates=1 --delta=1 --algorithms=paper --no-bound --format=json"
        [row] = json.loads(CliRunner().invoke(main, [*arguments.split(), f"--reading={reading}"]).stdout)
        assert f"{reading} reading" in row["setting"]
        return row["weighted_cct"]

    assert [run("pseudocode"), run("fitted")] == pytest.approx([9083, 1109])


@pytest.mark.slow
def test_figures_for_print_carry_the_numbers_and_the_setting(compare, tmp_path):
    bars = compare("--algorithms=reserve", "--normalise", "--format=svg").stdout
    assert all(words in bars for words in ("Algorithm 1", "Reserve (ocsviz)", "1.00", "two.csv"))
    compare("--algorithms=paper", "--figure=cdf", f"--output={tmp_path / 'cdf.pdf'}")
    assert (tmp_path / "cdf.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_a_proof_for_one_circuit_per_flow_does_not_rank_a_dearer_row_as_better():
    options = ["--rates=1", "--delta=1", "--use-arrivals", "--algorithms=optimal,reserve,sunflow-prt", "--format=json"]
    rows = json.loads(
        CliRunner().invoke(main, ["compare", str(shared("cases/schedules/urgent_flows.csv")), *options]).stdout
    )
    solved, booked, cut = (row["times_optimal"] for row in rows)
    assert [row["weighted_cct"] for row in rows[1:]] == [272, 223]
    assert (solved, booked / cut, cut >= 1) == (booked, pytest.approx(272 / 223), True)


@pytest.mark.slow
def test_every_export_has_the_packet_reference_and_none_ranks_it(compare):
    [row] = json.loads(compare("--algorithms=paper", "--format=json").stdout)  # with packets: 10 + 20 ms
    assert (row["packet_weighted_cct"], row["packet_makespan"], row["weighted_cct_vs_packets"]) == (30, 20, 1.2)
    for format in ("latex", "html", "svg"):
        assert "deal packet switch" in compare("--algorithms=paper", f"--format={format}").stdout
    assert "packet" not in compare("--algorithms=paper", "--format=csv", "--no-packets").stdout
