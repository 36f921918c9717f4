"""Getting a file's bytes: within the size limit, and out of gzip or a one-file zip."""

import gzip
import io
import os
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ocsviz.model import TraceError
from ocsviz.model.limits import MAX_FILE_BYTES
from ocsviz.traces.files.disk import cause_of

Source = str | os.PathLike[str] | bytes | IO[Any]

_ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_MOST_LAYERS = 3
_WORKBOOK_PARTS = (b"[Content_Types].xml", b"docProps/", b"xl/work", b"_rels/")
_FIRST_ENTRIES = 200  # bytes, which hold the name of a zip's first file
_AS_A_TABLE = "Save its flows as a CSV file with the columns coflow, src, dst and size."
# What is recognised and not read: how such a file begins, and what to say.
_NOT_READ = {
    rb"version https://git-lfs": "a Git LFS pointer, and not the data. Run git lfs pull, or download the file itself.",
    rb"\x80[\x02-\x05][\x95c}\](]|PK.{28}[^/]{1,80}/data\.pkl": "a pickle, which could run code and so is never "
    "opened. Load it in Python, and save it with to_csv or numpy.save.",
    rb".\n[\x05-\x08\x0e-\x1f][0-9]+\.[0-9]+\.[0-9]|\s*\{\s*\"schema\": *\"[^\"]*chakra": "a Chakra trace, which "
    f"lists one rank's operations and not the flows between ports. {_AS_A_TABLE}",
    rb".{257}ustar[\x00 ]": "a tar archive. Unpack it with tar -xf, and open the trace inside.",
    rb"\xfd7zXZ\x00": "packed with xz. Unpack it with unxz, and open the result.",
}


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
    """Return the content of a path, an open file or bytes, unpacked. A zip of several files stays as it is."""
    data = _raw(source)
    for _ in range(_MOST_LAYERS + 1):
        check_size(len(data))
        for opening, what in _NOT_READ.items():
            if re.match(opening, data[:300], re.DOTALL):
                raise TraceError(f"The file is {what}")
        if data.startswith(_GZIP):
            data = _gunzip(data)
        elif zip_kind(data) == "archive" and len(names := zip_members(data)) == 1:
            data = next(unzipped(data, names))
        else:
            return data
    raise TraceError("The file is an archive inside several other archives. Unpack it first.")


def zip_kind(data: bytes) -> str:
    """Return ``workbook`` or ``arrays`` for the formats that are zips, ``archive`` for another zip, else nothing."""
    if not data.startswith(_ZIP):
        return ""
    what = "workbook" if any(part in data[:_FIRST_ENTRIES] for part in _WORKBOOK_PARTS) else "zip file"
    with damaged_as(what):
        if not zipfile.is_zipfile(io.BytesIO(data)):
            raise EOFError("its end is missing")
    with damaged_as(what), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), "The file, once unpacked,")
        names = archive.namelist()
    if "xl/workbook.xml" in names:
        return "workbook"
    if "xl/workbook.bin" in names or {"mimetype", "content.xml"} <= set(names):
        raise TraceError("The file is a spreadsheet or document of a kind that is not read. Save it as xlsx or CSV.")
    return "arrays" if names and all(name.endswith(".npy") for name in names) else "archive"


def zip_members(data: bytes) -> list[str]:
    """Return the paths of a zip's files, but for those that an operating system adds."""
    with damaged_as("zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not name.endswith(("/", ".DS_Store", "Thumbs.db"))]
    return [name for name in names if not name.startswith("__MACOSX/")]


def unzipped(data: bytes, names: Iterable[str]) -> Iterator[bytes]:
    """Yield some of a zip's files."""
    with damaged_as("zip file"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    for name in names:
        member = archive.getinfo(name)
        if member.flag_bits & 1:
            raise TraceError("The zip is protected by a password. Unpack it first.")
        with damaged_as("zip file"), archive.open(member) as file:
            content = file.read(member.file_size)
        yield content


def _raw(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray):
        return bytes(source)
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise TraceError(f"A {type(source).__name__} cannot be read. Give a path, an open file or bytes.")
        data = source.read(MAX_FILE_BYTES + 1)
        return data.encode(errors="replace") if isinstance(data, str) else data
    try:
        path = Path(source).expanduser()
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise TraceError(f"Cannot open {str(source)[:300]}: {cause_of(error, 'Check the path.')}") from None


def _gunzip(data: bytes) -> bytes:
    with damaged_as("gzip file"), gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
        size = 0
        while chunk := file.read(1 << 20):  # measure first, holding no more than a chunk
            size += len(chunk)
            check_size(size, "The file, once unpacked,")
        file.seek(0)
        return file.read()
