"""A plug-in in a real browser, on three flows of 100 MB into one port: 3 × (δ + 10) ms, one after another."""

import sys

from playwright.sync_api import expect

from benchmarks.browser import serve
from tests.plugins.schedulers import IN_TURN

SHARED_PORT = "sample=shared-port&rates=10&delta=8"


def test_side_by_side_follows_a_drag_and_a_saved_file_and_a_hang_holds_up_nobody(visit, tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(IN_TURN)
    with serve(command=[sys.executable, "-m", "ocsviz", "serve", "--plugin", f"{file}:mine", "--port"]) as server:
        user = visit(f"compare?{SHARED_PORT}&tab=two-side-by-side&right=mine", server.url)
        mine = user.page.locator("[data-timeline]").nth(1)
        expect(mine).to_have_attribute("data-weighted-cct", "54")
        delta = user.drag("δ", 0.6)
        expect(user.timeline).to_have_attribute("data-weighted-cct", f"{3 * (delta + 10):g}")
        user.let_go()
        expect(mine).to_have_attribute("data-weighted-cct", f"{3 * (delta + 10):g}")

        user.control("winners").locator(".point").first.click(force=True)
        user.sees("The last circuit of gather")

        file.write_text("def mine(workload, fabric):\n    while True: pass")
        user.sees("Running mine")
        other = visit(f"?{SHARED_PORT}", server.url)
        expect(other.timeline).to_have_attribute("data-weighted-cct", "54")
        user.click("Cancel")
        user.sees("mine was cancelled")
