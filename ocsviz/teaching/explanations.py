"""Each lesson's explanation, with every figure and every reason read from its schedules.

An explanation follows the sliders, so it must stay true on any fabric and under either reading. Where a setting does
not show the lesson's point, it says so. The card has room for about 260 characters.
"""

import numpy as np

from ocsviz.analysis import lemmas
from ocsviz.analysis.guarantees import VIOLATED
from ocsviz.model import Schedule
from ocsviz.model.wording import counted, readable
from ocsviz.teaching import facts
from ocsviz.teaching.wording import in_ms, listed

END_OF_THE_SLIDER = 40  # ms of δ
_NO_SET_UPS = "With δ = 0 there are no set-ups to count."


def _on_each_core(plan: Schedule) -> str:
    return "" if plan.fabric.n_cores == 1 else " on each core"


def _none_waits(plan: Schedule) -> str:
    return f"here each of the {plan.n_circuits} flows has a core to itself, so none waits"


def explain_coflow(plan: Schedule) -> str:
    earlier = listed(readable(end) for end in sorted(plan.end)[:-1])
    return (
        f"The job goes on after **{in_ms(plan.cct[0])}**, when its last flow ends. The others end at {earlier} ms, and "
        "speeding them up would gain nothing. The timeline draws each flow twice, as sent and as received. Press Play."
    )


def explain_ingress(plan: Schedule) -> str:
    rule = f"It takes **{in_ms(plan.makespan)}**. An ingress holds one circuit at a time{_on_each_core(plan)}"
    waiting = facts.n_waiting(plan)
    if not waiting:
        return f"{rule}, but {_none_waits(plan)}."
    if plan.fabric.n_cores == 1:
        return f"{rule}, so the {plan.n_circuits} flows take turns, even though their receivers are idle."
    idle = "its receiver is" if waiting == 1 else "their receivers are"
    return f"{rule}, so {waiting} of the {plan.n_circuits} flows must wait, even though {idle} idle."


def explain_egress(plan: Schedule) -> str:
    rule = f"It takes **{in_ms(plan.makespan)}**. An egress also holds one circuit at a time{_on_each_core(plan)}"
    if not facts.n_waiting(plan):
        return f"{rule}, but {_none_waits(plan)}."
    return f"{rule}. A flow can start only when both its ports are free."


def explain_delta(plan: Schedule) -> str:
    total = f"They take **{in_ms(plan.makespan)}**."
    if not plan.fabric.delta:
        return f"{total} With δ = 0 a set-up takes no time. Drag δ, and watch one appear at the start of each bar."
    core, *tied = facts.last_cores(plan)
    count, where = np.count_nonzero(plan.core == core), ""
    if tied:
        where = f" on core {core}, one of those that end last,"
    elif plan.fabric.n_cores > 1:
        where = " on the core that ends last"
    return (
        f"{total} Each circuit pays δ, so{where} that is {count} × {in_ms(plan.fabric.delta)} of set-up and "
        f"{in_ms(facts.last_sending(plan))} of sending. Drag δ, and watch the set-up at the start of each bar change."
    )


def explain_cores(plan: Schedule) -> str:
    shares = listed(f"core {core} takes {count}" for core, count in enumerate(np.bincount(plan.core)) if count)
    return f"Here **{shares}**, and the last flow ends at {in_ms(plan.makespan)}. {_what_delta_does_to_shares(plan)}"


def _what_delta_does_to_shares(plan: Schedule) -> str:
    if plan.fabric.n_cores == 1:
        return "With one core there is nothing to share out."
    delta = facts.evening_delta(plan)
    if delta is None:
        return "The shares are as even as they can be, and a higher δ leaves them so."
    why = "since a set-up takes as long on a fast core as on a slow one"
    if delta < END_OF_THE_SLIDER:
        return f"Drag δ: past {in_ms(delta)} the shares get more even, {why}."
    return f"A high δ evens the shares, {why}. Here it must pass {in_ms(delta)}."


def explain_cct(long_first: Schedule, short_first: Schedule) -> str:
    plans = {"backup": long_first, "query": short_first}
    sums = [" + ".join(readable(cct) for cct in plan.cct[plan.order]) for plan in plans.values()]
    match [first for first, plan in plans.items() if facts.n_waiting(plan)]:
        case []:
            why = "They take different cores, so neither waits, and going first only means choosing a core first."
        case [first]:
            why = f"With the {first} first they share a core, so it delays the other. Otherwise each has its own core."
        case _:
            why = (
                "Whoever goes first on a port delays the other by its own length, so the paper puts short coflows "
                "first."
            )
    return f"The CCTs are {sums[0]} ms with the backup first, and {sums[1]} ms with the query first. {why}"


def explain_setups(blind: Schedule, aware: Schedule) -> str:
    most = [np.bincount(plan.core).max() for plan in (blind, aware)]
    return (
        f"Rho-Assign ends at {in_ms(blind.makespan)}, with up to {counted(most[0], 'circuit')} on one core, and "
        f"Algorithm 1 at {in_ms(aware.makespan)}, with up to {most[1]}. {_what_counting_gains(blind, aware)}"
    )


