"""What was understood of a trace, in the same words for the dashboard and the command line."""

from ocsviz.model import Workload
from ocsviz.model.wording import readable


def arrivals_notice(workload: Workload) -> str:
    """Return what to tell someone who asks to use a workload's arrivals: nothing, unless it has none."""
    if workload.arrival.any():
        return ""
    return "This workload has no arrival times, so every coflow is there at 0 and using arrivals changes nothing."


def describe(workload: Workload) -> dict[str, str]:
    """Return a workload's headline facts by name."""
    facts = {
        "Format": workload.format or "generated",
        "Coflows": f"{workload.n_coflows:,}",
        "Flows": f"{workload.n_flows:,}",
        "Ports": f"{workload.n_src:,} ingress, {workload.n_dst:,} egress",
        "Total size": f"{readable(workload.total_size)} MB",
        "Weights": f"sum to {readable(workload.weight.sum())}",
    }
    if workload.arrival.any():
        facts["Arrivals"] = f"{readable(workload.arrival.min())} to {readable(workload.arrival.max())} ms"
    return facts
