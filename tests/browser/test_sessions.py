import json
import shutil
import subprocess
import sys
import zipfile

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.browser import serve
from ocsviz import Fabric, read_schedule, read_trace, schedule
from ocsviz.traces.samples import read_sample
from tests.support import ROOT, make_workload

FABRIC = Fabric([10, 20, 30], 8)
MINE = "coflow,src,dst,size\nmine,0,0,300\nmine,0,1,60\n"


@pytest.mark.parametrize("screen", ["Schedule", "Workload", "Compare", "Conflicts", "Sensitivity", "Learn"])
def test_every_screen_works_when_opened_first_on_a_fresh_server(visit, screen):
    with serve() as fresh:
        user = visit(("" if screen == "Schedule" else screen.lower()) + "?delta=3", fresh.url)
        expect(user.page.locator("h1")).to_have_text(screen)
        user.nudge("δ")
        user.sees("rates [10, 20, 30] MB/ms, δ = 3.5 ms")
        user.go("Schedule")
        user.shows(schedule(read_sample("first-look"), Fabric([10, 20, 30], 3.5)))
        user.page.goto("about:blank")


def test_nothing_is_lost_on_a_page_switch_or_a_bad_upload_and_nobody_else_sees_it(visit):
    user = visit()
    user.upload("mine.csv", MINE)
    user.nudge("Cores K")
    user.type("delta_exact", "1.25")
    for screen in ("Compare", "Learn", "Schedule"):
        user.go(screen)
        user.sees("mine.csv: N = 2, M = 1")
        expect(user.page.get_by_role("slider", name="Cores K")).to_have_value("4")
        expect(user.page.locator(".st-key-delta_exact input")).to_have_value("1.25")
    user.upload("bad.txt", "4 2\n1 0 1 0 1 2:6\n2 5 1 0 3 2:6\n")
    user.sees("Line 3: it announces 3 reducers")
    user.shows(schedule(read_trace(MINE.encode()), Fabric([10, 20, 30, 30], 1.25)))
    assert "mine" not in visit().page.locator("body").inner_text()


def test_the_address_restores_the_setting(visit, server):
    user = visit()
    user.select("source", "Generate: hotspot")
    user.type("recipe_coflows", "12")
    user.nudge("Core 1 rate")
    user.select("algorithm", "Rand-Assign")
    user.go("Conflicts")
    student = visit(user.page.url.removeprefix(server.url + "/"))
    student.sees("hotspot (synthetic): N = 16, M = 12")
    assert student.data("weighted-cct") == user.data("weighted-cct")


def test_downloads_and_a_scenario_that_reopens(visit):
    user, plan = visit("?algorithm=rand-assign&seed=4"), schedule(read_sample("first-look"), FABRIC, "rand-assign", 4)
    user.click("Export")
    assert read_schedule(user.download("Circuits as CSV")).equals(plan.to_frame())
    assert json.loads(user.download("Perfetto trace"))["traceEvents"][0]["name"] == "process_name"
    other = visit("?delta=1")
    other.upload("scenario.json", user.download("Scenario file"))
    other.shows(plan)


def test_charts_save_as_svg_and_the_report_opens_offline(visit, tmp_path):
    user = visit("compare")
    user.click("More")
    user.choose("SVG")
    user.page.keyboard.press("Escape")
    user.page.locator(".js-plotly-plot").first.hover()
    assert user.download("Download plot").startswith(b"<svg")
    user.click("Export")
    (path := tmp_path / "report.html").write_bytes(user.download("HTML report"))
    user.page.context.set_offline(True)
    user.page.goto(path.as_uri())
    expect(user.page.locator(".js-plotly-plot")).to_have_count(7)


def test_a_workload_can_be_edited_in_the_table(visit):
    user = visit("workload?sample=shared-port")
    user.choose("Edit")
    user.page.get_by_test_id("stDataFrame").last.dblclick(position={"x": 290, "y": 52})  # the coflow's weight
    user.page.locator("#portal input, #portal textarea").fill("7")
    user.page.keyboard.press("Enter")
    user.page.wait_for_timeout(500)
    user.go("Compare")
    user.go("Workload")
    user.click("Use this workload")
    user.go("Schedule")
    user.shows(schedule(make_workload([("gather", src, 0, 100) for src in range(3)], {"gather": 7}), FABRIC))


def test_names_stay_text_on_every_screen(visit):
    name = "<img src=x onerror=alert(1)> **b** [l](u) :smile: $x$ www.a.example a->b"
    user = visit()
    user.upload("*odd* [name](u).csv", f"coflow,src,dst,size,<b>x</b>\n{name},{name},0,500,1\nb,{name},0,5,1\n")
    for screen, part in (("Schedule", None), ("Workload", None), ("Learn", "Assign"), ("Conflicts", None)):
        user.go(screen)
        if part:
            user.click(part)
        main = user.page.get_by_test_id("stMain")
        assert main.locator("img, em, .katex, a[href='u'], a[href*='example']").count() == 0
    assert f"The circuit of {name} ({name}→0)" in main.inner_text().replace("\u2060", "")


def test_an_installed_wheel_serves_the_same_dashboard_on_localhost_only(visit, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".venv", ".git", ".*_cache", "__pycache__"))
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source],
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    shutil.rmtree(source)
    where = subprocess.check_output(
        [sys.executable, "-c", "import ocsviz.model.paths as p; print(p.APP_DIR)"], cwd=site, text=True
    )
    assert where.strip() == str(site / "ocsviz" / "_app")

    with serve(command=[sys.executable, "-m", "ocsviz", "serve", "--port"], folder=site) as installed:
        listening = {
            each.laddr.ip for each in psutil.Process(installed.pid).net_connections() if each.status == "LISTEN"
        }
        assert listening in ({"127.0.0.1"}, {"::1"}, {"127.0.0.1", "::1"})
        user = visit("conflicts", installed.url)
        user.shows(schedule(read_sample("first-look"), FABRIC))
        user.choose("Check a schedule")
        user.click("Try a broken sample")
        user.sees("3 violations")
        assert user.page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"  # our theme
        user.page.goto("about:blank")
