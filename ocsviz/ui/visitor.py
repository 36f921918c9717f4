"""Everything that the dashboard remembers about one browser tab."""

from __future__ import annotations

import secrets
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from threading import Lock
from typing import TYPE_CHECKING, Any, NamedTuple

from ocsviz.model import Label, Schedule
from ocsviz.request import Setting
from ocsviz.ui.background import Job

if TYPE_CHECKING:
    from ocsviz.ui.context import Context

MOST_FILES = 8


def new_secret() -> str:
    """Return text that nobody can guess."""
    return secrets.token_urlsafe(24)


class Feed(NamedTuple):
    """Something on the page that follows a drag. A `later` one may lag behind the rest."""

    render: Callable[[Context], bytes | str]
    later: bool


@dataclass
class Page:
    """What the browser is showing. It starts afresh on every screen and after a reload.

    Attributes
    ----------
    context
        What the last run drew. A drag varies its fabric.
    feeds
        What follows a drag, by key.
    warnings
        The warnings at the top, which stay until the setting changes.
    is_running, lock
        Whether a run is drawing the page. The live channel changes the setting only between runs, under the lock.
    shown, drawn
        The keys of the widgets and feeds of the last finished run, and of the one under way.
    """

    screen: str = ""
    context: Context | None = None
    feeds: dict[str, Feed] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    is_running: bool = False
    lock: Lock = field(default_factory=Lock)
    shown: set[str] = field(default_factory=set)
    drawn: set[str] = field(default_factory=set)


@dataclass(eq=False)
class Visitor:
    """One tab's state, which the screens and the live channel share.

    Attributes
    ----------
    browser, token
        The secret in the browser's cookie, and the one by which this tab opens the live channel.
    session
        The id of the Streamlit session that shows the tab.
    setting, last_good, pinned
        What the sidebar says; the last setting that had a workload; the one kept for comparison.
    pinned_plan
        The schedule that was on show when it was pinned, which a search or a plug-in might not give again.
    files
        The workloads uploaded or typed, oldest first, by the id that the address gives them.
    views
        Per screen, the short texts that its address holds beside the setting, such as the open tab.
    address, has_own_address
        The screen and the query that the browser was last given, by which a reload is recognised; and whether the
        live channel gave them, rather than a run.
    selected
        The label of the one selected coflow, and where its workload came from.
    spare_rates
        The rates of all cores that there have been, so that one which comes back has its old rate.
    stamp
        The browser's name for the last slider move taken up.
    epoch
        Changes whenever zooms and filters must start afresh.
    wants_search, next_screen
        Whether the next run starts the chosen algorithm if it runs on request, and the screen that it goes to.
    parts
        The screens' own state, one dataclass each.
    """

    browser: str
    token: str = field(default_factory=new_secret)
    session: str = ""
    setting: Setting = field(default_factory=Setting)
    last_good: Setting = field(default_factory=Setting)
    pinned: Setting | None = None
    pinned_plan: Schedule | None = None
    files: dict[str, Setting] = field(default_factory=dict)
    views: dict[str, dict[str, str]] = field(default_factory=dict)
    address: tuple[str, dict[str, str]] | None = None
    has_own_address: bool = False
    notices: list[str] = field(default_factory=list)
    selected: tuple[str, Label] | None = None
    spare_rates: tuple[float, ...] = ()
    stamp: str = ""
    epoch: int = 0
    wants_search: bool = True
    next_screen: str = ""
    jobs: dict[str, Job] = field(default_factory=dict)
    parts: dict[type, Any] = field(default_factory=dict)
    page: Page = field(default_factory=Page)

    def keep_file(self, file_id: str, setting: Setting) -> None:
        """Remember an uploaded or typed workload, and forget the oldest beyond `MOST_FILES`."""
        self.files.pop(file_id, None)
        self.files[file_id] = setting
        for old in list(self.files)[:-MOST_FILES]:
            del self.files[old]

    def cancel_jobs(self) -> None:
        for job in list(self.jobs.values()):
            job.cancel()

    def for_another_tab(self) -> Visitor:
        """Return a copy that can change by itself."""
        twin = Visitor(self.browser, setting=self.setting, pinned=self.pinned, pinned_plan=self.pinned_plan)
        twin.selected = self.selected
        twin.files = dict(self.files)
        twin.parts = {kind: _copy_of(part) for kind, part in self.parts.items()}
        return twin


def _copy_of(part: Any) -> Any:
    twin = copy(part)
    vars(twin).update({name: copy(value) for name, value in vars(part).items() if isinstance(value, list | dict | set)})
    return twin
