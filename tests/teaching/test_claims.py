"""Every sentence of every explanation, held against the circuits, over a grid of fabrics and both readings.

Each lesson has a judge, which works out with plain loops what the circuits show. It checks the figures in the text,
and returns the names of the claims that are true. The text must make exactly those of `CLAIMS`.
"""

import re
from collections import Counter
from functools import cache
from itertools import product
from typing import NamedTuple

import pytest

from ocsviz import Fabric, schedule
from ocsviz.analysis.counterexamples import counterexample_to
from ocsviz.model.readings import FITTED, READINGS
from ocsviz.teaching.course import LESSONS
from ocsviz.traces.samples import read_sample

RATES = [(10,) * 8, (10, 30, 20, 5, 25, 15, 40, 35), (1, 20, 100, 1, 3, 50, 2, 7)]  # cut to K cores
GRID = [
    Fabric(rates, delta, keeps)
    for rates in sorted({rates[:count] for rates in RATES for count in range(1, 9)})
    for delta, keeps in product((0, 0.5, 8), (False, True))
]
RARE = [
    Fabric([10, 30], 40),  # δ has evened the shares
    Fabric([700, 0.8], 8),  # the elephant holds up mice, but not the last
    Fabric([5, 60], 0.5, keeps_circuits=True),  # Theorem 2 fails by less than rounding shows
]
ROOM = 264  # characters, with the marks for bold
ROUNDING = 1e-9

CLAIMS = {
    "coflow": {"only the last counts": "speeding them up would gain nothing"},
    "ingress": {
        "all queue": "flows take turns, even though their receivers are idle",
        "some wait": "flows must wait, even though their receivers are idle",
        "one waits": "flows must wait, even though its receiver is idle",
        "none waits": "has a core to itself, so none waits",
    },
    "egress": {"some wait": "can start only when both its ports are free", "none waits": "to itself, so none waits"},
    "delta": {
        "no set-ups": "a set-up takes no time",
        "all pay": "Each circuit pays δ",
        "one core is last": "on the core that ends last",
        "cores tie": "one of those that end last",
    },
    "cores": {
        "one core": "nothing to share out",
        "even": "as even as they can be, and a higher δ leaves them so",
        "a drag evens": "Drag δ",
        "only a higher δ evens": "Here it must pass",
    },
    "cct": {
        "both delay": "Whoever goes first on a port delays the other by its own length",
        "the query delays": "With the query first they share a core, so it delays the other",
        "neither delays": "neither waits",
    },
    "setups": {
        "one core": "With one core there is no choice",
        "no set-ups": "no set-ups to count",
        "no gain": "Here counting set-ups gains nothing",
        "sending": "mostly from time spent sending",
        "set-ups": "each still pays δ",
    },
    "elephant": {
        "blocks the last": "the elephant found the egress idle and took it",
        "would give way": "choose that **fitted reading**, and see",
        "blocks others": "but not the last one, which is on another core",
        "gives way": "the elephant gives way to the mice",
        "apart": "none is on its core",
    },
    "all-stop": {
        "stops": "it stops whenever its core changes any",
        "others change": "the others change around it",
        "free stops": "a stop takes no time",
        "no change": "no other circuit changes on its core",
    },
    "lemma-3": {
        "past": "past the lemma's",
        "within": "within the lemma's",
        "an earlier one is past": "an earlier coflow breaks the lemma",
        "no set-ups": "no set-ups to count",
        "no repeats": "each flow has a core to itself",
        "one pays": "with circuits kept up only the first flow pays δ",
        "one pays on each core": "with circuits kept up only the first flow on each pays δ",
        "one would pay": "only the first would",
        "one would pay on each core": "only the first on each would",
    },
    "theorem-2": {
        "broken": "more than the promised",
        "barely": "just over",
        "kept": "within the promised",
        "fitted escapes": "escapes this case but fails on another",
        "cheap wait": "does cause such a wait, but it costs too little",
        "gives way": "Here there are none: the elephant gives way. But this **fitted reading** fails on another case",
        "no wait": "no mouse waits for the elephant",
    },
}


