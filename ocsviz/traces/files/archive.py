"""Choosing one member of a file that has several: a zip's file, a workbook's sheet, or a saved array."""

import posixpath
import re
from collections.abc import Sequence

from ocsviz.model import AmbiguousTraceError
from ocsviz.model.guesses import Guess, Notices, assuming, choosing
from ocsviz.traces.files.source import zip_members
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options

_PAPERWORK = re.compile(r"(.*/)?(\.[^/]*|(readme|licen[cs]e|copying)(\.[^/]*)?)", re.IGNORECASE)
_MOST_LISTED = 5
# Names of members that hold the traffic, and of those that describe the network. Neither is a coflow's name.
TRAFFIC = re.compile(r"(?i)(co)?flows?|flow_?list|transfers|demands?|traffic|(demand|traffic)?_?matri(x|ces)")
NETWORK = re.compile(
    r"(?i)(link[_ ])?(links|edges|topology|network|fabric|circuits|paths|routes|adjacency|capacit(y|ies)|bandwidths?"
    r"|latenc(y|ies)|delays?|distances?|costs?)([_ ](matrix|.bps))?"
)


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


def as_coflows(names: Sequence[str], what: str, options: Options, notices: Notices) -> None:
    """Say that several members are each taken as a coflow. Ask instead if they seem to hold different things."""
    if len(names) < 2 or "members" in options.assumed:
        return
    stems = {re.sub(r"[0-9]+|\.\w+$", "", name) for name in names}
    is_series = len(stems) == 1
    if not is_series and any(TRAFFIC.fullmatch(stem) or NETWORK.fullmatch(stem) for stem in stems):
        likeliest_first = sorted(names, key=lambda name: not TRAFFIC.fullmatch(name))
        error = ask_for_member(
            "Part of this file may describe the network, not its traffic. It has", likeliest_first, what
        )
        error.alternatives = [*error.alternatives, *assuming("members", "coflows")]
        raise error
    notice = f"Took each of the {len(names):,} {what}s as a coflow ({_listed(names)})."
    notices.append(Guess(notice, choosing("member", names)))


def ask_for_member(opening: str, names: Sequence[str], what: str) -> AmbiguousTraceError:
    """Return the error that asks the user to pick."""
    return AmbiguousTraceError(
        f"{opening} {len(names):,} {what}s ({_listed(names)}). Pick one.", "member", tuple(names)
    )


def _listed(names: Sequence[str]) -> str:
    """Return the first few names. A long one is cut at its start, where names tend to agree."""
    listed = [name if len(name) <= 60 else f"…{name[-59:]}" for name in names[:_MOST_LISTED]]
    return ", ".join(listed + (["…"] if len(names) > _MOST_LISTED else []))
