"""A small workload inside a link: ``flows=a_0_1_100~b_1_1_20_3`` has a coflow, two ports, MB, weight and arrival."""

from dataclasses import replace
from functools import cache
from urllib.parse import unquote

from ocsviz.analysis.counterexamples import COUNTEREXAMPLES
from ocsviz.model import SettingError, Workload
from ocsviz.model.options import one_of
from ocsviz.request.setting import Setting
from ocsviz.traces.typed import flow_rows, workload_from_rows

TYPED = "typed workload"
MOST_FLOWS = 60
_LONGEST = 4000  # characters; proxies refuse addresses of about twice that
_ESCAPES = str.maketrans({"%": "%25", "_": "%5F", "~": "%7E"})
_USUAL = ("", "", "", "", "1", "0")  # a row leaves these out at its end


@cache
def _case(key: str) -> Workload:
    return COUNTEREXAMPLES[key].workload()


def workload_query(setting: Setting) -> dict[str, str]:
    """Return the parameter that holds a setting's own workload, or nothing if that must not or cannot travel."""
    if not (setting.trace and setting.is_public):
        return {}
    for key, case in COUNTEREXAMPLES.items():
        if setting.name == case.title and setting.trace.fingerprint == _case(key).fingerprint:
            return {"case": key}
    if setting.trace.n_flows > MOST_FLOWS:
        return {}
    rows = flow_rows(setting.trace)
    for row in rows:
        while row[-1] == _USUAL[len(row) - 1]:
            row.pop()
    text = "~".join("_".join(cell.translate(_ESCAPES) for cell in row) for row in rows)
    return {"flows": text} if len(text.encode()) <= _LONGEST else {}


def with_flows(setting: Setting, text: str) -> Setting:
    """Return a setting with the workload of the parameter ``flows``. Raises `OcsvizError`."""
    rows = [[unquote(cell) for cell in row.split("_")] for row in text.split("~")]
    if len(text) > _LONGEST or len(rows) > MOST_FLOWS:
        raise SettingError(f"A link holds at most {MOST_FLOWS} flows, in {_LONGEST:,} characters.")
    trace = workload_from_rows([[*row, *_USUAL[len(row) :]] for row in rows])
    return replace(setting, source="file", name=TYPED, trace=trace, is_public=True)


def with_case(setting: Setting, key: str) -> Setting:
    """Return a setting with the workload of a built-in counterexample."""
    title = COUNTEREXAMPLES[one_of(key, "The counterexample", COUNTEREXAMPLES)].title
    return replace(setting, source="file", name=title, trace=_case(key), is_public=True)
