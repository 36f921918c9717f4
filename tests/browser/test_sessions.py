import json
import shutil
import subprocess
import sys
import zipfile

import psutil
from playwright.sync_api import expect

from benchmarks.browser import serve
from ocsviz import Fabric, read_schedule, schedule
from ocsviz.traces.samples import read_sample
from tests.support import ROOT

FABRIC = Fabric([10, 20, 30], 8)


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
    expect(user.page.locator(".js-plotly-plot")).to_have_count(6)
    expect(user.page.locator("[data-timeline][data-weighted-cct]")).to_be_visible()


def test_names_stay_text_on_every_screen(visit):
    name = "<img src=x onerror=alert(1)> **b** [l](u) :smile: $x$ www.a.example a->b"
    user = visit()
    user.upload("*odd* [name](u).csv", f"coflow,src,dst,size,<b>x</b>\n{name},{name},0,500,1\nb,{name},0,5,1\n")
    for screen, part in (("Workload", ()), ("Learn", ("Step by step", "Assign")), ("Conflicts", ()), ("Schedule", ())):
        user.go(screen)
        for label in part:
            user.choose(label)
        main = user.page.get_by_test_id("stMain")
        assert main.locator("img, em, .katex, a[href='u'], a[href*='example']").count() == 0
    user.sees("*odd* [name](u).csv: N = 1")
    assert name in main.inner_text()


def test_an_installed_wheel_serves_a_deep_link_on_localhost_under_the_users_own_settings(visit, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".venv", ".git", "node_modules", ".*_cache", "__pycache__")
    )
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source],
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    shutil.rmtree(source)
    where = subprocess.check_output(
        [sys.executable, "-c", "import ocsviz.ui.app.paths as p; print(p.APP_DIR)"], cwd=site, text=True
    )
    assert where.strip() == str(site / "ocsviz" / "_app")

    assert (site / "ocsviz" / "py.typed").exists()

    (site / ".streamlit").mkdir()
    (site / ".streamlit" / "config.toml").write_text('[server]\nmaxUploadSize = 3\nbaseUrlPath = "class/ocs"\n')
    command = [sys.executable, "-m", "ocsviz", "serve", "--port"]
    # The loops are tested elsewhere; here they would only have to be compiled once more.
    with serve(command=command, folder=site, PYTHONPATH=str(site), NUMBA_DISABLE_JIT="1") as installed:
        listening = {
            each.laddr.ip for each in psutil.Process(installed.pid).net_connections() if each.status == "LISTEN"
        }
        assert listening in ({"127.0.0.1"}, {"::1"}, {"127.0.0.1", "::1"})
        user = visit("class/ocs/conflicts?delta=3", installed.url)
        user.shows(schedule(read_sample("first-look"), Fabric([10, 20, 30], 3)))
        expect(user.page.get_by_test_id("stSidebar")).to_contain_text("3MB per file")
        user.go("Schedule")
        user.shows(schedule(read_sample("first-look"), Fabric([10, 20, 30], user.drag("δ", 0.5))))
        user.let_go()
        assert user.page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"  # our theme
        user.page.goto("about:blank")
