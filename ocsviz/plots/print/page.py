"""What all print figures share: the style, a page with a key and a caption, and saving."""

import io
import logging
import threading
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import product
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend_handler import HandlerTuple
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from ocsviz.analysis import METRICS
from ocsviz.model import Schedule, SettingError
from ocsviz.model.options import one_of, real_number
from ocsviz.model.problem import Problem
from ocsviz.model.wording import readable
from ocsviz.plots.print import FORMATS
from ocsviz.request.caption import problem_words

Key = Sequence[tuple[Artist | tuple[Artist, ...], str]]  # several artists share one swatch, side by side

INK, FAINT = "#1A1A1A", "#DDDDDD"
POINTS = 72  # per inch
TEXT, SMALL = 7, 6  # points
NARROWEST, WIDEST = 2.5, 20  # inches
_MARGIN = 3  # points
_LINE_SPACING = 1.3
_LONGEST_CAPTION = 1500
_KEY_COLUMNS = (6, 5, 4, 3, 2, 1)
_DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2), (2.2, 2.2))
_MARKERS = "os^Dv<>PXh*"

# Matplotlib brings DejaVu Sans. The others are TrueType fonts for East Asian scripts, used where installed.
_FONTS = ("DejaVu Sans", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS", "WenQuanYi Zen Hei")
_STYLE = {
    "font.size": TEXT,
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "pdf.fonttype": 42,  # TrueType: publishers refuse Type 3
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "ocsviz",  # the same figure gives the same bytes
    "path.simplify": False,
    "axes.titlesize": TEXT,
    "axes.titlelocation": "left",
    "axes.titlepad": 3,
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": FAINT,
    "grid.linewidth": 0.4,
    "lines.linewidth": 1,
    "lines.markersize": 3.5,
    "lines.markeredgewidth": 0.4,
    "legend.frameon": False,
    "legend.fontsize": SMALL,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    **{
        f"{axis}tick.{name}": value
        for axis, (name, value) in product(
            "xy", {"labelsize": SMALL, "major.size": 2, "major.width": 0.5, "major.pad": 2, "minor.size": 1}.items()
        )
    },
}
_ONE_AT_A_TIME = threading.RLock()  # Matplotlib's settings are global


@cache
def _settings() -> dict[Any, Any]:
    installed = {font.name for font in fontManager.ttflist}
    defaults = {name: value for name, value in mpl.rcParamsDefault.items() if not name.startswith("backend")}
    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)  # it lists the tables that it leaves out of a font
    return defaults | _STYLE | {"font.family": [*(name for name in _FONTS if name in installed), "sans-serif"]}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw or save in our style, whatever the user's own Matplotlib settings are. Also a decorator."""
    with _ONE_AT_A_TIME, mpl.rc_context(_settings()), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        yield


@house_style()
def to_bytes(figure: Figure, format: str) -> bytes:
    """Return a figure as an ``svg`` or ``pdf`` file, with its text as text and no date in it."""
    file, date = io.BytesIO(), "Date" if one_of(format, "The format", FORMATS) == "svg" else "CreationDate"
    figure.savefig(file, format=format, metadata={date: None})
    return file.getvalue()


def printable(text: object) -> str:
    """Return users' text on one line, without the characters that no font or XML file can hold."""
    chars = (" " if char.isspace() else char for char in str(text))
    return "".join("\ufffd" if unicodedata.category(char) in ("Cc", "Cs", "Cn") else char for char in chars)


def text_width(text: str, size: float = SMALL) -> float:
    """Return the points that a line of text takes."""
    return float(text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)[0])


