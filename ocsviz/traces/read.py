"""The two readers that users call: one for traces, one for schedules."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ocsviz.model import Guess, TraceError, Workload
from ocsviz.model.guesses import Notices
from ocsviz.model.labels import label_array
from ocsviz.model.limits import MAX_VALUE
from ocsviz.traces.files.source import Source
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats import TABLE, detect
from ocsviz.traces.formats.content import Content
from ocsviz.traces.options import Options
from ocsviz.traces.tables.headers import CIRCUITS, assign_roles
from ocsviz.traces.tables.named import Columns
from ocsviz.traces.tables.table import LABEL_ROLES, Table

FORMATS = tuple(TABLE)
DECIMALS = ("point", "comma")
_CIRCUIT_COLUMNS = ("coflow", "src", "dst", "core", "size", "start", "end", "duration", "setup_start")


def read_trace(
    path: Source | pd.DataFrame,
    format: str | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Columns | None = None,
    member: str | None = None,
    assume: str | Mapping[str, str] | None = None,
) -> Workload:
    """Read a trace in any of `FORMATS`. What was merged, dropped or assumed is in the result's notices.

    Where the file could be read otherwise, the result's `guesses` hold the keywords that do so.

    Parameters
    ----------
    path
        A path, an open file, the file's bytes, or a DataFrame. A file may be gzipped or zipped.
    format, encoding, decimal
        Detected from the content unless given. `decimal` is ``point`` or ``comma``.
    columns
        Which column of a table is which. Either name them all in the file's order, with ``-`` for one to leave
        out: ``"src,dst,size:bytes,arrival:ns"``. Or name some, by header or by number from 1, and leave the rest
        to be guessed: ``{"size:GB": "payload", "src": 2, "arrival": None}``. Or give only a unit, for a
        file of any format: ``"size:bytes"``.
    member
        The file to read from a zip, the sheet from a workbook, the array from an npz or mat file, the key from JSON,
        or the title of one matrix among several in a text.
    assume
        Overrules guesses, such as ``"rows=dst,size=GB"`` or ``{"totals": "none"}``.

    Raises
    ------
    TraceError
        With the place, the cause and a remedy. An `AmbiguousTraceError` also names the option to set.
    """
    options = Options(format, encoding, decimal, columns, member, assume)
    notices: Notices = []
    try:
        content = _open(path, options)
        notices, format = content.notices, format or detect(content)
        workload = TABLE[format].read(content)
    except TraceError as error:
        # The fault may lie in a member that holds no traffic.
        guessed = (each for notice in notices if isinstance(notice, Guess) for each in notice.alternatives)
        members = [each for each in guessed if "member" in each.options]
        error.alternatives = [options.completed(each) for each in (*error.alternatives, *members)]
        raise
    said = {str(each): each for each in (*content.notices, *workload.notices)}
    guesses = [
        Guess(each.notice, tuple(map(options.completed, each.alternatives)))
        for each in said.values()
        if isinstance(each, Guess) and each.alternatives
    ]
    return workload.described(format, said, guesses)


def read_schedule(
    path: Source | pd.DataFrame, *, encoding: str | None = None, decimal: str | None = None, member: str | None = None
) -> pd.DataFrame:
    """Read a table with the columns of `Schedule.to_frame`, as tolerantly as a trace.

    A table may have ``duration`` in place of ``end``, ``setup_start`` beside ``start``, and no ``size``; the result
    then has the same columns. The reader's notices are in the result's ``attrs["notices"]``. Raises `TraceError`.
    """
    content = _open(path, Options(encoding=encoding, decimal=decimal, member=member))
    grid, notices = content.grid(CIRCUITS), content.notices
    table = Table.of(grid, assign_roles(grid, CIRCUITS, content.options, notices), notices)
    columns = table.typed(decimal, notices)
    for role, column in columns.items():
        if role in LABEL_ROLES:
            columns[role] = label_array(list(column.categories))[column.codes]
        elif (bad := ~(np.abs(column) <= MAX_VALUE)).any():
            place = table.place(int(bad.argmax()), role)
            raise TraceError(f"{place}: the value is missing or not finite. Give a number.")
    frame = pd.DataFrame({role: columns[role] for role in _CIRCUIT_COLUMNS if role in columns})
    frame.attrs["notices"] = tuple(map(str, notices))
    return frame


def _open(path: Source | pd.DataFrame, options: Options) -> Content:
    for value, what, choices in ((options.format, "format", FORMATS), (options.decimal, "decimal mark", DECIMALS)):
        if value is not None and value not in choices:
            raise TraceError(f"There is no {what} {shown(value)}. Choose one of {', '.join(choices)}.")
    content = Content.of(path, options)
    has_members = content.kind in ("workbook", "arrays", "json")
    if content.options.member and not (has_members or (content.kind == "text" and TABLE["matrices"].fits(content))):
        content.notices.append(f"The file has one member only, so {shown(content.options.member)} picks nothing.")
    return content
