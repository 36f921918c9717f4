"""The text above a lesson's picture, as HTML that can follow a drag."""

import re
from collections.abc import Mapping
from html import escape

from ocsviz.model.wording import readable
from ocsviz.ui.screens.lessons.wording import Question


def _marked(text: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(text))


def _card(left: str, right: str) -> str:
    return f'<div class="lesson-card"><div>{left}</div><div class="lesson-turn" aria-live="polite">{right}</div></div>'


def asking(idea: str, question: Question) -> str:
    """Return the lesson's idea beside its question, with a button per choice."""
    buttons = "".join(f'<button data-choice="{escape(each)}">{escape(each)}</button>' for each in question.choices)
    return _card(
        f"<p>{_marked(idea)}</p>",
        f'<p><b>Predict.</b> {escape(question.text)}</p><div class="lesson-choices">{buttons}</div>',
    )


def answering(idea: str, verdict: str, explanation: str, costs: Mapping[str, float]) -> str:
    """Return the explanation beside the idea or, where schedules are compared, beside a bar for each one's cost."""
    longest = max(costs.values())
    bars = "".join(
        f'<div><span>{escape(name)}</span><b>{readable(cost)} ms</b></div><i style="width: {cost / longest:.2%}"></i>'
        for name, cost in costs.items()
    )
    compared = f'<div class="lesson-costs" role="group" aria-label="Weighted CCT">{bars}</div>'
    return _card(
        compared if len(costs) > 1 else f"<p>{_marked(idea)}</p>", f"<p>{_marked(f'{verdict} {explanation}')}</p>"
    )
