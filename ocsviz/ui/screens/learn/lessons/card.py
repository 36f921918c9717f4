"""The text above a lesson's picture, as HTML that can follow a drag."""

import re
from html import escape

from ocsviz.model.wording import readable
from ocsviz.ui.screens.learn.lessons.wording import Question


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


def answering(idea: str, verdict: str, explanation: str) -> str:
    """Return the lesson's idea beside the explanation."""
    return _card(f"<p>{_marked(idea)}</p>", f"<p>{_marked(f'{verdict} {explanation}')}</p>")


def cost_bar(title: str, cost: float, longest: float) -> str:
    """Return the heading of one of the schedules compared: its weighted CCT, and a bar in proportion to it."""
    return (
        f'<div class="lesson-cost"><div><b>{escape(title)}</b> <strong>{readable(cost)} ms</strong> '
        f'<span>weighted CCT</span></div><i style="width: {cost / longest:.2%}"></i></div>'
    )
