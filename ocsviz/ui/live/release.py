"""Taking up the value at which a slider was let go, either in a Streamlit run or over the live channel.

A run makes the browser redraw every widget. Where all that depends on the fabric follows a drag anyway, as on the
plain Schedule screen, the channel takes the value itself and the page needs no run.
"""

from typing import Any
from urllib.parse import urlencode

from ocsviz.model import Fabric
from ocsviz.ui import address, state
from ocsviz.ui.live.frames import frame, moved
from ocsviz.ui.visitor import Visitor

_LONGEST_STAMP = 40


def take(visitor: Visitor, move: dict[str, Any]) -> None:
    """Make a release the visitor's setting, unless it or a later one has been taken. Raises `SettingError`."""
    stamp = str(move.get("stamp"))[:_LONGEST_STAMP]
    if not _is_newer(stamp, visitor.stamp):
        return
    visitor.stamp = stamp
    with state.acting_for(visitor):
        state.change(fabric=moved(visitor.setting.fabric, move))
    if spare := move.get("spareRates"):
        visitor.spare_rates = Fabric(spare, 0).rates


def _is_newer(stamp: str, last: str) -> bool:
    """A stamp is a page's name, a colon and a count. Streamlit reports an old one again after a change of screen."""
    (page, _, count), (last_page, _, last_count) = stamp.partition(":"), last.partition(":")
    return page != last_page or (len(count), count) > (len(last_count), last_count)


def needs_no_run(visitor: Visitor) -> bool:
    """Tell whether everything on the visitor's page that depends on the fabric is a feed."""
    page = visitor.page
    if page.screen != state.HOME or page.context is None or page.warnings:
        return False
    setting = page.context.setting
    return page.context.is_quick(setting.algorithm) and not setting.use_arrivals  # the sidebar shows the load


def settle(visitor: Visitor, move: dict[str, Any]) -> bytes:
    """Take a release, and return its slower feeds with the new address, or with none if it needs a run."""
    page = visitor.page
    with page.lock:
        if page.is_running or page.context is None or not needs_no_run(visitor):
            return frame(visitor, move, later=True, answer={"query": None})
        take(visitor, move)
        page.context = page.context.on(visitor.setting.fabric)
        query = address.write(visitor.setting, visitor.views.get(page.screen, {}))
        visitor.address, visitor.has_own_address = (page.screen, query), True
    return frame(visitor, move, later=True, answer={"query": urlencode(query)})
