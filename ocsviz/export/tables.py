"""Tables as CSV and JSON. Both read back unchanged, and no name runs as a spreadsheet formula."""

import csv
import json
from typing import Any

import pandas as pd

from ocsviz.analysis import metrics
from ocsviz.model import Fabric, Schedule, Workload
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import readable
from ocsviz.traces import guard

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


def to_text(frame: pd.DataFrame) -> str:
    """Return a table in aligned columns, with its numbers rounded for reading."""
    return frame.to_string(index=False, float_format=readable) + "\n"


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Return a table's rows, with None for a missing value."""
    return list(frame.astype(object).where(frame.notna(), None).to_dict("records"))


def to_json(value: Any) -> str:
    """Return a value as one line of strict JSON."""
    return json.dumps(value, ensure_ascii=False, allow_nan=False) + "\n"


def captioned(frame: pd.DataFrame, caption: str) -> pd.DataFrame:
    """Return a table with a last column ``setting`` that holds the caption, if there is one, in its first row.

    A comment line would be shorter, but most CSV readers would take it for the header.
    """
    return frame.assign(setting=pd.Series([caption], frame.index[:1], object)) if caption and len(frame) else frame


def later_fields(fabric: Fabric, reading: str) -> dict[str, Any]:
    """Return the fields that version 2 of the JSON formats adds, or none if version 1 says it all."""
    if reading == PSEUDOCODE and not fabric.keeps_circuits:
        return {}
    return {"reading": reading, "keeps_circuits": fabric.keeps_circuits}


def workload_csv(workload: Workload, caption: str = "") -> str:
    """Return a row per flow, with the caption as in `captioned`."""
    return to_csv(captioned(workload.to_frame(), caption))


def schedule_csv(plan: Schedule, caption: str = "") -> str:
    """Return a row per circuit, with the caption as in `captioned`."""
    return to_csv(captioned(plan.to_frame(), caption))


def schedule_json(plan: Schedule, caption: str = "") -> str:
    """Return a schedule's setting, metrics and circuits, in the oldest version of the format that can hold them."""
    later = later_fields(plan.fabric, plan.reading)
    return to_json(
        {
            "format": "ocsviz-schedule",
            "version": 2 if later else 1,
            **({"setting": caption} if caption else {}),
            "algorithm": plan.algorithm,
            "rates": plan.fabric.rates,
            "delta": plan.fabric.delta,
            "use_arrivals": plan.use_arrivals,
            **later,
            **{name: value for name, value in metrics(plan).items() if name != "circuits"},
            **({"proof": vars(plan.proof)} if plan.proof else {}),
            "circuits": records(plan.to_frame()),
        }
    )
