"""Figures for print, as the bytes of an SVG or PDF file. Matplotlib is loaded only when one is made.

Each is drawn by the module of its name, whose function returns the Matplotlib figure for those who want to change it;
`page.to_bytes` then saves that. All take `format` (``svg`` or ``pdf``), `caption` (the setting, printed under the
figure) and `width` (in inches).
"""

from collections.abc import Sequence

import pandas as pd

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments import Report, Sensitivity, Solution
from ocsviz.experiments.report import REPORT_FIGURES
from ocsviz.model import Schedule, SettingError
from ocsviz.model.options import one_of

FORMATS = ("svg", "pdf")
COLUMN = 3.5  # inches: one column of a two-column paper

__all__ = [
    "COLUMN",
    "FORMATS",
    "print_bars",
    "print_cdf",
    "print_coflows",
    "print_curve",
    "print_effects",
    "print_ports",
    "print_report",
    "print_sweep",
]


def print_ports(
    plan: Schedule, format: str = "pdf", *, caption: str = "", side: str = "both", width: float = COLUMN
) -> bytes:
    """Return the port view: a lane per port of each core. `side` is ``ingress``, ``egress`` or ``both``."""
    from ocsviz.plots.print import page, ports

    return page.to_bytes(ports.port_view(plan, caption=caption, side=side, width=width), format)


def print_coflows(
    plan: Schedule, format: str = "pdf", *, caption: str = "", by_weight: bool = False, width: float = COLUMN
) -> bytes:
    """Return the coflow view: when each coflow sends, sets up and waits.

    With `by_weight`, a row's height is its coflow's weight, so that the shaded area is the weighted CCT.
    """
    from ocsviz.plots.print import coflows, page

    return page.to_bytes(coflows.coflow_view(plan, caption=caption, by_weight=by_weight, width=width), format)


def print_bars(
    table: pd.DataFrame,
    format: str = "pdf",
    *,
    caption: str = "",
    metric: str = "weighted_cct",
    normalised: bool = False,
    width: float = COLUMN,
) -> bytes:
    """Return a bar per row of `analysis.comparison`, with the lower bound and the packet reference if it has them.

    With `normalised`, the bars are ratios to Algorithm 1's.
    """
    from ocsviz.plots.print import bars, page

    figure = bars.comparison_bars(table, caption=caption, metric=metric, normalised=normalised, width=width)
    return page.to_bytes(figure, format)


def print_cdf(plans: Sequence[Schedule], format: str = "pdf", *, caption: str = "", width: float = COLUMN) -> bytes:
    """Return the share of coflows completed within each time, with a line per schedule."""
    from ocsviz.plots.print import cdf, page

    return page.to_bytes(cdf.cct_cdf(plans, caption=caption, width=width), format)


def print_sweep(
    summary: pd.DataFrame,
    format: str = "pdf",
    *,
    caption: str = "",
    metric: str = "weighted_cct",
    yardstick: str | tuple[str, float] | None = None,
    parameter: str | None = None,
    width: float = COLUMN,
) -> bytes:
    """Return the lines of `experiments.summarise`, which was given this `metric` and `yardstick`.

    With one parameter there is a line per algorithm. With two, there is a panel per algorithm, with `parameter` (by
    default the first) along it and a line per value of the other.
    """
    from ocsviz.plots.print import page, sweep

    figure = sweep.sweep_lines(
        summary, caption=caption, metric=metric, yardstick=yardstick, parameter=parameter, width=width
    )
    return page.to_bytes(figure, format)


def print_report(
    report: Report, format: str = "pdf", *, figure: str = "panels", algorithm: str | None = None, width: float = COLUMN
) -> bytes:
    """Return a report's means, with its notes and setting as the caption.

    Parameters
    ----------
    figure
        How a second parameter is drawn. ``panels`` has a panel per value, and a line per algorithm. ``lines`` has a
        panel per algorithm, and a line per value. ``map`` has a map per algorithm, and one of who wins.
    algorithm
        The only one to draw.
    """
    from ocsviz.plots.print import page, sweep, sweep_maps

    report.require_figures()
    summary = report.summary[report.summary.algorithm == algorithm] if algorithm else report.summary
    caption = " ".join([f"{report.caption}.", *report.notices])
    along, *others = report.axes
    if one_of(figure, "The figure", REPORT_FIGURES) == "map":
        if not others:
            raise SettingError("A map needs a sweep of two parameters.")
        return page.to_bytes(sweep_maps.sweep_maps(report, summary, caption=caption, width=width), format)
    panel = others[0] if others and figure == "panels" else None
    lines = sweep.sweep_lines(
        summary,
        caption=caption,
        metric=report.metric,
        yardstick=report.yardstick,
        parameter=along,
        width=width,
        panel=panel,
    )
    return page.to_bytes(lines, format)


def print_effects(answer: Sensitivity, format: str = "pdf", *, caption: str = "", width: float = COLUMN) -> bytes:
    """Return the ranked bars of `ocsviz.sensitivity`, under its sentence."""
    from ocsviz.plots.print import answers, page

    caption = f"{answer.note} {caption}".strip()
    figure = answers.effect_bars(
        answer.effects, answer.curve.metric, title=answer.sentence, caption=caption, width=width
    )
    return page.to_bytes(figure, format)


def print_curve(
    answer: Sensitivity | Solution, format: str = "pdf", *, caption: str = "", width: float = COLUMN
) -> bytes:
    """Return the curve of `ocsviz.sensitivity`, or the scan of `ocsviz.solve` under its sentence."""
    from ocsviz.plots.print import answers, page

    title = answer.sentence if isinstance(answer, Solution) else ""
    return page.to_bytes(answers.curve_lines(answer.curve, title=title, caption=caption, width=width), format)


def print_beside_paper(figures: pd.DataFrame, format: str = "pdf", *, caption: str = "") -> bytes:
    """Return the bars for one experiment's rows of `experiments.beside_the_paper`."""
    from ocsviz.plots.print import page, replication

    return page.to_bytes(replication.beside_paper_bars(figures, caption=caption), format)


def print_both_readings(summary: pd.DataFrame, parameter: str, format: str = "pdf", *, caption: str = "") -> bytes:
    """Return one experiment's lines of `experiments.replicate.normalised`, with a panel per rates and reading."""
    from ocsviz.plots.print import page, sweep

    lines = summary[[parameter, "algorithm", "mean", "low", "high", "seeds"]]
    lines = lines.assign(panel=summary.rates + ", " + summary.reading).sort_values("panel", kind="stable")
    return page.to_bytes(sweep.sweep_lines(lines, caption=caption, yardstick=ALGORITHM_1, panel="panel"), format)
