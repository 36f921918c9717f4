"""Coflow scheduling on multi-core optical circuit switches."""

from ocsviz.model import Fabric, OcsvizError, Schedule, SettingError, TraceError, Workload

__version__ = "0.1.0"

__all__ = ["Fabric", "OcsvizError", "Schedule", "SettingError", "TraceError", "Workload"]
