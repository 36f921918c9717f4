"""Finding a small workload on which one algorithm costs a large multiple of what another does."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from ocsviz.experiments.climbing import Climber, Score
from ocsviz.model import Fabric, Progress, Schedule, SettingError, Workload
from ocsviz.model.options import MAX_SEED, whole_number
from ocsviz.model.problem import DEFAULT_EFFORT, Problem
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import readable
from ocsviz.request.command import for_this_shell
from ocsviz.scheduling import ON_REQUEST, Plugin, PluginError, Scheduler, algorithm_label, as_plugin, load_algorithm
from ocsviz.scheduling.algorithms import PACKETS
from ocsviz.scheduling.plugins.bugs import DEFAULT_PATIENCE
from ocsviz.scheduling.plugins.cases import Case, shrink
from ocsviz.scheduling.plugins.errors import LoadError
from ocsviz.scheduling.plugins.processes import run_apart
from ocsviz.scheduling.plugins.source import Source
from ocsviz.scheduling.run import run

_STAND_INS = ("reserve", "paper")  # the better of these takes the place of a slow algorithm during the search
_STEPS_PER_SLOW_STEP = 50
_SLOW_SHARE = 0.5  # of the progress, for the steps with a slow algorithm itself
_LEAST_RATIO = 1.001  # a smaller one would read as 1
_EXCESS_KEPT = 0.99  # shrinking keeps this share of the ratio's excess over 1


@dataclass(frozen=True, eq=False)
class BadCase:
    """A small workload on which one algorithm costs more than another. It is an example, and worse ones may exist.

    Attributes
    ----------
    plan, other
        The schedule of the algorithm that loses, and that of the one that it was tried against.
    """

    plan: Schedule
    other: Schedule

    @property
    def workload(self) -> Workload:
        """The workload that both schedules serve."""
        return self.plan.workload

    @property
    def ratio(self) -> float:
        """The weighted CCT of `plan` over that of `other`."""
        return self.plan.weighted_cct / self.other.weighted_cct

    @property
    def hardest_hit(self) -> int:
        """The index of the coflow that adds most to the difference in cost."""
        return int((self.workload.weight * (self.plan.cct - self.other.cct)).argmax())

    def __str__(self) -> str:
        loser, winner = (algorithm_label(plan.algorithm) for plan in (self.plan, self.other))
        return f"Here {loser} costs {readable(self.ratio)} times as much as {winner}. Worse examples may exist."


def nothing_found(algorithm: str, against: str) -> str:
    """Return what to say where `find_worst` returns None for the algorithms of these names."""
    loser, winner = algorithm_label(algorithm), algorithm_label(against)
    return f"The search found no workload on which {loser} costs more than {winner}."


def find_worst(
    algorithm: str | Scheduler | Plugin,
    against: str | Scheduler | Plugin,
    fabric: Fabric,
    seed: int = 0,
    *,
    use_arrivals: bool = False,
    reading: str = PSEUDOCODE,
    effort: int = DEFAULT_EFFORT,
    progress: Progress | None = None,
) -> BadCase | None:
    """Search small workloads for the one on which an algorithm's weighted CCT is the greatest multiple of another's.

    Return the best that was found, shrunk to at most 12 flows with round sizes, or None if the algorithm lost by
    0.1% on none. Neither proves anything about the worst case.

    Parameters
    ----------
    algorithm, against
        Each is a name, a function, or a plug-in as `load_algorithm` takes it. ``optimal`` and ``refine`` are too slow
        to run at every step, so the better of ``reserve`` and ``paper`` stands in for them until the last steps.
    seed
        For the search, and for the algorithms.
    use_arrivals
        Give the coflows arrival times, and search those too.
    effort
        The steps that the search takes.

    Raises
    ------
    PluginError
        If a plug-in fails on one of the workloads.
    """
    pair = [_loaded(algorithm), _loaded(against)]
    if pair[0] == pair[1]:
        raise SettingError("An algorithm never loses to itself. Name another one to try it against.")
    if not isinstance(fabric, Fabric):
        raise SettingError("This function takes two algorithms and then a Fabric.")
    seed, effort = whole_number(seed, "The seed", 0, MAX_SEED), whole_number(effort, "The effort", 0, 10**9)
    climber, share = Climber(fabric, seed, use_arrivals=use_arrivals), 0.0
    is_slow = any(each in ON_REQUEST for each in pair)

    def report(_share: float = 0) -> None:
        if progress:
            progress(share)

    def problem(case: Case) -> Problem:
        return Problem(case.workload, fabric, seed, use_arrivals, reading=reading)

    def ratio(sides: Sequence[Sequence[str | Plugin]], step: float, case: Case) -> float:
        nonlocal share
        share = min(share + step, 1.0)
        report()
        posed = problem(case)
        first, second = (min(_run(posed, each, report).weighted_cct for each in side) for side in sides)
        return first / second

    quick_sides = [_STAND_INS if each in ON_REQUEST else [each] for each in pair]
    quick_share = 1 - _SLOW_SHARE if is_slow else 1
    score = cache(partial(ratio, quick_sides, quick_share / climber.cases_scored(effort)))
    case = _shrunk(climber.search(score, effort), score)
    if is_slow:
        steps = effort // _STEPS_PER_SLOW_STEP
        score = cache(partial(ratio, [[each] for each in pair], _SLOW_SHARE / (1 + 2 * steps)))  # half is shrinking
        case = _shrunk(climber.climb(score, case, steps), score)
    found = BadCase(*(_run(problem(case), each, report) for each in pair))
    return found if found.ratio >= _LEAST_RATIO else None


def _loaded(algorithm: str | Scheduler | Plugin) -> str | Plugin:
    """Return the name of one of our algorithms, or a plug-in as its file is now."""
    if isinstance(algorithm, str) and algorithm != PACKETS:
        algorithm = load_algorithm(algorithm)
    return as_plugin(algorithm) or str(algorithm)


def _shrunk(case: Case, score: Score) -> Case:
    """Return a simpler case on the same fabric that scores almost as well. One with no loss to show is left alone."""
    if score(case) < _LEAST_RATIO:
        return case
    enough = max(1 + _EXCESS_KEPT * (score(case) - 1), _LEAST_RATIO)
    sizes = Counter(flow.size for flow in case.flows)

    def will_do(simpler: Case) -> bool:
        keeps_sizes = Counter(flow.size for flow in simpler.flows) <= sizes  # which are round already
        return simpler.fabric == case.fabric and keeps_sizes and score(simpler) >= enough

    return shrink(case, will_do)


def _run(problem: Problem, algorithm: str | Plugin, progress: Progress) -> Schedule:
    """Return a schedule. A plug-in's run can be cancelled through `progress`, and its error says what to try next."""
    if isinstance(algorithm, str):
        return run(problem, algorithm)
    try:
        if isinstance(algorithm.code, Source):
            return run_apart(algorithm, replace(problem, progress=progress), seconds=DEFAULT_PATIENCE)
        return run(problem, algorithm)
    except LoadError:
        raise
    except PluginError as error:
        error.args = (f"{error}\nThat was on a workload that the search made up. {_advice(problem, algorithm)}",)
        raise


def _advice(problem: Problem, plugin: Plugin) -> str:
    if not isinstance(plugin.code, Source):
        return "To look for a small one on which it fails, use ocsviz.find_bug, or the command find-bug."
    flags = {"--use-arrivals": problem.use_arrivals, "--keep-circuits": problem.fabric.keeps_circuits}
    words = [plugin.spec, *(flag for flag, is_on in flags.items() if is_on)]
    return f"To look for a small one on which it fails, run: ocsviz find-bug {for_this_shell(words)}"
