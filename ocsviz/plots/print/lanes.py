"""Bars in rows along a time axis, for the two views of a schedule: as vectors, or past a size as one image."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ocsviz.model import Floats, Ints, Schedule
from ocsviz.model.wording import readable
from ocsviz.plots.print.page import POINTS, plain_numbers, shortened
from ocsviz.scheduling import algorithm_label

MOST_BARS = 32_000  # about 1.6 MB of SVG
MOST_ROWS = 1_000
DOTS_PER_INCH = 500
_MOST_DOTS = 4_000  # along a side of the image
_CLEAR = "#FFFFFF00"  # white, since viewers blend it into the bars when they shrink the image
_HAIRLINE = 0.4  # points
_LONGEST_NAME = 130  # points


class Layer(NamedTuple):
    """Bars that do not overlap within a row. `colour` is per bar, an index; `thickness` is a share of the row's."""

    row: Ints
    start: Floats
    end: Floats
    colour: Ints
    thickness: float

    def lasting(self) -> "Layer":
        """Return the bars that take some time."""
        lasts = self.end > self.start
        return Layer(self.row[lasts], self.start[lasts], self.end[lasts], self.colour[lasts], self.thickness)


def headline(plan: Schedule) -> str:
    """Return a schedule's title."""
    name = shortened(algorithm_label(plan.algorithm), _LONGEST_NAME) or "Schedule"
    return f"{name}: weighted CCT {readable(plan.weighted_cct)} ms"


def time_axis(axes: Axes, plan: Schedule) -> float:
    """Make the x axis span a schedule, and return the real time at its 0."""
    origin = float(plan.release.min())
    axes.set_xlim(0, 1.01 * max(plan.makespan - origin, 0) or 1)
    axes.set_xlabel("Time since the first arrival (ms)" if origin else "Time (ms)")
    plain_numbers(axes.xaxis)
    return origin


def draw_layers(axes: Axes, edges: Floats, layers: Sequence[Layer], colours: Sequence[str]) -> None:
    """Draw layers over each other. Row r lies between ``edges[r]`` and ``edges[r + 1]``, from the top.

    This fixes the figure's layout, so call it once the axes have their limits and labels.
    """
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    inches = np.array(axes.get_window_extent().size) / figure.dpi
    hairline = _HAIRLINE * np.ptp(axes.get_xlim()) / (inches[0] * POINTS)
    layers = _visible([layer.lasting() for layer in layers], hairline)
    if sum(len(layer.row) for layer in layers) > MOST_BARS or len(edges) > MOST_ROWS + 1:
        _paint(axes, edges, layers, colours, np.minimum(inches * DOTS_PER_INCH, _MOST_DOTS).astype(int))
    else:
        points_per_unit = inches[1] * POINTS / np.ptp(axes.get_ylim())
        for layer in layers:
            _stroke(axes, edges, layer, colours, points_per_unit)


def _visible(layers: Sequence[Layer], hairline: float) -> list[Layer]:
    """Lengthen to a hairline each shorter bar that nothing follows closely, so that sparse rows are not left blank."""
    row, start = (np.concatenate([getattr(layer, name) for layer in layers]) for name in ("row", "start"))
    in_order, following = np.lexsort((start, row)), np.full(len(row), np.inf)
    following[in_order[:-1]] = np.where(np.diff(row[in_order]) == 0, start[in_order[1:]], np.inf)
    least = np.where(following > start + hairline, start + hairline, start)
    by_layer = np.split(least, np.cumsum([len(layer.row) for layer in layers])[:-1])
    return [layer._replace(end=np.maximum(layer.end, own)) for layer, own in zip(layers, by_layer, strict=True)]


def _stroke(axes: Axes, edges: Floats, layer: Layer, colours: Sequence[str], points_per_unit: float) -> None:
    """Draw each bar as a thick line, which takes half the bytes of a rectangle; a path per colour and thickness."""
    middle = ((edges[:-1] + edges[1:]) / 2)[layer.row]
    points = np.round(np.diff(edges) * points_per_unit * layer.thickness, 3)[layer.row]
    for colour, width in np.unique(np.column_stack([layer.colour, points]), axis=0):
        own = (layer.colour == colour) & (points == width)
        ends = np.column_stack([layer.start[own], middle[own], layer.end[own], middle[own]]).reshape(-1, 2)
        path = Path(ends, np.tile([Path.MOVETO, Path.LINETO], own.sum()))
        style = {"edgecolor": colours[int(colour)], "linewidth": width, "capstyle": "butt"}
        axes.add_artist(PathPatch(path, fill=False, snap=False, **style))


def _paint(axes: Axes, edges: Floats, layers: Sequence[Layer], colours: Sequence[str], dots: Ints) -> None:
    """Draw one image, in which each dot has the colour of the topmost bar over its centre."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    x, y = (np.arange(dots[0]) + 0.5) / dots[0], np.interp(np.arange(dots[1]) + 0.5, (0, dots[1]), (top, bottom))
    row = np.clip(np.searchsorted(edges, y) - 1, 0, len(edges) - 2)
    off_middle = np.abs((y - edges[row]) / np.diff(edges)[row] - 0.5)
    rows, line = np.unique(row, return_inverse=True)
    # Rows laid end to end make one axis, on which a dot's bar is found by bisection.
    dot, image = rows[:, None] + x, np.full((dots[1], dots[0]), len(colours), np.uint8)
    for layer in (layer for layer in layers if len(layer.row)):
        start, end = (layer.row + (times - left) / (right - left) for times in (layer.start, layer.end))
        in_order = np.argsort(start)
        bar = in_order[np.searchsorted(start[in_order], dot, "right") - 1]
        covered = ((start[bar] <= dot) & (dot < end[bar]))[line] & (off_middle <= layer.thickness / 2)[:, None]
        np.copyto(image, layer.colour[bar].astype(np.uint8)[line], where=covered)
    palette = np.rint(255 * to_rgba_array([*colours, _CLEAR])).astype(np.uint8)
    axes.imshow(palette[image], extent=(left, right, bottom, top), aspect="auto", interpolation="none", zorder=1)
