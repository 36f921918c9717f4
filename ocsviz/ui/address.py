"""The query of the page's address: a setting, the id of the visitor's own file if it has one, and a screen's view."""

from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from ocsviz.model.arrays import digest
from ocsviz.request import Setting, from_query, short_query, to_query
from ocsviz.request.link import PARAMETERS
from ocsviz.traces import Recipe

FILE = "file"
FILE_GONE = (
    "This address is for an uploaded or typed workload that is not here, so you see the opening sample instead. "
    "Such a workload stays with the browser that gave it, for up to an hour after its last visit, and not over a "
    "restart of the server. Upload it again."
)
_LONGEST_VIEW = 2000
_MOST_VIEWS = 30


class Place(NamedTuple):
    """What an address says, and a notice for each part of it that could not be used."""

    setting: Setting
    view: dict[str, str]
    notices: list[str]


def file_id(setting: Setting) -> str:
    """Return a name for the setting's own workload that gives nothing of it away."""
    assert setting.trace
    return digest(repr((setting.name, setting.trace.fingerprint, setting.trace.notices)))[:12]


def write(setting: Setting, view: Mapping[str, str]) -> dict[str, str]:
    """Return the shortest query that restores a setting and a view."""
    if setting.trace:
        query = to_query(_as_sample(setting))
        del query["sample"]
        return {FILE: file_id(setting), **query, **view}
    return {**short_query(setting), **view}


def read(query: Mapping[str, str], files: Mapping[str, Setting], *, has_view: bool) -> Place:
    """Return what a query says. `files` are the visitor's own, and `has_view` whether the screen keeps a view in it."""
    others = [name for name in query if name not in PARAMETERS and name != FILE]
    own = [name for name in others if has_view and not get_close_matches(name, list(PARAMETERS), cutoff=0.93)]
    view = {name: query[name][:_LONGEST_VIEW] for name in own[:_MOST_VIEWS]}
    setting, notices = from_query({name: text for name, text in query.items() if name not in (FILE, *own)})
    if FILE in query:
        if kept := files.get(query[FILE]):
            setting = replace(setting, source="file", name=kept.name, trace=kept.trace)
            setting = replace(setting, read_options=kept.read_options, saved=kept.saved)
        else:
            setting, notices = replace(setting, recipe=Recipe()), [*notices, FILE_GONE]
    return Place(setting, view, notices)


def _as_sample(setting: Setting) -> Setting:
    return replace(setting, source="sample", name=Setting().name, trace=None)
