"""The ``hpcc`` format of HPCC's ns-3 simulator: a count, then ``src dst priority port bytes seconds`` per flow."""

from fractions import Fraction

from ocsviz.model import Workload
from ocsviz.model.guesses import Guess
from ocsviz.model.wording import counted
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Line, is_square, mostly
from ocsviz.traces.tables.headers import as_flows

_SECOND = Fraction(1000)  # ms
_PRIORITIES = tuple("01234567")
_WIDTH = 6


def fits(content: Content) -> bool:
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


def read(content: Content) -> Workload:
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
    if announced != len(coflows.names):
        found = counted(len(coflows.names), "flow")
        content.notices.append(f"The first line says {announced:,} flows, but the file holds {found}.")
    notice = "Took the columns as HPCC's: src dst priority port bytes seconds. The priorities and ports are not used."
    content.notices.append(Guess(notice, as_flows(_WIDTH)))
    return coflows.lone_workload(line, _SECOND)
