"""Getting a file's bytes: within the size limit, and out of gzip or a one-file zip."""

import gzip
import io
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ocsviz.model import TraceError
from ocsviz.model.limits import MAX_FILE_BYTES

Source = str | os.PathLike[str] | bytes | IO[Any]

ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_MOST_LAYERS = 3


@contextmanager
def damaged_as(what: str) -> Iterator[None]:
    """Turn whatever a third-party decoder raises on a damaged file into `TraceError`."""
    try:
        yield
    except (TraceError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a decoder written in Rust panics with a BaseException
        detail = str(error).partition("\n")[0][:120] or type(error).__name__
        raise TraceError(f"The {what} is damaged or cut off ({detail}). Save or download it again.") from None


def check_size(size: int, what: str = "The file") -> None:
    """Raise `TraceError` if this many bytes are too many."""
    if size > MAX_FILE_BYTES:
        raise TraceError(f"{what} is past the limit of {MAX_FILE_BYTES // 10**6} MB. Use a smaller part of it.")


def load(source: Source) -> bytes:
    """Return the content of a path, an open file or bytes, unpacked."""
    data = _raw(source)
    for _ in range(_MOST_LAYERS + 1):
        check_size(len(data))
        if data.startswith(_GZIP):
            data = _gunzip(data)
        elif data.startswith(ZIP) and not zip_kind(data):
            data = _only_member(data)
        else:
            return data
    raise TraceError("The file is an archive inside several other archives. Unpack it first.")


def zip_kind(data: bytes) -> str:
    """Return ``workbook`` or ``arrays`` for the formats that are zips themselves, else the empty string."""
    with damaged_as("zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), "The file, once unpacked,")
        names = archive.namelist()
    if "xl/workbook.xml" in names:
        return "workbook"
    return "arrays" if names and all(name.endswith(".npy") for name in names) else ""


def _raw(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray):
        return bytes(source)
    if not isinstance(source, str | os.PathLike):
        data = source.read(MAX_FILE_BYTES + 1)
        return data.encode(errors="replace") if isinstance(data, str) else data
    try:
        path = Path(source).expanduser()
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise TraceError(f"Cannot open {str(source)[:300]}: {error.strerror}. Check the path.") from None


def _gunzip(data: bytes) -> bytes:
    with damaged_as("gzip file"), gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
        size = 0
        while chunk := file.read(1 << 20):  # measure first, holding no more than a chunk
            size += len(chunk)
            check_size(size, "The file, once unpacked,")
        file.seek(0)
        return file.read()


def _only_member(data: bytes) -> bytes:
    with damaged_as("zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir() and not member.filename.startswith("__MACOSX/")
            if not member.filename.endswith(".DS_Store")
        ]
        if len(members) != 1:
            names = ", ".join(member.filename[:40] for member in members[:4])
            raise TraceError(f"The zip holds {len(members)} files ({names}). Give a zip of one file, or unpack it.")
        if members[0].flag_bits & 1:
            raise TraceError("The zip is protected by a password. Unpack it first.")
        with archive.open(members[0]) as file:
            return file.read(members[0].file_size)
