"""Where a plug-in's code is. Finding and reading it runs none of it; only `Source.load` does."""

import ast
import importlib
import linecache
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache, reduce
from importlib.machinery import PathFinder
from importlib.util import decode_source, find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from ocsviz.model.arrays import digest
from ocsviz.scheduling.plugins.errors import LoadError


@dataclass(frozen=True)
class Source:
    """A function in a file, as that file was at one moment.

    Attributes
    ----------
    spec
        How to name it on a command line: ``file.py:name`` or ``module:name``.
    path
        The file. Its text is in `code`, so it need not exist where the function runs.
    module
        The name to import, if it was named as a module.
    folder
        Where its own imports are looked for.
    version
        A hash of the file and of the modules beside it that it imports.
    """

    spec: str
    path: Path
    module: str
    folder: Path
    code: bytes = field(default=b"", repr=False)
    version: str = ""

    @classmethod
    def find(cls, spec: str) -> "Source":
        """Read the code that ``file.py:name`` or ``module:name`` refers to. Raises `LoadError`."""
        place, _, function = spec.rpartition(":")
        if not place or not all(part.isidentifier() for part in function.split(".")):
            raise LoadError(f"Name a scheduler as file.py:function or module:function, not '{spec}'.")
        if place.endswith(".py") or not all(part.isidentifier() for part in place.split(".")):
            path = Path(place).expanduser().resolve()
            return cls(spec, path, "", path.parent).reread()
        return cls(spec, _module_file(place), place, Path.cwd()).reread()

    @property
    def function(self) -> str:
        """The function's name in its module."""
        return self.spec.rpartition(":")[2]

    def reread(self) -> "Source":
        """Return the same function as its file is now. Raises `LoadError` if that is gone."""
        try:
            code = self.path.read_bytes()
        except OSError as error:
            raise LoadError(f"Cannot read {self.spec.rpartition(':')[0]}: {error.strerror}.") from None
        files = {self.path: code}
        if "site-packages" not in self.path.parts:  # there, every library is beside it
            _add_imported(self.path, self.path.parents[self.module.count(".")], files)
        return replace(self, code=code, version=digest(repr((self.function, list(files.values()))))[:12])

    def load(self) -> Any:
        """Run the file, once per version, and return the function. Whatever the file raises passes through."""
        module = _run(self)
        try:
            function = reduce(getattr, self.function.split("."), module)
        except AttributeError:
            function = None
        if function is not None and not callable(function):
            raise LoadError(
                f"{self.function} in {self.path.name} cannot be called. Name a function, or a method of it, as in "
                f"{self.spec}.schedule."
            )
        if function is None:
            own = [name for name, each in vars(module).items() if getattr(each, "__module__", "") == module.__name__]
            raise LoadError(f"{self.path.name} has no function {self.function}. It has: {', '.join(own) or 'none'}.")
        return function


def _module_file(name: str) -> Path:
    """Find a module's file without importing the packages above it."""
    top, *below = name.split(".")
    try:
        spec = find_spec(top) or PathFinder.find_spec(top, [str(Path.cwd())])
    except ValueError:
        spec = None
    for part in below:
        spec = spec and PathFinder.find_spec(part, list(spec.submodule_search_locations or ()))
    if not spec or not spec.has_location or not spec.origin:
        raise LoadError(f"There is no module {name}, installed or in this folder. Name a file as {top}.py:function.")
    return Path(spec.origin).resolve()


def _add_imported(path: Path, root: Path, files: dict[Path, bytes]) -> None:
    """Add the modules under `root` that a file imports, and theirs in turn, so that saving one is noticed."""
    for level, name in _imports(files[path]):
        base = path.parent.joinpath(*[".."] * (level - 1)) if level else root
        target = base.joinpath(*name.split("."))
        for file in (Path(f"{target}.py"), target / "__init__.py"):
            if file.is_file() and file.resolve() not in files:
                files[file.resolve()] = file.read_bytes()
                _add_imported(file.resolve(), root, files)


@lru_cache(maxsize=256)
def _imports(code: bytes) -> tuple[tuple[int, str], ...]:
    """Return each module that some code may import, behind its number of leading dots."""

    def found(tree: ast.AST) -> Iterator[tuple[int, str]]:
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from ((0, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.level, node.module or ""
                yield from ((node.level, f"{node.module or ''}.{alias.name}") for alias in node.names)

    try:
        return tuple(each for each in found(ast.parse(code)) if each[1].partition(".")[0] != "ocsviz")
    except (SyntaxError, ValueError):  # loading it will say so
        return ()


@lru_cache(maxsize=16)
def _run(source: Source) -> ModuleType:
    if str(source.folder) not in sys.path:
        sys.path.append(str(source.folder))
    if source.module and source.path.suffix != ".py":  # compiled
        return importlib.import_module(source.module)
    path = str(source.path)
    module = ModuleType(f"ocsviz_plugin_{digest(path)[:12]}")  # one name for all versions, as Numba's cache expects
    module.__file__ = path
    module.__package__ = source.module if source.path.stem == "__init__" else source.module.rpartition(".")[0]
    sys.modules[module.__name__] = module  # dataclasses and pickle look their module up
    compiled = compile(source.code, path, "exec", dont_inherit=True)
    # Tracebacks then quote the text that ran, also on a worker that lacks the file.
    linecache.cache[path] = (len(source.code), None, decode_source(source.code).splitlines(keepends=True), path)
    exec(compiled, vars(module))
    return module
