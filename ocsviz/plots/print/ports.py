"""The port view: a lane per port of each core, and a bar per circuit."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ocsviz.analysis.rules import order_words
from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.labels import coflow_name
from ocsviz.model.options import one_of
from ocsviz.model.wording import readable
from ocsviz.plots.palette import ramp_colours
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.lanes import Layer, draw_layers, headline, time_axis
from ocsviz.plots.print.page import INK, POINTS, SMALL, Key, house_style, new_page, setting_of, shortened

_SIDES = {"ingress": [0], "egress": [1], "both": [0, 1]}
_MOST_NAMED = 12  # coflows that the key names, and whose bars are numbered
_MOST_SHADES = 32
_KEY_SHADES = 5
_MOST_NUMBERED = 400  # bars
_LANE, _HEADING, _TALLEST, _AXIS = 10, 11, 330, 26  # points
_LONGEST_NAME = 60  # points
_SET_UP, _TRANSFER = 0.25, 0.84  # of a lane's height


@house_style()
def port_view(plan: Schedule, *, caption: str = "", side: str = "both", width: float = COLUMN) -> Figure:
    """Return the figure of `print_ports`. Set-up is thin and transfer thick; later coflows are darker."""
    workload, n_cores = plan.workload, plan.fabric.n_cores
    port = np.array([plan.src, plan.dst + workload.n_src])[_SIDES[one_of(side, "The side", _SIDES)]]
    used, lane = np.unique(port, return_inverse=True)
    pitch = min(_LANE, _TALLEST / (n_cores * max(len(used), 1)))
    # Each core has a row for its heading, then its lanes. The y axis counts points.
    edges = np.append(0, np.cumsum(np.tile([_HEADING, *[pitch] * len(used)], n_cores)))
    row = (plan.core * (len(used) + 1) + 1 + lane).ravel()

    shades = ramp_colours(np.linspace(0, 1, min(workload.n_coflows, _MOST_SHADES)))
    shade_of_rank = np.rint(np.linspace(0, len(shades) - 1, workload.n_coflows)).astype(np.int64)
    key = _key(plan, [shades[shade] for shade in shade_of_rank])
    title = headline(plan) + (f". Numbers give the {order_words(plan)}." if workload.n_coflows <= _MOST_NAMED else "")
    figure = new_page(width, (edges[-1] + _AXIS) / POINTS, caption=caption or setting_of(plan), key=key, title=title)
    axes = figure.subplots()
    origin = time_axis(axes, plan)
    _label_lanes(axes, plan, used, edges, pitch)

    times = (plan.start, plan.start + plan.setup, plan.end)
    start, ready, end = (np.tile(time - origin, len(port)) for time in times)
    rank = np.tile(plan.rank[plan.coflow], len(port))
    transfer = Layer(row, ready, end, shade_of_rank[rank], _TRANSFER)
    draw_layers(axes, edges, [Layer(row, start, ready, transfer.colour, _SET_UP), transfer], shades)
    if workload.n_coflows <= _MOST_NAMED and pitch >= SMALL and len(row) <= _MOST_NUMBERED:
        _number_bars(axes, edges, transfer, len(shades))
    return figure


def _key(plan: Schedule, colours: list[str]) -> Key:
    count, labels = len(colours), plan.workload.coflow_labels
    coflows: Key
    if count <= _MOST_NAMED:
        coflows = [
            (Patch(color=colours[rank], linewidth=0), f"{rank + 1}: {shortened(coflow_name(labels[m]), _LONGEST_NAME)}")
            for rank, m in enumerate(plan.order)
        ]
    else:
        ranks = np.linspace(0, count - 1, _KEY_SHADES).round().astype(int)
        ramp = tuple(Patch(color=colours[rank], linewidth=0) for rank in ranks)
        coflows = [(ramp, f"{order_words(plan)}: first to last")]
    return [
        *coflows,
        (Line2D([], [], color=INK, linewidth=1, solid_capstyle="butt"), "set-up"),
        (Patch(color=INK, linewidth=0), "transfer"),
    ]


def _label_lanes(axes: Axes, plan: Schedule, used: Ints, edges: Floats, pitch: float) -> None:
    """Write each core's heading, and the names of as many of its lanes as there is room for."""
    names, step = plan.workload.port_names(), int(np.ceil((SMALL + 1) / pitch))
    sides = np.split(np.arange(len(used)), [np.searchsorted(used, plan.workload.n_src)])
    if step > 1 and all(map(len, sides)):  # the first egress is always named, clear of the last ingress that is
        sides[0] = sides[0][: len(sides[0]) - step + 1]
    named = np.concatenate([lanes[::step] for lanes in sides])
    tops = edges[: -1 : len(used) + 1]
    labels = [shortened(names[port], _LONGEST_NAME) for port in used[named]]
    axes.set_yticks((tops[:, None] + _HEADING + (named + 0.5) * pitch).ravel(), labels * len(tops))
    axes.set_ylim(edges[-1] + 1, 0)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")
    for k, (top, rate) in enumerate(zip(tops, plan.fabric.rates, strict=True)):
        blank = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
        axes.text(
            0,
            top + _HEADING - 1.5,
            f"Core {k}, {readable(rate)} MB/ms",
            size=SMALL,
            weight="bold",
            bbox=blank,
            va="bottom",
        )


def _number_bars(axes: Axes, edges: Floats, bars: Layer, n_shades: int) -> None:
    """Write its coflow's number on each bar that is long enough. With so few coflows, a shade is a rank."""
    points_per_ms = axes.get_window_extent().width / np.ptp(axes.get_xlim())
    for row, start, end, rank in zip(*bars[:4], strict=True):
        if (end - start) * points_per_ms >= 0.7 * SMALL * len(number := str(rank + 1)):
            ink = INK if rank <= (n_shades - 1) / 2 else "white"
            middle = (start + end) / 2, (edges[row] + edges[row + 1]) / 2
            axes.text(*middle, number, size=SMALL - 0.5, color=ink, ha="center", va="center_baseline")
