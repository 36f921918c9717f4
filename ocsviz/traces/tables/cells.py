"""Cells as people write them: labels that stay as written, and numbers with either decimal mark."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ocsviz.model import AmbiguousTraceError, Floats, Ints, TraceError
from ocsviz.model.columns import Place
from ocsviz.model.guesses import Guess, Notices, choosing
from ocsviz.model.labels import as_labels
from ocsviz.traces.files.text import shown

_NESTED = (list, dict, tuple, set, range, np.ndarray)
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
_PRINTED = re.compile(r"-?(?:0|[1-9][0-9]{0,14})\.([0-9]{1,30})([eE][-+](?:0[0-9]|1[0-4]))?")
_FORMULA = re.compile(r"'*[=+\-@]")
_STYLE = r"[+-]?(?:[1-9][0-9]{0,2}(?:[%s][0-9]{3})+|[0-9]*)(?:[%s][0-9]*)?(?:[eE][+-]?[0-9]+)?"
_STYLES = {"point": _STYLE % (",", "."), "comma": _STYLE % (".", ",")}
_SPACED = "^[+-]?[0-9]{1,3}[ \u00a0\u202f'\u2019][0-9]{3}"
_FIGURE = re.compile(
    r"[+-]?(?:[0-9]*[.,])*[0-9]+\.?(?:[eE][+-]?[0-9]+)?|[0-9]{1,3}(?:[ \u00a0\u202f'][0-9]{3})+[.,]?[0-9]*"
)

# What a spreadsheet shows where a formula failed, in any language: #REF!, #DIV/0!, #NAME?, #N/A.
ERROR_VALUE = re.compile(r"#(?:[^\W\d_a-z]|[/0¡¿]){3,12}[!?]|#N/[AD]|#NV|#Н/Д")
# What people and programs write in a matrix where a port sends nothing: a sign or two, or a program's word for that.
_MISSING = re.compile(r"(?i)[^\w∞#]{0,2}|x|\\N|[#<]?n[./]?a[.>]?|nan|none|null|nil|missing")
# Stands for a formula whose value the workbook does not hold.
UNSAVED = "#UNSAVED!"


class ListText(str):
    """A cell that holds a real list or object, written as JSON. Text that only looks so is a plain string."""


def is_blank(cell: object) -> bool:
    return not cell.strip() if isinstance(cell, str) else cell is None or cell is pd.NA or cell != cell


def is_missing(cell: object) -> bool:
    """Tell whether a matrix's cell stands for no traffic."""
    return bool(_MISSING.fullmatch(cell.strip())) if isinstance(cell, str) else is_blank(cell)


def is_figure(cell: object) -> bool:
    """Tell whether a cell is a number, or looks like one with either decimal mark."""
    if isinstance(cell, str):
        return len(cell) < 60 and bool(_FIGURE.fullmatch(cell.strip()))
    return _is_number(cell) and cell == cell


def label_text(cell: object) -> str:
    """Return a cell as a label: a workbook's 1.0 is 1."""
    if is_blank(cell):
        return ""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell).strip()


def shape_of(label: object) -> str:
    """Return a label with its numbers masked, so that h1 and h23 are alike."""
    return re.sub("[0-9]+", "0", str(label))


def spreadsheet_fault(place: str, cell: str) -> TraceError:
    """Return the error for a cell that matches `ERROR_VALUE`."""
    if cell == UNSAVED:
        return TraceError(f"{place}: the formula has no saved value. Open the workbook in a spreadsheet and save it.")
    return TraceError(f"{place}: {shown(cell)} is a spreadsheet's error, not a value. Correct the formula.")


def guard(text: str) -> str:
    """Return text that a spreadsheet will not run as a formula."""
    return "'" + text if _FORMULA.match(text) and not _WHOLE.fullmatch(text) else text


def unguard(text: str) -> str:
    """Undo `guard`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def typed_labels(codes: Ints, names: Any) -> pd.Categorical:
    """Return a column of labels: whole numbers if all in use are written as such, else text as written."""
    used = np.zeros(len(names) + 1, bool)
    used[codes] = True
    texts = [str(as_labels([name])[0]) for name, wanted in zip(names, used, strict=False) if wanted]
    typed = [int(text) for text in texts] if all(map(_WHOLE.fullmatch, texts)) else texts
    if _are_printed_wholes(texts):
        typed = [int(Decimal(text)) for text in texts]
    merged, labels = pd.factorize(np.array(typed, object))
    recode = np.full(len(used), -1, np.int32)
    recode[np.flatnonzero(used[:-1])] = merged
    return pd.Categorical.from_codes(recode[codes], pd.Index(labels, dtype=object), validate=False)


def _are_printed_wholes(texts: list[str]) -> bool:
    """Tell whether all are whole numbers in one format for fractions, such as 2.0 or 2.000e+00."""
    printed = [_PRINTED.fullmatch(text) for text in texts]
    formats = {each and (len(each[1]), bool(each[2])) for each in printed}
    return None not in formats and len(formats) == 1 and all(float(text).is_integer() for text in texts)


def told_apart(names: Sequence[object]) -> list[str]:
    """Return names with a number after each repeat: a, a (2), a (3)."""
    taken, counts, distinct = set(map(str, names)), Counter[str](), []
    for name in map(str, names):
        counts[name] += 1
        while counts[name] > 1 and f"{name} ({counts[name]})" in taken:
            counts[name] += 1
        distinct.append(name if counts[name] == 1 else f"{name} ({counts[name]})")
    return distinct


def converted(values: Floats, unit: Fraction | None) -> Floats:
    """Return values in MB or ms, given their unit's worth."""
    with np.errstate(over="ignore"):
        return values if not unit or unit == 1 else values * unit.numerator / unit.denominator


