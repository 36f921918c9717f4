"""The ``benchmark`` format of the Facebook trace, and ``benchmark-weighted``, which adds a weight.

An optional header ``ports coflows``, then ``id [weight] arrival n_mappers mapper… n_reducers reducer:MB…``.
"""

import re
from itertools import islice

from ocsviz.model import AmbiguousTraceError, Workload
from ocsviz.model.limits import MAX_COFLOWS, MAX_FLOWS
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Coflows, Line, below_header, mostly
from ocsviz.traces.formats.mapreduce import check_count, read_shuffles

_REDUCER = re.compile(r"\s[^\s:]+:[^\s:]*$")
_SHORTEST_SINCRONIA_LINE = 8  # values


def fits(content: Content, *, weighted: bool = False) -> bool:
    """Tell whether the file lists reducers, and more of its lines fit this layout than the other."""
    return content.once(_is_weighted) is weighted


def read(content: Content, *, weighted: bool = False) -> Workload:
    lead = 4 if weighted else 3

    def read_line(line: Line, coflows: Coflows) -> tuple[list[str], str]:
        tokens = line.text.split(maxsplit=lead)
        if len(tokens) <= lead:
            raise line.cut_off("it ends before the mappers")
        n_mappers = line.whole(tokens[lead - 1], "the mapper count")
        rest = tokens[lead].split(maxsplit=n_mappers + 1)
        if len(rest) <= n_mappers or ":" in rest[n_mappers]:
            raise line.cut_off(f"it announces {n_mappers} mappers and then a reducer count, but has too few")
        n_reducers = line.whole(rest[n_mappers], "the reducer count")
        coflows.add(line, tokens[0], tokens[lead - 2], n_mappers * n_reducers, tokens[1] if weighted else "1")
        reducers = "".join(rest[n_mappers + 1 :])
        check_count(line, n_reducers, reducers.count(":"), "reducers (reducer:MB)")
        return rest[:n_mappers], reducers

    return read_shuffles(content, read_line, str.split)


def _is_weighted(content: Content) -> bool | None:
    """Return None if the file is in neither layout."""
    first = content.first_lines
    rows = below_header(first)
    is_short = len(rows) < len(first) <= 2 and first[0].text.replace(" ", "").isdigit()
    if is_short and all(":" not in row.text and 2 < len(row.text.split()) < _SHORTEST_SINCRONIA_LINE for row in rows):
        return False  # a header, then nothing whole
    if not mostly(rows, _ends_in_reducer):
        return None
    plain = weighted = reducers = 0
    example = None
    for line in islice(content.lines([]), MAX_COFLOWS + 2):
        layouts = _fitting_layouts(line)
        plain, weighted = plain + layouts[0], weighted + layouts[1]
        example = example or (line if all(layouts) else None)
        reducers += line.text.count(":")
        if reducers > MAX_FLOWS:
            break  # either reader refuses it
    if plain == weighted and example:
        raise AmbiguousTraceError(
            f"Line {example.number} and the rest are ambiguous: the second number may be the arrival time (format "
            "benchmark) or a weight (format benchmark-weighted). Choose the format.",
            "format",
            ("benchmark", "benchmark-weighted"),
        )
    return weighted > plain


def _ends_in_reducer(line: Line) -> bool:
    return "#" not in line.text and bool(_REDUCER.search(line.text[-200:])) and len(line.text.split(maxsplit=5)) > 4


def _fitting_layouts(line: Line) -> tuple[bool, bool]:
    """Tell whether a line's counts fit ``benchmark``, and whether they fit ``benchmark-weighted``."""
    plain = line.text.partition(":")[0].split()[:-1]
    if len(plain) < 5:
        return (False, False)
    weighted = len(plain) > 5 and plain[3] == str(len(plain) - 5)
    unweighted = plain[2] == str(len(plain) - 4)
    return (unweighted, weighted and not (unweighted and plain[1].strip("0.") == ""))
