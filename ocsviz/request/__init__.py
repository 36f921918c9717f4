"""The one place where a request becomes a workload, a fabric and schedules.

The sidebar, the command line and the sweeps each fill in a `Setting`, and ask it for the rest. A setting can be
written down as a caption, a link, a command or lines of Python.
"""

from ocsviz.request.alternatives import tried
from ocsviz.request.caption import Caption
from ocsviz.request.command import command_line, python_lines
from ocsviz.request.defaults import PRESETS, of_generator, of_trace, paper_default
from ocsviz.request.link import from_query, short_query, to_query
from ocsviz.request.setting import Setting

__all__ = [
    "PRESETS",
    "Caption",
    "Setting",
    "command_line",
    "from_query",
    "of_generator",
    "of_trace",
    "paper_default",
    "python_lines",
    "short_query",
    "to_query",
    "tried",
]
