import json
from dataclasses import replace

from ocsviz import Fabric, schedule
from ocsviz.traces.samples import read_sample
from ocsviz.ui.timeline import Frame, _frame
from tests.ui.reading import component, visitor

PLAN = schedule(read_sample("first-look"), Fabric([10, 20, 30], 8))


def header(payload):
    return json.loads(payload[4 : 4 + int.from_bytes(payload[:4], "little")])


def test_a_frame_keeps_the_pages_title_and_ghost_unless_it_brings_its_own():
    later = replace(PLAN, start=PLAN.start + 1, end=PLAN.end + 1)  # the weights add up to 15
    for drawn, expected in ((PLAN, ("page", 734)), (Frame(PLAN, "own", later), ("own", 734 + 15))):
        sent = header(_frame(lambda _, drawn=drawn: drawn, "page", PLAN, None))
        assert (sent["title"], sent["ghostWeightedCct"], sent["options"]) == (*expected, None)


def test_the_timeline_shows_a_selection_made_elsewhere(app):
    test = app()
    me = visitor(test)
    me.selected = (me.setting.name, "broadcast")
    sent = header(component(test.run(), "schedule").bytes)
    assert sent["coflows"][sent["options"]["selectedCoflow"]] == "broadcast"
