"""The command line. Results go to standard output or ``-o``; notices and progress go to standard error."""

from typing import Any

import click

from ocsviz import __version__
from ocsviz.cli import check, compare, generate, inspect, replicate, schedule, serve, sweep
from ocsviz.model import AmbiguousTraceError, OcsvizError

_FLAGS = {"format": "--input-format", "decimal": "--decimal"}


class BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except AmbiguousTraceError as error:
            choices = " or ".join(f"{_FLAGS[error.option]} {choice}" for choice in error.choices)
            raise BadInput(f"{error} Add {choices}.") from None
        except OcsvizError as error:
            raise BadInput(str(error)) from None
        except KeyboardInterrupt:  # Click would exit with 1, which means violations
            click.echo("\nInterrupted.", err=True)
            ctx.exit(130)


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def main(ctx: click.Context) -> None:
    """Coflow scheduling on multi-core optical circuit switches. With no command, open the dashboard.

    Sizes are in MB, times in ms and rates in MB/ms. Exit status: 0 fine, 1 violations found, 2 bad input.
    """
    if ctx.invoked_subcommand is None:
        ctx.invoke(serve.command)


for _module in (serve, inspect, generate, schedule, compare, check, sweep, replicate):
    main.add_command(_module.command)
