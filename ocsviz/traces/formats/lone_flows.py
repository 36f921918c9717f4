"""The formats of two packet simulators, in which no flow belongs to a coflow.

``hpcc`` has a count, then ``src dst priority port bytes seconds`` per flow. ``htsim`` has ``Nodes 4`` and
``Connections 3``, then a line such as ``0->2 id 1 start 0 size 4000000`` per flow, in bytes and ps.
"""

import re
from fractions import Fraction
from itertools import islice

from ocsviz.model import Workload
from ocsviz.model.guesses import Guess, assuming
from ocsviz.model.wording import counted
from ocsviz.traces.files.text import shown
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Line, data_lines, is_square, mostly
from ocsviz.traces.tables.headers import as_flows

_SECOND = Fraction(1000)  # ms
_PRIORITIES = tuple("01234567")
_WIDTH = 6
_PICOSECOND = Fraction(1, 10**9)  # ms
_CONNECTION = re.compile(r"([^\s>]+?) ?-> ?(\S+)(.*)")
_OTHER_LINES = ("nodes", "connections", "triggers", "failures", "trigger", "failure")


def fits_hpcc(content: Content) -> bool:
    """Tell whether a count comes first and most lines fit. Of a square, all must, and no host may send to itself."""
    first, *rest = content.first_lines or [Line(0, "")]
    lines = [line for line in rest if line.text[0].isdigit()]
    if not first.text.isdigit() or not lines:
        return False
    if is_square(lines):
        return all(_fits(line) and len(set(line.text.split()[:2])) == 2 for line in lines)
    return mostly(lines, _fits)


def _fits(line: Line) -> bool:
    tokens = line.text.split(maxsplit=_WIDTH)
    if len(tokens) != _WIDTH or not all(token.isdigit() for token in tokens[:5]):
        return False
    return tokens[2] in _PRIORITIES and tokens[4] != "0"


def read_hpcc(content: Content) -> Workload:
    lines, coflows = content.lines(), content.coflows()
    line = next(lines, Line(1, "0"))
    announced = line.whole(line.text, "the flow count")
    for line in lines:
        if len(coflows.names) >= announced and not line.text[0].isdigit():
            content.notices.append(f"Skipped the text from line {line.number} on.")  # HPCC's own file explains itself
            break
        tokens = line.text.split(maxsplit=_WIDTH)
        if len(tokens) != _WIDTH:
            raise line.cut_off("expected 6 values (src dst priority port bytes seconds)")
        coflows.add_lone_flow(line, src=tokens[0], dst=tokens[1], size=tokens[4], arrival=tokens[5])
    if announced != (found := len(coflows.names)):
        more = (
            f" HPCC itself would read only the first {announced:,}, but all are read here." if found > announced else ""
        )
        content.notices.append(
            f"The first line says {announced:,} flows, but the file holds {counted(found, 'flow')}.{more}"
        )
    notice = "Took the columns as HPCC's: src dst priority port bytes seconds. The priorities and ports are not used."
    content.notices.append(Guess(notice, as_flows(_WIDTH)))
    return coflows.lone_workload(line, _SECOND)


def fits_htsim(content: Content) -> bool:
    lines = islice(data_lines(content.text, [], has_words=True), 50) if content.kind == "text" else ()
    flows = [line for line in lines if _keyword(line) not in _OTHER_LINES]
    return mostly(flows, lambda line: "->" in line.text[:80] and re.search(r"\s(size|start|id)\s", line.text))


def _keyword(line: Line) -> str:
    return line.text.split(maxsplit=1)[0].lower()


def read_htsim(content: Content) -> Workload:
    coflows, line = content.coflows(), Line(1, "")
    declared: dict[str, int] = {}
    triggered = 0
    for line in data_lines(content.text, content.notices, has_words=True):
        if found := _CONNECTION.fullmatch(line.text):
            words = [word for word in found[3].split() if word != "addon"]  # the one word without a value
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