class Circuit(NamedTuple):
    name: str
    src: int
    dst: int
    core: int
    size: float
    start: float
    end: float
    sending: float

    @property
    def setup(self):
        return self.end - self.start - self.sending


@cache
def planned(sample, fabric, algorithm, reading):
    return schedule(read_sample(sample), fabric, algorithm, reading=reading)


def circuits(plan):
    columns = (each.tolist() for each in (plan.coflow, plan.src, plan.dst, plan.core, plan.size, plan.start, plan.end))
    return [
        Circuit(plan.workload.coflow_labels[coflow], src, dst, core, size, start, end, size / plan.fabric.rates[core])
        for coflow, src, dst, core, size, start, end in zip(*columns, strict=True)
    ]


def rerun(plan, sample, *, delta=None, keeps=None, reading=None):
    """Follow a piece of advice, and return Algorithm 1's circuits."""
    old = plan.fabric
    fabric = Fabric(old.rates, old.delta if delta is None else delta, keeps or old.keeps_circuits)
    return circuits(planned(sample, fabric, "paper", reading or plan.reading))


def last_end(rows):
    return max(row.end for row in rows)


def last_cores(rows):
    return sorted({row.core for row in rows if row.end > last_end(rows) - ROUNDING})


def shares(rows):
    return Counter(row.core for row in rows)


def says(text, pattern, *values):
    """Tell whether the text has the pattern, with these numbers, as rounded for reading, in place of each #."""
    found = re.search(re.escape(pattern).replace(r"\#", r"(\d[\d,]*(?:\.\d+)?)"), text)
    shown = [float(each.replace(",", "")) for each in found.groups()] if found else None
    return shown == pytest.approx(list(values), rel=6e-4)


def true_of(**claims):
    return {name.replace("_", " ") for name, is_true in claims.items() if is_true}


def judge_coflow(text, plan):
    first, second, last = sorted(row.end for row in circuits(plan))
    assert says(text, "after **# ms**, when its last flow ends. The others end at # and # ms", last, first, second)
    return {"only the last counts"} if all(row.start == 0 for row in circuits(plan)) else set()


def judge_ingress(text, plan):
    rows = circuits(plan)
    waiting = sum(row.start > 0 for row in rows)
    assert says(text, "It takes **# ms**", last_end(rows))
    assert len({row.dst for row in rows}) == len(rows)  # so the receivers are idle
    if len(shares(rows)) == len(rows) and not waiting:
        return {"none waits"}
    if plan.fabric.n_cores == 1:
        return {"all queue"}
    assert says(text, "on each core, so # of the # flows", waiting, len(rows))
    return {"one waits" if waiting == 1 else "some wait"}


def judge_egress(text, plan):
    rows = circuits(plan)
    assert says(text, "It takes **# ms**", last_end(rows))
    return {"some wait" if any(row.start > 0 for row in rows) else "none waits"}


def judge_delta(text, plan):
    rows, delta = circuits(plan), plan.fabric.delta
    assert says(text, "They take **# ms**", last_end(rows))
    assert all(abs(row.setup - delta) < ROUNDING for row in rows)
    if not delta:
        return {"no set-ups"}
    core, *tied = last_cores(rows)
    own = [row.sending for row in rows if row.core == core]
    assert says(text, "that is # × # ms of set-up and # ms of sending", len(own), delta, sum(own))
    assert not tied or says(text, "on core #,", core)
    return {"all pay"} | true_of(cores_tie=tied, one_core_is_last=not tied and plan.fabric.n_cores > 1)


