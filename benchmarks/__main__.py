"""``python -m benchmarks [NAME...] [--trace FILE]``. Exits with 1 if a target is missed."""

import sys
from importlib import import_module
from pathlib import Path

import click

from benchmarks import measure
from ocsviz import OcsvizError
from ocsviz.traces.fetch import fetch_facebook_trace

NAMES = (
    "reading",
    "scheduling",
    "online",
    "checking",
    "explaining",
    "quality",
    "splitting",
    "sweeping",
    "asking",
    "searching",
    "slider",
    "classroom",
    "crowd",
)


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
@click.option("--trace", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="The Facebook trace.")
@click.option("--fetch-facebook", is_flag=True, help="Download the Facebook trace instead.")
def main(names: tuple[str, ...], trace: Path | None, fetch_facebook: bool) -> None:
    """Run the benchmarks, or those named. Run nothing else meanwhile."""
    if not trace and not fetch_facebook:
        raise click.UsageError("Give --trace FILE or --fetch-facebook.")
    try:
        trace = trace or fetch_facebook_trace()
    except OcsvizError as error:
        raise click.ClickException(str(error)) from None
    for name in names or NAMES:
        module = import_module(f"benchmarks.{name}")
        print(f"{name}: {module.__doc__.splitlines()[0] if module.__doc__ else ''}", flush=True)
        module.run(trace)
    sys.exit(1 if measure.missed else 0)


if __name__ == "__main__":
    main()
