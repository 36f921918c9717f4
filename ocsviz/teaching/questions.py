"""Each lesson's question, with every figure read from the schedules of the lesson's own setting."""

from ocsviz.analysis import lemmas
from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.teaching import facts
from ocsviz.teaching.wording import Question, in_ms, listed


def _numbers(text: str, right: float, *wrong: float, form: str = "{} ms") -> Question:
    """Return a question whose choices are numbers, in rising order."""
    choices = [form.format(readable(value)) for value in sorted([right, *wrong])]
    return Question(text, choices, form.format(readable(right)), is_number=True)


def _alone(plan: Schedule) -> float:
    """Return the transfer time of the first circuit."""
    return float(plan.fabric.transfer_time(plan.size, plan.core)[0])


def ask_coflow(plan: Schedule) -> Question:
    times = listed(readable(end) for end in sorted(plan.end))
    text = f"This job's {plan.n_circuits} flows start together and take {times} ms. When can the job go on?"
    return _numbers(text, plan.cct[0], plan.end.min(), plan.end.sum(), form="After {} ms")


def ask_ingress(plan: Schedule) -> Question:
    each = in_ms(_alone(plan))
    text = f"One server has {each} of data for each of {plan.n_circuits} receivers. How long does it take?"
    return _numbers(text, plan.makespan, _alone(plan), plan.makespan / 2)


def ask_egress(plan: Schedule) -> Question:
    text = (
        f"Now {plan.n_circuits} servers, each with its own ingress, have {in_ms(_alone(plan))} of data each for the "
        "same receiver. How long does it take?"
    )
    return _numbers(text, plan.makespan, _alone(plan), 2 * plan.makespan)


def ask_delta(plan: Schedule) -> Question:
    sending, delta = plan.n_circuits * _alone(plan), plan.fabric.delta
    text = f"The same {plan.n_circuits} flows took {in_ms(sending)}. How long do they take with δ = {in_ms(delta)}?"
    return _numbers(text, plan.makespan, sending + delta, sending + 2 * plan.n_circuits * delta)


def ask_cores(plan: Schedule) -> Question:
    slow, fast = plan.fabric.rates
    text = (
        f"One server has {plan.n_circuits} equal flows, and core 1 is {readable(fast / slow)} times as fast as core 0. "
        "How many should take core 1?"
    )
    return _numbers(text, int((plan.core == 1).sum()), plan.n_circuits / 2, plan.n_circuits, form="{} flows")


def ask_cct(long_first: Schedule, short_first: Schedule) -> Question:
    backup, query = (in_ms(size / long_first.fabric.rates[0]) for size in long_first.workload.size)
    choices = ["The backup", "The query", "It makes no difference"]
    gain = long_first.weighted_cct - short_first.weighted_cct
    text = f"A backup of {backup} and a query of {query} need the same egress. Which should go first?"
    return Question(text, choices, choices[0] if gain < 0 else choices[1] if gain > 0 else choices[2])


def ask_setups(blind: Schedule, aware: Schedule) -> Question:
    choices = ["Rho-Assign", "Algorithm 1", "They tie"]
    gain = blind.makespan - aware.makespan
    text = (
        f"One flow of {readable(aware.size.max())} MB and {aware.n_circuits - 1} of {readable(aware.size.min())} MB "
        "leave the same port, over a slow core and a fast one. Who finishes first?"
    )
    return Question(text, choices, choices[0] if gain < 0 else choices[1] if gain > 0 else choices[2])


def ask_elephant(plan: Schedule, _booked: Schedule) -> Question:
    lengths = plan.end - plan.start
    text = (
        f"A coflow named “first” holds the mice's ingress for {in_ms(lengths[plan.coflow == 0][0])}. The "
        f"{len(facts.mice(plan))} mice need {in_ms(lengths.min())} each, and an elephant needs their egress for "
        f"{in_ms(lengths.max())}. When is the last mouse done?"
    )
    unhindered = lengths.sum() - lengths.max()
    return _numbers(text, facts.last_mouse(plan), unhindered, unhindered + lengths.max() // 2, form="At {} ms")


def ask_all_stop(stopping: Schedule, _plan: Schedule) -> Question:
    count = len(facts.long_flows_circuits(stopping))
    text = (
        f"One long flow has its two ports to itself, while {stopping.workload.n_flows - 1} short ones take turns on "
        "the others. On an all-stop switch, how often does the long flow pay δ?"
    )
    choices = ["Never", "Once", "At every change"]
    return Question(text, choices, choices[min(count, 2)])


def ask_lemma_3(plan: Schedule) -> Question:
    allowed = lemmas(plan)[2].larger[-1]
    text = (
        f"{plan.n_circuits} coflows each send for {in_ms(_alone(plan))} over the same pair, with δ = "
        f"{in_ms(plan.fabric.delta)}. The lemma says that the last completes within {in_ms(allowed)}. When does it?"
    )
    return _numbers(text, plan.makespan, allowed / 2, allowed, form="At {} ms")


def ask_theorem_2(plan: Schedule, booked: Schedule) -> Question:
    second = facts.theorem_2(plan, booked)
    text = (
        f"For the elephant and the mice it promises at most {readable(second.factor, 3)} times the best. What is "
        "Algorithm 1's cost, divided by Reserve's?"
    )
    # Two choices keep the promise and two break it, so that guessing the verdict is not enough.
    ratio, mice = round(second.at_least, 1), facts.last_mouse(plan) / facts.last_mouse(booked)
    return _numbers(text, ratio, 1, second.factor, round(mice, 1), form="{} ×")
