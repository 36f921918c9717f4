"""Our Streamlit settings, applied beneath the user's own. A ``config.toml`` beside the script would override those."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ocsviz.ui.streamlit_internals import is_set_by_user, set_default

DEFAULTS = Path(__file__).with_name("settings.toml")


def apply_defaults() -> None:
    """Set each option of ``settings.toml`` that no file, variable or flag has set."""
    for name, value in _options(tomllib.loads(DEFAULTS.read_text(encoding="utf-8"))):
        for_both_themes = name.replace(".light.", ".").replace(".dark.", ".")
        if not (is_set_by_user(name) or is_set_by_user(for_both_themes)):
            set_default(name, value)


def _options(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _options(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
