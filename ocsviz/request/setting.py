"""A request: everything that decides a result."""

from dataclasses import dataclass, field, replace
from typing import Any

from ocsviz.export.scenario import Scenario
from ocsviz.model import Fabric, Progress, Schedule, Workload
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.model.options import one_of
from ocsviz.model.problem import DEFAULT_EFFORT, DEFAULT_TIME_LIMIT, Problem
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.request.caption import Caption, problem_words, recipe_words, unusual_words
from ocsviz.scheduling import Plugin, get_algorithm
from ocsviz.scheduling.run import run
from ocsviz.traces import GENERATORS, Origin, Recipe, make_workload
from ocsviz.traces.samples import OPENING_SAMPLE, read_sample, sample_paths

SOURCES = ("sample", "generator", "file")


@dataclass(frozen=True)
class Setting:
    """A workload's source and recipe, a fabric and an algorithm. Change one with `dataclasses.replace`.

    Attributes
    ----------
    source, name
        ``sample``, ``generator`` or ``file``, and its name.
    recipe
        How the workload is cut from its source. Its seed is the algorithm's too.
    use_arrivals
        Whether coflows wait for their arrival.
    trace
        A file's content.
    reading
        The reading of the paper: ``pseudocode`` or ``fitted``.
    read_options
        The keywords that `ocsviz.read_trace` was given for the file, so that a command can repeat them.
    saved
        The scenario that was opened, if any. Its circuits are used for as long as they fit the setting.
    is_public
        Whether `trace` may be put in a link: it was typed or is built in, and owes nothing to an uploaded file.
    label
        What captions call the source, if not by its `name`. Commands keep the name, which is the file's.
    """

    source: str = "sample"
    name: str = OPENING_SAMPLE
    recipe: Recipe = field(default_factory=Recipe)
    fabric: Fabric = PAPER_FABRIC
    algorithm: str = "paper"
    use_arrivals: bool = False
    trace: Workload | None = None
    reading: str = PSEUDOCODE
    read_options: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    saved: Scenario | None = field(default=None, compare=False, repr=False)
    is_public: bool = field(default=False, compare=False, repr=False)
    label: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        get_algorithm(self.algorithm, self.reading)
        if one_of(self.source, "The source", SOURCES) != "file":
            one_of(self.name, f"The {self.source}", sample_paths() if self.source == "sample" else GENERATORS)

    @classmethod
    def of_scenario(cls, name: str, scenario: Scenario) -> "Setting":
        """Return the setting that a scenario file of this name holds."""
        return cls(
            "file",
            name,
            Recipe(seed=scenario.seed),
            scenario.fabric,
            scenario.algorithm,
            scenario.use_arrivals,
            scenario.workload,
            scenario.reading,
            saved=scenario,
        )

    @classmethod
    def of_origin(cls, origin: Origin) -> "Setting":
        """Return the setting of a whole trace that has no file name, or of a generator."""
        return cls("file", "trace", trace=origin) if isinstance(origin, Workload) else cls("generator", origin)

    @classmethod
    def of_problem(cls, problem: Problem, name: str = "trace") -> "Setting":
        """Return the setting whose `problem` this is."""
        recipe, trace = Recipe(seed=problem.seed), problem.workload
        return cls("file", name, recipe, problem.fabric, "paper", problem.use_arrivals, trace, problem.reading)

    @classmethod
    def of_arguments(
        cls, origin: Origin, fabric: Fabric, recipe: Recipe | None, use_arrivals: bool, reading: str
    ) -> "Setting":
        """Return the setting that the arguments of `sweep`, `solve` and `sensitivity` describe."""
        source = cls.of_origin(origin)
        return replace(source, recipe=recipe or Recipe(), fabric=fabric, use_arrivals=use_arrivals, reading=reading)

    @property
    def origin(self) -> Origin:
        """What the workload is made from: a trace, or a generator's name."""
        return self.trace or (read_sample(self.name) if self.source == "sample" else self.name)

    def workload(self) -> Workload:
        """Make the workload. Raises `OcsvizError` if the recipe leaves none."""
        return make_workload(self.origin, self.recipe)

    def schedule(
        self,
        workload: Workload | None = None,
        algorithm: str | Plugin | None = None,
        *,
        effort: int = DEFAULT_EFFORT,
        time_limit: float = DEFAULT_TIME_LIMIT,
        progress: Progress | None = None,
    ) -> Schedule:
        """Return a schedule under this setting. The keywords are those of `ocsviz.schedule`.

        Parameters
        ----------
        workload
            The result of `workload`, if it is at hand.
        algorithm
            Another algorithm than the setting's.
        """
        if not isinstance(algorithm, Plugin) and (scenario := self.saved_circuits(algorithm)):
            return scenario.schedule()
        problem = self.problem(workload or self.workload(), effort=effort, time_limit=time_limit, progress=progress)
        return run(problem, algorithm or self.algorithm)

    def problem(self, workload: Workload, **search: Any) -> Problem:
        """Return the problem that this setting poses, given its `workload`. The keywords are those of `schedule`."""
        return Problem(workload, self.fabric, self.recipe.seed, self.use_arrivals, reading=self.reading, **search)

    def saved_circuits(self, algorithm: str | None = None) -> Scenario | None:
        """Return the opened scenario if it holds this algorithm's circuits, sound or faulty, for this very setting."""
        saved = self.saved
        if not saved or (saved.plan is None and saved.faulty is None):
            return None
        unchanged = self == replace(Setting.of_scenario(self.name, saved), algorithm=self.algorithm)
        return saved if unchanged and (algorithm or self.algorithm) == saved.algorithm else None

    def saved_plan(self, algorithm: str | None = None) -> Schedule | None:
        """Return the feasible schedule in `saved_circuits`, if there is one."""
        saved = self.saved_circuits(algorithm)
        return saved.plan if saved else None

    def scenario(self, plan: Schedule) -> Scenario:
        """Return the scenario that reopens to a schedule made under this setting."""
        return replace(Scenario.of(plan, self.recipe.seed), made_with=self.made_with)

    def unscheduled_scenario(self) -> Scenario:
        """Return the scenario that reopens to this setting, and holds no circuits."""
        scenario = Scenario(self.workload(), self.fabric, self.algorithm, self.recipe.seed, self.use_arrivals)
        return replace(scenario, reading=self.reading, made_with=self.made_with)

    def moved_to(self, plan: Schedule) -> "Setting":
        """Return this setting with the fabric and the arrivals that a schedule was timed for."""
        return replace(self, fabric=plan.fabric, use_arrivals=plan.use_arrivals)

    def caption(self, workload: Workload) -> str:
        """Return the whole setting in words, given the workload made from it."""
        return str(self.caption_parts(workload))

    def caption_parts(self, workload: Workload) -> Caption:
        """Return the caption as a short line and a provenance."""
        return Caption(f"{self.title}: {problem_words(self.problem(workload))}", self.provenance)

    def short_caption(self, workload: Workload) -> str:
        """Return the caption for a screen. Of the provenance it has the reading, and only what is unusual besides."""
        unusual = unusual_words(self.origin, self.recipe, use_arrivals=self.use_arrivals)
        return f"{self.caption_parts(workload).line}; {', '.join([*unusual, f'{self.reading} reading'])}"

    @property
    def title(self) -> str:
        """The source's name, which says so if it is synthetic."""
        return f"{self.name} (synthetic)" if self.source == "generator" else self.label or self.name

    @property
    def provenance(self) -> str:
        """The seed, port mapping, jitter, weights and reading in force, in words."""
        return f"{self.workload_provenance}, {self.reading} reading"

    @property
    def workload_provenance(self) -> str:
        """The `provenance` without the reading, for where none of our algorithms has run."""
        return f"seed {self.recipe.seed}, {self.made_with}"

    @property
    def made_with(self) -> str:
        """The part of the provenance that is about the workload."""
        saved = self.saved
        if saved and saved.made_with and self.trace is saved.workload and self.recipe == Recipe(seed=saved.seed):
            return saved.made_with
        return recipe_words(self.origin, self.recipe)
