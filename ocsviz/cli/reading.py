"""The options that say how to read a trace, and the flags that answer a reader's questions."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from ocsviz.model import Alternative, AmbiguousTraceError, TraceError, Workload
from ocsviz.request.alternatives import flags_of, tried
from ocsviz.request.command import flag, for_this_shell
from ocsviz.traces import DECIMALS, FORMATS, read_trace

_Command = TypeVar("_Command", bound=Callable[..., Any])

_MOST_CHOICES = 3
_OPTIONS = (
    click.option("--input-format", type=click.Choice(FORMATS), help="The trace's format. Default: detected."),
    click.option(
        "--columns",
        metavar="ROLES",
        help="Which column is which, with units: all in order (src,dst,-,size:bytes,arrival:ns), "
        "or some by header or number (size:GB=payload,src=2). Default: guessed from the header.",
    ),
    click.option("--member", metavar="NAME", help="The file in a zip, sheet, array, JSON key or titled block to read."),
    click.option(
        "--assume",
        metavar="TOPIC=VALUE",
        multiple=True,
        help="Overrule a guess, such as rows=dst or size=GB. inspect lists a file's guesses, each with its flag.",
    ),
    click.option("--encoding", help="The text encoding, such as cp1250. Default: detected."),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The decimal mark. Default: detected."),
)


def reading_options(command: _Command) -> _Command:
    """Add the options that `read_with` takes to a command."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def reading_keywords(options: dict[str, Any]) -> dict[str, Any]:
    """Return a command's options as the keywords of `read_trace`."""
    given = {name: options[name] for name in ("encoding", "decimal", "columns", "member")}
    return given | {"format": options["input_format"], "assume": ",".join(options["assume"])}


def read_with(data: bytes, options: dict[str, Any]) -> Workload:
    """Read a trace as a command's options say."""
    try:
        return read_trace(data, **reading_keywords(options))
    except TraceError as error:
        error.alternatives = tried(data, error.alternatives)
        raise


def offers(alternatives: Iterable[Alternative]) -> list[str]:
    """Return lines that give each alternative's flags, and below them what it gives."""
    lines = []
    for each in alternatives:
        lines += [f"  {each.label}: {flags_of(each)}", *([f"      gives {each.outcome}"] if each.outcome else [])]
    return lines


def as_flags(error: TraceError) -> str:
    """Return a reader's refusal or question, with the flags that answer it."""
    hint = ""
    if isinstance(error, AmbiguousTraceError) and error.option == "columns":
        hint = (
            " Add --columns src=COLUMN,dst=COLUMN,size=COLUMN, with each column's header or its number from 1. "
            "Name coflow, weight and arrival likewise, and a unit as in size:bytes=COLUMN."
        )
    elif isinstance(error, AmbiguousTraceError) and error.choices:
        choices = error.choices if len(error.choices) <= _MOST_CHOICES else error.choices[:1]
        flags = " or ".join(for_this_shell(flag(error.option, choice)) for choice in choices)
        hint = f" Add {flags}{'' if choices == error.choices else ' or the like'}."
    return "\n".join([f"{error}{hint}", *offers(error.alternatives)])
