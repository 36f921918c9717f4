"""What each way into the program assumes where the user says nothing.

They differ, and each is kept so that old links and commands give the numbers that they always gave. A caption
therefore states what is in force, and `command_line` leaves nothing to a default.

=====================  ========================================  ==============================================
Way in                 A generator                               A trace
=====================  ========================================  ==============================================
A link                 `Setting()`: weights 1, no jitter         Cannot travel in a link
The sidebar, `sweep`   `of_generator`: weights drawn             `of_trace`: cut as in the paper, if it is large
The other commands     `of_generator`                            Whole; `with_recipe` draws weights if it cuts
Python's experiments   `Recipe()`: weights 1, no jitter          Whole
=====================  ========================================  ==============================================
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ocsviz.model import Workload
from ocsviz.model.readings import FITTED
from ocsviz.request.setting import Setting
from ocsviz.traces import LOOKALIKE, PAPER_RECIPE, Recipe, generator_recipe, opening_recipe, opens_whole, usual_weights

PRESETS = {"paper-default": Setting("generator", LOOKALIKE, PAPER_RECIPE)}


def of_generator(name: str) -> Setting:
    """Return a generator's usual setting: the paper's N and M, with weights drawn from 1 to 10."""
    return Setting("generator", name, generator_recipe(name))


def of_trace(name: str, trace: Workload, *, whole: bool = False) -> Setting:
    """Return the setting in which a file opens. Unless it is wanted `whole`, a large one is cut as in the paper."""
    return Setting("file", name, Recipe() if whole else opening_recipe(trace), trace=trace)


def paper_default(current: Setting | None = None) -> Setting:
    """Return the setting of the "Paper's default" button: the preset, under the fitted reading.

    It is on the look-alike, unless the `current` setting has a trace that is large enough to cut.
    """
    setting = replace(PRESETS["paper-default"], reading=FITTED)
    if current and current.trace and not opens_whole(current.trace):
        opened = of_trace(current.name, current.trace)
        return replace(opened, reading=FITTED, read_options=current.read_options)
    return setting


def with_recipe(setting: Setting, asked: Mapping[str, Any]) -> Setting:
    """Change some fields of the recipe as the command line does: cutting a trace without weights also draws them."""
    changes = dict(asked)
    if "weight_spread" in changes:
        changes.setdefault("weights", "normal")
    if isinstance(setting.origin, Workload) and changes.keys() & {"ports", "coflows"}:
        changes.setdefault("weights", usual_weights(setting.origin))
    return replace(setting, recipe=replace(setting.recipe, **changes))


def assumptions(setting: Setting, asked: Collection[str], *, cut_later: bool = False) -> list[str]:
    """Say what was decided about weights and jitter, where the user did not ask.

    Parameters
    ----------
    asked
        The fields of the recipe that the user gave.
    cut_later
        Whether a sweep is about to cut the trace, by varying N or M.
    """
    recipe, origin, notes = setting.recipe, setting.origin, []
    is_cut = isinstance(origin, Workload) and bool(cut_later or recipe.ports or recipe.coflows)
    if "weights" not in asked and "weight_spread" not in asked:
        if recipe.weights == "uniform":
            notes.append(
                "Weights were drawn from 1 to 10. Add --weights keep to leave them all 1, "
                "as Python's sweep, solve and sensitivity do."
            )
        elif is_cut and isinstance(origin, Workload) and usual_weights(origin) == "uniform":
            notes.append("Weights were left all 1. Add --weights uniform to draw them, as -N and -M do.")
    if "jitter" not in asked and is_cut and not recipe.jitter:
        notes.append("Jitter was left off. Add --jitter to vary the shares by up to 5%, as the paper's setting does.")
    return notes
