"""The paper's seven experiments, and our figures beside those that its text reports."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.experiments.experiment import Experiment
from ocsviz.experiments.reported import REPORTED
from ocsviz.experiments.summary import summarise
from ocsviz.experiments.tasks import Task
from ocsviz.model import Fabric, Workload
from ocsviz.model.fabric import PAPER_FABRIC, PAPER_RATES
from ocsviz.model.options import one_of, whole_number
from ocsviz.model.readings import FITTED, PSEUDOCODE, READINGS
from ocsviz.request.caption import recipe_words, seed_words
from ocsviz.scheduling import PAPER_ALGORITHMS
from ocsviz.traces import LOOKALIKE, PAPER_RECIPE, Origin, usual_weights

TAU_COUNTS = {
    "pairs": "distinct port pairs, as the paper writes it",
    "flows": "every flow, as circuits really pay",
}
_PER_FLOW = {
    PSEUDOCODE: {"paper": "wspt+per-flow+greedy", "sunflow-core": "wspt+per-flow+serial"},
    FITTED: {"paper": "wspt+per-flow+guarded", "sunflow-core": "wspt+per-flow+serial-list"},
}
BOTH_READINGS = (FITTED, PSEUDOCODE)
FITTED_CAVEAT = (
    "The fitted reading was chosen because it agrees best with these very figures, so its agreement is no independent "
    "check, and it is not the authors' word."
)
_VALUES = {"delta": (2, 4, 6, 8, 10, 12), "M": (50, 100, 150, 200, 250)}
_POINT = ("experiment", "rates", "delta", "M", "reading")
_FIGURE = ["experiment", "rates", "algorithm", "metric", "points"]
AGREEMENT = 0.1

EXPERIMENTS = {
    "ablation": "Default setting",
    **{f"{name}-K{k}": f"{symbol}, K = {k}" for name, symbol in (("delta", "δ"), ("M", "M")) for k in (3, 4, 5)},
}


def replication(
    origin: Origin,
    mapping: str = "subset",
    tau: str = "pairs",
    seeds: int = 5,
    first_seed: int = 0,
    *,
    reading: str | Sequence[str] = PSEUDOCODE,
    keeps_circuits: bool = False,
) -> Experiment:
    """Plan the paper's experiments on a trace or a generator.

    Parameters
    ----------
    tau
        A name in `TAU_COUNTS`.
    reading
        ``pseudocode`` or ``fitted``; or both, to run them on the same instances.
    keeps_circuits
        As for `Fabric`. The paper's switch does not.
    """
    per_flow = one_of(tau, "The way to count τ", TAU_COUNTS) == "flows"
    algorithms = {}
    for each in [reading] if isinstance(reading, str) else reading:
        renamed = _PER_FLOW[one_of(each, "The reading", READINGS)]
        algorithms[each] = tuple(renamed.get(name, name) if per_flow else name for name in PAPER_ALGORITHMS)
    weights = usual_weights(origin) if isinstance(origin, Workload) else PAPER_RECIPE.weights
    default = {"delta": int(PAPER_FABRIC.delta), "M": PAPER_RECIPE.coflows}
    points: list[dict[str, Any]] = [{"experiment": "ablation", "K": 3, "rates": "imbalanced", **default}]
    for name, (cores, rates) in product(_VALUES, PAPER_RATES):
        fixed = {"experiment": f"{name}-K{cores}", "K": cores, "rates": rates, **default}
        points += [fixed | {name: value} for value in _VALUES[name]]

    tasks, kind = [], workload_kind(origin)
    for seed, point in product(
        range(first_seed, first_seed + whole_number(seeds, "The number of seeds", 1, 1000)), points
    ):
        recipe = replace(PAPER_RECIPE, coflows=point["M"], mapping=mapping, weights=weights, seed=seed)
        fabric = Fabric(PAPER_RATES[point["K"], point["rates"]], point["delta"], keeps_circuits)
        labels = {"workload": kind, **point}
        tasks += [Task(labels, recipe, fabric, names, reading=each) for each, names in algorithms.items()]
    return Experiment(origin, tasks)


def replication_caption(experiment: Experiment) -> str:
    """Return in words all that the experiments had to assume."""
    first, last = experiment.tasks[0], experiment.tasks[-1]
    readings = list(dict.fromkeys((first.reading, last.reading)))
    return (
        f"{first.labels['workload']}; {seed_words(first.recipe.seed, last.recipe.seed)}, "
        f"{recipe_words(experiment.origin, first.recipe)}, "
        f"{' and '.join(readings)} reading{'s' if len(readings) > 1 else ''}; "
        f"τ counts {'pairs' if first.algorithms == PAPER_ALGORITHMS else 'flows'}"
        + ("; circuits stay up" if first.fabric.keeps_circuits else "")
    )


def workload_kind(origin: Origin) -> str:
    """Say whether results are on the real Facebook trace, which is known by its counts, or on something else."""
    if not isinstance(origin, Workload):
        return "synthetic look-alike" if origin == LOOKALIKE else f"synthetic {origin}"
    real = (origin.n_coflows, origin.n_flows, round(origin.total_size)) == (526, 706_397, 35_533_534)
    return "Facebook trace" if real else "not the Facebook trace"


def normalised(table: pd.DataFrame, metric: str = "weighted_cct") -> pd.DataFrame:
    """Return each point's mean ratio to Algorithm 1, under the paper's names for the algorithms."""
    names = table.algorithm.replace({mix: name for mixes in _PER_FLOW.values() for name, mix in mixes.items()})
    reading = table.get("reading", PSEUDOCODE)  # older tables do not say
    return summarise(table.assign(algorithm=names, reading=reading), _POINT, metric, ALGORITHM_1)


def beside_the_paper(table: pd.DataFrame) -> pd.DataFrame:
    """Return a row per reading and reported figure, with our range over the same points.

    They agree if our range's middle lies within `AGREEMENT` of the paper's figure or range.
    """
    ours = {metric: normalised(table, metric) for metric in {figure.metric for figure in REPORTED}}
    rows = []
    for reading, figure in product(BOTH_READINGS, REPORTED):
        own = ours[figure.metric]
        own = own[own.reading == reading]
        own = own[
            (own.experiment == figure.experiment) & (own.rates == figure.rates) & (own.algorithm == figure.algorithm)
        ]
        means = (own if figure.at is None else own[figure.at == own.M])["mean"]
        if len(means):
            middle = (means.min() + means.max()) / 2
            rows.append(
                {
                    "workload": table.workload.iloc[0],
                    **{name: getattr(figure, name) for name in ("experiment", "rates", "algorithm", "metric")},
                    "points": "all" if figure.at is None else f"M = {figure.at}",
                    "paper_low": figure.low,
                    "paper_high": figure.high,
                    "ours_low": means.min(),
                    "ours_high": means.max(),
                    "agrees": bool(figure.low * (1 - AGREEMENT) <= middle <= figure.high * (1 + AGREEMENT)),
                    "reading": reading,
                }
            )
    return pd.DataFrame(rows)


def side_by_side(figures: pd.DataFrame) -> pd.DataFrame:
    """Return the result of `beside_the_paper` with a row per figure.

    With both readings, ``ours_low``, ``ours_high`` and ``agrees`` are the fitted one's, and the columns that begin with
    ``pseudocode_`` are the other's.
    """
    if figures.reading.nunique() < len(BOTH_READINGS):
        return figures
    names = {"ours_low": "pseudocode_low", "ours_high": "pseudocode_high", "agrees": "pseudocode_agrees"}
    other = figures[figures.reading == PSEUDOCODE][[*_FIGURE, *names]].rename(columns=names)
    return figures[figures.reading == FITTED].merge(other, on=_FIGURE, how="left")


def readable_comparison(figures: pd.DataFrame) -> pd.DataFrame:
    """Return the result of `beside_the_paper` with a row per figure, and each range as text."""
    wide = side_by_side(figures)

    def spans(side: str) -> list[str]:
        ranges = zip(wide[f"{side}_low"], wide[f"{side}_high"], strict=True)
        return ["" if pd.isna(low) else "–".join(dict.fromkeys((f"{low:.2f}", f"{high:.2f}"))) for low, high in ranges]

    words = {True: "yes", False: "no"}
    if "pseudocode_low" not in wide:
        return wide[_FIGURE].assign(paper=spans("paper"), ours=spans("ours"), agrees=wide.agrees.map(words))
    verdicts = {(True, True): "both", (True, False): FITTED, (False, True): PSEUDOCODE, (False, False): "neither"}
    agrees = [verdicts[pair] for pair in zip(wide.agrees, wide.pseudocode_agrees.eq(True), strict=True)]
    return wide[_FIGURE].assign(
        reported=spans("paper"), fitted=spans("ours"), pseudocode=spans("pseudocode"), agrees=agrees
    )


def agreement(figures: pd.DataFrame) -> str:
    """Say how many of the reported figures agree with ours, under each reading that was run."""
    (reading, first), *others = figures.groupby("reading", sort=False).agrees
    return (
        f"{first.sum()} of {len(first)} reported figures agree within {AGREEMENT:.0%} under the {reading} reading"
        + "".join(f", and {agrees.sum()} under the {name} reading" for name, agrees in others)
        + "."
    )


def shortfall(table: pd.DataFrame) -> str:
    """Return a notice if some instances had fewer coflows than their point asks for, else the empty string."""
    short = table[(table.coflows < table.M).fillna(False)]
    if short.empty:
        return ""
    return (
        f"Too few coflows were left for M = {', '.join(map(str, sorted(set(short.M))))}: "
        f"those points have {short.coflows.min()} to {short.coflows.max()}."
    )
