"""The formats that list mappers and reducers. Each reducer's MB are split evenly over the mappers.

``benchmark`` has an optional header ``ports coflows``, then ``id arrival n_mappers mapper… n_reducers reducer:MB…``,
and ``benchmark-weighted`` a weight after the id.
``ximulator`` has ``id arrival n_mappers n_reducers m,m,…#r:MB,r:MB,…``.
"""

import re
from collections.abc import Callable
from itertools import islice

import numpy as np

from ocsviz.model import AmbiguousTraceError, Workload
from ocsviz.model.limits import MAX_COFLOWS, MAX_FLOWS
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Coflows, Line, below_header, mostly

_REDUCER = re.compile(r"\s[^\s:]+:[^\s:]*$")
_SHORTEST_SINCRONIA_LINE = 8  # values
# A comma between reducers, not a decimal comma inside a size.
_NEXT_REDUCER = re.compile(r",\s*(?=[^,:]*:)")
# Notes a line's coflow, and returns the text of its mappers and of its reducers.
_LineReader = Callable[[Line, Coflows], tuple[list[str], str]]


def fits_benchmark(content: Content, *, weighted: bool = False) -> bool:
    """Tell whether the file lists reducers, and more of its lines fit this layout than the other."""
    return content.once(_is_weighted) is weighted


def read_benchmark(content: Content, *, weighted: bool = False) -> Workload:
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
        _check_count(line, n_reducers, reducers.count(":"), "reducers (reducer:MB)")
        return rest[:n_mappers], reducers

    return _read_shuffles(content, read_line, str.split)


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


def fits_ximulator(content: Content) -> bool:
    return mostly(below_header(content.first_lines), lambda line: ":" in line.text.partition("#")[2])


def read_ximulator(content: Content) -> Workload:
    def read_line(line: Line, coflows: Coflows) -> tuple[list[str], str]:
        tokens = line.text.split(maxsplit=4)
        if len(tokens) < 5 or "#" not in tokens[4]:
            raise line.cut_off("it ends before the reducers, which follow a #")
        left, _, reducers = tokens[4].partition("#")
        mappers = [mapper.strip() for mapper in left.split(",")]
        n_mappers = line.whole(tokens[2], "the mapper count")
        n_reducers = line.whole(tokens[3], "the reducer count")
        coflows.add(line, tokens[0], tokens[1], len(mappers) * reducers.count(":"))
        _check_count(line, n_mappers, len(mappers), "mappers")
        _check_count(line, n_reducers, reducers.count(":"), "reducers (reducer:MB)")
        return mappers, reducers

    return _read_shuffles(content, read_line, _NEXT_REDUCER.split)


def _check_count(line: Line, announced: int, found: int, what: str) -> None:
    if announced != found:
        raise line.cut_off(f"it announces {announced} {what} but lists {found}")


def _read_shuffles(content: Content, read_line: _LineReader, split: Callable[[str], list[str]]) -> Workload:
    """Return the workload, counting all flows before any is expanded."""
    coflows = content.coflows()
    counted = [(line, *read_line(line, coflows)) for line in content.lines() if not coflows.read_header(line)]
    src, dst, size = [], [], []
    for line, mappers, text in counted:
        pairs = [token.strip().partition(":") for token in split(text)]
        for port, colon, amount in pairs:
            if not colon or not amount:
                raise line.cut_off(f"{shown(port + colon)} is not of the form reducer:MB")
        if pairs and not mappers:
            raise line.error("the coflow has reducers but no mappers. Give at least one mapper.")
        src.append(np.repeat(coflows.port_codes(line, mappers), len(pairs)))
        dst.append(np.tile(coflows.port_codes(line, [pair[0].strip() for pair in pairs]), len(mappers)))
        totals = coflows.sizes(line, [pair[2] for pair in pairs])
        size.append(np.tile(totals / max(len(mappers), 1), len(mappers)))
    return coflows.workload(src, dst, size)
