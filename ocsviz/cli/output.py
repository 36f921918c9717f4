"""Where a command's results, notices and progress go."""

import codecs
import errno
import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import click
import pandas as pd
from tqdm import tqdm

from ocsviz.export.tables import records, to_csv, to_json, to_text
from ocsviz.model import Progress, SettingError
from ocsviz.traces.files.disk import cause_of, write_whole

_EXTENSIONS = {"csv": ".csv", "json": ".json", "latex": ".tex", "html": ".html", "svg": ".svg", "pdf": ".pdf"}
_NEVER_WRITTEN = (
    *("xlsx", "xls", "ods", "tsv", "parquet", "feather", "h5", "mat", "npy", "npz", "pkl", "sqlite"),
    *("jsonl", "xml", "yaml", "yml", "toml", "md", "doc", "docx", "odt", "rtf", "pptx", "ipynb"),
    *("png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "eps", "ps", "pgf", "tikz"),
    *("zip", "gz", "bz2", "xz", "zst", "tar"),
)
# The format that an extension promises. Any other extension, such as .txt or .out, promises none.
_PROMISES = {
    **{extension: format for format, extension in _EXTENSIONS.items()},
    **{".htm": "html", ".latex": "latex", ".perfetto": "perfetto"},
    **{f".{format}": format for format in _NEVER_WRITTEN},
}


def _in_a_folder(_ctx: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
    if path and not path.resolve().parent.is_dir():
        raise click.BadParameter(f"the folder {path.parent} does not exist.")
    return None if str(path) == "-" else path


output_option = click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    callback=_in_a_folder,
    help="Write to this file instead of standard output, in the format that its extension names.",
)
bom_option = click.option(
    "--bom", is_flag=True, help="Begin a CSV with a byte-order mark, without which Excel misreads accented names."
)


def chosen_format(format: str | None, output: Path | None, choices: Iterable[str], default: str) -> str:
    """Return the format asked for, or else the one that the output's name promises, or else the default.

    Raises `SettingError` if the name promises a format that is not among the choices. So call it before any long work.
    """
    promised = _PROMISES.get(output.suffix.lower()) if output else None
    if format or not promised:
        return format or default
    writable = [default, *choices]
    if promised not in writable:
        extensions = [".txt" if name == "text" else _EXTENSIONS.get(name) for name in dict.fromkeys(writable)]
        raise SettingError(
            f"Cannot write {output}: this command does not make {promised} files. "
            f"End the name in {' or '.join(filter(None, extensions))}."
        )
    return promised


def emit(result: str | bytes, output: Path | None, *, bom: bool = False) -> None:
    """Write a result, text as UTF-8 and perhaps behind a byte-order mark. Raises `SettingError` if that fails.

    A file is replaced only once the new content is whole.
    """
    data = _encoded(result) if isinstance(result, str) else result
    data = codecs.BOM_UTF8 + data if bom else data
    with _writing(output):
        if output is None:
            if sys.stdout:
                sys.stdout.flush()
                _write_all(sys.stdout.buffer, data)
        elif output.exists() and not output.is_file():  # a pipe or a device
            output.write_bytes(data)
        else:
            write_whole(output.resolve(), data)


def append(text: str, path: Path) -> None:
    """Add all of a text to a file, or none of it. Raises `SettingError` if that fails."""
    with _writing(path), path.open("ab", buffering=0) as file:
        size = file.tell()
        try:
            _write_all(file, _encoded(text))
        except BaseException:
            with suppress(OSError):
                file.truncate(size)
            raise


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")  # a file's name may hold bytes that are no text


def _write_all(file: BinaryIO, data: bytes) -> None:
    """An unbuffered file takes only what fits, and reports a full disk no sooner than at the next write."""
    left = memoryview(data)
    while left:
        left = left[file.write(left) :]
    file.flush()


@contextmanager
def _writing(path: Path | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if path:
            raise SettingError(f"Cannot write {path}: {cause_of(error)}") from None
        if error.errno == errno.EPIPE or (error.errno == errno.EINVAL and os.name == "nt"):
            raise BrokenPipeError from None
        raise SettingError(f"Cannot write to standard output: {cause_of(error)}") from None


def table_text(table: pd.DataFrame, format: str) -> str:
    """Return a table as ``csv``, ``json`` or aligned ``text``."""
    if format == "csv":
        return to_csv(table)
    return to_json(records(table)) if format == "json" else to_text(table)


def say(*messages: str) -> None:
    for message in filter(None, messages):
        click.echo(message, err=True)


@contextmanager
def progress(what: str) -> Iterator[Progress]:
    """Show a bar on a terminal for work that takes over a second, ticking also while compiled code runs."""
    done = threading.Event()
    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(
        desc=what, total=1, delay=1, miniters=0, leave=False, disable=None, file=sys.stderr, bar_format=layout
    ) as bar:

        def tick() -> None:
            while not done.wait(0.5):
                bar.update(0)

        ticker = threading.Thread(target=tick, daemon=True)
        ticker.start()
        try:
            yield lambda share: bar.update(share - bar.n)
        finally:
            done.set()
            ticker.join()
