from dataclasses import dataclass, field

import pytest

from ocsviz.request import of_trace
from ocsviz.ui.compute.jobs import Job
from ocsviz.ui.session import visitors
from ocsviz.ui.session.collection import OwnWorkload
from tests.support import make_workload

HERE = ("schedule", {"delta": "3"})


@dataclass
class Draft:
    lines: list[str] = field(default_factory=list)


@pytest.fixture
def present(monkeypatch):
    """The sessions that are connected, in a server with no visitors yet."""
    sessions = set()
    monkeypatch.setattr(visitors, "_by_token", {})
    monkeypatch.setattr(visitors, "_left_at", {})
    monkeypatch.setattr(visitors, "_is_present", lambda visitor: visitor.session in sessions)
    return sessions


def come(browser, session, flows=1):
    visitor = visitors.arrive(browser, session, HERE)
    setting = of_trace("mine.csv", make_workload([("a", at // 100, at % 100, 1) for at in range(flows)]))
    visitor.collection.add(OwnWorkload("mine.csv", "Uploaded", setting))
    visitor.address, visitor.instances[Draft] = HERE, Draft(["unsaved"])
    return visitor


def test_a_reload_gets_everything_another_tab_a_copy_and_a_stranger_nothing(present):
    first = come("ann", "1")
    assert visitors.arrive("ann", "2", HERE) is first
    present.add("2")
    twin = visitors.arrive("ann", "3", HERE)
    twin.instances[Draft].lines.append("more")
    assert (first.instances[Draft].lines, twin.token != first.token) == (["unsaved"], True)
    elsewhere = visitors.arrive("ann", "4", ("learn", {}))
    assert (elsewhere.collection is twin.collection is first.collection, elsewhere.instances) == (True, {})
    stranger = visitors.arrive("bob", "5", HERE)
    assert (stranger.collection.items, stranger.instances) == ({}, {})


def test_work_stops_within_a_minute_of_leaving_and_uploads_go_after_an_hour(present):
    gone, here = come("ann", "1"), come("bob", "2")
    present.add("2")
    for visitor in (gone, here):
        visitor.jobs["sweep"] = Job("key", lambda _: None)
    visitors.tidy(0)
    visitors.tidy(5)
    assert not gone.jobs["sweep"].stop.is_set()  # a reload must not end it
    visitors.tidy(45)
    assert [each.jobs["sweep"].stop.is_set() for each in (gone, here)] == [True, False]
    visitors.tidy(3599)
    assert visitors.find(gone.token) is gone
    visitors.tidy(3600)
    assert (visitors.find(gone.token), visitors.find(here.token)) == (None, here)


def test_those_who_left_first_are_forgotten_first_when_room_runs_out(present, monkeypatch):
    monkeypatch.setattr(visitors, "KEPT_BYTES", 500_000)
    left = []
    for at in range(4):
        left.append(come(f"browser {at}", str(at), flows=10_000))  # three int32 and a float64 a flow: 200 kB
        visitors.tidy(at)
    assert [visitors.find(each.token) is each for each in left] == [False, False, True, True]


def test_a_second_tab_does_not_hold_a_collection_past_the_bound(present, monkeypatch):
    monkeypatch.setattr(visitors, "KEPT_BYTES", 150_000)
    tabs = [come("ann", "1", flows=10_000), visitors.arrive("ann", "2", ("learn", {}))]
    visitors.tidy(0)
    assert [visitors.find(each.token) for each in tabs] == [None, None]
