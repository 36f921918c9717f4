"""The unit of work: some algorithms on one instance and one fabric."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ocsviz.analysis import METRICS, metrics
from ocsviz.model import Fabric, OcsvizError, Workload
from ocsviz.model.arrays import digest
from ocsviz.scheduling import schedule
from ocsviz.traces import Origin, Recipe, make_workload

Row = dict[str, Any]
RESULT_COLUMNS = ("seed", "algorithm", *METRICS, "coflows", "flows", "error", "run")


@dataclass(frozen=True)
class Task:
    """`labels` are copied into each row, to say which point of an experiment this is."""

    labels: dict[str, Any]
    recipe: Recipe
    fabric: Fabric
    algorithms: tuple[str, ...]
    use_arrivals: bool = False

    def run_id(self, origin: Origin, algorithm: str) -> str:
        """Return a hash of all that decides one run's row, by which a saved row is recognised."""
        source = origin.fingerprint if isinstance(origin, Workload) else origin
        return "r" + digest(repr((source, self.labels, self.recipe, self.fabric, algorithm, self.use_arrivals)))[:12]

    def row(self, origin: Origin, algorithm: str, **results: Any) -> Row:
        blank = {**self.labels, **dict.fromkeys(RESULT_COLUMNS), "error": ""}
        return (
            blank | {"seed": self.recipe.seed, "algorithm": algorithm, "run": self.run_id(origin, algorithm)} | results
        )


class Runner:
    """Runs tasks on one origin, and keeps the last few instances for the tasks that share them."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        self._instance = lru_cache(maxsize=8)(lambda recipe: make_workload(origin, recipe))

    def __call__(self, task: Task) -> list[Row]:
        """Return a row per algorithm. A run that fails gives a row with its error."""
        rows = []
        for algorithm in task.algorithms:
            try:
                workload = self._instance(task.recipe)
                plan = schedule(workload, task.fabric, algorithm, task.recipe.seed, use_arrivals=task.use_arrivals)
                results = {**metrics(plan), "coflows": workload.n_coflows, "flows": workload.n_flows}
                rows.append(task.row(self.origin, algorithm, **results))
            except Exception as error:
                rows.append(task.row(self.origin, algorithm, error=describe_error(error)))
        return rows


def describe_error(error: BaseException) -> str:
    text = str(error) if isinstance(error, OcsvizError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())[:300]
