"""Finding a scheduler's bug: try it on random cases, and shrink the first on which it fails."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from time import monotonic

from ocsviz.model import Fabric, Progress, SettingError, Workload
from ocsviz.model.options import MAX_SEED, one_of, real_number, whole_number
from ocsviz.model.readings import PSEUDOCODE, READINGS
from ocsviz.model.wording import counted
from ocsviz.scheduling.plugins.answers import Scheduler
from ocsviz.scheduling.plugins.cases import Case, by_arrival, random_case, shrink
from ocsviz.scheduling.plugins.errors import HUNG, InfeasibleError, LoadError, PluginError
from ocsviz.scheduling.plugins.plugin import Plugin
from ocsviz.scheduling.plugins.processes import declares_online, end_processes
from ocsviz.scheduling.plugins.registry import as_plugin, load_algorithm
from ocsviz.scheduling.plugins.trials import Trials

DEFAULT_TRIALS = 200
DEFAULT_PATIENCE = 10.0  # seconds on one small case, after which a scheduler is taken to hang
_SHRINKING_SECONDS = 30.0
_HANG_FACTOR = 10  # while a hang is shrunk, each try gets the patience divided by this
_Demand = Callable[[Trials, Case], object]  # a method of `Trials`


@dataclass(frozen=True, eq=False)
class Bug:
    """A small case on which a scheduler fails.

    Attributes
    ----------
    error
        An `InfeasibleError`, or another `PluginError`. Its `kind` is ``two answers`` or ``looks ahead`` where the
        failure shows only in several runs; any other is what `ocsviz.schedule` raises on the case.
    trial, flows_at_first
        Which of the random cases failed, counted from 1, and its number of flows before it was shrunk.
    seed, use_arrivals, reading
        The options with which the scheduler ran.
    """

    name: str
    workload: Workload
    fabric: Fabric
    error: PluginError
    trial: int
    flows_at_first: int
    seed: int
    use_arrivals: bool
    reading: str

    def __str__(self) -> str:
        before, after = counted(self.flows_at_first, "flow"), counted(self.workload.n_flows, "flow")
        size = before if before == after else f"{before}, and still fails with {after}"
        return f"{self.name} fails on random workload {self.trial}, of {size}."


def find_bug(
    scheduler: str | Scheduler | Plugin,
    trials: int = DEFAULT_TRIALS,
    seed: int = 0,
    *,
    use_arrivals: bool = False,
    keeps_circuits: bool = False,
    reading: str = PSEUDOCODE,
    patience: float = DEFAULT_PATIENCE,
    progress: Progress | None = None,
    online: bool = False,
) -> Bug | None:
    """Return a small case on which a scheduler fails, or None if it passes every trial.

    To fail is to return an infeasible schedule, to raise, to crash or to hang; or else to give two answers to one
    question; or, for an online scheduler, to act on coflows that have yet to arrive. It runs in other processes.

    Parameters
    ----------
    scheduler
        A function, or a plug-in as `load_algorithm` takes it.
    trials, seed
        How many random workloads and fabrics to try, and which.
    use_arrivals, keeps_circuits
        Whether the workloads have arrival times, and whether the fabrics keep circuits up.
    patience
        The seconds after which a run counts as a hang.
    online
        Take the scheduler to be online, as if it had the attribute ``online = True``.
    """
    plugin = as_plugin(load_algorithm(scheduler) if isinstance(scheduler, str) else scheduler)
    if plugin is None:
        raise SettingError(f"{scheduler} is one of our own algorithms. Name yours, as in mine.py:mine.")
    trials, seed = whole_number(trials, "The number of trials", 1, 10**6), whole_number(seed, "The seed", 0, MAX_SEED)
    patience, reading = real_number(patience, "The patience", positive=True), one_of(reading, "The reading", READINGS)
    share = 0.0

    def report(_share: float) -> None:
        if progress:
            progress(share)

    options = {"seed": seed, "use_arrivals": use_arrivals, "reading": reading, "progress": report}
    usual = Trials(plugin.afresh(), plugin.afresh(), options, patience)
    case_of = partial(random_case, seed, keeps_circuits=keeps_circuits)
    # The gravest failures first, so that a scheduler that does not repeat still has its faulty schedules found.
    demands: list[tuple[_Demand, Trials]] = [(Trials.feasible, usual), (Trials.repeats, usual)]
    try:
        if online or declares_online(usual.plugin, report):
            demands.append((Trials.is_online, replace(usual, options=options | {"use_arrivals": True})))
        for turn, (demand, tried) in enumerate(demands):
            for trial in range(trials):
                share = (turn + trial / trials) / len(demands)
                case = case_of(trial, arrivals=tried.options["use_arrivals"])
                if bug := _bug(demand, tried, by_arrival(case) if demand == Trials.is_online else case, trial):
                    return bug
    finally:
        end_processes(usual.plugin)
        end_processes(usual.twin)
    return None


def _bug(demand: _Demand, tried: Trials, first: Case, trial: int) -> Bug | None:
    """Try one case, and shrink it if it fails."""
    if not (error := _failure(demand, tried, first)):
        return None
    hurried = replace(tried, seconds=tried.seconds / _HANG_FACTOR) if error.kind == HUNG else tried
    case, last = _shrink(first, error, partial(_failure, demand, hurried))
    if hurried is not tried and case != first and not _failure(demand, tried, case):  # it was only slow
        case, last = first, error
    options = (tried.options[name] for name in ("seed", "use_arrivals", "reading"))
    return Bug(tried.plugin.name, case.workload, case.fabric, last, trial + 1, len(first.flows), *options)


def _failure(demand: _Demand, tried: Trials, case: Case) -> PluginError | None:
    try:
        demand(tried, case)
    except LoadError:
        raise
    except PluginError as error:
        return error
    return None


def _shrink(case: Case, error: PluginError, failure: Callable[[Case], PluginError | None]) -> tuple[Case, PluginError]:
    """Take simpler cases for as long as they fail in the same way."""
    deadline, kind, errors = monotonic() + _SHRINKING_SECONDS, error.kind, {case: error}

    def fails_alike(candidate: Case) -> bool:
        if monotonic() < deadline and (found := failure(candidate)) and kind in _kinds(found):
            errors[candidate] = found
        return candidate in errors

    smallest = shrink(case, fails_alike)
    return smallest, errors[smallest]


def _kinds(error: PluginError) -> set[str]:
    return {each.kind for each in error.violations} if isinstance(error, InfeasibleError) else {error.kind}
