"""How a plug-in joins the table of algorithms.

Only `load_algorithm` turns text into code to run, and it must be given only what whoever started the program
typed. A name from a link, an upload or a scenario goes to `get_algorithm`, which looks in the table and no further.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from importlib.metadata import EntryPoint, entry_points
from itertools import count

from ocsviz.checking.matching import UPLOADED
from ocsviz.model import OcsvizError, SettingError
from ocsviz.scheduling.algorithms import (
    ALGORITHMS,
    LONGEST_NAME,
    PACKETS,
    PLUG_IN,
    Algorithm,
    get_algorithm,
    is_built_in,
    is_saved,
)
from ocsviz.scheduling.plugins.answers import Scheduler
from ocsviz.scheduling.plugins.plugin import Plugin
from ocsviz.scheduling.plugins.processes import end_processes
from ocsviz.scheduling.plugins.source import Source

ENTRY_POINT_GROUP = "ocsviz.schedulers"
_RESERVED = (UPLOADED, PACKETS, "mix")  # these stand for something else where an algorithm is chosen


def register(scheduler: Scheduler | str, name: str | None = None) -> str:
    """Add a scheduler to `ALGORITHMS`, and return the name that it has there.

    Parameters
    ----------
    scheduler
        A function, or ``file.py:function`` or ``module:function``. A file is read now and run on first use, and
        again whenever it has been saved.
    name
        Default: the function's own name, behind its file's if that is taken. It replaces a plug-in of that name.
    """
    code = Source.find(scheduler) if isinstance(scheduler, str) else scheduler
    if not isinstance(code, Source) and not callable(code):
        raise SettingError(f"A scheduler is a function, or its place as file.py:function, not {scheduler!r:.40}.")
    if name is None:
        name = _free_name(code)
    elif name != _tidy(name) or _is_ours(name):
        raise SettingError(f"A plug-in cannot be named '{name}'. Use letters, digits, - and _, and a name of its own.")
    place = f"{code.function} in {code.path.name}" if isinstance(code, Source) else "a Python function"
    ALGORITHMS[name] = Algorithm(name, name, PLUG_IN, f"Your scheduler: {place}.", Plugin(name, code))
    _label_by_folder(code)
    return name


def _label_by_folder(code: Source | Scheduler) -> None:
    """Where files of one name hold functions of one name, as two versions do, put each one's folder in its label."""
    if not isinstance(code, Source):
        return
    folders = {}
    for name in plugin_names():
        other = getattr(_registered(name), "code", None)
        if isinstance(other, Source) and (other.path.name, other.function) == (code.path.name, code.function):
            folders[name] = other.path.parent.name
    for name, folder in folders.items() if len(set(folders.values())) > 1 else ():
        ALGORITHMS[name] = replace(ALGORITHMS[name], label=f"{name} (in {folder})")


def renew(name: str) -> None:
    """Have a plug-in loaded again for its next run, so that it reads any files of its own again."""
    if plugin := as_plugin(name):
        ALGORITHMS[name] = replace(ALGORITHMS[name], solve=plugin.afresh())
        end_processes(plugin)


def load_algorithm(text: str) -> str:
    """Return the name of the algorithm that a command line asks for, registering it first if it is a plug-in.

    `text` is a name, a mix of stages, ``file.py:function``, ``module:function`` or the name of an entry point.
    """
    if ":" in text and not is_saved(text):
        return register(text)
    if text.endswith(".py"):
        raise SettingError(f"Name the function too, as in {text}:my_scheduler.")
    if text not in ALGORITHMS and not is_built_in(text):
        for point in entry_points(group=ENTRY_POINT_GROUP, name=text):
            return _register_entry_point(point)
    return get_algorithm(text).name


def load_installed() -> list[str]:
    """Register every scheduler that an installed package offers. Return a notice for each that cannot be."""
    notices = []
    for point in entry_points(group=ENTRY_POINT_GROUP):
        try:
            _register_entry_point(point)
        except OcsvizError as error:
            notices.append(f"Left out the installed scheduler {point.name}. {error}")
    return notices


def _register_entry_point(point: EntryPoint) -> str:
    return register(f"{point.module}:{point.attr or ''}", point.name)


def plugin_names() -> list[str]:
    """Return the names of the plug-ins registered so far."""
    return [name for name, row in ALGORITHMS.items() if isinstance(row.solve, Plugin)]


def as_plugin(algorithm: str | Scheduler | Plugin) -> Plugin | None:
    """Return the handle of a function, or of a registered plug-in as its file is now. Our own algorithms have none."""
    if isinstance(algorithm, Plugin):
        return algorithm
    if callable(algorithm):
        return Plugin(_free_name(algorithm), algorithm)
    plugin = _registered(algorithm)
    return replace(plugin, code=plugin.code.reread()) if plugin and isinstance(plugin.code, Source) else plugin


def _registered(name: str) -> Plugin | None:
    row = ALGORITHMS.get(name) if isinstance(name, str) else None
    return row.solve if row and isinstance(row.solve, Plugin) else None


def _free_name(code: Source | Scheduler) -> str:
    """Return the first of a scheduler's possible names that is not ours, and not another plug-in's."""

    def is_free(name: str) -> bool:
        holder = _registered(name)
        return _origin(holder.code) == _origin(code) if holder else not _is_ours(name)

    return next(filter(is_free, _names(code)))


def _names(code: Source | Scheduler) -> Iterator[str]:
    if isinstance(code, Source):
        own, home = code.function, code.path.stem
    else:
        inner = getattr(code, "func", code)
        own, home = getattr(inner, "__name__", type(inner).__name__), "my"
    yield _tidy(own)
    yield _tidy(f"{home}.{own}")
    yield from (_tidy(f"{number}.{own}") for number in count(2))


def _origin(code: Source | Scheduler) -> object:
    """Return what stays the same when a scheduler is edited: its file or module, and its name there."""
    if isinstance(code, Source):
        return code.path, code.function
    name = getattr(code, "__qualname__", "<")
    return id(code) if "<" in name else (code.__module__, name)


def _tidy(name: str) -> str:
    return re.sub(r"[^\w.-]", "", name)[:LONGEST_NAME] or "plug-in"


def _is_ours(name: str) -> bool:
    return name in _RESERVED or is_built_in(name)
