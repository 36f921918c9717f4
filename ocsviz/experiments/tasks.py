"""The unit of every experiment: some algorithms on one instance and one fabric."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import ocsviz
from ocsviz.analysis import METRICS
from ocsviz.experiments.parameters import ARRIVALS, K_MEANINGS, RECIPE_FIELDS, at_point
from ocsviz.model import Fabric, SettingError, Workload
from ocsviz.model.arrays import digest
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import exact
from ocsviz.request import Setting
from ocsviz.request.caption import maps_ports
from ocsviz.scheduling import Plugin, Scheduler, as_plugin, get_algorithm, is_saved
from ocsviz.traces import PAPER_RECIPE, Origin, Recipe, offered_load

Row = dict[str, Any]
COUNT_COLUMNS = ("circuits", "coflows", "flows", "ports")
RESULT_COLUMNS = ("seed", "algorithm", *METRICS, "coflows", "flows", "error", "run", "offered_load", "version")


@dataclass(frozen=True)
class Task:
    """One point of an experiment at one seed: a `Setting` without its trace, which travels to a worker only once.

    Attributes
    ----------
    labels
        Copied into each row, to say which point this is.
    plugins
        The code of those algorithms that are not ours, as it was when the experiment was planned.
    workload_name
        What the rows call the trace or generator. It decides no result.
    """

    labels: dict[str, Any]
    recipe: Recipe
    fabric: Fabric
    algorithms: tuple[str, ...]
    use_arrivals: bool = False
    reading: str = PSEUDOCODE
    plugins: Mapping[str, Plugin] = field(default_factory=dict)
    workload_name: str = ""

    def __post_init__(self) -> None:
        for plugin in self.plugins.values():
            _ = plugin.version  # fixed here, since a function's copy on a worker can hash differently

    @classmethod
    def of(cls, setting: Setting, algorithms: Iterable[str | Scheduler | Plugin] = ()) -> "Task":
        """Return the point at which a setting stands. Raises `SettingError` for an algorithm that cannot be run."""
        names, plugins = _resolved(algorithms)
        options = (setting.use_arrivals, setting.reading)
        return cls({}, setting.recipe, setting.fabric, names, *options, plugins, setting.title)

    def at(self, point: dict[str, float]) -> "Task":
        """Return this task with some `PARAMETERS` set. One that scales the arrivals also turns them on."""
        recipe, fabric = at_point(self.recipe, self.fabric, point)
        use_arrivals = self.use_arrivals or bool(point.keys() & ARRIVALS)
        return replace(self, labels=point, recipe=recipe, fabric=fabric, use_arrivals=use_arrivals)

    def on(self, fabric: Fabric) -> "Task":
        return replace(self, fabric=fabric)

    def with_seed(self, seed: int) -> "Task":
        return replace(self, recipe=replace(self.recipe, seed=seed))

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

    def key(self, algorithm: str) -> Hashable:
        """Return all that decides an algorithm's schedule here, but for the trace or generator."""
        stamp = self.plugins[algorithm].stamp if algorithm in self.plugins else ""
        return self.recipe, self.fabric, self.use_arrivals, self.reading, algorithm, stamp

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
        columns |= {
            "ports": _ports(origin, recipe),
            "workload_digest": workload_digest(origin),
            "workload": self.workload_name,
        }
        return {name: value for name, value in columns.items() if name not in self.labels}


def workload_digest(origin: Origin) -> str:
    """Return a short hash of a trace's flows, weights and arrivals. A generator has none: each seed draws its own."""
    return f"w{origin.fingerprint[:12]}" if isinstance(origin, Workload) else ""  # the letter keeps it text in Excel


def _ports(origin: Origin, recipe: Recipe) -> int | None:
    """Return an instance's ports on each side. A trace has no more than its own, whatever N is."""
    if isinstance(origin, Workload):
        return min(recipe.ports or origin.n_ports, origin.n_ports)
    return recipe.ports or PAPER_RECIPE.ports


def _resolved(algorithms: Iterable[str | Scheduler | Plugin]) -> tuple[tuple[str, ...], dict[str, Plugin]]:
    """Return the algorithms' names, and the code of those that are plug-ins."""
    names: list[str] = []
    plugins: dict[str, Plugin] = {}
    for algorithm in dict.fromkeys(algorithms):
        if plugin := as_plugin(algorithm):
            if plugins.setdefault(plugin.name, plugin) != plugin:  # two lambdas, say
                plugin = plugins[f"{plugin.name}.{len(names)}"] = replace(plugin, name=f"{plugin.name}.{len(names)}")
            names.append(plugin.name)
        elif is_saved(str(algorithm)):
            raise SettingError("A scenario holds a plug-in's circuits and not its code, so they cannot be varied.")
        else:
            names.append(get_algorithm(str(algorithm)).name)
    return tuple(dict.fromkeys(names)), plugins
