"""What matters most, where a target fails, sweeps, and the paper's experiments."""

from ocsviz.experiments.answers.api import Sensitivity, sensitivity, solve
from ocsviz.experiments.answers.solving import Solution
from ocsviz.experiments.experiment import Experiment
from ocsviz.experiments.parameters import PARAMETERS
from ocsviz.experiments.replicate import beside_the_paper, replication
from ocsviz.experiments.report import Report, read_report
from ocsviz.experiments.summary import summarise
from ocsviz.experiments.sweeps import sweep, sweep_from

__all__ = [
    "PARAMETERS",
    "Experiment",
    "Report",
    "Sensitivity",
    "Solution",
    "beside_the_paper",
    "read_report",
    "replication",
    "sensitivity",
    "solve",
    "summarise",
    "sweep",
    "sweep_from",
]
