"""Orders, assignments, circuit schedulers, the table of algorithms, and plug-ins."""

from ocsviz.scheduling.algorithms import (
    ALGORITHMS,
    DEFAULT_COMPARISON,
    ON_REQUEST,
    PAPER_ALGORITHMS,
    Algorithm,
    algorithm_label,
    get_algorithm,
    is_built_in,
    is_saved,
    saved_name,
)
from ocsviz.scheduling.packets import packet_reference
from ocsviz.scheduling.plugins.accepting import accept
from ocsviz.scheduling.plugins.answers import Circuits, Cores, Order, Scheduler
from ocsviz.scheduling.plugins.bugs import Bug, find_bug
from ocsviz.scheduling.plugins.errors import InfeasibleError, PluginError
from ocsviz.scheduling.plugins.plugin import Plugin
from ocsviz.scheduling.plugins.registry import as_plugin, load_algorithm, load_installed, plugin_names, register
from ocsviz.scheduling.retiming import retime
from ocsviz.scheduling.run import schedule
from ocsviz.scheduling.stages import ASSIGNMENTS, CIRCUITS, ORDERS

__all__ = [
    "ALGORITHMS",
    "ASSIGNMENTS",
    "CIRCUITS",
    "DEFAULT_COMPARISON",
    "ON_REQUEST",
    "ORDERS",
    "PAPER_ALGORITHMS",
    "Algorithm",
    "Bug",
    "Circuits",
    "Cores",
    "InfeasibleError",
    "Order",
    "Plugin",
    "PluginError",
    "Scheduler",
    "accept",
    "algorithm_label",
    "as_plugin",
    "find_bug",
    "get_algorithm",
    "is_built_in",
    "is_saved",
    "load_algorithm",
    "load_installed",
    "packet_reference",
    "plugin_names",
    "register",
    "retime",
    "saved_name",
    "schedule",
]
