"""The command line. Results go to standard output or ``-o``; notices and progress go to standard error."""

import errno
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import click

from ocsviz import __version__
from ocsviz.cli import (
    check,
    compare,
    findbug,
    findworst,
    generate,
    inspect,
    lessons,
    replicate,
    report,
    schedule,
    sensitivity,
    serve,
    solve,
    sweep,
)
from ocsviz.cli.output import say
from ocsviz.cli.reading import as_flags
from ocsviz.cli.statuses import BAD_INPUT, CRASHED, INTERRUPTED, PIPE_CLOSED, VIOLATIONS
from ocsviz.cli.streams import accept_any_text, drop_unwritten
from ocsviz.model import OcsvizError, TraceError
from ocsviz.scheduling import InfeasibleError
from ocsviz.traces.files.disk import cause_of

_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)


class _Commands(click.Group):
    """Python and Click exit with 1 on any failure, so every way out is caught here and given a status of its own."""

    def main(self, *args: Any, **options: Any) -> Any:
        accept_any_text()
        try:
            return super().main(*args, **options)
        finally:
            drop_unwritten()

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _own_statuses():  # --help and --version print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _own_statuses():
            return super().invoke(ctx)


@contextmanager
def _own_statuses() -> Iterator[None]:
    try:
        yield
    except click.exceptions.Exit:
        raise
    except click.UsageError as error:
        with suppress(OSError):
            error.show()
        _leave(BAD_INPUT)
    except InfeasibleError as error:
        _leave(VIOLATIONS, str(error))
    except TraceError as error:
        _leave(BAD_INPUT, f"Error: {as_flags(error)}")
    except (OcsvizError, click.ClickException) as error:
        _leave(BAD_INPUT, f"Error: {error}")
    except (KeyboardInterrupt, click.Abort):
        _leave(INTERRUPTED, "\nInterrupted.")
    except BrokenPipeError:  # as after `| head`
        _leave(PIPE_CLOSED)
    except SystemExit as error:  # a library has given up
        if error.code == 1 or isinstance(error.code, str):
            _leave(CRASHED, "" if error.code == 1 else str(error.code))
        raise
    except BaseException as error:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:  # for help or a notice; results have `emit`
            _leave(BAD_INPUT, f"Error: Cannot write {error.filename or 'the output'}: {cause_of(error)}")
        _leave(CRASHED, f"{traceback.format_exc()}ocsviz failed unexpectedly. This is no verdict on a schedule.")


def _leave(status: int, message: str = "") -> NoReturn:
    with suppress(OSError):  # standard error may be on the disk that is full
        say(message)
    raise click.exceptions.Exit(status)


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def main(ctx: click.Context) -> None:
    """Coflow scheduling on multi-core optical circuit switches. With no command, open the dashboard.

    Sizes are in MB, times in ms and rates in MB/ms. A time or rate may have a unit, as in 20us or 400Gbps.
    Exit status: 0 fine, 1 violations found, 2 bad input or a failed write, 3 an unexpected failure.
    """
    if ctx.invoked_subcommand is None:
        ctx.invoke(serve.command)


for _module in (
    serve,
    inspect,
    generate,
    schedule,
    compare,
    check,
    findbug,
    findworst,
    sensitivity,
    solve,
    sweep,
    report,
    replicate,
    lessons,
):
    main.add_command(_module.command)