def _what_counting_gains(blind: Schedule, aware: Schedule) -> str:
    if aware.fabric.n_cores == 1:
        return "With one core there is no choice to make, so counting set-ups gains nothing."
    if not aware.fabric.delta:
        return _NO_SET_UPS
    if not facts.is_later(blind, blind.makespan, aware.makespan):
        return "Here counting set-ups gains nothing."
    gap, more_sending = blind.makespan - aware.makespan, facts.last_sending(blind) - facts.last_sending(aware)
    if facts.is_later(blind, more_sending, gap / 2):
        return "Here the gap comes mostly from time spent sending, not from set-ups."
    return f"The tiny flows have next to no bytes, but each still pays δ = {in_ms(aware.fabric.delta)}."


def explain_elephant(plan: Schedule, booked: Schedule) -> str:
    ours, theirs = (in_ms(facts.last_mouse(each)) for each in (plan, booked))
    return f"The last mouse is done at **{ours}** under Algorithm 1, and at {theirs} under Reserve. {_who_waits(plan)}"


def _who_waits(plan: Schedule) -> str:
    if stuck := facts.mice_behind_elephant(plan):
        who = "1 mouse" if len(stuck) == 1 else f"{len(stuck)} mice"
        if facts.is_later(plan, facts.last_mouse(plan), plan.end[stuck].max()):
            return f"The elephant holds up {who}, but not the last one, which is on another core."
        return (
            f"While “first” held up {who}, the elephant found the egress idle and took it. The paper can also be read "
            "so that it gives way: choose that **fitted reading**, and see."
        )
    if facts.elephant_gives_way(plan):
        return "Under the **fitted reading** of the paper, the elephant gives way to the mice on its core."
    # The elephant takes the fastest core, as “first” does, so no mouse there can start ahead of it.
    return "Here no mouse waits for the elephant, since none is on its core."


def explain_all_stop(stopping: Schedule, plan: Schedule) -> str:
    count, unstopped = (len(facts.long_flows_circuits(each)) for each in (stopping, plan))
    takes = f"Under all-stop the long flow takes **{counted(count, 'circuit')}**"
    if count == 1:
        return f"{takes}, as under not-all-stop. Here no other circuit changes on its core, so nothing stops it."
    free = "" if plan.fabric.delta else " With δ = 0, though, a stop takes no time."
    return (
        f"{takes}, since it stops whenever its core changes any. Under not-all-stop it takes {unstopped}, and the "
        f"others change around it.{free}"
    )


def explain_lemma_3(plan: Schedule) -> str:
    third = lemmas(plan)[2]
    verdict = "past" if third.broken[-1] else "within"
    earlier = ", but an earlier coflow breaks the lemma" if third.broken.any() and not third.broken[-1] else ""
    return (
        f"It completes at **{in_ms(third.smaller[-1])}**, {verdict} the lemma's {in_ms(third.larger[-1])}{earlier}. "
        f"{_who_pays(plan)}"
    )


def _who_pays(plan: Schedule) -> str:
    if not plan.fabric.delta:
        return _NO_SET_UPS
    setups, cores = np.count_nonzero(plan.setup), len(np.unique(plan.core))
    if cores == plan.n_circuits:
        return "Here each flow has a core to itself, so the lemma misses no set-up."
    counts, there = ("once", "") if cores == 1 else ("once on each core", " on each")
    if setups == cores:
        return f"The lemma counts the pair {counts}, and with circuits kept up only the first flow{there} pays δ."
    return (
        f"The lemma counts the pair {counts}, and here {setups} of the {plan.n_circuits} flows pay δ. On a switch that "
        f"keeps circuits up, only the first{there} would."
    )


def explain_theorem_2(plan: Schedule, booked: Schedule) -> str:
    second, ratio = facts.theorem_2(plan, booked), plan.weighted_cct / booked.weighted_cct
    is_broken, times = second.status == VIOLATED, f"{ratio:.1f}"
    if is_broken and float(times) <= second.factor:  # rounding must not hide that it is more
        times = f"just over {readable(second.factor, 3)}"
    return (
        f"It costs **{times} times** as much, {'more than' if is_broken else 'within'} the promised "
        f"{readable(second.factor, 3)}. The proof leaves out waits behind a lower priority"
        f"{_whether_such_waits_show(plan, is_broken=is_broken)}"
    )


def _whether_such_waits_show(plan: Schedule, *, is_broken: bool) -> str:
    if facts.elephant_gives_way(plan):
        return ". Here there are none: the elephant gives way. But this **fitted reading** fails on another case."
    if not facts.mice_behind_elephant(plan):
        return ", but here no mouse waits for the elephant."
    if is_broken:
        return ". The **fitted reading**, where the elephant gives way, escapes this case but fails on another."
    return ". Here the elephant does cause such a wait, but it costs too little to break the promise."
