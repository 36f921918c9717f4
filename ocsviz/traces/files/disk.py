"""Writing a file safely, and saying why a file could not be used."""

from contextlib import suppress
from pathlib import Path
from uuid import uuid4


def write_whole(path: Path, data: bytes) -> None:
    """Replace a file with the data, or leave its folder as it was. Unlike a temporary file, it gets the usual mode."""
    part = path.with_name(f".ocsviz-{uuid4().hex}.part")
    try:
        part.write_bytes(data)
        part.replace(path)
    finally:
        with suppress(OSError):
            part.unlink()


def cause_of(error: OSError, advice: str = "") -> str:
    """Return the system's reason as a sentence, and then what to do about a locked file, or else the `advice`."""
    if isinstance(error, PermissionError):  # which is also how Windows refuses a file that is in use
        advice = "If it is open in another program, such as Excel, close it."
    return f"{error.strerror or error}. {advice}".rstrip()
