"""Notices about cells that were read as written, but are probably not what was meant."""

import unicodedata

import pandas as pd

from ocsviz.model import Alternative, Floats
from ocsviz.model.columns import Place
from ocsviz.model.guesses import Guess, Notices
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import is_figure

LOOKS_LIKE_BYTES = "The sizes have no unit and were taken as MB, but they are so large that they look like bytes."
_UNLIKELY_MEAN = 100_000  # MB a flow


def doubt_unit(sizes: Floats, notices: Notices) -> bool:
    """Tell whether sizes without a unit are more likely bytes than MB, and if so add a notice."""
    if is_unlikely := bool(sizes.mean() >= _UNLIKELY_MEAN):
        notices.append(Guess(LOOKS_LIKE_BYTES, [Alternative("Read as bytes", {"assume": "size=bytes"})]))
    return is_unlikely


def doubt_names(role: str, column: pd.Categorical, place: Place, notices: Notices) -> None:
    """Add a notice if a column of coflows or ports has two spellings of one name, or one word among numbers."""
    names = column.categories.tolist()
    if not names or not isinstance(names[0], str):
        return
    kind = "coflow" if role == "coflow" else "port"
    if twins := _twins(names):
        first, odd = twins
        doubt = f"is not spelled like {shown(first)}, so it was taken as another {kind}"
    elif len(words := [name for name in names if not is_figure(name)]) == 1 and len(names) > 2:
        odd = words[0]
        doubt = f"is the only {kind} that is not a number, and was taken as a name"
    else:
        return
    notices.append(f"{place(int((column == odd).argmax()), role)}: {shown(odd)} {doubt}.")


def _twins(names: list[str]) -> tuple[str, str] | None:
    """Return the first two names that differ only in case, Unicode form, spacing or a final full stop."""
    seen: dict[str, str] = {}
    for name in names:
        plain = "".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")
        if (first := seen.setdefault(plain, name)) != name:
            return first, name
    return None
