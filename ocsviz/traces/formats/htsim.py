"""The ``htsim`` format, a connection matrix.

``Nodes 4`` and ``Connections 3``, then a line such as ``0->2 id 1 start 0 size 4000000`` per flow, in bytes and ps.
"""

import re
from fractions import Fraction
from itertools import islice

from ocsviz.model import Workload
from ocsviz.model.guesses import Guess, assuming
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Line, data_lines, mostly

_PICOSECOND = Fraction(1, 10**9)  # ms
_CONNECTION = re.compile(r"([^\s>]+?) ?-> ?(\S+)(.*)")
_OTHER_LINES = ("nodes", "connections", "triggers", "failures", "trigger", "failure")


def fits(content: Content) -> bool:
    lines = islice(data_lines(content.text, [], has_words=True), 50) if content.kind == "text" else ()
    flows = [line for line in lines if _keyword(line) not in _OTHER_LINES]
    return mostly(flows, lambda line: "->" in line.text[:80] and re.search(r"\s(size|start|id)\s", line.text))


def _keyword(line: Line) -> str:
    return line.text.split(maxsplit=1)[0].lower()


def read(content: Content) -> Workload:
    coflows, line = content.coflows(), Line(1, "")
    declared: dict[str, int] = {}
    triggered = 0
    for line in data_lines(content.text, content.notices, has_words=True):
        if found := _CONNECTION.fullmatch(line.text):
            words = found[3].split()
            fields = dict(zip(words[::2], words[1::2], strict=False))
            if len(words) % 2 or "size" not in fields or not fields.keys() & {"start", "trigger"}:
                raise line.cut_off("a connection needs a size, a start or trigger, and a value after each word")
            triggered += "start" not in fields
            coflows.add_lone_flow(line, found[1], found[2], fields["size"], fields.get("start", "0"))
        elif _keyword(line) in ("nodes", "connections"):
            declared[_keyword(line)] = line.whole(line.text.split()[-1], "the count")
        elif _keyword(line) not in _OTHER_LINES:
            if declared or coflows.names:
                raise line.cut_off("expected a connection such as 0->2 start 0 size 4000000")
            content.notices.append(f"Skipped line {line.number} as a title: {shown(line.text)}.")
    if "nodes" in declared:
        coflows.header = (declared["nodes"], declared.get("connections", len(coflows.names)))
    if triggered:
        content.notices.append(f"Triggers are not modelled: took arrival 0 for {counted(triggered, 'triggered flow')}.")
    if any(coflows.arrivals) and not content.options.unit("arrival"):
        notice = "Took the start times as ps, as htsim has them. Ultra Ethernet's htsim has them in µs."
        content.notices.append(Guess(notice, assuming("arrival", "us")))
    return coflows.lone_workload(line, _PICOSECOND)
