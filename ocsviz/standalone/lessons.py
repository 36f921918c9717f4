"""The lessons in one file, from the texts that the dashboard shows."""

from dataclasses import replace
from html import escape
from itertools import product
from typing import Any

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.model import Schedule
from ocsviz.model.readings import PSEUDOCODE, READINGS
from ocsviz.request.caption import fabric_words
from ocsviz.standalone.document import document, options
from ocsviz.standalone.frames import schedule_frame, workload_frame
from ocsviz.standalone.positions import choice, delta_positions, slider
from ocsviz.standalone.still import NOTICE, still_image
from ocsviz.teaching import card
from ocsviz.teaching.course import LESSONS, Lesson

_POSITIONS = 21
_STILL_INCHES = 4.5
_HEADING = "Coflow scheduling, in short lessons"


def lessons_page() -> str:
    """Return the lessons, with their questions and a slider for δ, as one HTML file that needs no server."""
    data = {"heading": _HEADING, "lessons": [_lesson(name, each) for name, each in LESSONS.items()]}
    still = "".join(_still(number, each) for number, each in enumerate(LESSONS.values(), 1))
    return document("Lessons · ocsviz", "lessons", data, f"<h1>{_HEADING}</h1>{NOTICE}{still}")


def _still(number: int, lesson: Lesson) -> str:
    """Return a lesson with its answer, and a picture of each of its schedules."""
    plans = [lesson.setting(PSEUDOCODE).schedule(algorithm=name) for name in lesson.panels]
    question = lesson.ask(*plans)
    text = card.answering(lesson.idea, question, card.verdict(question, ""), lesson.explain(*plans))
    pictures = "".join(
        f"<div><p><b>{escape(title)}</b></p>{still_image(plan, lesson.rows, _STILL_INCHES)}</div>"
        for title, plan in zip(lesson.panels.values(), plans, strict=True)
    )
    return f'<h2>{number} · {escape(lesson.title)}</h2>{text}<div class="alone-panels">{pictures}</div>'


def _lesson(name: str, lesson: Lesson) -> dict[str, Any]:
    setting = lesson.setting(PSEUDOCODE)
    workload, own = setting.workload(), setting.fabric.delta

    def plans_at(delta: float, reading: str) -> list[Schedule]:
        other = replace(setting, fabric=replace(setting.fabric, delta=delta), reading=reading)
        return [other.schedule(workload, algorithm) for algorithm in lesson.panels]

    plans = plans_at(own, setting.reading)
    question, explanation = lesson.ask(*plans), lesson.explain(*plans)
    deltas, readings = delta_positions(own, _POSITIONS), list(READINGS) if lesson.invites_reading else [setting.reading]
    positions = {}
    for (d, delta), (r, reading) in product(enumerate(deltas), enumerate(readings)):
        there = plans_at(delta, reading)
        longest = max(plan.weighted_cct for plan in there)
        positions[f"{d},{r}"] = {
            "caption": f"{fabric_words(there[0].fabric)}; {reading} reading",
            "card": card.answering(lesson.idea, question, card.ELSEWHERE, lesson.explain(*there)),
            "costs": [
                card.cost_bar(title, plan.weighted_cct, longest)
                for title, plan in zip(lesson.panels.values(), there, strict=True)
            ],
            "frames": [schedule_frame(plan, "") for plan in there],
        }
    span = lesson.drag_to and max(plan.makespan for plan in plans_at(lesson.drag_to, setting.reading))
    pictured = list(lesson.panels).index(ALGORITHM_1)
    answered = lesson.panel_look(plans[0], span) if plans[1:] else lesson.picture_look(plans[0], span, is_asking=False)
    return {
        "name": name,
        "title": lesson.title,
        "workload": workload_frame(plans[0]),
        "axes": [slider("Delay δ (ms)", deltas, own), choice("Reading of the paper", readings, setting.reading)],
        "positions": positions,
        "question": card.asking(lesson.idea, question),
        "answers": {
            guess: card.answering(lesson.idea, question, card.verdict(question, guess), explanation)
            for guess in ("", *question.choices)
        },
        "pictured": pictured,
        "asking": options(plans[pictured], lesson.picture_look(plans[pictured], span, is_asking=True), name),
        "answered": options(plans[0], answered, name),
    }
