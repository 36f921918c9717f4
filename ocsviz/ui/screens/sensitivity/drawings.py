"""The answers' two charts, as HTML that is quick enough to follow a drag. Their style is in ``answers.css``."""

from collections import defaultdict
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from ocsviz.analysis import METRICS
from ocsviz.experiments.answers.curves import Curve
from ocsviz.experiments.answers.effects import percent
from ocsviz.experiments.parameters import sentence_words, tick_words, value_in, with_value
from ocsviz.model.options import real_number
from ocsviz.model.switches import CAVEAT
from ocsviz.model.wording import readable
from ocsviz.plots.axes import spread
from ocsviz.plots.curve_layout import Layout, axis_title, is_reference, layout
from ocsviz.scheduling import algorithm_label
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.session import state

_DOTS = "Dots are the values tried. Between them the cost can jump, either way."
_NAME_GAP = 0.06  # of the plot's height


def dimmed_unless(is_current: bool, markup: str) -> str:
    """Return markup, dimmed if a slider that is still held has made it out of date."""
    return f'<div class="{"" if is_current else "outdated"}">{markup}</div>'


def headline(answer: str) -> str:
    """Return an answer with its first sentence in bold."""
    first, stop, rest = escape(answer).replace(" = ", "&nbsp;=&nbsp;").partition(". ")
    return f'<p class="answer"><b>{first}{stop}</b>{rest}</p>'


def effect_bars(effects: pd.DataFrame, title: str) -> str:
    """Return a bar per change. The scale is logarithmic, so that half and double are equally long."""
    ratios = effects[["low", "mean", "high"]].to_numpy(float)
    logs = np.log(np.maximum(ratios, np.maximum(ratios[:, [1]] / 4, 0.01)))
    reach, rows = np.abs(logs).max(initial=0.1), []
    for at, row in enumerate(effects.itertuples()):
        low, mean, high = 50 + 50 * logs[at] / reach
        whisker = f'<u style="left: {low:.1f}%; width: {high - low:.1f}%"></u>' if high - low > 0.01 else ""
        interval = f", from {percent(row.low)} to {percent(row.high)}" if whisker else ""
        is_first = at == 0 or row.factor != effects.factor[at - 1]
        rows.append(
            f'<div class="{"first" if is_first else ""}" title="{percent(row.mean)}{interval}">'
            f"<span>{row.change}</span>"
            f'<span class="track"><i class="{"less" if mean < 50 else ""}" style="left: {min(mean, 50):.1f}%; '
            f'width: {abs(mean - 50):.1f}%"></i>{whisker}</span><b>{percent(row.mean)}</b></div>'
        )
    return f'<div class="effects"><p>{escape(title)}</p>{"".join(rows)}</div>'


def move(along: str, value: object) -> None:
    """Set the sidebar's δ, cores or total rate."""
    state.change(fabric=with_value(state.setting().fabric, along, real_number(value, "The value")))


def live_curve(context: Context, curve: Curve, marked: str, guide: Any, *, follows: bool) -> None:
    """Draw a curve, in which a click sets the sidebar. If its mark `follows`, that shows where the sidebar stands."""
    along, axes, fabric = curve.lever, layout(curve), context.setting.fabric
    plot, metric = "".join(draw(curve, axes) for draw in (_lines, _names, _ticks, _columns)), METRICS[curve.metric]
    plot, heading = plot + _switches(axes), f"{metric.label} ({metric.unit})" if metric.unit else metric.label

    def render(at: Context) -> str:
        now = at.setting.fabric
        value, mark = value_in(now, along) if follows else curve.mark, ""
        if value is not None:
            share = float(np.clip(axes.x.shares(value), 0, 1))
            side = "late" if share > 0.6 else ""
            mark = f'<div class="mark {side}" style="left: {100 * share:.2f}%" data-mark="{value}">'
            mark += f"<span>{marked}: {tick_words(along, value)}</span></div>"
        is_on_curve = now in (fabric, with_value(fabric, along, value_in(now, along)))
        title = f"<p>{axis_title(curve)}. Click to set it.</p>"
        chart = f'<div class="curve"><b>{heading}</b><div class="plot">{plot}{mark}</div>{title}</div>'
        return dimmed_unless(is_on_curve, chart)

    st.html(Path(__file__).with_name("answers.css"))
    feeds.html(context, "curve", render, on_choice=lambda value: move(curve.lever, value))
    notes = [_DOTS]
    if axes.switches:
        sources = " and ".join(dict.fromkeys(each.source for group in axes.switches.values() for each in group))
        notes.append(f"Grey bands are real switches, from {sources}. {CAVEAT}")
    guide.markdown(" ".join(notes))


