"""Weighted CCT at the paper's default setting: geometric means over four mappings and fresh seeds."""

import time
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import report
from ocsviz import cut, lower_bound, read_trace, schedule
from ocsviz.bounds import global_bounds
from ocsviz.bounds.lp import lp_rounds
from ocsviz.model.fabric import PAPER_FABRIC
from ocsviz.model.problem import Problem
from ocsviz.model.readings import FITTED
from ocsviz.traces import MAPPINGS, PAPER_RECIPE

SEEDS = range(1000, 1006)  # none of these was used to choose refine's constants


def run(trace: Path) -> None:
    whole, rows = read_trace(trace), []
    schedule(cut(whole, PAPER_RECIPE), PAPER_FABRIC, "refine", effort=1)  # compile first
    for mapping, seed in product(MAPPINGS, SEEDS):
        workload = cut(whole, replace(PAPER_RECIPE, mapping=mapping, seed=seed))
        paper, reserve = (schedule(workload, PAPER_FABRIC, name) for name in ("paper", "reserve"))
        fitted = schedule(workload, PAPER_FABRIC, "paper", reading=FITTED)
        began = time.perf_counter()
        refine = schedule(workload, PAPER_FABRIC, "refine", seed).weighted_cct
        searched = time.perf_counter()
        bound = lower_bound(workload, PAPER_FABRIC)
        times = {"refine s": searched - began, "bound s": time.perf_counter() - searched}
        lp = max(each.bound for each in lp_rounds(Problem(workload, PAPER_FABRIC)))
        ratios = {
            "paper/bound": paper.weighted_cct / bound,
            "reserve/paper": reserve.weighted_cct / paper.weighted_cct,
            "reserve/fitted paper": reserve.weighted_cct / fitted.weighted_cct,
            "reserve/LP": reserve.weighted_cct / lp,
            "refine/bound": refine / bound,
            "bound/LP": bound / lp,
            "bound/paper's": bound / (workload.weight @ global_bounds(workload, PAPER_FABRIC)),
            "makespan": reserve.makespan / paper.makespan,
        }
        rows.append({"mapping": mapping, **ratios, **times})
    logs = np.log(pd.DataFrame(rows).set_index("mapping"))
    assert isinstance(logs, pd.DataFrame)
    means = np.exp(pd.concat([logs, logs.rename(lambda _: "all")]).groupby("mapping", sort=False).mean())
    print(means.round(3).to_string())
    report("reserve over paper, pseudocode", means["reserve/paper"]["all"], "×", most=0.33)
    report("reserve over paper, fitted", means["reserve/fitted paper"]["all"], "×", most=1)
    report("reserve over the LP bound", means["reserve/LP"]["all"], "×", most=1.30)
    report("refine over lower_bound (the goal is 1.10)", means["refine/bound"]["all"], "×", most=1.20)
    report("instances where reserve's makespan is above paper's", (logs.makespan > 0).sum(), f"of {len(logs)}")
