"""Compare's table in one call."""

from collections.abc import Iterable

import pandas as pd

from ocsviz.analysis.measures import comparison
from ocsviz.bounds.best import bound_of
from ocsviz.experiments.runner import Runner
from ocsviz.experiments.tasks import Task
from ocsviz.model import Fabric, SettingError, Workload
from ocsviz.model.problem import Problem
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.request import Setting
from ocsviz.scheduling import DEFAULT_COMPARISON, Scheduler
from ocsviz.scheduling.algorithms import PACKETS


def compare(
    workload: Workload,
    fabric: Fabric,
    algorithms: Iterable[str | Scheduler] = DEFAULT_COMPARISON,
    seed: int = 0,
    *,
    use_arrivals: bool = False,
    reading: str = PSEUDOCODE,
    bound: bool = True,
    packets: bool = True,
) -> pd.DataFrame:
    """Run some algorithms, and return a row for each with the columns of `analysis.comparison`.

    Parameters
    ----------
    algorithms
        Names or functions, as for `ocsviz.schedule`. The default is the dashboard's seven baselines.
    bound, packets
        Whether to set them against the lower bound, which takes up to 5 s, and against the packet reference.
    """
    chosen = [algorithms] if isinstance(algorithms, str) or callable(algorithms) else list(algorithms)
    if not chosen:
        raise SettingError("Give at least one algorithm to compare.")
    problem = Problem(workload, fabric, seed, use_arrivals, reading=reading)
    setting = Setting.of_problem(problem)
    runner, task = Runner(setting), Task.of(setting)
    plans = [runner.schedule(task, each) for each in chosen]
    return comparison(plans, bound_of(problem) if bound else None, runner.schedule(task, PACKETS) if packets else None)
