from playwright.sync_api import expect

from benchmarks.browser import settle
from ocsviz import Fabric, schedule
from ocsviz.plots.palette import VIOLATION
from ocsviz.traces.samples import read_sample


def test_finding_a_fault_then_fixing_conventions_and_keeping_both_over_a_reload(visit):
    user = visit("conflicts?tab=check-a-schedule")
    user.click("Try a broken sample")
    user.sees("Not feasible: 3 violations")
    user.page.set_viewport_size({"width": 1280, "height": 720})
    expect(user.page.get_by_text("Click a circuit to see why")).to_be_in_viewport(ratio=1)
    expect(user.timeline).to_be_in_viewport(ratio=1)
    user.click("Egress overlap")
    start, end = user.view()
    assert 40 < start < 55 < 57.5 < end < 75
    assert len(user.cells(VIOLATION)) > 0

    table = schedule(read_sample("first-look"), Fabric([10, 20, 30], 8), "reserve").to_frame()
    user.upload("mine.csv", table.assign(core=table.core + 1).to_csv(index=False), "schedule_uploader")
    user.sees("Feasible if cores count from 1.")
    user.click("Read it that way")
    user.sees("It is on the Compare screen")
    user.timeline.wait_for()
    assert user.view()[1] >= table.end.max()  # the other upload's zoom is gone
    assert len(user.cells(VIOLATION)) == 0

    user.page.reload()
    settle(user.page)
    user.sees("It is on the Compare screen")
    user.click("Your work")
    user.click("Remove")
    user.sees("Not feasible: 3 violations")
