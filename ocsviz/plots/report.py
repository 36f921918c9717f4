"""One HTML page with a comparison and a schedule, which opens offline."""

import re
from collections.abc import Sequence
from html import escape

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from ocsviz.analysis import comparison
from ocsviz.analysis.measures import NORMALISED, packet_note, presentable
from ocsviz.analysis.optimality import Bounds, bounds_for, common_bound, distance_from_optimal
from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.plots.cct_distribution import cct_distribution
from ocsviz.plots.demand import demand_map
from ocsviz.plots.metric_bars import metric_bars
from ocsviz.plots.style import chart_config
from ocsviz.scheduling import algorithm_label
from ocsviz.standalone.document import mounted, one_schedule
from ocsviz.standalone.schedule_page import MOST_CIRCUITS
from ocsviz.standalone.still import NOTICE, still_image
from ocsviz.viewer.drawing import Look

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; max-width: 1150px; margin: 2rem auto; padding: 0 1rem;
       color: #1c2330; background: #fff }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
td { white-space: nowrap }
th, td { padding: .3rem .6rem; border-bottom: 1px solid #dde2e9; text-align: right }
th { vertical-align: bottom }
th:first-child, td:first-child { text-align: left }
.bars { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 1rem; margin-top: 1.5rem }
"""


def html_report(
    plans: Sequence[Schedule], caption: str = "", bound: float | Bounds | None = None, packets: Schedule | None = None
) -> str:
    """Return a report on some schedules of one workload. The first is the one drawn in full."""
    bound = bounds_for(plans, bound) if bound else None
    table, workload = comparison(plans, bound, packets), plans[0].workload
    marks = common_bound(plans, bound).value if bound else None
    bars = [metric_bars(table, name, bound=marks if name == "weighted_cct" else None) for name in NORMALISED]
    bound_note = escape(f"The solid mark is a lower bound. {distance_from_optimal(plans, bound)}") if bound else ""
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>ocsviz report</title>',
        f'<link rel="icon" href="data:,"><style>{_STYLE}</style><script>{get_plotlyjs()}</script></head><body>',
        f"<h1>Coflow scheduling report</h1><p>{escape(caption)}</p>",
        *(f"<p><i>{escape(notice)}</i></p>" for notice in workload.notices),
        "<h2>Comparison</h2><p>CCT is coflow completion time; lower is better.</p>",
        _table(presentable(table)),
        f'<div class="bars">{"".join(map(_embedded, bars))}</div>',
        f"<p>{bound_note}</p>",
        f"<p>{escape(packet_note(table))} It is the dotted line.</p>" if packets else "",
        f"<h2>Completion times</h2>{_embedded(cct_distribution([*plans, *filter(None, [packets])]))}",
        f"<h2>Circuits under {escape(algorithm_label(plans[0].algorithm))}</h2>{_timeline(plans[0])}",
        f"<h2>Demand</h2>{_embedded(demand_map(workload))}",
        "</body></html>\n",
    ]
    return "\n".join(parts)


def _table(table: pd.DataFrame) -> str:
    """Return a table with as many decimals in each row of a column, and no heading that breaks beside a × or a 1."""
    table, formats = table.rename(columns=lambda name: re.sub(r"(?<=×) | (?=1$)", "\N{NO-BREAK SPACE}", name)), {}
    for name, column in table.select_dtypes(float).items():
        decimals = max(len(readable(value).partition(".")[2]) for value in column)
        formats[name] = f"{{:,.{2 if '×' in str(name) else decimals}f}}".format
    return str(table.to_html(index=False, border=0, na_rep="–", formatters=formats))


def _timeline(plan: Schedule) -> str:
    if plan.n_circuits > MOST_CIRCUITS:
        return f"<p>A report draws up to {MOST_CIRCUITS:,} circuits, and this schedule has {plan.n_circuits:,}.</p>"
    return mounted("single", one_schedule(plan, Look(560, "both", by_weight=True)), NOTICE + still_image(plan))


def _embedded(chart: go.Figure) -> str:
    return str(chart.to_html(full_html=False, include_plotlyjs=False, config=chart_config("svg")))
