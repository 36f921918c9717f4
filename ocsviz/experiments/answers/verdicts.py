"""A scan's result in words."""

from functools import partial
from itertools import pairwise

from ocsviz.analysis import METRICS
from ocsviz.experiments.answers.goals import Goal
from ocsviz.experiments.answers.scanning import ALWAYS, BETWEEN, FOUND, NEVER, Bracket, is_met
from ocsviz.experiments.parameters import sentence_words, with_value
from ocsviz.model import Fabric
from ocsviz.model.wording import for_a_list

_FEW_CHANGES = 3  # between meeting and missing a target, which one sentence gives in full

Tried = dict[float, tuple[float, float]]  # a goal's two sides at each value of a scan


def verdict(goal: Goal, metric: str, along: str, fabric: Fabric, tried: Tried, brackets: dict[int, Bracket]) -> str:
    """Say where a goal stops being met for the first seed, whose values were `tried`, and how the others differ."""
    own = next(iter(brackets.values()))
    more = _nearest(goal, metric, along, tried) if own.status == NEVER else _further_on(goal, along, tried, own)
    rates = _rates_assumed(fabric, limit_of(goal, along, tried, own)) if along == "cores" else ""
    sentences = [_first_miss(goal, along, tried, own), more, rates, goal.caveat, _spread(brackets, along)]
    return " ".join(filter(None, sentences))


def values_met(goal: Goal, tried: Tried) -> list[float]:
    """Return the values tried that meet a goal, rising."""
    return [value for value in sorted(tried) if is_met(goal.ratio(tried[value]))]


def limit_of(goal: Goal, along: str, tried: Tried, bracket: Bracket) -> float | None:
    """Return the one value that answers the question. Of a range, that is its largest δ, or its least capacity."""
    if bracket.status == BETWEEN or _fewer_will_do(goal, along, bracket):
        return values_met(goal, tried)[-1 if along == "delta" else 0]
    return bracket.holds_at if bracket.status == FOUND else None


def _fewer_will_do(goal: Goal, along: str, bracket: Bracket) -> bool:
    """Tell whether one core meets a target that more cores miss, as they can where it moves with the capacity."""
    is_missed_above = bracket.status == FOUND and (bracket.holds_at or 0) < (bracket.fails_at or 0)
    return along == "cores" and is_missed_above and not goal.other_way


def _rates_assumed(fabric: Fabric, count: float | None) -> str:
    if count is None:
        rates = ", ".join(map(for_a_list, (*fabric.rates, fabric.rates[-1])))
        return f"The rates assumed are {rates}, … MB/ms, as many as there are cores."
    rates = ", ".join(map(for_a_list, with_value(fabric, "cores", count).rates))
    return f"For {sentence_words('cores', count)} that assumes {'a rate' if count == 1 else 'rates'} of {rates} MB/ms."


def changes(goal: Goal, tried: Tried, bracket: Bracket) -> list[tuple[float, float]]:
    """Return the neighbouring values between which a goal comes or ceases to be met, from the first miss on."""
    is_falling = bracket.status == FOUND and (bracket.fails_at or 0) < (bracket.holds_at or 0)
    values = sorted(tried, reverse=is_falling)
    return [pair for pair in pairwise(values) if len({is_met(goal.ratio(tried[each])) for each in pair}) > 1]


def _first_miss(goal: Goal, along: str, tried: Tried, bracket: Bracket) -> str:
    status, holds_at, fails_at, _ = bracket
    phrase = partial(sentence_words, along)
    span = f"from {phrase(min(tried))} to {phrase(max(tried))}"
    if status == ALWAYS:
        return f"{'No crossing was found. ' if goal.other_way else ''}{goal.words} at every value tried, {span}."
    if status == NEVER or fails_at is None:
        return f"The target is never met. {goal.words} at none of the values tried, {span}."
    if status == BETWEEN:
        met = values_met(goal, tried)
        where = f"from {phrase(met[0])} up to {phrase(met[-1])}" if len(met) > 1 else f"at {phrase(met[0])}"
        gaps = " It misses at some values between those." if len(changes(goal, tried, bracket)) > 2 else ""
        return f"{goal.words} only {where}.{gaps} The values tried go {span}."
    assert holds_at is not None
    reach = f"{goal.words} {'up' if fails_at > holds_at else 'down'} to {phrase(holds_at)}"
    if goal.other_way:
        return f"{reach}. At {phrase(fails_at)} they have changed places."
    need = f"You need {phrase(holds_at)}. " if along == "cores" and fails_at < holds_at else ""
    need = "One core is enough. " if _fewer_will_do(goal, along, bracket) else need
    return f"{need}{reach}, but not at {phrase(fails_at)}."


def _further_on(goal: Goal, along: str, tried: Tried, bracket: Bracket) -> str:
    """Say what follows the first miss. Where the figure hovers around its target, that miss alone would mislead."""
    if bracket.status != FOUND or bracket.met_again_at is None:
        return ""
    phrase, steps = partial(sentence_words, along), changes(goal, tried, bracket)
    (before, after), again = map(phrase, steps[-1]), phrase(bracket.met_again_at)
    ends_met = len(steps) % 2 == 0
    if goal.other_way and len(steps) == 2:
        return f"At {again} they have changed back."
    if goal.other_way:
        order = "as at first" if ends_met else "reversed"
        return f"They change places {len(steps)} times among the values tried. From {after} on, their order is {order}."
    lead = "It then goes back and forth across the target, which" if len(steps) > _FEW_CHANGES else "The target"
    if ends_met:
        return f"{lead} is met again at {again}, and at every value tried from {after} on."
    return (
        f"{lead} is met again at {again}, and for the last time at {before}."
        if before != again
        else f"{lead} is met once more, at {again}."
    )


def _nearest(goal: Goal, metric: str, along: str, tried: Tried) -> str:
    value = min(tried, key=lambda each: goal.ratio(tried[each]))
    reached, wanted = map(METRICS[metric].words, tried[value])
    return f"It comes nearest at {sentence_words(along, value)}, with {reached} against {wanted}."


def limits(brackets: dict[int, Bracket]) -> list[float]:
    """Return the `holds_at` of each seed that found a limit."""
    return [each.holds_at for each in brackets.values() if each.status == FOUND and each.holds_at is not None]


def _spread(brackets: dict[int, Bracket], along: str) -> str:
    if len(brackets) == 1:
        return ""
    phrase, first, found = partial(sentence_words, along), next(iter(brackets)), limits(brackets)
    if not found and len({each.status for each in brackets.values()}) == 1:
        return f"All {len(brackets)} seeds agree."
    ends = list(dict.fromkeys(map(phrase, (min(found), max(found))))) if found else []
    how_many = "" if len(found) == len(brackets) else f" for {len(found)} of them"
    parts = [f"the first limit lies {'between' if ends[1:] else 'at'} {' and '.join(ends)}{how_many}"] if found else []
    for status, words in ((ALWAYS, "always meet it"), (NEVER, "never meet it"), (BETWEEN, "meet it only in between")):
        if count := sum(each.status == status for each in brackets.values()):
            parts.append(f"{count} {words.replace('meet', 'meets') if count == 1 else words}")
    return f"That is for seed {first}. Over {len(brackets)} seeds, {', and '.join(parts)}."
