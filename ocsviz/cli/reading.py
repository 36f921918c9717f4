"""The options that say how to read a trace, and the flags that answer a reader's questions."""

import shlex
from collections.abc import Callable
from typing import Any, TypeVar

import click

from ocsviz.model import AmbiguousTraceError, Workload
from ocsviz.traces import DECIMALS, FORMATS, read_trace

_Command = TypeVar("_Command", bound=Callable[..., Any])

_FLAGS = {"format": "--input-format", "decimal": "--decimal", "member": "--member"}
_MOST_CHOICES = 3
_OPTIONS = (
    click.option("--input-format", type=click.Choice(FORMATS), help="The trace's format. Default: detected."),
    click.option(
        "--columns",
        metavar="ROLES",
        help="Which column is which, with units: all in order (src,dst,-,size:bytes,arrival:ns), "
        "or some by header or number (size:GB=payload,src=2). Default: guessed from the header.",
    ),
    click.option("--member", metavar="NAME", help="The file in a zip, the sheet in a workbook, or the array to read."),
    click.option("--encoding", help="The text encoding, such as cp1250. Default: detected."),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The decimal mark. Default: detected."),
)


def reading_options(command: _Command) -> _Command:
    """Add the options that `read_with` takes to a command."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def read_with(data: bytes, options: dict[str, Any]) -> Workload:
    """Read a trace as a command's options say."""
    given = {name: options[name] for name in ("encoding", "decimal", "columns", "member")}
    return read_trace(data, options["input_format"], **given)


def as_flags(error: AmbiguousTraceError) -> str:
    """Return a reader's question, with the flags that answer it."""
    if error.option == "columns":
        return (
            f"{error} Add --columns, naming them in order, such as --columns src,dst,size:bytes,arrival:ns, "
            "or by header, such as --columns src=sender,size:GB=payload. Ports may be src:list or src:name."
        )
    choices = error.choices if len(error.choices) <= _MOST_CHOICES else error.choices[:1]
    flags = " or ".join(f"{_FLAGS[error.option]} {shlex.quote(choice)}" for choice in choices)
    return f"{error} Add {flags}{'' if choices == error.choices else ' or the like'}."
