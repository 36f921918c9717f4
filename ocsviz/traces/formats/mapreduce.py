"""What the formats that list mappers and reducers share.

Each reducer's MB are split evenly over the mappers.
"""

from collections.abc import Callable

import numpy as np

from ocsviz.model import Workload
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Coflows, Line

# Notes a line's coflow, and returns the text of its mappers and of its reducers.
_LineReader = Callable[[Line, Coflows], tuple[list[str], str]]


def check_count(line: Line, announced: int, found: int, what: str) -> None:
    if announced != found:
        raise line.cut_off(f"it announces {announced} {what} but lists {found}")


def read_shuffles(content: Content, read_line: _LineReader, split: Callable[[str], list[str]]) -> Workload:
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
