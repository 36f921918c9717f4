"""A handle on someone's scheduler, which can be sent to another process or machine."""

import inspect
from collections.abc import Iterable
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from uuid import uuid4

import cloudpickle
import numpy as np

from ocsviz.model import Schedule, SettingError
from ocsviz.model.arrays import digest
from ocsviz.model.problem import Problem
from ocsviz.scheduling.plugins.accepting import complete
from ocsviz.scheduling.plugins.answers import Answer, Circuits, Cores, Order, Scheduler, plain_answer
from ocsviz.scheduling.plugins.errors import LoadError, PluginError, raised
from ocsviz.scheduling.plugins.processes import run_apart
from ocsviz.scheduling.plugins.source import Source


@dataclass(frozen=True)
class Plugin:
    """A scheduler under the name that its results carry. Calling it solves a problem.

    It runs in a process of its own. Only a function that was passed in Python runs in the caller's.

    Attributes
    ----------
    generation
        Set by `afresh`. Handles that differ in it never share a process.
    """

    name: str
    code: Source | Scheduler
    generation: str = ""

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
    def stamp(self) -> str:
        """A token that changes with the `version`, and also when the plug-in is loaded `afresh`."""
        return self.version + self.generation

    def afresh(self) -> "Plugin":
        """Return a handle that runs in new processes, and so reads any files of its own again."""
        fresh = copy(self)  # with its version, which a function's copy on a worker would work out differently
        object.__setattr__(fresh, "generation", uuid4().hex)
        return fresh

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

    def __call__(self, problem: Problem) -> Schedule:
        if isinstance(self.code, Source) or self.generation:
            return run_apart(self, problem)
        return complete(self.ask(problem, problem.reading), problem, self.name)

    def ask(self, problem: Problem, reading: str) -> Answer:
        """Run the scheduler in this process, and return its answer, well formed but not yet checked.

        Raises `PluginError`.
        """
        workload, fabric, function = problem.workload, problem.fabric, self.load()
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
        except (Exception, SystemExit) as error:  # a generator of theirs runs only now
            raise raised(self.name, error, self.path) from error

    def load(self) -> Any:
        """Return the function, running its file in this process if need be. Raises `LoadError`."""
        try:
            function = self.code.load() if isinstance(self.code, Source) else self.code
        except LoadError:
            raise
        except (Exception, SystemExit) as error:
            raise raised(f"Loading {self.name}", error, self.path, LoadError) from error
        if _is_plain_class(function):
            raise LoadError(_advice_on_class(function))
        return function


def _is_plain_class(function: Any) -> bool:
    """Tell whether something is a class whose instances are no answer, unlike those of a subclass of `Order`, say."""
    if not inspect.isclass(function) or issubclass(function, (Order, Cores, Circuits, Schedule, Iterable)):
        return False
    return bool(function.__new__ is object.__new__)


def _advice_on_class(kind: Any) -> str:
    """Return a function that would do in its place, going by where the class takes the workload."""
    methods = [name for name, each in vars(kind).items() if callable(each) and name == name.lstrip("_")]
    method = "" if "__call__" in vars(kind) else f".{methods[0] if len(methods) == 1 else 'schedule'}"
    is_built_from_it = "workload" in _wanted(kind, workload=None)
    call = f"(workload, fabric){method}()" if is_built_from_it else f"(){method}(workload, fabric)"
    return (
        f"{kind.__name__} is a class, and a scheduler is a function. Add one like this, and give that instead:\n"
        f"  def mine(workload, fabric):\n      return {kind.__name__}{call}"
    )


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
