"""Choosing one member of a file that has several: a zip's file, a workbook's sheet, or a saved array."""

import posixpath
import re
from collections.abc import Sequence

from ocsviz.model import AmbiguousTraceError
from ocsviz.traces.files.source import zip_members
from ocsviz.traces.files.text import shown

_PAPERWORK = re.compile(r"(.*/)?(\.[^/]*|(readme|licen[cs]e|copying)(\.[^/]*)?)", re.IGNORECASE)
_MOST_LISTED = 5


def natural_key(name: str) -> list[str | int]:
    """Sort key that puts 2 before 10."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split("([0-9]{1,18})", name))]


def traces_in(data: bytes) -> dict[str, str]:
    """Return the paths of the files in a zip that may be traces, by their names without the folder that all share."""
    paths = sorted(zip_members(data), key=natural_key)
    paths = [path for path in paths if not _PAPERWORK.fullmatch(path)] or paths
    folder = posixpath.commonprefix(paths).rfind("/") + 1
    return {path[folder:]: path for path in paths}


def pick(member: str, names: Sequence[str], what: str) -> str:
    """Return the one name that a user means, with or without its folders."""
    found = [name for name in names if name == member] or [
        name for name in names if name.endswith(f"/{member}") or member.endswith(f"/{name}")
    ]
    if len(found) != 1:
        raise ask_for_member(f"{shown(member, 80)} is not the name of one {what} here. There are", names, what)
    return found[0]


def ask_for_member(opening: str, names: Sequence[str], what: str) -> AmbiguousTraceError:
    """Return the error that asks the user to pick. A long name is cut at its start, where names tend to agree."""
    listed = [name if len(name) <= 60 else f"…{name[-59:]}" for name in names[:_MOST_LISTED]]
    more = ", …" if len(names) > _MOST_LISTED else ""
    message = f"{opening} {len(names):,} {what}s ({', '.join(listed)}{more}). Pick one."
    return AmbiguousTraceError(message, "member", tuple(names))