def _names(curve: Curve, axes: Layout) -> str:
    """Return each line's name, beside its right end."""
    ends = curve.lines.sort_values("value").groupby("algorithm")["mean"].last()[curve.lines.algorithm.unique()]
    names = (escape(algorithm_label(name)) for name in ends.index)
    return "".join(
        f'<div class="name {"rival" if at else ""}" style="bottom: {place:.2%}">'
        f'<span title="{name}">{name}</span></div>'
        for at, (name, place) in enumerate(zip(names, spread(axes.y.shares(ends), _NAME_GAP), strict=True))
    )


def _lines(curve: Curve, axes: Layout) -> str:
    """Return lines that stretch to fill the plot. The dots lie outside that stretch, so that they stay round."""

    def places(values: pd.Series, heights: pd.Series) -> list[tuple[str, str]]:
        pairs = zip(axes.x.shares(values), np.clip(axes.y.shares(heights), 0, 1), strict=True)
        return [(f"{100 * x:.2f}", f"{100 - 100 * y:.2f}") for x, y in pairs]

    shapes = []
    for at, (name, rows) in enumerate(curve.lines.groupby("algorithm", sort=False)):
        band = places(rows.value, rows.high) + places(rows.value[::-1], rows.low[::-1])
        kind, radius = ("own", 2.5) if at == 0 else ("dashed" if at % 2 == 0 else "", 2)
        line = places(rows.value, rows["mean"])
        dots = "".join(f'<circle cx="{x}%" cy="{y}%" r="{radius}"/>' for x, y in line)
        if is_reference(name):
            kind, dots = "dotted", ""
        shapes.append(
            f'<g class="{"" if at == 0 else "rival"}"><svg viewBox="0 0 100 100" preserveAspectRatio="none">'
            f'<polygon points="{" ".join(map(",".join, band))}"/>'
            f'<polyline class="{kind}" points="{" ".join(map(",".join, line))}"/></svg>{dots}</g>'
        )
    return f'<svg aria-hidden="true">{"".join(shapes[::-1])}</svg>'


def _ticks(curve: Curve, axes: Layout) -> str:
    tick = '<div class="{}" style="{}: {:.2%}"><span>{}</span></div>'.format
    across = (tick("x", "left", axes.x.shares(each), tick_words(curve.lever, each)) for each in axes.x_ticks)
    up = (tick("y", "bottom", axes.y.shares(each), readable(each)) for each in axes.y_ticks)
    return "".join([*across, *up])


def _columns(curve: Curve, axes: Layout) -> str:
    """Return a button over each value, as wide as the stretch that is nearest to it, which lists the lines' heights."""
    lines, heights = curve.lines, defaultdict(list)
    for value, name, mean in zip(lines.value, lines.algorithm, lines["mean"], strict=True):
        heights[value].append(f"{algorithm_label(name)}: {METRICS[curve.metric].words(mean)}")
    shares = axes.x.shares(sorted(heights))
    edges, buttons = pairwise([0, *((shares[:-1] + shares[1:]) / 2), 1]), []
    for value, (left, right) in zip(sorted(heights), edges, strict=True):
        title = escape("\n".join([f"Set {sentence_words(curve.lever, value)}", *heights[value]]))
        place = f"left: {left:.2%}; width: {right - left:.2%}"
        buttons.append(f'<button data-choice="{value}" title="{title}" style="{place}"></button>')
    return "".join(buttons)


def _switches(axes: Layout) -> str:
    bands = []
    for name, group in axes.switches.items():
        ends = axes.x.shares([delta for each in group for delta in each.deltas]).clip(0, 1)
        title = escape("\n".join(map(str, group)))
        bands.append(
            f'<div class="switch" style="left: {100 * ends.min():.2f}%; width: {100 * np.ptp(ends):.2f}%">'
            f'<span title="{title}">{name}</span></div>'
        )
    return "".join(bands)
