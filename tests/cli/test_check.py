import json
import zipfile

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
from tests.checking.tables import frame, workload_of

# Thirty flows of 40 MB take 12 ms each on core 0, one after another. Their CCTs add up to 12 × (1 + … + 30).
GOOD = frame([[m, 0, m, 0, 40, 12 * m, 12 * m + 12] for m in range(30)])
FOREIGN = GOOD.assign(core=1, start=GOOD.start / 1000, end=GOOD.end / 1000)
FITS = "Feasible if cores count from 1 and times are seconds."


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(table, *flags, workload=GOOD, rates="10", name="plan.csv"):
        workload_of(workload).to_frame().to_csv("flows.csv", index=False)
        table.to_csv("plan.csv", index=False)
        result = CliRunner().invoke(main, ["check", "flows.csv", name, "--rates", rates, *flags])
        return result.exit_code, (result.stdout or result.stderr).splitlines()

    return run


def test_it_says_what_would_fit_instead_of_listing_everything(check, tmp_path):
    status, lines = check(FOREIGN)
    assert (status, len(lines), lines[-1]) == (1, 3, f"{FITS} Add --guess to check it that way.")
    assert "first of 30 violations (30 unknown core)" in lines[1]
    check(FOREIGN, "-o", "all.txt")
    assert (tmp_path / "all.txt").read_text().count("unknown-core: ") == 30
    assert len(json.loads(check(FOREIGN, "--format", "json")[1][0])) == 30


def test_guess_checks_it_that_way(check):
    assert check(GOOD, "--guess") == (0, ["Feasible. Weighted CCT 5,580 ms."])
    assert check(FOREIGN, "--guess") == (0, [f"{FITS} Weighted CCT 5,580 ms."])
    assert check(FOREIGN, "--guess", "--format", "json") == (0, ["[]"])


def test_a_real_fault_shows_through_the_conventions(check):
    broken = FOREIGN.copy()
    broken.loc[29, ["start", "end"]] -= 0.005
    assert "That leaves 1 violation (1 ingress overlap)." in check(broken)[1][-1]
    status, (fault, verdict) = check(broken, "--guess")
    assert (status, verdict) == (1, "Not feasible even if cores count from 1 and times are seconds: 1 violation.")
    assert fault.endswith("row 30) both hold ingress 0 of core 0 from 343 to 348 ms.")


@pytest.mark.parametrize("flags", [[], ["--guess"], ["--guess", "--format", "json"], ["--guess", "-o", "all.txt"]])
def test_the_verdict_is_printed_once(check, flags):
    check(FOREIGN.assign(start=0, end=0.012))
    result = CliRunner().invoke(main, ["check", "flows.csv", "plan.csv", "--rates", "10", *flags])
    assert result.output.count("Not feasible") == 1


def test_faults_that_no_convention_explains_are_all_listed(check):
    status, lines = check(GOOD.assign(start=0, end=12))
    assert (status, [line.split(":")[0] for line in lines]) == (1, ["ingress-overlap"] * 29)


def test_a_schedule_far_too_slow_is_feasible_with_a_warning(check):
    status, lines = check(GOOD.assign(start=GOOD.start * 1000, end=GOOD.end * 1000))
    assert (status, lines[0]) == (0, "Feasible. Weighted CCT 5,580,000 ms.")
    assert "1,000 times as long" in lines[1]
    assert lines[2].startswith("Feasible if times are microseconds.")


def test_it_offers_to_allow_a_flow_on_several_cores(check):
    split = frame([["a", 0, 0, k, 100 * (k + 1), 0, 18] for k in range(3)])
    status, lines = check(split, workload=split, rates="10,20,30")
    assert (status, lines[-1].split(". ")[0]) == (1, "Feasible if a flow may use several cores")
    status, lines = check(split, "--allow-splits", workload=split, rates="10,20,30")
    assert (status, lines[0].endswith("Weighted CCT 18 ms."), "does not apply" in lines[1]) == (0, True, True)


def test_it_names_another_fabric_or_workload(check):
    table = frame([[m, m, m, 0, 10 * m, 0, 3 + m] for m in range(1, 20)])
    assert check(table, workload=table)[1][-1].endswith("another fabric: K = 1, rates [10] MB/ms, δ = 3 ms.")
    assert "another trace" in check(table)[1][-1]


def test_one_of_several_schedules_in_a_zip_is_named(check):
    with zipfile.ZipFile("plans.zip", "w") as archive:
        archive.writestr("good.csv", GOOD.to_csv(index=False))
        archive.writestr("foreign.csv", FOREIGN.to_csv(index=False))
    status, lines = check(GOOD, name="plans.zip")
    assert (status, "--schedule-member" in lines[-1]) == (2, True)
    assert check(GOOD, "--schedule-member", "good.csv", name="plans.zip")[0] == 0


def test_repair_writes_feasible_times_and_gives_both_costs(check, tmp_path):
    hasty = GOOD.assign(start=GOOD.start / 12 * 5, end=GOOD.start / 12 * 5 + 12)  # they begin 5 ms apart
    hasty.to_csv("hasty.csv", index=False)
    workload_of(GOOD).to_frame().to_csv("flows.csv", index=False)
    result = CliRunner().invoke(main, ["check", "flows.csv", "hasty.csv", "--rates", "10", "--repair", "fixed.csv"])
    assert result.exit_code == 1
    assert f"claims a weighted CCT of {5 * 435 + 12 * 30:,} ms" in result.stderr
    assert "it costs 5,580 ms" in result.stderr
    assert check(GOOD, name="fixed.csv") == (0, ["Feasible. Weighted CCT 5,580 ms."])
    assert (check(GOOD[1:], "--repair", "none.csv")[0], (tmp_path / "none.csv").exists()) == (1, False)
