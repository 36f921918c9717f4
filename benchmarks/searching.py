"""`find_worst`: the ratios that it finds from fresh seeds, and its time."""

from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.measure import fresh, report, seconds
from ocsviz import Fabric, Workload, find_worst, generate, schedule
from ocsviz.model.problem import DEFAULT_EFFORT

SEEDS = range(2000, 2020)
# Each pair's rates, and the least that a plain hill climb of 1,500 steps finds.
PAIRS = {
    ("rho-assign", "paper"): ((10, 20), 2.4),
    ("paper", "reserve"): ((10, 20), 1.75),
    ("reserve", "paper"): ((10, 20, 30), 1.5),
}


def run(_trace: Path) -> None:
    small = generate("uniform", 2, 3)
    for (algorithm, against), (rates, least) in PAIRS.items():
        fabric, what = Fabric(rates, 8), f"{algorithm} over {against}"
        search = partial(find_worst, algorithm, against, fabric)
        ratios = [found.ratio if (found := search(seed)) else 1 for seed in SEEDS]
        report(f"{what}, the least of {len(SEEDS)} seeds", min(ratios), "×", least=least)
        report(f"{what}, the median", median(ratios), "×")
        one_step = seconds(partial(_schedule_each, (algorithm, against), fabric), fresh(small), 201)
        steps = seconds(search, repeats=1) / one_step
        report(f"{what}, time per step over that of two schedules", steps / DEFAULT_EFFORT, "×", most=3)


def _schedule_each(algorithms: tuple[str, ...], fabric: Fabric, workload: Workload) -> list[float]:
    return [schedule(workload, fabric, name).weighted_cct for name in algorithms]
