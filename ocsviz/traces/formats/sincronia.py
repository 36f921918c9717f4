"""The ``sincronia`` format: ``id arrival n_flows n_senders n_receivers``, then ``src dst MB`` per flow."""

from collections.abc import Iterable

from ocsviz.model import Workload
from ocsviz.traces.formats.lines import Coflows, Line


def read_sincronia(lines: Iterable[Line], coflows: Coflows) -> Workload:
    counted = []
    for line in lines:
        if coflows.read_header(line):
            continue
        tokens = line.text.split(maxsplit=5)
        if len(tokens) < 5:
            raise line.cut_off("it ends before the flows")
        coflows.add(line, tokens[0], tokens[1], line.whole(tokens[2], "the flow count"))
        line.whole(tokens[3], "the sender count")
        line.whole(tokens[4], "the receiver count")
        counted.append((line, "".join(tokens[5:])))

    src, dst, size = [], [], []
    for (line, text), width in zip(counted, coflows.widths, strict=True):
        tokens = text.split()
        if len(tokens) != 3 * width:
            raise line.cut_off(f"its {width} flows need {3 * width} values (src dst MB), but {len(tokens)} follow")
        src.append(coflows.port_codes(line, tokens[0::3]))
        dst.append(coflows.port_codes(line, tokens[1::3]))
        size.append(coflows.sizes(line, tokens[2::3]))
    return coflows.workload(src, dst, size)


def fits_sincronia(line: Line) -> bool:
    """Tell whether a line has as many values as its flow count calls for."""
    tokens = line.text.split()
    return len(tokens) >= 8 and (len(tokens) - 5) % 3 == 0 and tokens[2] == str((len(tokens) - 5) // 3)
