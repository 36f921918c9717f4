"""A schedule in a notebook: the timeline in a frame of its own, over a still picture for where no script runs."""

from html import escape

from ocsviz.model import Schedule
from ocsviz.standalone.document import document, one_schedule
from ocsviz.standalone.still import still_image
from ocsviz.viewer.drawing import Look

_MOST_CHARACTERS = 1_500_000  # of the frame, so that a notebook with several stays easy to save and to send
_MOST_CIRCUITS = 60_000  # beyond which the frame would be longer than that in any case
_TIMELINE, _FRAME = 400, 500  # pixels high
_SANDBOX = "allow-scripts allow-downloads"
_COVERING = "position: absolute; inset: 0; width: 100%; height: 100%; border: 0"
_ONLY_STILL = "This is a still picture. For the timeline of so large a schedule, use <code>ocsviz serve</code>."


def notebook_html(plan: Schedule) -> str:
    """Return a schedule as HTML of a bounded length. One that is too large for that is only the still picture."""
    still = still_image(plan, style=f"max-width: 100%; max-height: {_FRAME}px")
    if 0 < plan.n_circuits <= _MOST_CIRCUITS:
        page = escape(document("Schedule", "single", one_schedule(plan, Look(_TIMELINE, "both", by_weight=True))))
        if len(page) <= _MOST_CHARACTERS:
            frame = f'<iframe srcdoc="{page}" sandbox="{_SANDBOX}" title="Timeline" style="{_COVERING}"></iframe>'
            return f'<div style="position: relative; width: 100%; height: {_FRAME}px">{still}{frame}</div>'
    return f"<div>{still}<p>{_ONLY_STILL}</p></div>"
