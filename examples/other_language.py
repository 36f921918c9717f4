"""A scheduler in another language. Try it with:  ocsviz find-bug examples/other_language.py:first_fit"""

import io
import subprocess
from pathlib import Path

import pandas as pd

import ocsviz

COMMAND = ["awk", "-f", str(Path(__file__).with_name("first_fit.awk"))]  # or ["./mine"], ["java", "Mine"], …


def first_fit(workload: ocsviz.Workload, fabric: ocsviz.Fabric) -> pd.DataFrame:
    """Give the program the flows in order of arrival, and read back a core and two times for each."""
    flows = workload.to_frame().assign(ingress=workload.src, egress=workload.dst)  # the ports, numbered from 0
    flows = flows.sort_values("arrival", kind="stable", ignore_index=True)
    question = " ".join(map(repr, [fabric.delta, *fabric.rates])) + "\n"
    question += flows[["ingress", "egress", "size", "arrival"]].to_csv(sep=" ", header=False, index=False)
    answer = subprocess.run(COMMAND, input=question, stdout=subprocess.PIPE, text=True, check=True).stdout
    return flows.join(pd.read_csv(io.StringIO(answer), sep=" ", names=["core", "start", "end"]))


first_fit.online = True  # type: ignore[attr-defined]