def judge_cores(text, plan):
    rows = circuits(plan)
    assert {int(core): int(count) for core, count in re.findall(r"core (\d+) takes (\d+)", text)} == shares(rows)
    assert says(text, "the last flow ends at # ms", last_end(rows))
    if plan.fabric.n_cores == 1:
        return {"one core"}

    def unevenness(delta):
        return sum(count**2 for count in shares(rerun(plan, "four-large-flows", delta=delta)).values())

    now = unevenness(plan.fabric.delta)
    if unevenness(1e6) == now:
        return {"even"}
    named = re.search(r"pas[st] ([\d,.]+) ms", text)
    assert named
    turn = float(named[1].replace(",", ""))
    assert unevenness(max(0.999 * turn, plan.fabric.delta)) == now > unevenness(1.001 * turn + 1e-6)
    return {"a drag evens" if turn < LESSONS["cores"].drag_to else "only a higher δ evens"}


def judge_cct(text, long_first, short_first):
    (backup, second), (query, other) = (
        sorted(circuits(plan), key=lambda row: row.name != first)
        for plan, first in ((long_first, "backup"), (short_first, "query"))
    )
    ends = (row.end for row in (backup, second, query, other))
    assert says(text, "# + # ms with the backup first, and # + # ms with the query first", *ends)
    delays = []
    for first, then in ((backup, second), (query, other)):
        assert (first.start, then.start) == (0, first.end if first.core == then.core else 0)
        delays += [first.name] if then.start else []
    return {{0: "neither delays", 2: "both delay"}.get(len(delays)) or f"the {delays[0]} delays"}


def judge_setups(text, blind, aware):
    both, delta = [circuits(blind), circuits(aware)], aware.fabric.delta
    figures = [figure for rows in both for figure in (last_end(rows), max(shares(rows).values()))]
    assert says(text, "at # ms, with up to # circuit", *figures[:2])
    assert says(text, "Algorithm 1 at # ms, with up to #", *figures[2:])
    gap = last_end(both[0]) - last_end(both[1])
    if aware.fabric.n_cores == 1 and not gap:
        return {"one core"}
    if not delta:
        return {"no set-ups"}
    if gap < ROUNDING:
        return {"no gain"}
    setups = [sum(row.setup for row in rows if row.core == last_cores(rows)[0]) for rows in both]
    if setups[0] - setups[1] < gap / 2 - ROUNDING:
        return {"sending"}
    assert all(abs(row.setup - delta) < ROUNDING for rows in both for row in rows)
    assert says(text, "pays δ = # ms", delta)
    return {"set-ups"}


class Herd:
    """The circuits of the sample with the elephant."""

    def __init__(self, rows):
        (self.first,), (self.elephant,) = ([row for row in rows if row.name == name] for name in ("first", "elephant"))
        self.mice = [row for row in rows if row.name.startswith("mouse")]
        self.beside = [mouse for mouse in self.mice if mouse.core == self.elephant.core]
        self.behind = [mouse for mouse in self.beside if mouse.start > self.elephant.start]
        held = sum(mouse.end - mouse.start for mouse in self.beside if mouse not in self.behind)
        self.gives_way = self.elephant.start > held + ROUNDING  # it waited while its egress was idle


def judge_elephant(text, plan, booked):
    herd = Herd(circuits(plan))
    ends = last_end(herd.mice), last_end(Herd(circuits(booked)).mice)
    assert says(text, "done at **# ms** under Algorithm 1, and at # ms under Reserve", *ends)
    if not herd.behind:
        assert not herd.gives_way or plan.reading == FITTED
        return true_of(gives_way=herd.gives_way, apart=not herd.beside)
    assert herd.first.core == herd.elephant.core
    assert herd.elephant.start < herd.first.end
    assert says(text, "up # mouse" if len(herd.behind) == 1 else "up # mice", len(herd.behind))
    if last_end(herd.behind) < ends[0] - ROUNDING:
        return {"blocks others"}
    fitted = Herd(rerun(plan, "elephant-and-mice", reading=FITTED))
    return true_of(blocks_the_last=True, would_give_way=fitted.gives_way and not fitted.behind)


