"""The ``ximulator`` format of Sunflow and Weaver: ``id arrival n_mappers n_reducers m,m,…#r:MB,r:MB,…``."""

import re

from ocsviz.model import Workload
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Coflows, Line, below_header, mostly
from ocsviz.traces.formats.mapreduce import check_count, read_shuffles

# A comma between reducers, not a decimal comma inside a size.
_NEXT_REDUCER = re.compile(r",\s*(?=[^,:]*:)")


def fits(content: Content) -> bool:
    return mostly(below_header(content.first_lines), lambda line: ":" in line.text.partition("#")[2])


def read(content: Content) -> Workload:
    def read_line(line: Line, coflows: Coflows) -> tuple[list[str], str]:
        tokens = line.text.split(maxsplit=4)
        if len(tokens) < 5 or "#" not in tokens[4]:
            raise line.cut_off("it ends before the reducers, which follow a #")
        left, _, reducers = tokens[4].partition("#")
        mappers = [mapper.strip() for mapper in left.split(",")]
        n_mappers = line.whole(tokens[2], "the mapper count")
        n_reducers = line.whole(tokens[3], "the reducer count")
        coflows.add(line, tokens[0], tokens[1], len(mappers) * reducers.count(":"))
        check_count(line, n_mappers, len(mappers), "mappers")
        check_count(line, n_reducers, reducers.count(":"), "reducers (reducer:MB)")
        return mappers, reducers

    return read_shuffles(content, read_line, _NEXT_REDUCER.split)
