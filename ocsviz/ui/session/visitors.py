"""All visitors of this server. One who has left is kept for a while, within a bound, so that a reload loses nothing."""

import threading
from time import monotonic

from ocsviz.ui import streamlit_internals
from ocsviz.ui.session.footprint import footprint
from ocsviz.ui.session.visitor import Page, Visitor

JOB_SECONDS = 20  # after a visitor has left, their sweeps and searches run this much longer
KEPT_SECONDS = 3600
KEPT_BYTES = 500_000_000  # for all who have left, together
KEPT_VISITORS = 500

_lock = threading.Lock()
_by_token: dict[str, Visitor] = {}  # oldest first
_left_at: dict[str, float] = {}


def find(token: str) -> Visitor | None:
    return _by_token.get(token)


def arrive(browser: str, session: str, address: tuple[str, dict[str, str]]) -> Visitor:
    """Return the state for a tab that has just opened an address.

    A reload gets back all that it had. Any other tab of the same browser shares that browser's collection.
    """
    with _lock:
        own = [each for each in _by_token.values() if each.browser == browser]
        here = sorted((each for each in own if each.address == address), key=lambda each: not _is_present(each))
        if not here:
            visitor = Visitor(browser, collection=own[0].collection) if own else Visitor(browser)
        elif _is_present(here[-1]):
            visitor = here[-1].for_another_tab()
        else:
            visitor = _by_token.pop(here[-1].token)
        visitor.session = session
        _by_token[visitor.token] = visitor
        _left_at.pop(visitor.token, None)
        return visitor


def tidy(now: float | None = None) -> None:
    """Stop the work of those who have left, and forget the earliest of them beyond the bounds."""
    now = monotonic() if now is None else now
    with _lock:
        for token, visitor in _by_token.items():
            if _is_present(visitor):
                _left_at.pop(token, None)
            else:
                _left_at.setdefault(token, now)
        held, counted = 0, set[int]()
        for place, token in enumerate(sorted(_left_at, key=_left_at.__getitem__, reverse=True)):
            visitor, away = _by_token[token], now - _left_at[token]
            if away >= JOB_SECONDS:
                visitor.cancel_jobs()
                visitor.page = Page(visitor.page.screen)
            with_theirs = set(counted)
            size = footprint(visitor, with_theirs)
            if away >= KEPT_SECONDS or held + size > KEPT_BYTES or place >= KEPT_VISITORS:
                visitor.cancel_jobs()
                del _by_token[token], _left_at[token]
            else:
                held, counted = held + size, with_theirs


def _is_present(visitor: Visitor) -> bool:
    return streamlit_internals.is_connected(visitor.session)