def judge_all_stop(text, stopping, plan):
    pieces, changes = [], []
    for rows in (circuits(stopping), circuits(plan)):
        long = [row for row in rows if row.src == 0]
        pieces.append(long)
        changes.append({row.start for row in rows if row.src and row.core == long[0].core and row.start > 0})
    assert says(text, "the long flow takes **# circuit", len(pieces[0]))
    if not changes[0] and not changes[1]:
        assert len(pieces[0]) == len(pieces[1]) == 1
        return {"no change"}
    assert says(text, "Under not-all-stop it takes #,", len(pieces[1]))
    return true_of(
        stops={row.start for row in pieces[0][1:]} == changes[0],
        others_change=any(start < pieces[1][0].end for start in changes[1]),
        free_stops=all(row.setup < ROUNDING for row in pieces[0]),
    )


def judge_lemma_3(text, plan):
    rows, delta = sorted(circuits(plan), key=lambda row: row.name), plan.fabric.delta  # equal coflows keep their order
    load, is_past = Counter(), []
    for row in rows:
        load[row.core] += row.sending
        allowed = 2 * (delta + max(load.values()))
        is_past.append(row.end > allowed + ROUNDING)
    assert says(text, "It completes at **# ms**", rows[-1].end)
    assert says(text, "the lemma's # ms", allowed)
    verdict = true_of(past=is_past[-1], within=not is_past[-1], an_earlier_one_is_past=any(is_past) and not is_past[-1])
    if not delta:
        return verdict | {"no set-ups"}
    if len(load) == len(rows):
        return verdict | {"no repeats"}
    kept = rerun(plan, "repeated-pair", keeps=True)
    assert all((row.setup > ROUNDING) == (row.start == 0) for row in kept)
    where = " on each core" if len(shares(kept)) > 1 else ""
    assert f"counts the pair once{where}," in text
    if plan.fabric.keeps_circuits:
        return verdict | {f"one pays{where}"}
    assert says(text, "here # of the # flows pay δ", sum(row.setup > ROUNDING for row in rows), len(rows))
    return verdict | {f"one would pay{where}"}


def judge_theorem_2(text, plan, booked):
    def over_reserve(rows):
        return sum(row.end for row in rows) / sum(row.end for row in circuits(booked))

    herd, ratio = Herd(circuits(plan)), over_reserve(circuits(plan))
    promised = 2 * plan.fabric.n_cores  # the weights are equal, and each coflow has one flow
    is_broken = ratio > promised + ROUNDING
    is_close = is_broken and ratio < promised + 0.05
    assert says(text, "the promised #", promised)
    assert abs(float(re.search(r"([\d.]+) times", text)[1]) - ratio) < 0.05 + ROUNDING
    fitted = rerun(plan, "elephant-and-mice", reading=FITTED)
    assert counterexample_to("Theorem 2", FITTED)
    return true_of(
        broken=is_broken,
        barely=is_close,
        kept=not is_broken,
        fitted_escapes=herd.behind and is_broken and Herd(fitted).gives_way and over_reserve(fitted) <= promised,
        cheap_wait=herd.behind and not is_broken,
        gives_way=herd.gives_way and not herd.behind and plan.reading == FITTED,
        no_wait=not herd.behind and not herd.gives_way,
    )


@pytest.mark.parametrize("name", LESSONS)
def test_an_explanation_makes_the_claims_that_its_circuits_bear_out(name):
    lesson, judge, reached = LESSONS[name], globals()[f"judge_{name.replace('-', '_')}"], set()
    for fabric, reading in product([lesson.fabric, *GRID, *RARE], READINGS):
        plans = [planned(lesson.sample, fabric, algorithm, reading) for algorithm in lesson.panels]
        text = lesson.explain(*plans)
        made = {claim for claim, phrase in CLAIMS[name].items() if phrase in text}
        try:
            assert made == judge(text, *plans)
            assert len(text) <= ROOM
        except AssertionError as error:
            error.add_note(f"On {fabric}, under the {reading} reading: {text}")
            raise
        reached |= made
    assert reached == set(CLAIMS[name])
