"""Where a command's results, notices and progress go."""

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click
import pandas as pd
from tqdm import tqdm

from ocsviz.export.tables import records, to_csv, to_json
from ocsviz.model import Progress, SettingError
from ocsviz.model.wording import readable


def _in_a_folder(_ctx: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
    if path and not path.resolve().parent.is_dir():
        raise click.BadParameter(f"the folder {path.parent} does not exist.")
    return None if str(path) == "-" else path


output_option = click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    callback=_in_a_folder,
    help="Write to this file instead of standard output.",
)


def chosen_format(format: str | None, output: Path | None, choices: Iterable[str], default: str) -> str:
    """Return the format asked for, or else the one that the output file's extension names."""
    suffix = output.suffix.lower().lstrip(".") if output else ""
    suffix = {"tex": "latex"}.get(suffix, suffix)
    return format or (suffix if suffix in choices else default)


def emit(result: str | bytes, output: Path | None) -> None:
    """Write a result, text as UTF-8. A file is replaced only once the new content is whole."""
    data = result.encode() if isinstance(result, str) else result
    if output is None:
        click.echo(data, nl=False)
        return
    try:
        if output.exists() and not output.is_file():  # a pipe or a device
            output.write_bytes(data)
            return
        part = output.resolve().with_name(f".{output.name}.{os.getpid()}.part")
        part.write_bytes(data)
        part.replace(output.resolve())
    except OSError as error:
        raise SettingError(f"Cannot write {output}: {error.strerror}.") from None


def table_text(table: pd.DataFrame, format: str) -> str:
    """Return a table as ``csv``, ``json`` or aligned ``text``."""
    if format == "csv":
        return to_csv(table)
    return to_json(records(table)) if format == "json" else table.to_string(index=False, float_format=readable) + "\n"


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
