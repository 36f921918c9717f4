"""Taking results away: CSV, JSON, LaTeX, Perfetto traces, scenario files and links."""

from ocsviz.export.latex import comparison_latex
from ocsviz.export.perfetto import perfetto_json
from ocsviz.export.scenario import Scenario, read_scenario, scenario_json
from ocsviz.export.setting import Setting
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
