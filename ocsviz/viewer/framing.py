"""A JSON header and named runs of bytes, as one message. ``web/framing.js`` reads it."""

import json
import struct
from collections.abc import Mapping
from typing import Any

_ALIGNMENT = 8  # bytes; JavaScript reads a column in place only if it starts at a multiple of its item's size


def pack(header: Mapping[str, Any], parts: Mapping[str, bytes]) -> bytes:
    """Return the header's length, the header with a list of the parts, and then the parts."""
    text = json.dumps({**header, "parts": [(name, len(part)) for name, part in parts.items()]}).encode()
    pieces = [struct.pack("<I", len(text)) + text, *parts.values()]
    return b"".join(each for piece in pieces for each in (piece, bytes(-len(piece) % _ALIGNMENT)))
