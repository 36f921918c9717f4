"""Results of stages that several algorithms have in common, so that a comparison computes each once.

A workload remembers them for its latest setting only, and they go when it does.
"""

from collections.abc import Callable, Hashable
from threading import Lock
from weakref import WeakKeyDictionary

from ocsviz.model import Ints, Workload
from ocsviz.scheduling.problem import Problem

_latest: WeakKeyDictionary[Workload, tuple[Hashable, dict[Hashable, Ints]]] = WeakKeyDictionary()
_lock = Lock()


def shared(problem: Problem, key: Hashable, compute: Callable[[], Ints]) -> Ints:
    """Return what `compute` gives, read-only. Within one problem, `key` must settle that."""
    setting = (problem.fabric, problem.seed, problem.use_arrivals)
    with _lock:
        known_for, known = _latest.get(problem.workload, (None, {}))
        if known_for != setting:
            known = {}
            _latest[problem.workload] = setting, known
    if key not in known:
        problem.report(0)  # a chance to stop between two stages
        result = compute()
        result.flags.writeable = False
        known[key] = result
    return known[key]