def read_numbers(
    columns: dict[str, pd.Series], place: Place, decimal: str | None, usual: str, notices: Notices
) -> dict[str, Floats]:
    """Return numeric columns, with NaN for a blank cell.

    Unless `decimal` is given, the mark is the one that the cells prove. If they prove none, the file's `usual`
    mark stands where it is the only one that occurs.
    """
    texts = {name: _text_cells(column) for name, column in columns.items()}
    mark = decimal or _decimal_mark(texts, place, usual, notices)
    numbers = {}
    for name, column in columns.items():
        text = texts[name]
        if len(text) == len(column):
            numbers[name] = _parse(text, name, mark, place)
            continue
        values = column.mask(column.index.isin(text.index)) if len(text) else column
        numbers[name] = values.to_numpy(np.float64, na_value=np.nan, copy=True)
        numbers[name][text.index] = _parse(text, name, mark, place)
    return numbers


def likely_numbers(column: pd.Series, decimal: str | None, usual: str) -> Floats:
    """Return a column's numbers for a first look, with NaN for any other cell. Never raises."""
    text = _text_cells(column)
    fits = {mark: text.str.fullmatch(style) & text.str.contains("^[^eE]*[0-9]") for mark, style in _STYLES.items()}
    mark = decimal or max(fits, key=lambda each: (fits[each].sum(), each == usual))
    readable = column.astype(object).mask(column.index.isin(text.index[~fits[mark]]), None)
    return read_numbers({"": readable if not fits[mark].all() else column}, lambda *_: "", mark, usual, [])[""]


def _text_cells(column: pd.Series) -> pd.Series:
    """Return the cells that are not typed numbers, as trimmed text."""
    if column.dtype == object:
        column = column[[not _is_number(cell) and cell is not None for cell in column]].map(str)
    elif column.dtype.kind in "iuf":
        column = column[:0]
    text = column.astype("str").fillna("").str.strip()
    if (spaced := text.str.contains(_SPACED)).any():
        text[spaced] = text[spaced].str.replace("[ \u00a0\u202f'\u2019]([0-9]{3})", r"\1", regex=True)
    return text


def _is_number(cell: object) -> bool:
    return isinstance(cell, float) or (type(cell) is int and abs(cell) < 1e300)


def _decimal_mark(texts: dict[str, pd.Series], place: Place, usual: str, notices: Notices) -> str:
    commas = any(text.str.contains(",", regex=False).any() for text in texts.values())
    if usual == "point" and not commas:
        return "point"
    examples: dict[tuple[bool, bool], tuple[str, str]] = {}  # by whether a cell fits (point, comma)
    points = False
    for name, text in texts.items():
        marked = text[text.str.contains("[.,]")]
        points |= marked.str.contains(".", regex=False).any()
        point, comma = (marked.str.fullmatch(style) for style in _STYLES.values())
        for kind in ((True, False), (False, True), (True, True)):
            if len(found := marked[(point == kind[0]) & (comma == kind[1])]):
                examples.setdefault(kind, (place(found.index[0], name), shown(found.iloc[0])))
    by_point, by_comma, either = (examples.get(kind) for kind in ((True, False), (False, True), (True, True)))
    if by_point and by_comma:
        raise TraceError(
            f"{by_comma[0]}: {by_comma[1]} has a decimal comma, but {by_point[1]} has a decimal point "
            f"({by_point[0]}). Use one mark throughout."
        )
    if by_point or by_comma or not either:
        return "comma" if by_comma else "point"
    if usual == "comma" and not points:
        notice = f"Took the comma in {either[1]} as a decimal mark, as is usual beside semicolons."
        notices.append(Guess(notice, choosing("decimal", ["point"])))
        return "comma"
    raise AmbiguousTraceError(
        f"{either[0]}: {either[1]} is ambiguous: its mark may separate decimals or thousands. Choose the decimal mark.",
        "decimal",
        tuple(_STYLES),
    )


def _parse(text: pd.Series, name: str, mark: str, place: Place) -> Floats:
    blank = (text == "").to_numpy()
    valid = (text.str.fullmatch(_STYLES[mark]) & text.str.contains("^[^eE]*[0-9]")).to_numpy()
    if not (valid | blank).all():
        row = text.index[(valid | blank).argmin()]
        if ERROR_VALUE.fullmatch(text[row]):
            raise spreadsheet_fault(place(row, name), text[row])
        raise TraceError(
            f"{place(row, name)}: {shown(text[row])} is not a finite number. "
            f"Give a plain number, with a decimal {mark} and no unit."
        )
    plain = text.str.replace("," if mark == "point" else ".", "", regex=False).str.replace(",", ".", regex=False)
    values: Floats = pa.array(plain.mask(blank)).cast(pa.float64()).to_numpy(zero_copy_only=False)
    return values


def cell_column(cells: Sequence[object]) -> pd.Series:
    """Return typed cells as a column, without letting pandas convert any. A list becomes JSON text."""
    column = np.empty(len(cells), object)
    column[:] = [_as_json(cell) if isinstance(cell, _NESTED) else cell for cell in cells]
    return pd.Series(column, dtype=object)


def _as_json(cell: object) -> str:
    def plain(item: Any) -> object:
        return item.tolist() if hasattr(item, "tolist") else list(item) if isinstance(item, _NESTED) else str(item)

    return ListText(json.dumps(cell, ensure_ascii=False, default=plain, skipkeys=True))
