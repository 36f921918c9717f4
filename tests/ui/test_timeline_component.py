from benchmarks.student import frame_header
from ocsviz import Fabric, schedule
from ocsviz.traces.samples import read_sample
from ocsviz.ui.live.feeds import frame
from tests.ui.reading import drawn, figure, until, visitor


def test_a_drag_names_the_stand_in_that_it_draws_and_changes_no_setting(app):
    test = app(sample="shared-port", rates="10", algorithm="refine")
    until(test, lambda: drawn(test, "schedule")["title"] == "Refine (ocsviz)")
    message = frame(visitor(test), {"delta": 1, "rates": [10]}, later=False)
    header = frame_header(message)
    sent = frame_header(message[-sum(-(-size // 8) * 8 for _, size in header["parts"]) :])
    assert (sent["title"], sent["weightedCct"], sent["delta"], sent["options"]) == ("Reserve (ocsviz)", 33, 1, None)
    assert (figure(test.run()), drawn(test, "schedule")["title"]) == ("54 ms", "Refine (ocsviz)")


def test_the_timeline_shows_a_selection_made_elsewhere(app):
    test = app()
    me = visitor(test)
    me.selected = (me.setting.name, "broadcast")
    sent = drawn(test.run(), "schedule")
    assert sent["coflows"][sent["options"]["selectedCoflow"]] == "broadcast"
    assert sent["weightedCct"] == schedule(read_sample("first-look"), Fabric([10, 20, 30], 8)).weighted_cct
