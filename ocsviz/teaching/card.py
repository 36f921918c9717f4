"""The text above a lesson's picture, as HTML that can follow a drag."""

import re
from html import escape
from pathlib import Path

from ocsviz.model.wording import readable
from ocsviz.teaching.wording import Question

STYLE = Path(__file__).with_name("card.css")
ELSEWHERE = "**With your setting instead:**"  # in place of a verdict, once the sliders have moved


def _marked(text: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(text))


def _card(left: str, right: str) -> str:
    turn = f'<div class="lesson-turn" aria-live="polite">{right}</div>'
    return f'<div class="lesson-card" data-clicker><div>{left}</div>{turn}</div>'


def asking(idea: str, question: Question) -> str:
    """Return the lesson's idea beside its question, with a button per choice."""
    buttons = "".join(f'<button data-choice="{escape(each)}">{escape(each)}</button>' for each in question.choices)
    return _card(
        f"<p>{_marked(idea)}</p>",
        f'<p><b>Predict.</b> {escape(question.text)}</p><div class="lesson-choices">{buttons}</div>',
    )


def answering(idea: str, question: Question, verdict: str, explanation: str) -> str:
    """Return the lesson's idea beside its question and the explanation."""
    asked = f'<p class="lesson-asked">{escape(question.text)}</p>'
    return _card(f"<p>{_marked(idea)}</p>", f"{asked}<p>{_marked(f'{verdict} {explanation}')}</p>")


def verdict(question: Question, guess: str) -> str:
    """Return the first words of an answer. The `guess` is empty if the answer was just asked for."""
    if not guess:
        return "**The answer.**" if question.is_number else f"**{question.right}.**"
    return "**Right.**" if guess == question.right else f"**Not quite** (you said “{guess}”)."


def cost_bar(title: str, cost: float, longest: float) -> str:
    """Return the heading of one of the schedules compared: its weighted CCT, and a bar in proportion to it."""
    return (
        f'<div class="lesson-cost"><div><b>{escape(title)}</b> <strong>{readable(cost)} ms</strong> '
        f'<span>weighted CCT</span></div><i style="width: {cost / longest:.2%}"></i></div>'
    )
