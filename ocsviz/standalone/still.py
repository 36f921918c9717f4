"""A schedule as a still picture, for wherever no script runs. It is the figure for print, as a PNG."""

from base64 import b64encode
from html import escape
from io import BytesIO

from ocsviz.model import Schedule
from ocsviz.model.wording import time_words
from ocsviz.scheduling import algorithm_label

NOTICE = (
    '<p role="status">This is a still copy, since the page\'s script has not run here. '
    "Save the file and open it in a browser to use its controls.</p>"
)
_DOTS_PER_INCH = 130


def still_png(plan: Schedule, rows: str = "coflows", width: float = 6) -> bytes:
    """Return the view by ``coflows`` or by ``ports``, some inches wide."""
    from ocsviz.plots.print import coflows, page, ports

    file = BytesIO()
    with page.house_style():
        if rows == "ports":
            figure = ports.port_view(plan, side="ingress", width=width)
        else:
            figure = coflows.coflow_view(plan, by_weight=True, width=width)
        figure.savefig(file, format="png", dpi=_DOTS_PER_INCH)
    return file.getvalue()


def still_image(plan: Schedule, rows: str = "coflows", width: float = 6, style: str = "max-width: 100%") -> str:
    """Return the same as an HTML element."""
    source = f"data:image/png;base64,{b64encode(still_png(plan, rows, width)).decode()}"
    words = f"{algorithm_label(plan.algorithm)}, by {rows}: weighted CCT {time_words(plan.weighted_cct)}"
    return f'<img src="{source}" alt="{escape(words)}" style="{style}">'
