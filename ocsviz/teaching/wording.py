"""Each lesson's question and explanation, with every figure read from its schedules.

An explanation follows the sliders, so it must stay true on any fabric and under either reading.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ocsviz.analysis import lemmas, theorems
from ocsviz.analysis.guarantees import VIOLATED, Theorem
from ocsviz.bounds import lower_bound
from ocsviz.model import Floats, Schedule
from ocsviz.model.readings import FITTED
from ocsviz.model.wording import counted, readable

_NO_SET_UPS = "With δ = 0 there are no set-ups to count."


class Question(NamedTuple):
    """`right` is one of `choices`. If it `is_number`, the explanation states it."""

    text: str
    choices: list[str]
    right: str
    is_number: bool = False


def _ms(time: float) -> str:
    return f"{readable(time)} ms"


def listed(items: Iterable[str]) -> str:
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last


def _numbers(text: str, right: float, *wrong: float, form: str = "{} ms") -> Question:
    """Return a question whose choices are numbers, in rising order."""
    choices = [form.format(readable(value)) for value in sorted([right, *wrong])]
    return Question(text, choices, form.format(readable(right)), is_number=True)


def _alone(plan: Schedule) -> float:
    """Return the transfer time of the first circuit."""
    return float(plan.fabric.transfer_time(plan.size, plan.core)[0])


def _unless_cores(plan: Schedule) -> str:
    return "" if plan.fabric.n_cores == 1 else " on each core"


def ask_coflow(plan: Schedule) -> Question:
    times = listed(readable(end) for end in sorted(plan.end))
    text = f"This job's {plan.n_circuits} flows start together and take {times} ms. When can the job go on?"
    return _numbers(text, plan.cct[0], plan.end.min(), plan.end.sum(), form="After {} ms")


def explain_coflow(plan: Schedule) -> str:
    earlier = listed(readable(end) for end in sorted(plan.end)[:-1])
    return (
        f"The job goes on after **{_ms(plan.cct[0])}**, when its last flow ends. The others end at {earlier} ms, and "
        "speeding them up would gain nothing. The timeline draws each flow twice, as sent and as received. Press Play."
    )


def ask_ingress(plan: Schedule) -> Question:
    text = f"One server has {_ms(_alone(plan))} of data for each of {plan.n_circuits} receivers. How long does it take?"
    return _numbers(text, plan.makespan, _alone(plan), plan.makespan / 2)


def explain_ingress(plan: Schedule) -> str:
    return (
        f"It takes **{_ms(plan.makespan)}**. An ingress holds one circuit at a time{_unless_cores(plan)}, so the "
        f"{plan.n_circuits} flows take turns, even though their receivers are idle."
    )


def ask_egress(plan: Schedule) -> Question:
    text = (
        f"Now {plan.n_circuits} servers, each with its own ingress, have {_ms(_alone(plan))} of data each for the same "
        "receiver. How long does it take?"
    )
    return _numbers(text, plan.makespan, _alone(plan), 2 * plan.makespan)


def explain_egress(plan: Schedule) -> str:
    return (
        f"It takes **{_ms(plan.makespan)}**. An egress also holds one circuit at a time{_unless_cores(plan)}. A flow "
        "can start only when both its ports are free."
    )


def ask_delta(plan: Schedule) -> Question:
    sending, delta = plan.n_circuits * _alone(plan), plan.fabric.delta
    text = f"The same {plan.n_circuits} flows took {_ms(sending)}. How long do they take with δ = {_ms(delta)}?"
    return _numbers(text, plan.makespan, sending + delta, sending + 2 * plan.n_circuits * delta)


def explain_delta(plan: Schedule) -> str:
    last = plan.core == plan.core[plan.end.argmax()]
    setup, count = plan.setup[last].sum(), int(last.sum())
    where = "" if plan.fabric.n_cores == 1 else " on the core that ends last"
    return (
        f"They take **{_ms(plan.makespan)}**. Each circuit pays δ, so{where} that is {count} × "
        f"{_ms(plan.fabric.delta)} of set-up and {_ms(plan.makespan - setup)} of sending. Drag δ, and "
        "watch the set-up at the start of each bar change."
    )


def ask_cores(plan: Schedule) -> Question:
    slow, fast = plan.fabric.rates
    text = (
        f"One server has {plan.n_circuits} equal flows, and core 1 is {readable(fast / slow)} times as fast as core 0. "
        "How many should take core 1?"
    )
    return _numbers(text, int((plan.core == 1).sum()), plan.n_circuits / 2, plan.n_circuits, form="{} flows")


def explain_cores(plan: Schedule) -> str:
    counts = np.bincount(plan.core)
    shares = listed(f"core {core} takes {count}" for core, count in enumerate(counts) if count)
    return (
        f"Here **{shares}**, and the last flow ends at {_ms(plan.makespan)}. Drag δ: the higher it is, the more "
        "even the shares, since a set-up takes as long on a fast core as on a slow one."
    )


def ask_cct(long_first: Schedule, short_first: Schedule) -> Question:
    backup, query = (_ms(size / long_first.fabric.rates[0]) for size in long_first.workload.size)
    choices = ["The backup", "The query", "It makes no difference"]
    gain = long_first.weighted_cct - short_first.weighted_cct
    text = f"A backup of {backup} and a query of {query} need the same egress. Which should go first?"
    return Question(text, choices, choices[0] if gain < 0 else choices[1] if gain > 0 else choices[2])


def explain_cct(long_first: Schedule, short_first: Schedule) -> str:
    sums = [" + ".join(readable(cct) for cct in plan.cct[plan.order]) for plan in (long_first, short_first)]
    why = "Whoever goes first on a port delays the other by its own length, so the paper puts short coflows first."
    if any(plan.core[0] != plan.core[1] for plan in (long_first, short_first)):
        why = "Where they take different cores, neither waits, and going first only means choosing a core first."
    return f"The CCTs are {sums[0]} ms with the backup first, and {sums[1]} ms with the query first. {why}"


def ask_setups(blind: Schedule, aware: Schedule) -> Question:
    choices = ["Rho-Assign", "Algorithm 1", "They tie"]
    gain = blind.makespan - aware.makespan
    text = (
        f"One flow of {readable(aware.size.max())} MB and {aware.n_circuits - 1} of {readable(aware.size.min())} MB "
        "leave the same port, over a slow core and a fast one. Who finishes first?"
    )
    return Question(text, choices, choices[0] if gain < 0 else choices[1] if gain > 0 else choices[2])


def explain_setups(blind: Schedule, aware: Schedule) -> str:
    most = [np.bincount(plan.core).max() for plan in (blind, aware)]
    why = f"The tiny flows have next to no bytes, but each still pays δ = {_ms(aware.fabric.delta)}."
    why = why if aware.fabric.delta else _NO_SET_UPS
    return (
        f"Rho-Assign ends at {_ms(blind.makespan)}, with up to {counted(most[0], 'circuit')} on one core, and "
        f"Algorithm 1 at {_ms(aware.makespan)}, with up to {most[1]}. {why}"
    )


def _mice(plan: Schedule) -> Floats:
    return plan.cct[[str(label).startswith("mouse") for label in plan.workload.coflow_labels]]


def ask_elephant(plan: Schedule, _booked: Schedule) -> Question:
    lengths = plan.end - plan.start
    text = (
        f"A coflow named “first” holds the mice's ingress for {_ms(lengths[plan.coflow == 0][0])}. The "
        f"{len(_mice(plan))} mice need {_ms(lengths.min())} each, and an elephant needs their egress for "
        f"{_ms(lengths.max())}. When is the last mouse done?"
    )
    unhindered = lengths.sum() - lengths.max()
    return _numbers(text, _mice(plan).max(), unhindered, unhindered + lengths.max() // 2, form="At {} ms")


def explain_elephant(plan: Schedule, booked: Schedule) -> str:
    ours, theirs = (_ms(_mice(each).max()) for each in (plan, booked))
    ends = f"The last mouse is done at **{ours}** under Algorithm 1, and at {theirs} under Reserve."
    if _mice(plan).max() > plan.cct[-1]:  # the elephant is the sample's last coflow
        return (
            f"{ends} While “first” held them up, the elephant found the egress idle and took it. The paper's text can "
            "also be read so that it gives way: choose that **fitted reading**, and see."
        )
    if plan.reading == FITTED:
        return f"{ends} Under the **fitted reading** of the paper, the elephant gives way to the mice that wait for it."
    return f"{ends} In this setting the mice are not stuck behind the elephant."


def _long_flows_circuits(plan: Schedule) -> int:
    return int(np.count_nonzero(plan.flow == plan.workload.size.argmax()))


def ask_all_stop(stopping: Schedule, _plan: Schedule) -> Question:
    count = _long_flows_circuits(stopping)
    text = (
        f"One long flow has its two ports to itself, while {stopping.workload.n_flows - 1} short ones take turns on "
        "the others. On an all-stop switch, how often does the long flow pay δ?"
    )
    choices = ["Never", "Once", "At every change"]
    return Question(text, choices, choices[min(count, 2)])


def explain_all_stop(stopping: Schedule, plan: Schedule) -> str:
    return (
        f"Under all-stop the long flow takes **{counted(_long_flows_circuits(stopping), 'circuit')}**, since it stops "
        f"whenever its core changes any. Under not-all-stop it takes {_long_flows_circuits(plan)}, and the others "
        "change around it."
    )


def ask_lemma_3(plan: Schedule) -> Question:
    allowed = lemmas(plan)[2].larger[-1]
    text = (
        f"{plan.n_circuits} coflows each send for {_ms(_alone(plan))} over the same pair, with δ = "
        f"{_ms(plan.fabric.delta)}. The lemma says that the last completes within {_ms(allowed)}. When does it?"
    )
    return _numbers(text, plan.makespan, allowed / 2, allowed, form="At {} ms")


def explain_lemma_3(plan: Schedule) -> str:
    third, setups = lemmas(plan)[2], np.count_nonzero(plan.setup)
    verdict = "past" if third.broken[-1] else "within"
    kept = "" if plan.fabric.keeps_circuits else " On a switch that keeps circuits up, only the first would."
    why = f"The lemma counts the pair once, and here {setups} of the {plan.n_circuits} flows pay δ.{kept}"
    return (
        f"It completes at **{_ms(third.smaller[-1])}**, {verdict} the lemma's {_ms(third.larger[-1])}. "
        f"{why if plan.fabric.delta else _NO_SET_UPS}"
    )


def _theorem_2(plan: Schedule, booked: Schedule) -> Theorem:
    quick = lower_bound(plan.workload, plan.fabric, time_limit=0, allow_splits=True)  # no bound can refute it
    return theorems(plan, booked.weighted_cct, quick, quick)[1]


def ask_theorem_2(plan: Schedule, booked: Schedule) -> Question:
    second = _theorem_2(plan, booked)
    text = (
        f"For the elephant and the mice it promises at most {readable(second.factor, 3)} times the best. What is "
        "Algorithm 1's cost, divided by Reserve's?"
    )
    # Two choices keep the promise and two break it, so that guessing the verdict is not enough.
    ratio, mice = round(second.at_least, 1), _mice(plan).max() / _mice(booked).max()
    return _numbers(text, ratio, 1, second.factor, round(mice, 1), form="{} ×")


def explain_theorem_2(plan: Schedule, booked: Schedule) -> str:
    second = _theorem_2(plan, booked)
    verdict = "more than" if second.status == VIOLATED else "within"
    return (
        f"It costs **{plan.weighted_cct / booked.weighted_cct:.1f} times** as much, {verdict} the promised "
        f"{readable(second.factor, 3)}. The proof leaves out waits behind a lower priority. The **fitted reading**, "
        "where the elephant gives way, escapes this case but fails on another."
    )
