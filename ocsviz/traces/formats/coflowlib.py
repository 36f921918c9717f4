"""The ``coflowlib`` format.

A type line and the coflow count; per coflow ``id weight arrival deadline n_flows`` and a line
``flow_id volume 2 ingress egress`` per flow; last, the port count and a capacity per port.
"""

import numpy as np

from ocsviz.model import TraceError, Workload
from ocsviz.traces.formats.content import Content
from ocsviz.traces.formats.lines import Line


def fits(content: Content) -> bool:
    """Tell whether two lone numbers come first, and then a coflow and its flows as far as the file goes."""
    rows = [line.text.split(maxsplit=5) for line in content.first_lines]
    if len(rows) < 2 or not all(len(row) == 1 and row[0].isdigit() for row in rows[:2]):
        return False
    flows = [row for row in rows[2:] if len(row) == 5 and row[2] == "2"]
    return len(rows) <= 3 or (len(rows[2]) > 1 and 3 * len(flows) >= sum(len(row) > 2 for row in rows) > 0)


def read(content: Content) -> Workload:
    rest, coflows = content.lines(), content.coflows()
    last = Line(0, "")

    def take(count: int, what: str) -> list[str]:
        nonlocal last
        if (line := next(rest, None)) is None:
            raise TraceError(f"Line {last.number}: the file is cut off here, before {what}. Complete it.")
        last, tokens = line, line.text.split(maxsplit=count)
        if len(tokens) != count:
            raise line.cut_off(f"expected {count} values for {what}")
        return tokens

    take(1, "the type")
    count = take(1, "the coflow count")[0]
    src, dst, size = [], [], []
    for _ in range(last.whole(count, "the coflow count")):
        name, weight, arrival, _deadline, width = take(5, "a coflow (id weight arrival deadline n_flows)")
        coflows.add(last, name, arrival, last.whole(width, "the flow count"), weight)
        ingress, egress, volumes = [], [], []
        for _ in range(coflows.widths[-1]):
            tokens = take(5, f"a flow of coflow {name} (flow_id volume 2 ingress egress)")
            if tokens[2] != "2":
                raise last.error(f"a flow of coflow {name} must use 2 ports. Check it and the coflow's flow count.")
            volumes.append(last.real(tokens[1], "the size", content.options.decimal))
            ingress.append(tokens[3])
            egress.append(tokens[4])
        src.append(coflows.port_codes(last, ingress))
        dst.append(coflows.port_codes(last, egress))
        size.append(np.array(volumes))
    for line in rest:
        if len(line.text.split(maxsplit=2)) > 2:
            raise line.error("expected the port count or a port's capacity. Check the coflow and flow counts.")
    coflows.notices.append("The deadlines and port capacities are not used.")
    return coflows.workload(src, dst, size)
