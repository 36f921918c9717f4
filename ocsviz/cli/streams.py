"""Standard output and standard error, which may lack a character, be full, or have been closed by their reader."""

import codecs
import io
import os
import re
import sys
import unicodedata
from contextlib import suppress

_SPELL_OUT = "ocsviz-spell-out"
_SIGNS = {
    **dict.fromkeys("–—−", "-"),
    **dict.fromkeys("“”", '"'),
    **{"’": "'", "…": "...", "×": "x", "·": "*", "²": "^2", "µ": "u"},
    **{"→": "->", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~"},
}


def accept_any_text() -> None:
    """Have both streams spell out what their encoding lacks: δ as ``delta``, → as ``->``, and the rest as escapes."""
    codecs.register_error(_SPELL_OUT, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        name = greek[2].lower().replace("lamda", "lambda")
        return name if greek[1] == "SMALL" else name.title()
    return _SIGNS.get(character) or character.encode("ascii", "backslashreplace").decode()


def drop_unwritten() -> None:
    """Discard what a stream cannot take, on which Python would fail again as it exits, with a status of its own."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except (OSError, ValueError):
            with suppress(OSError, ValueError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
