"""The ``sincronia`` format: ``id arrival n_flows n_senders n_receivers``, then ``src dst MB`` per flow."""

from ocsviz.model import Workload
from ocsviz.model.guesses import Guess, choosing
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Line, below_header, is_square, mostly


def fits(content: Content) -> bool:
    """Tell whether most lines fit. Of a square of numbers all must, and each must have an id of its own."""
    lines = below_header(content.first_lines)
    ids = {line.text.split(maxsplit=1)[0] for line in lines}
    if is_square(lines) or (2 * len(ids) < len(lines) and len(lines) == len(content.first_lines)):
        return len(ids) == len(lines) and all(map(_fits, lines))
    return mostly(lines, _fits)


def read(content: Content) -> Workload:
    counted, coflows = [], content.coflows()
    for line in content.lines():
        if coflows.read_header(line):
            continue
        tokens = line.text.split(maxsplit=5)
        if len(tokens) < 5:
            raise line.cut_off("it ends before the flows")
        coflows.add(line, tokens[0], tokens[1], line.whole(tokens[2], "the flow count"))
        line.whole(tokens[3], "the sender count")
        line.whole(tokens[4], "the receiver count")
        counted.append((line, "".join(tokens[5:])))

    if not content.options.format and is_square(below_header(content.first_lines)):
        content.notices.append(Guess("Took a square of numbers as Sincronia's.", choosing("format", ["matrices"])))
    src, dst, size = [], [], []
    for (line, text), width in zip(counted, coflows.widths, strict=True):
        tokens = text.split()
        if len(tokens) != 3 * width:
            raise line.cut_off(f"its {width} flows need {3 * width} values (src dst MB), but {len(tokens)} follow")
        src.append(coflows.port_codes(line, tokens[0::3]))
        dst.append(coflows.port_codes(line, tokens[1::3]))
        size.append(coflows.sizes(line, tokens[2::3]))
    return coflows.workload(src, dst, size)


def _fits(line: Line) -> bool:
    """Tell whether a line has as many values as its flow count calls for."""
    tokens = line.text.split()
    return len(tokens) >= 8 and (len(tokens) - 5) % 3 == 0 and tokens[2] == str((len(tokens) - 5) // 3)
