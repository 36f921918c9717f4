"""Sensitivity sweeps and the paper's experiments."""

from ocsviz.experiments.experiment import Experiment
from ocsviz.experiments.parameters import PARAMETERS
from ocsviz.experiments.replicate import beside_the_paper, replication
from ocsviz.experiments.summary import summarise
from ocsviz.experiments.sweeps import sweep, sweep_from

__all__ = ["PARAMETERS", "Experiment", "beside_the_paper", "replication", "summarise", "sweep", "sweep_from"]