def shortened(text: object, most: float, size: float = SMALL) -> str:
    """Return users' text in at most some points, with its middle left out if need be."""
    whole = shown = printable(text)
    half = min(len(whole) // 2, int(most))
    while half > 1 and (len(shown) > most or text_width(shown, size) > most):
        half = min(half - 1, half * 9 // 10)
        shown = f"{whole[:half]}…{whole[-half:]}"
    return shown


def wrapped(text: str, most: float, size: float = SMALL) -> list[str]:
    """Return text as lines of at most some points each."""
    lines = [""]
    for word in printable(text).replace(" = ", "\xa0=\xa0").split(" "):
        longer = f"{lines[-1]} {word}".strip()
        if text_width(longer, size) <= most:
            lines[-1] = longer
        else:
            lines.append(shortened(word, most, size))
    return [line.replace("\xa0", " ") for line in lines if line]


def new_page(width: float, height: float, *, caption: str, key: Key = (), title: str = "") -> Figure:
    """Return a figure with a title and a key above, a caption below, and `height` inches between them for axes."""
    if not (width := real_number(width, "The width", most=WIDEST)) >= NARROWEST:
        raise SettingError(f"The width must be from {NARROWEST:g} to {WIDEST:g} inches, not {width:g}.")
    figure = Figure((width, height), dpi=POINTS)
    renderer, room = FigureCanvasAgg(figure).get_renderer(), width * POINTS - 2 * _MARGIN
    title_lines, caption_lines = wrapped(title, room, TEXT), wrapped(str(caption)[:_LONGEST_CAPTION], room)
    title_height = len(title_lines) * TEXT * _LINE_SPACING + (_MARGIN if title else 0)
    below, above = len(caption_lines) * SMALL * _LINE_SPACING + _MARGIN, title_height + _MARGIN

    if key:
        handles: list[Any] = [handle for handle, _ in key]
        labels = [shortened(label, 0.8 * room) for _, label in key]
        for columns in _KEY_COLUMNS:
            # Matplotlib fills a key by columns, and people read it by rows.
            turn = sorted(range(len(key)), key=lambda at: at % columns)
            legend = figure.legend(
                [handles[at] for at in turn],
                [labels[at] for at in turn],
                ncols=columns,
                loc="upper left",
                handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
            )
            if legend.get_window_extent(renderer).width <= room or columns == 1:
                break
            legend.remove()
        above += legend.get_window_extent(renderer).height + _MARGIN

    total = below + height * POINTS + above
    left, top = _MARGIN / (width * POINTS), 1 - _MARGIN / total
    figure.set_figheight(total / POINTS)
    figure.set_layout_engine(ConstrainedLayoutEngine(rect=(0, below / total, 1, height * POINTS / total)))
    figure.text(left, top, "\n".join(title_lines), va="top", linespacing=_LINE_SPACING)
    figure.text(left, 1 - top, "\n".join(caption_lines), va="bottom", size=SMALL, color="#444444", linespacing=1.2)
    if key:
        legend.set_bbox_to_anchor((left, top - title_height / total))
    return figure


def plain_numbers(axis: Axis, *, logarithmic: bool = False) -> None:
    """Label an axis with numbers as people write them, and no offset or power of ten."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: readable(value, 6)))
    axis.set_minor_formatter(NullFormatter())
    if not logarithmic:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))


def line_style(index: int, colour: str) -> dict[str, Any]:
    """Return the style of a figure's line. Dashes and markers tell the lines apart without colour."""
    dashes, marker = _DASHES[index % len(_DASHES)], _MARKERS[index % len(_MARKERS)]
    return {"color": colour, "linestyle": (0, dashes) if dashes else "-", "marker": marker, "markeredgecolor": INK}


def setting_of(plan: Schedule) -> str:
    """Return as much of the setting as a schedule knows, for a figure that was given no caption."""
    return f"{problem_words(Problem.solved_by(plan))}; {plan.reading} reading"


def metric_title(metric: str, base: str = "") -> str:
    """Return a metric's name and its unit, or the `base` that it is a ratio to."""
    unit = f"× {base}" if base else METRICS[metric].unit
    return f"{METRICS[metric].label} ({unit})" if unit else METRICS[metric].label
