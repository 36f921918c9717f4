"""The query of the page's address: a setting, the id of the visitor's own file if it has one, and a screen's view."""

from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from ocsviz.analysis.counterexamples import COUNTEREXAMPLES
from ocsviz.model.arrays import digest
from ocsviz.request import Setting, from_query, short_query, to_query
from ocsviz.request.link import PARAMETERS
from ocsviz.request.typed_link import with_case, workload_query
from ocsviz.traces import Recipe

FILE = "file"
HOME_VIEW = "view"  # the one name that the first screen keeps in the address
FILE_GONE = (
    "This address is for an uploaded or typed workload that is not here, so you see the opening sample instead. "
    "Upload it again, and it opens with the address's N, M and seed. A file stays with the browser that gave it, "
    "for up to an hour after its last visit, and not over a restart of the server."
)
_LONGEST_VIEW = 2000
_MOST_VIEWS = 30


class MissingFile(NamedTuple):
    """A file that an address names and the visitor lacks, and how the address cuts it."""

    id: str
    recipe: Recipe

    def is_in(self, setting: Setting) -> bool:
        """Tell whether a setting has this file, under any name."""
        return not set(self.id.split("-")).isdisjoint(file_id(setting).split("-"))


class Place(NamedTuple):
    """What an address says, and a notice for each part of it that could not be used."""

    setting: Setting
    view: dict[str, str]
    notices: list[str]
    missing: MissingFile | None = None


def file_id(setting: Setting) -> str:
    """Return a hash of a setting's own file with its name, and one of its flows alone. Older links have the first."""
    assert setting.trace
    flows = setting.trace.fingerprint
    return f"{digest(repr((setting.name, flows, setting.trace.notices)))[:12]}-{digest(flows)[:8]}"


def write(setting: Setting, view: Mapping[str, str]) -> dict[str, str]:
    """Return the shortest query that restores a setting and a view."""
    if setting.trace and not workload_query(setting):
        query = to_query(replace(setting, source="sample", name=Setting().name, trace=None))
        del query["sample"]
        return {FILE: file_id(setting), **query, **view}
    return {**short_query(setting), **view}


def read(query: Mapping[str, str], files: Mapping[str, Setting], *, has_view: bool) -> Place:
    """Return what a query says. `files` are the visitor's own, and `has_view` whether the screen keeps a view in it."""
    others = [name for name in query if name not in PARAMETERS and name != FILE]
    own = [
        name
        for name in others
        if (has_view or name == HOME_VIEW) and not get_close_matches(name, list(PARAMETERS), cutoff=0.93)
    ]
    view = {name: query[name][:_LONGEST_VIEW] for name in own[:_MOST_VIEWS]}
    setting, notices = from_query({name: text for name, text in query.items() if name not in (FILE, *own)})
    if FILE not in query:
        return Place(setting, view, notices)
    wanted = MissingFile(query[FILE], setting.recipe)
    if kept := files.get(wanted.id) or next(filter(wanted.is_in, [*files.values(), *_cases()]), None):
        return Place(replace(with_workload_of(setting, kept), recipe=setting.recipe), view, notices)
    return Place(replace(setting, recipe=Recipe()), view, [*notices, FILE_GONE], wanted)


def _cases() -> list[Setting]:
    """Return the counterexamples, which older links name as if they were files."""
    return [with_case(Setting(), key) for key in COUNTEREXAMPLES]


def with_workload_of(setting: Setting, other: Setting) -> Setting:
    """Return a setting with another's workload, and its own fabric and algorithm."""
    fields = ("source", "name", "recipe", "trace", "read_options", "saved", "is_public")
    return replace(setting, **{name: getattr(other, name) for name in fields})
