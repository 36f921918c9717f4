"""The command line. Results go to standard output or ``-o``; notices and progress go to standard error."""

import os
import sys
import traceback
from contextlib import suppress
from typing import Any, NoReturn

import click

from ocsviz import __version__
from ocsviz.cli import (
    check,
    compare,
    findbug,
    generate,
    inspect,
    lessons,
    replicate,
    schedule,
    sensitivity,
    serve,
    solve,
    sweep,
)
from ocsviz.cli.output import say
from ocsviz.cli.reading import as_flags
from ocsviz.cli.statuses import BAD_INPUT, CRASHED, INTERRUPTED, PIPE_CLOSED, VIOLATIONS
from ocsviz.model import OcsvizError, TraceError
from ocsviz.scheduling import InfeasibleError


class _Commands(click.Group):
    """Python and Click exit with 1 on any failure, so every way out is caught here and given a status of its own."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.exceptions.Exit, click.UsageError):
            raise
        except InfeasibleError as error:
            _leave(VIOLATIONS, str(error))
        except TraceError as error:
            _leave(BAD_INPUT, f"Error: {as_flags(error)}")
        except (OcsvizError, click.ClickException) as error:
            _leave(BAD_INPUT, f"Error: {error}")
        except (KeyboardInterrupt, click.Abort):
            _leave(INTERRUPTED, "\nInterrupted.")
        except BrokenPipeError:  # as after `| head`
            with suppress(OSError, ValueError):  # or else Python fails again when it flushes at exit
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            _leave(PIPE_CLOSED)
        except SystemExit as error:  # a library has given up
            if error.code == 1 or isinstance(error.code, str):
                _leave(CRASHED, "" if error.code == 1 else str(error.code))
            raise
        except BaseException:
            _leave(CRASHED, f"{traceback.format_exc()}ocsviz failed unexpectedly. This is no verdict on a schedule.")


def _leave(status: int, message: str = "") -> NoReturn:
    say(message)
    raise click.exceptions.Exit(status)


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def main(ctx: click.Context) -> None:
    """Coflow scheduling on multi-core optical circuit switches. With no command, open the dashboard.

    Sizes are in MB, times in ms and rates in MB/ms. A time or rate may have a unit, as in 20us or 400Gbps.
    Exit status: 0 fine, 1 violations found, 2 bad input, 3 an unexpected failure.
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
    sensitivity,
    solve,
    sweep,
    replicate,
    lessons,
):
    main.add_command(_module.command)
