"""The unit of work: some algorithms on one instance and one fabric."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from threading import Event
from typing import Any

import ocsviz
from ocsviz.analysis import METRICS, metrics
from ocsviz.experiments.parameters import K_MEANINGS, RECIPE_FIELDS
from ocsviz.model import Fabric, OcsvizError, Schedule, SettingError, Workload
from ocsviz.model.arrays import digest
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import exact
from ocsviz.request import Setting
from ocsviz.request.caption import maps_ports
from ocsviz.scheduling import Plugin, PluginError
from ocsviz.scheduling.plugins.errors import CRASHED
from ocsviz.traces import Origin, Recipe, offered_load

Row = dict[str, Any]
RESULT_COLUMNS = ("seed", "algorithm", *METRICS, "coflows", "flows", "error", "run", "offered_load", "version")
_MOST_CRASHES = 3  # each costs the start of a process, so after this many in a row a plug-in is given up


@dataclass(frozen=True)
class Task:
    """One point of an experiment at one seed: a `Setting` without its trace, which travels to a worker only once.

    Attributes
    ----------
    labels
        Copied into each row, to say which point this is.
    plugins
        The code of those algorithms that are not ours, as it was when the experiment was planned.
    """

    labels: dict[str, Any]
    recipe: Recipe
    fabric: Fabric
    algorithms: tuple[str, ...]
    use_arrivals: bool = False
    reading: str = PSEUDOCODE
    plugins: Mapping[str, Plugin] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for plugin in self.plugins.values():
            _ = plugin.version  # fixed here, since a function's copy on a worker can hash differently

    def applied_to(self, setting: Setting, instance: Callable[[Recipe], Workload] | None = None) -> Setting:
        """Return a setting with the same source, moved to this point. `instance` makes that source's workloads."""
        moved = replace(
            setting, recipe=self.recipe, fabric=self.fabric, use_arrivals=self.use_arrivals, reading=self.reading
        )
        if "load" not in self.labels:
            return moved
        if not (load := offered_load(instance(self.recipe) if instance else moved.workload(), self.fabric)):
            raise SettingError("All its coflows arrive together, so it has no offered load to vary.")
        scale = self.recipe.arrival_scale * load / self.labels["load"]
        return replace(moved, recipe=replace(self.recipe, arrival_scale=scale))

    def only(self, algorithms: tuple[str, ...], handles: Mapping[str, Plugin] | None = None) -> "Task":
        """Return this point with some of its algorithms, and perhaps other `handles` on the same plug-ins."""
        plugins = {name: plugin for name, plugin in (handles or self.plugins).items() if name in algorithms}
        return replace(self, algorithms=algorithms, plugins=plugins)

    def run_id(self, origin: Origin, algorithm: str) -> str:
        """Return a hash of all that decides one run's row, by which a saved row is recognised."""
        source = origin.fingerprint if isinstance(origin, Workload) else origin
        facts = [source, self.labels, self.recipe, self.fabric, algorithm, self.use_arrivals]
        # Saved files hold hashes of the list above, so anything else joins it only where it is in use.
        facts += [self.reading] if self.reading != PSEUDOCODE else []
        facts += [self.plugins[algorithm].version] if algorithm in self.plugins else []
        return "r" + digest(repr(tuple(facts)))[:12]

    def row(self, origin: Origin, algorithm: str, **results: Any) -> Row:
        """Return a run's row: its point, its results, and then the rest of its setting."""
        run = {"seed": self.recipe.seed, "algorithm": algorithm, "run": self.run_id(origin, algorithm)}
        blank = {**self.labels, **dict.fromkeys(RESULT_COLUMNS), "error": "", "version": ocsviz.__version__}
        return blank | run | results | self._unvaried(origin)

    def _unvaried(self, origin: Origin) -> Row:
        """Return the setting as columns, but for those that the labels have."""
        recipe, fabric = self.recipe, self.fabric
        columns = {
            "reading": self.reading,
            "mapping": recipe.mapping if maps_ports(origin, recipe) else "none",
            "jitter": recipe.jitter,
            "weights": recipe.weights,
            **{name: getattr(recipe, each) for name, each in RECIPE_FIELDS.items()},
            "use_arrivals": self.use_arrivals,
            "core_rates": " ".join(map(exact, fabric.rates)),
            "delta": fabric.delta,
            "keeps_circuits": fabric.keeps_circuits,
        }
        if "load" in self.labels:  # then it differs by seed
            del columns["arrival_scale"]
        for name in K_MEANINGS.keys() & self.labels:
            columns["K_meaning"] = K_MEANINGS[name]
        return {name: value for name, value in columns.items() if name not in self.labels}


class _StoppedError(Exception):
    pass


class Runner:
    """Runs tasks on one origin, and keeps the last few instances for the tasks that share them."""

    def __init__(self, origin: Origin, stop: Event | None = None) -> None:
        self.origin, self._stop = origin, stop
        self._source = source = Setting.of_origin(origin)
        self._crashes = Counter[str]()  # in a row, by plug-in
        self._instance = lru_cache(maxsize=8)(lambda recipe: replace(source, recipe=recipe).workload())

    def __call__(self, task: Task) -> list[Row]:
        """Return a row per algorithm, or fewer once `stop` is set. A run that fails gives a row with its error."""
        rows = []
        for name in task.algorithms:
            try:
                self._check_stop()
                setting = task.applied_to(self._source, self._instance)
                workload = self._instance(setting.recipe)
                plan = self._schedule(setting, workload, task.plugins.get(name, name))
                counts = {"coflows": workload.n_coflows, "flows": workload.n_flows}
                load = offered_load(workload, task.fabric) if task.use_arrivals else None
                rows.append(task.row(self.origin, name, **metrics(plan), **counts, offered_load=load))
            except _StoppedError:
                break
            except Exception as error:
                rows.append(task.row(self.origin, name, error=describe_error(error)))
        return rows

    def _schedule(self, setting: Setting, workload: Workload, algorithm: str | Plugin) -> Schedule:
        name = algorithm if isinstance(algorithm, str) else algorithm.name
        if (crashes := self._crashes[name]) == _MOST_CRASHES:
            raise PluginError(f"Not run, after {name} had crashed {crashes} times in a row.")
        del self._crashes[name]
        try:
            return setting.schedule(workload, algorithm, progress=self._check_stop)
        except PluginError as error:
            self._crashes[name] = crashes + 1 if error.kind == CRASHED else 0
            raise

    def _check_stop(self, _share: float = 0) -> None:
        if self._stop and self._stop.is_set():
            raise _StoppedError


def describe_error(error: BaseException) -> str:
    """Return an error's cause in one short line."""
    text = str(error) if isinstance(error, OcsvizError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())[:300].encode(errors="backslashreplace").decode()  # pandas holds only valid text
