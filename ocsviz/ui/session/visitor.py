"""Everything that the dashboard remembers about one browser tab."""

import secrets
from collections import deque
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from ocsviz.model import Label
from ocsviz.request import Setting
from ocsviz.ui.session.address import MissingFile
from ocsviz.ui.session.collection import Collection

COOKIE = "ocsviz_browser"


def new_secret() -> str:
    """Return text that nobody can guess."""
    return secrets.token_urlsafe(24)


@dataclass
class Page:
    """The screen on show, and what lasts only as long as it does."""

    screen: str = ""
    instances: dict[type, Any] = field(default_factory=dict)
    id: str = field(default_factory=new_secret)


@dataclass(eq=False)
class Visitor:
    """One tab's state, which the screens and the live channel share.

    Attributes
    ----------
    browser, token, session
        The secret in the browser's cookie, the one by which this tab opens the live channel, and Streamlit's session.
    setting, last_good
        What the sidebar says, and the last setting that had a workload.
    own
        While the setting is borrowed: the visitor's own, and the id of their own schedule that was on show in it.
    collection, missing
        All that has been made in this browser, and a file that a link asked for and is not among it.
    views
        The short texts that each screen's address holds beside the setting, such as the open tab. Those that hold on
        every screen are under "".
    address, opened_as
        The screen and the query that the browser has, by which a reload is recognised. While that is still the link
        that the visitor opened, `opened_as` is how we would have written it.
    selected
        Where the selected coflow's workload came from, and the coflow's label.
    epoch, finished_runs
        Count the times that zooms and filters have started afresh, and the runs that reached their end. After each of
        those, the browser drops the widgets that it did not draw.
    due, asked, next_screen
        What clicks have asked of the next run: slow work, jobs to start (by slot), and another screen.
    last_action
        The browser's page and its count of the last action taken. See `actions`.
    allowed_flows
        The size of the largest workload that the visitor has agreed to wait for.
    jobs, instances
        Work beside the page, by slot; and the screens' own state, one dataclass each.
    """

    browser: str
    token: str = field(default_factory=new_secret)
    session: str = ""
    setting: Setting = field(default_factory=Setting)
    last_good: Setting = field(default_factory=Setting)
    own: tuple[Setting, str] | None = None
    collection: Collection = field(default_factory=Collection)
    missing: MissingFile | None = None
    views: dict[str, dict[str, str]] = field(default_factory=dict)
    address: tuple[str, dict[str, str]] | None = None
    opened_as: tuple[str, dict[str, str]] | None = None
    notices: list[str] = field(default_factory=list)
    selected: tuple[str, Label] | None = None
    epoch: int = 0
    finished_runs: int = 0
    due: deque[Callable[[], object]] = field(default_factory=deque)
    asked: set[str] = field(default_factory=set)
    next_screen: str = ""
    last_action: tuple[str, int] = ("", 0)
    allowed_flows: float = 0
    chart_format: str = "PNG"
    jobs: dict[str, Any] = field(default_factory=dict)
    instances: dict[type, Any] = field(default_factory=dict)
    page: Page = field(default_factory=Page)

    def cancel_jobs(self) -> None:
        for job in list(self.jobs.values()):
            job.cancel()

    def for_another_tab(self) -> "Visitor":
        """Return a copy that can change by itself, but for the collection."""
        twin = Visitor(self.browser, setting=self.setting, own=self.own, collection=self.collection)
        twin.selected, twin.views = self.selected, {screen: dict(view) for screen, view in self.views.items()}
        twin.instances = {kind: _copy_of(each) for kind, each in self.instances.items()}
        return twin


def _copy_of(instance: Any) -> Any:
    twin = copy(instance)
    vars(twin).update(
        {name: copy(value) for name, value in vars(instance).items() if isinstance(value, list | dict | set)}
    )
    return twin
