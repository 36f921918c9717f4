"""Everything that the sidebar sets."""

from dataclasses import dataclass, field

from ocsviz.export.scenario import Scenario
from ocsviz.model import Fabric, Workload
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.model.options import one_of
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import counted, readable
from ocsviz.scheduling import get_algorithm
from ocsviz.traces import GENERATORS, LOOKALIKE, PAPER_RECIPE, Origin, Recipe
from ocsviz.traces.samples import OPENING_SAMPLE, read_sample, sample_paths

SOURCES = ("sample", "generator", "file")


@dataclass(frozen=True)
class Setting:
    """A workload's source and recipe, a fabric and an algorithm. The recipe's seed is the algorithm's too.

    `name` is a sample's, a generator's or a file's, as `source` says. A file's content is `trace`.
    """

    source: str = "sample"
    name: str = OPENING_SAMPLE
    recipe: Recipe = field(default_factory=Recipe)
    fabric: Fabric = PAPER_FABRIC
    algorithm: str = "paper"
    use_arrivals: bool = False
    trace: Workload | None = None
    reading: str = PSEUDOCODE

    def __post_init__(self) -> None:
        get_algorithm(self.algorithm, self.reading)
        if one_of(self.source, "The source", SOURCES) != "file":
            one_of(self.name, f"The {self.source}", sample_paths() if self.source == "sample" else GENERATORS)

    @classmethod
    def of_scenario(cls, name: str, scenario: Scenario) -> "Setting":
        recipe = Recipe(seed=scenario.seed)
        return cls(
            "file",
            name,
            recipe,
            scenario.fabric,
            scenario.algorithm,
            scenario.use_arrivals,
            scenario.workload,
        )

    @property
    def origin(self) -> Origin:
        return self.trace or (read_sample(self.name) if self.source == "sample" else self.name)

    def caption(self, workload: Workload) -> str:
        """Return the setting in one line, given the workload made from it."""
        name = f"{self.name} (synthetic)" if self.source == "generator" else self.name
        rates = ", ".join(f"{rate:.4g}" for rate in self.fabric.rates)
        return (
            f"{name}: N = {workload.n_ports:,}, M = {workload.n_coflows:,}, {counted(workload.n_flows, 'flow')}; "
            f"K = {self.fabric.n_cores}, rates [{rates}] MB/ms, δ = {readable(self.fabric.delta)} ms"
            + ("; with arrivals" if self.use_arrivals else "")
        )


PRESETS = {"paper-default": Setting("generator", LOOKALIKE, PAPER_RECIPE)}
