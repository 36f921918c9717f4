"""What the bug finder found, as a scenario."""

from ocsviz.export.scenario import Scenario
from ocsviz.scheduling import Bug, InfeasibleError, saved_name


def bug_scenario(bug: Bug) -> Scenario:
    """Return a scenario with the failing case and any circuits that came of it. It opens without the plug-in."""
    return Scenario(
        bug.workload,
        bug.fabric,
        saved_name(bug.name),
        bug.seed,
        bug.use_arrivals,
        reading=bug.reading,
        faulty=bug.error.frame if isinstance(bug.error, InfeasibleError) else None,
    )
