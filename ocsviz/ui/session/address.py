"""The query of the page's address: a setting, and a view, which says what else is shown. Nothing else says that."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from ocsviz.analysis.counterexamples import COUNTEREXAMPLES
from ocsviz.model import Workload
from ocsviz.model.arrays import digest
from ocsviz.request import Setting, from_query, short_query, to_query
from ocsviz.request.link import PARAMETERS
from ocsviz.request.typed_link import with_case, workload_query
from ocsviz.scheduling import get_algorithm, is_saved
from ocsviz.traces import Recipe

FILE = "file"
HOME, HOME_VIEW = "schedule", "view"  # the first screen, and the one name that it keeps in the address
# The names that hold on every screen: the ids of the visitor's own schedule on show and of the pinned one, and
# whether the setting is borrowed.
SCHEDULE, PIN, BORROWED = SHARED = ("schedule", "pin", "borrowed")
SWEEP_FORM = ("vary", "values", "and", "and_values", "swept", "metric", "over", "chart", "of", "seeds", "opens")
_EXERCISE = ("tab", "exercise", "answer")
FILE_GONE = (
    "This address is for an uploaded or typed workload that is not here, so you see the opening sample instead. "
    "Upload it again, and it opens with the address's N, M and seed. A file stays with the browser that gave it, "
    "for up to an hour after its last visit, and not over a restart of the server."
)
_LONGEST_VIEW = 2000
_MOST_VIEWS = 30


class MissingFile(NamedTuple):
    """A file that an address names and the visitor lacks, how it is cut, and whether its own circuits are wanted."""

    id: str
    recipe: Recipe
    wants_circuits: bool

    def is_in(self, setting: Setting) -> bool:
        """Tell whether a setting has this file, under any name."""
        return not set(self.id.split("-")).isdisjoint(file_id(setting).split("-")[:2])


class Place(NamedTuple):
    """What an address says, and a notice for each part of it that could not be used."""

    setting: Setting
    view: dict[str, str]
    notices: list[str]
    missing: MissingFile | None = None


def file_id(setting: Setting) -> str:
    """Return hashes of a setting's own file with its name, of its flows alone, and of any label that it has besides.

    Older links have only the first.
    """
    assert setting.trace
    flows = setting.trace.fingerprint
    label = f"-{digest(setting.title)[:6]}" if setting.title != setting.name else ""
    return f"{digest(repr((setting.name, flows, setting.trace.notices)))[:12]}-{digest(flows)[:8]}{label}"


def is_exercise(screen: str, view: Mapping[str, str]) -> bool:
    """Tell whether an address is an exercise's. That is handed in, so it holds nothing of the visitor's setting."""
    return screen == "learn" and view.get("tab") == "exercises"


def write(setting: Setting, screen: str, view: Mapping[str, str]) -> dict[str, str]:
    """Return the shortest query that restores a setting and a view."""
    if is_exercise(screen, view):
        return {name: view[name] for name in _EXERCISE if name in view}
    if setting.trace and not workload_query(setting):
        query = to_query(replace(setting, source="sample", name=Setting().name, trace=None))
        del query["sample"]
        return {FILE: file_id(setting), **query, **view}
    return {**short_query(setting), **view}


def read(query: Mapping[str, str], screen: str, files: Sequence[Setting]) -> Place:
    """Return what a query says. `files` are the visitor's own."""
    others = [name for name in query if name not in PARAMETERS and name != FILE]
    own = [
        name
        for name in others
        if (screen != HOME or name in (HOME_VIEW, *SHARED)) and not get_close_matches(name, PARAMETERS, cutoff=0.93)
    ]
    view = _with_tab(screen, {name: query[name][:_LONGEST_VIEW] for name in own[:_MOST_VIEWS]})
    setting, notices = from_query({name: text for name, text in query.items() if name not in (FILE, *own)})
    wants_circuits = SCHEDULE in view or get_algorithm(setting.algorithm).on_request
    if is_saved(setting.algorithm):  # a released link to a scenario's circuits, which open with their file
        setting = replace(setting, algorithm=Setting().algorithm)
    if FILE not in query:
        flows = setting.trace and setting.trace.fingerprint
        typed = next(
            (each for each in files if each.is_public and each.trace and each.trace.fingerprint == flows), None
        )
        return Place(replace(setting, trace=typed.trace) if typed else setting, view, notices)
    wanted = MissingFile(query[FILE], setting.recipe, wants_circuits)
    found = [each for each in [*files, *_cases()] if wanted.is_in(each)]
    if kept := max(found, key=lambda each: (file_id(each) == wanted.id, file_id(each)[:12] in wanted.id), default=None):
        return Place(replace(with_workload_of(setting, kept), recipe=setting.recipe), view, notices)
    view.pop(SCHEDULE, None)
    return Place(replace(setting, recipe=Recipe()), view, [*notices, FILE_GONE], wanted)


def _with_tab(screen: str, view: dict[str, str]) -> dict[str, str]:
    """Return a view with the tab that the rest of it implies, unless it names one."""
    if screen == "learn" and "lesson" not in view and view.keys() & set(_EXERCISE):
        return {"tab": "exercises"} | view
    if screen == "sensitivity" and view.keys() & set(SWEEP_FORM):
        return {"tab": "sweep"} | view
    return view


def _cases() -> list[Setting]:
    """Return the counterexamples, which older links name as if they were files."""
    return [with_case(Setting(), key) for key in COUNTEREXAMPLES]


def with_workload_of(setting: Setting, other: Setting) -> Setting:
    """Return a setting with another's workload, and its own fabric and algorithm."""
    fields = ("source", "name", "recipe", "trace", "read_options", "saved", "is_public", "label")
    return replace(setting, **{name: getattr(other, name) for name in fields})


def with_flows(setting: Setting, name: str, workload: Workload, *, is_public: bool) -> Setting:
    """Return a setting with some flows, taken whole. The seed stays, since it is the algorithm's too."""
    flows = Setting("file", name, Recipe(seed=setting.recipe.seed), trace=workload, is_public=is_public)
    return with_workload_of(setting, flows)
