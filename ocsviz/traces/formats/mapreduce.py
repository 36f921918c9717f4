"""The formats that list mappers and reducers: ``benchmark``, ``benchmark-weighted`` and ``ximulator``.

Each reducer's MB are split evenly over the mappers.
"""

import re
from collections.abc import Callable, Iterable

import numpy as np

from ocsviz.model import Workload
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.lines import Coflows, Line

# A comma between reducers, not a decimal comma inside a size.
_NEXT_REDUCER = re.compile(r",\s*(?=[^,:]*:)")

# Notes a line's coflow, and returns the text of its mappers and of its reducers.
_LineReader = Callable[[Line, Coflows], tuple[list[str], str]]


def read_benchmark(lines: Iterable[Line], coflows: Coflows, *, weighted: bool = False) -> Workload:
    """Read ``id [weight] arrival n_mappers mapper… n_reducers reducer:MB…``."""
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

    return _read(lines, coflows, read_line, str.split)


def read_ximulator(lines: Iterable[Line], coflows: Coflows) -> Workload:
    """Read ``id arrival n_mappers n_reducers m,m,…#r:MB,r:MB,…``."""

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

    return _read(lines, coflows, read_line, _NEXT_REDUCER.split)


def fitting_layouts(line: Line) -> tuple[bool, bool]:
    """Tell whether a line's counts fit ``benchmark``, and whether they fit ``benchmark-weighted``."""
    plain = line.text.partition(":")[0].split()[:-1]
    if len(plain) < 5:
        return (False, False)
    weighted = len(plain) > 5 and plain[3] == str(len(plain) - 5)
    unweighted = plain[2] == str(len(plain) - 4)
    return (unweighted, weighted and not (unweighted and plain[1].strip("0.") == ""))


def _check_count(line: Line, announced: int, found: int, what: str) -> None:
    if announced != found:
        raise line.cut_off(f"it announces {announced} {what} but lists {found}")


def _read(
    lines: Iterable[Line], coflows: Coflows, read_line: _LineReader, split: Callable[[str], list[str]]
) -> Workload:
    counted = [(line, *read_line(line, coflows)) for line in lines if not coflows.read_header(line)]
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
