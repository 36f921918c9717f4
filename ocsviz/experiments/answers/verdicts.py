"""A scan's result in words."""

from functools import partial
from itertools import pairwise

from ocsviz.analysis import METRICS
from ocsviz.experiments.answers.goals import Goal
from ocsviz.experiments.answers.scanning import ALWAYS, BETWEEN, FOUND, NEVER, Bracket, is_met
from ocsviz.experiments.parameters import sentence_words

_FEW_CHANGES = 3  # between meeting and missing a target, which one sentence gives in full

Tried = dict[float, tuple[float, float]]  # a goal's two sides at each value of a scan


def verdict(goal: Goal, metric: str, along: str, tried: Tried, brackets: dict[int, Bracket]) -> str:
    """Say where a goal stops being met for the first seed, whose values were `tried`, and how the others differ."""
    own = next(iter(brackets.values()))
    more = _nearest(goal, metric, along, tried) if own.status == NEVER else _further_on(goal, along, tried, own)
    return " ".join(filter(None, [_first_miss(goal, along, tried, own), more, goal.caveat, _spread(brackets, along)]))


def changes(goal: Goal, tried: Tried, bracket: Bracket) -> list[tuple[float, float]]:
    """Return the neighbouring values between which a goal comes or ceases to be met, from the first miss on."""
    if bracket.holds_at is None or bracket.fails_at is None:
        return []
    values = sorted(tried, reverse=bracket.fails_at < bracket.holds_at)
    return [pair for pair in pairwise(values) if len({is_met(goal.ratio(tried[each])) for each in pair}) > 1]


def _first_miss(goal: Goal, along: str, tried: Tried, bracket: Bracket) -> str:
    status, holds_at, fails_at, again = bracket
    phrase = partial(sentence_words, along)
    span = f"from {phrase(min(tried))} to {phrase(max(tried))}"
    if status == ALWAYS:
        return f"{'No crossing was found. ' if goal.other_way else ''}{goal.words} at every value tried, {span}."
    if status == NEVER or fails_at is None:
        return f"The target is never met. {goal.words} at none of the values tried, {span}."
    if status == BETWEEN and again is not None:
        return f"{goal.words} at neither end of the values tried, {span}, but it is at {phrase(again)}."
    assert holds_at is not None
    reach = f"{goal.words} {'up' if fails_at > holds_at else 'down'} to {phrase(holds_at)}"
    if goal.other_way:
        return f"{reach}. At {phrase(fails_at)} they have changed places."
    need = f"You need {phrase(holds_at)}. " if along == "cores" and fails_at < holds_at else ""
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
