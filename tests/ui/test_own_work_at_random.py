"""Random sequences of making, editing, opening, leaving, returning and Back, against a plain model.

All flows leave ingress 0 of one core of 10 MB/ms, so a schedule is a sequence of sizes, and Algorithm 1's is sorted.
"""

import csv
import json
from dataclasses import dataclass, replace
from itertools import accumulate
from random import Random

import pytest

from ocsviz.export import read_scenario
from tests.ui.reading import act, component, drawn, edit, move, press, tab, upload

pytestmark = pytest.mark.slow


def ends(sizes, delta):
    return list(accumulate(delta + size / 10 for size in sizes))


@dataclass(frozen=True)
class Shown:
    """The sizes of a workload's flows, δ, and the names of the items on show."""

    sizes: tuple
    delta: int
    workload: str = ""
    schedule: str = ""


class User:
    def __init__(self, browser, rng):
        self.browser, self.rng, self.done = browser, rng, []
        self.items, self.sequences, self.kinds, self.removed, self.history = {}, {}, {}, [], []
        browser.open(flows="a_0_0_20~b_0_1_40~c_0_2_100", rates="10", delta="2")
        self.shown = Shown((20, 40, 100), 2)

    def sequence(self):
        return self.sequences.get(self.shown.schedule) or sorted(self.shown.sizes)

    def _made(self, kind, sequence=None):
        """Note the one item that has just been made. Its name is the dashboard's choice, but must be new."""
        (name,) = set(self.browser.names()) - set(self.items)
        self.kinds[name], self.sequences[name] = kind, sequence
        is_workload = kind in ("upload", "typed")
        self.items[name] = replace(self.shown, workload=name) if is_workload else replace(self.shown, schedule=name)
        self.shown = self.shown if kind == "pin" else self.items[name]

    def _leave_table(self):
        if self.kinds.get(self.shown.schedule) == "table":
            self.algorithm()

    def upload(self):
        sizes = tuple(self.rng.sample(range(10, 5000, 10), 3))
        rows = "".join(f"{name},0,{at},{size}\n" for at, (name, size) in enumerate(zip("abc", sizes, strict=True)))
        upload(self.browser.test, "mine.csv", "coflow,src,dst,size\n" + rows)
        self.shown = Shown(sizes, self.shown.delta)
        self._made("upload")

    def type(self):
        test, name = tab(self.browser.go("workload"), "edit"), self.shown.workload
        grid, size = json.loads(component(test, "flows").json), max(self.shown.sizes) + self.rng.randrange(10, 900, 10)
        grid["rows"][0][3] = str(size)
        act(test, ("flows", {"token": grid["token"], "rows": grid["rows"]}))
        is_latest = name in self.items and self.items[name].sizes == self.shown.sizes
        self.shown = Shown((size, *self.shown.sizes[1:]), self.shown.delta, name)
        if is_latest and self.kinds[name] == "typed":
            self.items[name] = self.shown
        else:
            self._made("typed")

    def slide(self):
        self._leave_table()
        self.shown = replace(self.shown, delta=self.rng.randrange(30))
        move(self.browser.test, delta=self.shown.delta)

    def algorithm(self):
        act(self.browser.test, ("baselines", "paper"))
        self.shown = replace(self.shown, schedule="")

    def edit(self):
        *first, last = self.sequence()
        edit(self.browser.move_last_first(), "schedule", "off")
        if self.kinds.get(name := self.shown.schedule) == "edit":
            self.sequences[name], self.items[name] = [last, *first], self.shown
        else:
            self._made("edit", [last, *first])

    def table(self):
        """Upload a table. If it is faulty, with all its times 0, repair it."""
        sequence, is_sound = self.rng.sample(self.shown.sizes, 3), self.rng.random() < 0.5
        times = [0, *ends(sequence, self.shown.delta)] if is_sound else [0] * 4
        places = [self.shown.sizes.index(size) for size in sequence]
        rows = [f"{'abc'[m]},0,{m},0,{sequence[at]},{times[at]},{times[at + 1]}\n" for at, m in enumerate(places)]
        content = "coflow,src,dst,core,size,start,end\n" + "".join(rows)
        test = tab(self.browser.go("conflicts"), "check-a-schedule")
        test.main.file_uploader[0].set_value([(f"t{len(self.done)}.csv", content.encode(), "text/csv")]).run()
        self._made("table" if is_sound else "faulty", sequence)
        if not is_sound:
            press(test, "Repair")
            self._made("repair", sequence)

    def pin(self):
        if self.browser.address()[1].get("pin"):
            press(self.browser.test, "Unpin")
        elif len(press(self.browser.test, "Pin") and self.browser.names()) > len(self.items):
            self._made("pin", self.sequence())

    def _any(self):
        return self.rng.choice([name for name in self.items if self.kinds[name] != "faulty"] or [""])

    def open(self, name=""):
        if name := name or self._any():
            self.browser.use(name, "Open")
            self.shown = self.items[name]

    def remove_and_undo(self):
        if (name := self._any()) not in ("", self.shown.workload, self.shown.schedule):
            self.browser.use(name, "Remove")
            assert name not in self.browser.names()
            self.browser.use("", "Undo removal")

    def reload(self):
        self.browser.reload()

    def leave_and_return(self):
        if self._any():
            self.browser.open()
            self.open()

    def back(self):
        if self.history:
            address, self.shown = self.rng.choice(self.history)
            self.browser.back_to(address)

    def check(self):
        """The screen, its CSV file and its scenario file all have the model's schedule."""
        test, wanted = self.browser.go("schedule"), ends(self.sequence(), self.shown.delta)
        assert (list(test.exception), drawn(test, "schedule")["weightedCct"]) == ([], sum(wanted)), self.done
        rows = csv.DictReader(self.browser.download("Circuits as CSV", "export").splitlines())
        assert sorted(float(row["end"]) for row in rows) == wanted, self.done
        assert read_scenario(self.browser.download("Scenario file").encode()).schedule().weighted_cct == sum(wanted)
        assert sorted(self.browser.names()) == sorted(self.items), self.done
        workload = self.items.get(self.shown.workload)
        if workload and workload.sizes == self.shown.sizes:  # it opens as it was left
            self.items[self.shown.workload] = replace(self.shown, schedule="")
        self.history.append((self.browser.address(), self.shown))


MAKING = ["upload", "type", "type", "edit", "edit", "table", "pin"]
MOVING = ["slide", "slide", "algorithm", "open", "remove_and_undo", "reload", "leave_and_return", "back", "back"]


@pytest.mark.parametrize("seed", range(3))
def test_all_that_was_made_opens_with_the_cost_that_it_had(one_browser, seed):
    rng = Random(seed)
    user = User(one_browser, rng)
    for action in rng.sample(MAKING + MOVING, len(MAKING + MOVING)) + rng.choices(MAKING + MOVING, k=8):
        user.done.append(action)
        getattr(user, action)()
        user.check()
    one_browser.open()
    for name in [name for name, kind in user.kinds.items() if kind != "faulty"]:
        user.done.append(name)
        user.open(name)
        user.check()
        if user.kinds[name] != "table":
            saved = read_scenario(one_browser.use(name, "Download").encode())
            assert saved.schedule().weighted_cct == sum(ends(user.sequence(), user.shown.delta)), user.done
