"""The paper's seven experiments, and our figures beside those that its text reports."""

from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from ocsviz.analysis.measures import YARDSTICK
from ocsviz.experiments.experiment import Experiment
from ocsviz.experiments.reported import REPORTED
from ocsviz.experiments.runs import Task
from ocsviz.experiments.summary import summarise
from ocsviz.model import Fabric, Workload
from ocsviz.model.fabric import PAPER_FABRIC, PAPER_RATES
from ocsviz.model.options import one_of, whole_number
from ocsviz.scheduling import PAPER_ALGORITHMS
from ocsviz.traces import LOOKALIKE, PAPER_RECIPE, Origin, usual_weights

TAU_COUNTS = {
    "pairs": "distinct port pairs, as the paper writes it",
    "flows": "every flow, as circuits really pay",
}
_PER_FLOW = {"paper": "wspt+per-flow+greedy", "sunflow-core": "wspt+per-flow+serial"}
_VALUES = {"delta": (2, 4, 6, 8, 10, 12), "M": (50, 100, 150, 200, 250)}
_POINT = ("experiment", "rates", "delta", "M")
AGREEMENT = 0.1

EXPERIMENTS = {
    "ablation": "Default setting",
    **{
        f"{name}-K{k}": f"Varying {symbol}, K = {k}" for name, symbol in (("delta", "δ"), ("M", "M")) for k in (3, 4, 5)
    },
}


def replication(
    origin: Origin, mapping: str = "subset", tau: str = "pairs", seeds: int = 5, first_seed: int = 0
) -> Experiment:
    """Plan the paper's experiments on a trace or a generator. `tau` is a name in `TAU_COUNTS`."""
    renamed = _PER_FLOW if one_of(tau, "The way to count τ", TAU_COUNTS) == "flows" else {}
    algorithms = tuple(renamed.get(name, name) for name in PAPER_ALGORITHMS)
    weights = usual_weights(origin) if isinstance(origin, Workload) else PAPER_RECIPE.weights
    default = {"delta": int(PAPER_FABRIC.delta), "M": PAPER_RECIPE.coflows}
    points: list[dict[str, Any]] = [{"experiment": "ablation", "K": 3, "rates": "imbalanced", **default}]
    for name, (cores, rates) in product(_VALUES, PAPER_RATES):
        fixed = {"experiment": f"{name}-K{cores}", "K": cores, "rates": rates, **default}
        points += [fixed | {name: value} for value in _VALUES[name]]

    tasks = []
    for seed, point in product(
        range(first_seed, first_seed + whole_number(seeds, "The number of seeds", 1, 1000)), points
    ):
        recipe = replace(PAPER_RECIPE, coflows=point["M"], mapping=mapping, weights=weights, seed=seed)
        fabric = Fabric(PAPER_RATES[point["K"], point["rates"]], point["delta"])
        tasks.append(Task({"workload": workload_kind(origin), **point}, recipe, fabric, algorithms))
    return Experiment(origin, tasks)


def workload_kind(origin: Origin) -> str:
    """Say whether results are on the real Facebook trace, which is known by its counts, or on something else."""
    if not isinstance(origin, Workload):
        return "synthetic look-alike" if origin == LOOKALIKE else f"synthetic {origin}"
    real = (origin.n_coflows, origin.n_flows, round(origin.total_size)) == (526, 706_397, 35_533_534)
    return "Facebook trace" if real else "not the Facebook trace"


def normalised(table: pd.DataFrame, metric: str = "weighted_cct") -> pd.DataFrame:
    """Return each point's mean ratio to Algorithm 1, under the paper's names for the algorithms."""
    names = table.algorithm.replace({mix: name for name, mix in _PER_FLOW.items()})
    return summarise(table.assign(algorithm=names), _POINT, metric, YARDSTICK)


def beside_the_paper(table: pd.DataFrame) -> pd.DataFrame:
    """Return a row per reported figure, with our range over the same points.

    They agree if our range's middle lies within `AGREEMENT` of the paper's figure or range.
    """
    ours = {metric: normalised(table, metric) for metric in {figure.metric for figure in REPORTED}}
    rows = []
    for figure in REPORTED:
        own = ours[figure.metric]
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
                }
            )
    return pd.DataFrame(rows)


def readable_comparison(figures: pd.DataFrame) -> pd.DataFrame:
    """Return the result of `beside_the_paper` with each range as text."""
    spans = {
        side: [
            "–".join(dict.fromkeys((f"{low:.2f}", f"{high:.2f}")))
            for low, high in zip(figures[f"{side}_low"], figures[f"{side}_high"], strict=True)
        ]
        for side in ("paper", "ours")
    }
    facts = figures[["experiment", "rates", "algorithm", "metric", "points"]]
    return facts.assign(**spans, agrees=figures.agrees.map({True: "yes", False: "no"}))


def shortfall(table: pd.DataFrame) -> str:
    """Return a notice if some instances had fewer coflows than their point asks for, else the empty string."""
    short = table[(table.coflows < table.M).fillna(False)]
    if short.empty:
        return ""
    return (
        f"Too few coflows were left for M = {', '.join(map(str, sorted(set(short.M))))}: "
        f"those points have {short.coflows.min()} to {short.coflows.max()}."
    )
