"""The public surface as plain data: names with their arguments and members, and the commands' flags."""

import inspect
import pkgutil
from importlib import import_module

import ocsviz
from ocsviz.cli import main


def arguments(function):
    """Positional arguments in order, then keywords behind a star. A default that is a plain value follows an =."""
    listed = []
    for each in inspect.signature(function).parameters.values():
        plain = isinstance(each.default, int | float | str | None)
        default = "" if each.default is each.empty else f"={each.default!r}" if plain else "=..."
        listed.append(("*" if each.kind is each.KEYWORD_ONLY else "") + each.name + default)
    return listed


def surface():
    found = {}
    packages = [each.name for each in pkgutil.iter_modules(ocsviz.__path__, "ocsviz.") if each.ispkg]
    for package in map(import_module, ["ocsviz", *packages]):
        for name in getattr(package, "__all__", ()):
            thing, path = getattr(package, name), f"{package.__name__}.{name}"
            is_class = inspect.isclass(thing) and not issubclass(thing, Exception)
            found[path] = arguments(thing) if is_class or inspect.isfunction(thing) else []
            for member in dir(thing) if is_class else ():
                if not member.startswith("_"):
                    value = getattr(thing, member)
                    found[f"{path}.{member}"] = arguments(value) if inspect.isfunction(value) else []
            for key in thing if isinstance(thing, dict | tuple) else ():
                found[f"{path}[{key}]"] = []
    for name, command in main.commands.items():
        for flag in (flag for option in command.params for flag in option.opts + option.secondary_opts):
            found[f"ocsviz {name} {flag}"] = []
    return found
