"""Our Streamlit settings, applied beneath the user's own. A ``config.toml`` beside the script would override those."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from streamlit import config
from streamlit.config_option import ConfigOption

DEFAULTS = Path(__file__).with_name("defaults.toml")


def apply_defaults() -> None:
    """Set each option of ``defaults.toml`` that no file, variable or flag has set."""
    for name, value in _options(tomllib.loads(DEFAULTS.read_text(encoding="utf-8"))):
        for_both_themes = name.replace(".light.", ".").replace(".dark.", ".")
        if not (config.is_manually_set(name) or config.is_manually_set(for_both_themes)):
            config.set_option(name, value, ConfigOption.STREAMLIT_DEFINITION)


def _options(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _options(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
