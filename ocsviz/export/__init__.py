"""Taking results away: CSV, JSON, LaTeX, Perfetto traces and scenario files."""

from importlib import import_module
from typing import Any

from ocsviz.export.latex import comparison_latex
from ocsviz.export.perfetto import perfetto_json
from ocsviz.export.scenario import Scenario, read_scenario, scenario_json
from ocsviz.export.tables import schedule_csv, schedule_json, to_csv, workload_csv

__all__ = [
    "Scenario",
    "Setting",
    "comparison_latex",
    "perfetto_json",
    "read_scenario",
    "scenario_json",
    "schedule_csv",
    "schedule_json",
    "to_csv",
    "workload_csv",
]


def __getattr__(name: str) -> Any:
    """Offer `Setting` here too. It lives in the layer above, so it is fetched on first use."""
    if name == "Setting":
        return import_module("ocsviz.request").Setting
    raise AttributeError(f"module 'ocsviz.export' has no attribute {name!r}")
