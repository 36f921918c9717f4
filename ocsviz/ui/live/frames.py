"""The live channel's messages: a slider move from the browser, and a frame in answer. See ``web/wire.js``."""

import json
import struct
from dataclasses import replace
from typing import Any

from ocsviz.model import Fabric, OcsvizError, SettingError
from ocsviz.ui import state
from ocsviz.ui.visitor import Visitor

_ALIGNMENT = 8  # so that the browser can read columns of doubles in place


def moved(fabric: Fabric, move: Any) -> Fabric:
    """Return a fabric with the δ and the rates that the sliders report. Raises `SettingError`."""
    if not isinstance(move, dict) or not isinstance(move.get("rates"), list):
        raise SettingError("The sliders must report δ and a list of rates.")
    return replace(fabric, rates=move["rates"], delta=move.get("delta"))  # type: ignore[arg-type]


def frame(visitor: Visitor, move: Any, *, later: bool, answer: dict[str, Any] | None = None) -> bytes:
    """Return the visitor's prompt feeds, or their `later` ones, at a move. Their setting itself does not change.

    The page waits for an `answer` to each message. A prompt frame is one, and a later one only if it is given.
    """
    page, parts = visitor.page, {}
    if page.context and page.context.follows_drags:
        context = page.context.on(moved(page.context.setting.fabric, move))
        with state.acting_for(visitor):
            for key, feed in list(page.feeds.items()):
                try:
                    if feed.later == later:
                        parts[key] = feed.render(context)
                except OcsvizError:
                    continue  # the run after the release says what is wrong
    return _packed(parts, answer if later else {})


def _packed(parts: dict[str, bytes | str], answer: dict[str, Any] | None) -> bytes:
    """Return a JSON header's length, the header with all texts, and then the binary parts."""
    binary = {key: part for key, part in parts.items() if isinstance(part, bytes)}
    header = {
        "answer": answer,
        "texts": {key: part for key, part in parts.items() if isinstance(part, str)},
        "lengths": [[key, len(part)] for key, part in binary.items()],
    }
    text = json.dumps(header).encode()
    pieces = [struct.pack("<I", len(text)) + text, *binary.values()]
    return b"".join(bit for piece in pieces for bit in (piece, bytes(-len(piece) % _ALIGNMENT)))
