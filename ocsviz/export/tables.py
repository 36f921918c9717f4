"""Tables as CSV and JSON. Both read back unchanged, and no name runs as a spreadsheet formula."""

import csv
import json
from typing import Any

import pandas as pd

from ocsviz.analysis import metrics
from ocsviz.model import Schedule, Workload
from ocsviz.traces.cells import guard

# Text that a reader could take for a comment or a delimiter, unless it is quoted.
_NEEDS_QUOTES = r"#|//|[;\t]"


def to_csv(frame: pd.DataFrame, *, header: bool = True) -> str:
    """Return a table as CSV, with every digit of its numbers."""
    texts = {}
    for name in frame.columns[[dtype.kind == "O" for dtype in frame.dtypes]]:
        cells = frame[name].dropna().unique()
        texts[name] = frame[name].map({cell: guard(cell) if isinstance(cell, str) else cell for cell in cells})
    risky = any(column.astype("str").str.contains(_NEEDS_QUOTES).any() for column in texts.values())
    quoting = csv.QUOTE_NONNUMERIC if risky else csv.QUOTE_MINIMAL
    body = frame.assign(**texts).to_csv(index=False, header=False, lineterminator="\n", quoting=quoting)
    return (",".join(frame.columns) + "\n" if header else "") + body


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Return a table's rows, with None for a missing value."""
    return list(frame.astype(object).where(frame.notna(), None).to_dict("records"))


def to_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False) + "\n"


def workload_csv(workload: Workload) -> str:
    return to_csv(workload.to_frame())


def schedule_csv(plan: Schedule) -> str:
    return to_csv(plan.to_frame())


def schedule_json(plan: Schedule) -> str:
    """Return a schedule's setting, metrics and circuits."""
    return to_json(
        {
            "format": "ocsviz-schedule",
            "version": 1,
            "algorithm": plan.algorithm,
            "rates": plan.fabric.rates,
            "delta": plan.fabric.delta,
            "use_arrivals": plan.use_arrivals,
            **{name: value for name, value in metrics(plan).items() if name != "circuits"},
            **({"proof": vars(plan.proof)} if plan.proof else {}),
            "circuits": records(plan.to_frame()),
        }
    )
