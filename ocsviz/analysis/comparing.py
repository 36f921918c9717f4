"""Compare's table in one call."""

from collections.abc import Iterable

import pandas as pd

from ocsviz.analysis.measures import comparison
from ocsviz.bounds import lower_bound
from ocsviz.model import Fabric, Schedule, SettingError, Workload
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.scheduling import DEFAULT_COMPARISON, Scheduler, packet_reference, schedule


def compare(
    workload: Workload,
    fabric: Fabric,
    algorithms: Iterable[str | Scheduler] = DEFAULT_COMPARISON,
    seed: int = 0,
    *,
    use_arrivals: bool = False,
    reading: str = PSEUDOCODE,
    bound: bool = True,
    packets: bool = True,
) -> pd.DataFrame:
    """Run some algorithms, and return a row for each with the columns of `analysis.comparison`.

    Parameters
    ----------
    algorithms
        Names or functions, as for `ocsviz.schedule`. The default is the dashboard's seven baselines.
    bound, packets
        Whether to set them against the lower bound, which takes up to 5 s, and against the packet reference.
    """
    chosen = [algorithms] if isinstance(algorithms, str) or callable(algorithms) else list(algorithms)
    if not chosen:
        raise SettingError("Give at least one algorithm to compare.")
    plans: list[Schedule] = [
        schedule(workload, fabric, each, seed, use_arrivals=use_arrivals, reading=reading) for each in chosen
    ]
    least = lower_bound(workload, fabric, use_arrivals=use_arrivals) if bound else None
    return comparison(plans, least, packet_reference(workload, fabric, use_arrivals) if packets else None)
