"""A setting as a command and as lines of Python, each of which gives its very schedule."""

import json
import re
import shlex
import sys
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any

from ocsviz.model.wording import exact
from ocsviz.request.setting import Setting
from ocsviz.scheduling import as_plugin
from ocsviz.traces import Recipe, opens_whole

SCENARIO_FILE = "scenario.json"
# The ways in differ on these (see `defaults`), so they are written even where they have the library's default.
_ALWAYS_STATED = ("seed", "mapping", "jitter", "weights")
_FLAG_NAMES = {"format": "input-format"}


def command_line(setting: Setting, command: str = "schedule", more: Sequence[str] = ()) -> str:
    """Return a POSIX shell command that repeats a setting: ``schedule``, or another with `more` words of its own.

    An uploaded file is taken to be in the current folder. A comment above the command says if more is needed.
    """
    words = ["ocsviz", command]
    if _needs_scenario(setting):
        words.append(SCENARIO_FILE)
    else:
        words.append(f"./{setting.name}" if setting.name.startswith("-") else setting.name)
        for name, value in (_read_options(setting) | _recipe_fields(setting.recipe)).items():
            words += flag(name, value)
    words += ["--rates", ",".join(map(exact, setting.fabric.rates)), *flag("delta", setting.fabric.delta)]
    # A scenario file brings its own defaults, which may have to be switched off.
    for name, on in (("keep_circuits", setting.fabric.keeps_circuits), ("use_arrivals", setting.use_arrivals)):
        words += flag(name, on) if on or _is_scenario(setting) else []
    words += flag("reading", setting.reading)
    if command in ("schedule", "sensitivity", "solve"):
        words += flag("algorithm", algorithm_spec(setting.algorithm))
    if command == "schedule":
        words += ["-o", "schedule.csv"]
    elif command in ("sweep", "sensitivity", "solve") and setting.trace and not opens_whole(setting.trace):
        # Otherwise the command would cut it.
        words += [] if setting.recipe.ports else flag("ports", setting.trace.n_ports)
        words += [] if setting.recipe.coflows else flag("coflows", setting.trace.n_coflows)
    return "\n".join([*_comments(setting), shlex.join([*words, *more])])


def for_this_shell(words: Iterable[str]) -> str:
    """Return words as they are typed on this system. On Windows, only double quotes suit both of its shells."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(
        word if re.fullmatch(r"[\w+=:./\\-]+", word) else '"' + word.replace('"', '""') + '"' for word in words
    )


def algorithm_spec(name: str) -> str:
    """Return how to name an algorithm on a command line, which for a plug-in is by its file."""
    return plugin.spec if (plugin := as_plugin(name)) else name


def python_lines(setting: Setting) -> str:
    """Return a Python script that leaves the setting's schedule in ``plan``, and prints its weighted CCT."""
    if _needs_scenario(setting):
        body = [f"plan = ocsviz.export.read_scenario({_literal(SCENARIO_FILE)}).schedule()"]
    elif setting.saved_circuits():
        body = [f"plan = ocsviz.export.read_scenario({_literal(setting.name)}).schedule()"]
    else:
        fabric: dict[str, Any] = {"rates": setting.fabric.rates, "delta": setting.fabric.delta}
        fabric |= {"keeps_circuits": True} if setting.fabric.keeps_circuits else {}
        options: dict[str, Any] = {"seed": setting.recipe.seed, "reading": setting.reading}
        options |= {"use_arrivals": True} if setting.use_arrivals else {}
        plugin = as_plugin(setting.algorithm)
        algorithm = _literal(plugin.spec if plugin else setting.algorithm)
        algorithm = _call("ocsviz.scheduling.load_algorithm", algorithm) if plugin else algorithm
        body = [
            f"recipe = {_call('ocsviz.Recipe', **_recipe_fields(setting.recipe))}",
            f"workload = {_call('ocsviz.traces.make_workload', _origin_code(setting), 'recipe')}",
            f"fabric = {_call('ocsviz.Fabric', **fabric)}",
            f"plan = {_call('ocsviz.schedule', 'workload', 'fabric', algorithm, **options)}",
        ]
    return "\n".join([*_comments(setting), "import ocsviz", "", *body, "print(plan.weighted_cct)"])


def _is_scenario(setting: Setting) -> bool:
    return setting.trace is not None and setting.trace.format == "scenario"


def _needs_scenario(setting: Setting) -> bool:
    """Tell whether no file holds the trace, as after an edit, or no flag says how to read it."""
    if setting.trace is None:
        return False
    is_typed = setting.trace.format in ("", "typed")
    return is_typed or not all(isinstance(value, str) for value in _read_options(setting).values())


def _comments(setting: Setting) -> list[str]:
    if _needs_scenario(setting):
        return [f"# First save the scenario file from Export, as {SCENARIO_FILE}."]
    if setting.algorithm == "optimal" and not setting.saved_plan():
        return ["# Where optimal runs out of time its result can vary. The scenario file holds this very one."]
    return []


def _read_options(setting: Setting) -> dict[str, Any]:
    if setting.trace is None or _is_scenario(setting):
        return {}
    return {name: value for name, value in setting.read_options.items() if value is not None}


def _recipe_fields(recipe: Recipe) -> dict[str, Any]:
    return {
        each.name: getattr(recipe, each.name)
        for each in fields(Recipe)
        if each.name in _ALWAYS_STATED or getattr(recipe, each.name) != each.default
    }


def flag(name: str, value: str | float | bool) -> list[str]:
    """Return the words that give a keyword of the library on the command line."""
    name = _FLAG_NAMES.get(name, name).replace("_", "-")
    if isinstance(value, bool):
        return [f"--{name}" if value else f"--no-{name}"]
    return [f"--{name}", value if isinstance(value, str) else exact(value)]


def _origin_code(setting: Setting) -> str:
    name = _literal(setting.name)
    if setting.source == "generator":
        return name
    if setting.source == "sample":
        return _call("ocsviz.traces.samples.read_sample", name)
    if _is_scenario(setting):
        return _call("ocsviz.export.read_scenario", name) + ".workload"
    return _call("ocsviz.read_trace", name, **_read_options(setting))


def _call(function: str, *code: str, **values: Any) -> str:
    return f"{function}({', '.join([*code, *(f'{name}={_literal(value)}' for name, value in values.items())])})"


def _literal(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return exact(value) if isinstance(value, float) else repr(value)
