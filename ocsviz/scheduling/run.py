"""The one entry point to every algorithm."""

from dataclasses import replace

from ocsviz.model import Fabric, Progress, Schedule, Workload
from ocsviz.model.problem import DEFAULT_EFFORT, DEFAULT_TIME_LIMIT, Problem
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.scheduling.algorithms import PACKETS, get_algorithm
from ocsviz.scheduling.packets import packet_schedule
from ocsviz.scheduling.plugins.answers import Scheduler
from ocsviz.scheduling.plugins.plugin import Plugin
from ocsviz.scheduling.plugins.registry import as_plugin, load_algorithm


def schedule(
    workload: Workload,
    fabric: Fabric,
    algorithm: str | Scheduler | Plugin = "paper",
    seed: int = 0,
    *,
    use_arrivals: bool = False,
    effort: int = DEFAULT_EFFORT,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    reading: str = PSEUDOCODE,
) -> Schedule:
    """Schedule a workload on a fabric.

    Parameters
    ----------
    algorithm
        A name in `ALGORITHMS`, or a mix of stages such as ``"primal-dual+per-flow+greedy"`` or ``"lp+reserve"``.
        Or your own function, as `Scheduler` describes it; or the name of an installed or registered plug-in.
    seed
        For the random assignment and for ``refine``.
    use_arrivals
        Start no circuit before its coflow's arrival, and count CCT from that arrival.
    effort
        The steps that ``refine`` takes.
    time_limit
        The seconds that ``optimal`` may take.
    progress
        Called now and then with the share done.
    reading
        How to read the paper's five algorithms: ``pseudocode`` or ``fitted``. It changes no other algorithm.

    Raises
    ------
    InfeasibleError
        If your function's circuits break the rules of the model.
    PluginError
        If it raises an exception, or returns something else.
    """
    return run(Problem(workload, fabric, seed, use_arrivals, effort, time_limit, progress, reading), algorithm)


def run(problem: Problem, algorithm: str | Scheduler | Plugin) -> Schedule:
    """Solve a problem with one of our algorithms as its reading has it, with a plug-in, or with `PACKETS`."""
    if algorithm == PACKETS:
        return packet_schedule(problem)
    if isinstance(algorithm, str) and ":" not in algorithm:  # an entry point may be named here, but never a file
        algorithm = load_algorithm(algorithm)
    if plugin := as_plugin(algorithm):
        return plugin(problem)
    row = get_algorithm(str(algorithm), problem.reading)
    return replace(row.solve(problem), algorithm=row.name, reading=problem.reading)
