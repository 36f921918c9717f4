"""A case small enough to work out by hand, and the texts of some plug-ins."""

from ocsviz.model import Fabric
from tests.support import ROOT, make_workload

# On one core of rate 10 with δ = 2, a's flows take 12 and 7 ms and b's takes 4. All three need egress 0.
WORKLOAD = make_workload([("a", 0, 0, 100), ("a", 1, 0, 50), ("b", 2, 0, 20)], {"a": 1, "b": 3}, {"b": 30})
FABRIC = Fabric([10], 2)
AS_LISTED = 1 * 19 + 3 * 23
B_FIRST = 3 * 4 + 1 * 23

# One flow after another on core 0, as listed.
IN_TURN = """\
def mine(workload, fabric):
    flows = workload.to_frame()
    end = (fabric.delta + flows["size"] / fabric.rates[0]).cumsum()
    return flows.assign(core=0, start=end.shift(fill_value=0), end=end)
"""
REVERSED = IN_TURN.replace("to_frame()", "to_frame()[::-1]")
# As listed or reversed, by a data file that it reads when it is loaded. It notes each call.
READS_DATA = "STEP = int(open('step.txt').read())\n" + IN_TURN.replace(
    "to_frame()", "to_frame()[::STEP]; print('x', end='', file=open('calls.txt', 'a'))"
)
SHORTEST_FIRST = (ROOT / "examples" / "shortest_first.py").read_text()
FORGETS_EGRESS = SHORTEST_FIRST.replace(", egress_free[core, flow.dst])", ")").replace("def shortest_first", "def mine")


def function(text):
    exec(text, names := {"__name__": "mine"})
    return names["mine"]
