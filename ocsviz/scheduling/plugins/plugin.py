"""A handle on someone's scheduler, which can be sent to another process or machine."""

import inspect
import sys
from contextlib import nullcontext, redirect_stdout, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import cloudpickle
import numpy as np

from ocsviz.model import Schedule, SettingError
from ocsviz.model.arrays import digest
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.scheduling.plugins.accepting import complete
from ocsviz.scheduling.plugins.answers import Answer, Scheduler, plain_answer
from ocsviz.scheduling.plugins.errors import LoadError, PluginError, raised
from ocsviz.scheduling.plugins.source import Source
from ocsviz.scheduling.problem import Problem


@dataclass(frozen=True)
class Plugin:
    """A scheduler under the name that its results carry. Calling it solves a problem, in this process."""

    name: str
    code: Source | Scheduler

    @cached_property
    def version(self) -> str:
        """A token that changes when the code does, to key caches and saved runs with."""
        if isinstance(self.code, Source):
            return self.code.version
        parts = [repr(id(self.code))]
        with suppress(Exception):  # a function may hold on to something that cannot be pickled
            parts = [cloudpickle.dumps(self.code).hex()]
        with suppress(OSError, TypeError):  # the pickle of an importable function holds only its name
            parts.append(inspect.getsource(_innermost(self.code)))
        return digest("".join(parts))[:12]

    @property
    def spec(self) -> str:
        """How to name it on a command line."""
        return self.code.spec if isinstance(self.code, Source) else self.name

    @property
    def path(self) -> str:
        """The file that it is written in, if that is known."""
        if isinstance(self.code, Source):
            return str(self.code.path)
        return str(getattr(getattr(_innermost(self.code), "__code__", None), "co_filename", ""))

    def __call__(self, problem: Problem, reading: str = PSEUDOCODE) -> Schedule:
        return complete(self.ask(problem, reading), problem, self.name, reading)

    def ask(self, problem: Problem, reading: str) -> Answer:
        """Run the scheduler, and return its answer, well formed but not yet checked. Raises `PluginError`."""
        workload, fabric = problem.workload, problem.fabric
        # A command's results go to standard output, where a stray print would corrupt them.
        with redirect_stdout(sys.stderr) if isinstance(self.code, Source) else nullcontext():
            function = self.load()
            options = _wanted(function, seed=problem.seed, use_arrivals=problem.use_arrivals, reading=reading)
            if not problem.use_arrivals and "use_arrivals" not in options and workload.arrival.any():
                workload = replace(workload, arrival=np.zeros(workload.n_coflows))
            try:
                returned = function(workload, fabric, **options)
            except (Exception, SystemExit) as error:
                raise raised(self.name, error, self.path) from error
            try:
                return plain_answer(returned, workload, fabric)
            except SettingError as error:
                raise PluginError(f"The result of {self.name} cannot be used. {error}", "malformed result") from None
            except Exception as error:  # a generator of theirs runs only now
                raise raised(self.name, error, self.path) from error

    def load(self) -> Any:
        """Return the function, running its file if need be. Raises `LoadError`."""
        try:
            return self.code.load() if isinstance(self.code, Source) else self.code
        except LoadError:
            raise
        except (Exception, SystemExit) as error:
            raise raised(f"Loading {self.name}", error, self.path, LoadError) from error


def _innermost(function: Any) -> Any:
    """Return the plain function behind a decorator, a `functools.partial` or a callable object."""
    function = inspect.unwrap(getattr(function, "func", function))
    return function if inspect.isroutine(function) else type(function).__call__


def _wanted(function: Any, **options: object) -> dict[str, object]:
    """Return those options that a function has a parameter for, unless a `functools.partial` has fixed them."""
    try:
        names = set(inspect.signature(function).parameters) - set(getattr(function, "keywords", ()))
    except (TypeError, ValueError):
        return {}
    return {name: value for name, value in options.items() if name in names}
