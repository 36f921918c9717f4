"""Plotly figures, one per file. Each takes data and returns a figure. The figures for print are in `print`."""

from ocsviz.plots.gantt_chart import gantt
from ocsviz.plots.print import print_bars, print_cdf, print_coflows, print_ports, print_report, print_sweep
from ocsviz.plots.report import html_report

__all__ = [
    "gantt",
    "html_report",
    "print_bars",
    "print_cdf",
    "print_coflows",
    "print_ports",
    "print_report",
    "print_sweep",
]
