"""``ocsviz serve``."""

import os

import click

from ocsviz.cli.output import say
from ocsviz.model import SettingError
from ocsviz.scheduling import load_algorithm, load_installed
from ocsviz.ui.app.paths import APP_DIR


@click.command("serve")
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 8501, or the next free one.")
@click.option("--host", default="localhost", show_default=True, help="The address to listen on. There is no login.")
@click.option("--browser/--no-browser", default=None, help="Open a browser. Default: if there is a screen.")
@click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE.py:NAME",
    help="Offer your own scheduler, also as MODULE:NAME. Saving its file runs the new code.",
)
@click.option("--max-flows", type=int, help="Refuse workloads of more flows. Default: OCSVIZ_MAX_FLOWS, or 10 million.")
def command(
    port: int | None, host: str, browser: bool | None, plugins: tuple[str, ...] = (), max_flows: int | None = None
) -> None:
    """Run the dashboard."""
    from ocsviz.ui.compute import limits
    from ocsviz.ui.streamlit_internals import command_line

    if max_flows is not None:
        os.environ[limits.VARIABLE] = str(max_flows)
    limits.most_flows()
    say(*load_installed())
    for plugin in plugins:
        load_algorithm(plugin)
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": None if browser is None else not browser,
        "server.showEmailPrompt": False,
        "browser.gatherUsageStats": False,
    }
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    try:
        command_line.main(["run", str(APP_DIR / "dashboard.py"), *flags], prog_name="streamlit")
    except SystemExit as stop:
        if stop.code == 1:  # as for a port in use; from us, that status means violations
            raise SettingError("The server did not start. The cause is above.") from None
        raise
