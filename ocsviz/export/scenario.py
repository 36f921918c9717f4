"""Scenario files: everything needed to get the identical schedule back."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ocsviz.checking import Violation, check
from ocsviz.export.tables import later_fields, records, to_json
from ocsviz.model import Fabric, OcsvizError, Proof, Schedule, TraceError, Workload
from ocsviz.model.labels import as_labels
from ocsviz.model.options import MAX_SEED, one_of, real_number, whole_number
from ocsviz.model.readings import PSEUDOCODE, READINGS
from ocsviz.model.schedule import OUT_OF_TIME, ROUNDED
from ocsviz.scheduling import accept, get_algorithm, is_built_in, is_saved, saved_name, schedule
from ocsviz.scheduling.traits import RULE_TRAITS
from ocsviz.traces import Source, decode, load, parse_json

FORMAT, VERSIONS = "ocsviz-scenario", (1, 2)
_INDICES, _NUMBERS = ("coflow", "src", "dst"), ("size", "weight", "arrival")
_LABELS = ("coflow_labels", "src_labels", "dst_labels")
_CIRCUITS = ("flow", "core", "size", "start", "end", "order")
_FAULTY_NAMES, _FAULTY_NUMBERS = ("coflow", "src", "dst", "core"), ("size", "start", "end")
_MOST_WORDING = 200  # characters of a saved description that a caption repeats
# The rounding that version 1 allows in saved circuits, in ms: a fixed part, and a part that grows with the clock.
_V1_TOLERANCE, _V1_TOLERANCE_PER_MS = 0.001, 1e-11
_MARK = re.compile(rf'"format"\s*:\s*"{FORMAT}"'.encode())


@dataclass(frozen=True, eq=False)
class Scenario:
    """A workload, a fabric, an algorithm, a seed and a reading of the paper.

    Attributes
    ----------
    plan
        The circuits of a search (``refine``, ``optimal``), whose result also depends on its effort or on the clock;
        or of a plug-in, whose code a scenario never holds or names.
    made_with
        In words, the port mapping, jitter and weights with which the workload was cut.
    faulty
        In place of `plan`, a plug-in's table of circuits that is not feasible.
    """

    workload: Workload
    fabric: Fabric
    algorithm: str = "paper"
    seed: int = 0
    use_arrivals: bool = False
    plan: Schedule | None = None
    reading: str = PSEUDOCODE
    made_with: str = ""
    faulty: pd.DataFrame | None = None

    @classmethod
    def of(cls, plan: Schedule, seed: int) -> "Scenario":
        """Return the scenario that reopens to a schedule, which was made with this seed."""
        name = _portable_name(plan.algorithm)
        kept = replace(plan, algorithm=name) if get_algorithm(name).on_request else None
        return cls(plan.workload, plan.fabric, name, seed, plan.use_arrivals, kept, plan.reading)

    def schedule(self) -> Schedule:
        """Return the saved circuits, or else run the algorithm. Faulty circuits raise `InfeasibleError`."""
        if self.faulty is not None:
            return accept(self.workload, self.fabric, self.faulty, self.algorithm, use_arrivals=self.use_arrivals)
        return self.plan or schedule(
            self.workload, self.fabric, self.algorithm, self.seed, use_arrivals=self.use_arrivals, reading=self.reading
        )


def _portable_name(algorithm: str) -> str:
    return algorithm if is_built_in(algorithm) else saved_name(algorithm)


def scenario_json(scenario: Scenario) -> str:
    """Return a scenario as JSON, in the oldest version of the format that can hold it."""
    workload, plan, algorithm = scenario.workload, scenario.plan, _portable_name(scenario.algorithm)
    later = later_fields(scenario.fabric, scenario.reading)
    content: dict[str, Any] = {
        "format": FORMAT,
        "version": 2 if later or is_saved(algorithm) else 1,
        "fabric": {"rates": scenario.fabric.rates, "delta": scenario.fabric.delta},
        "algorithm": algorithm,
        "seed": scenario.seed,
        "use_arrivals": scenario.use_arrivals,
        **later,
        **({"made_with": scenario.made_with, "reading": scenario.reading} if scenario.made_with else {}),
        "workload": {
            **{name: getattr(workload, name) for name in (*_LABELS, "notices")},
            **{name: getattr(workload, name).tolist() for name in (*_INDICES, *_NUMBERS)},
        },
    }
    if plan:
        content["circuits"] = {name: getattr(plan, name).tolist() for name in _CIRCUITS}
        if plan.unrounded_cct is not None:
            content["circuits"]["cct"] = plan.unrounded_cct.tolist()
        if plan.rule:
            content["circuits"]["rule"] = plan.rule
        content["proof"] = plan.proof and vars(plan.proof)
    if scenario.faulty is not None:
        table = _with_ends(scenario.faulty)[[*_FAULTY_NAMES, *_FAULTY_NUMBERS]].replace([np.inf, -np.inf], np.nan)
        content["faulty_circuits"] = [[_plain(cell) for cell in row.values()] for row in records(table)]
    return to_json(content)


def _with_ends(table: pd.DataFrame) -> pd.DataFrame:
    """Return a plug-in's table with a column ``end``, if it has ``duration`` in its place."""
    if "end" in table:
        return table
    start, duration = (pd.to_numeric(table[name], errors="coerce") for name in ("start", "duration"))
    return table.assign(end=start + duration)


def _plain(cell: Any) -> Any:
    """Return a cell of a plug-in's table, which may hold anything, as a value that JSON has."""
    cell = cell.item() if isinstance(cell, np.generic) else cell
    return cell if cell is None or isinstance(cell, str | int | float) else str(cell)


def is_scenario(data: bytes) -> bool:
    """Tell whether an unpacked file, in any encoding, is marked as a scenario."""
    start = data[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return start.startswith(b"{") and bool(_MARK.search(data.replace(b"\0", b"")))


def read_scenario(path: Source) -> Scenario:
    """Open a scenario file of this or any earlier version. Raises `TraceError`."""
    notices: list[str] = []
    content = parse_json(decode(load(path), None, notices))
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise TraceError(f'The file is not a scenario: it lacks "format": "{FORMAT}".')
    if content.get("version") not in VERSIONS:
        raise TraceError(
            f"The scenario has version {str(content.get('version'))[:20]}, and this ocsviz reads up to version "
            f"{VERSIONS[-1]}. Upgrade ocsviz."
        )
    try:
        return _scenario(content, notices)
    except KeyError as error:
        raise TraceError(f"The scenario is damaged: it has no {error}. Save it again.") from None
    except (ValueError, TypeError, OverflowError, AttributeError) as error:
        cause = error if isinstance(error, OcsvizError) else f"a value has the wrong type ({str(error)[:80]})."
        raise TraceError(f"The scenario is damaged: {cause} Save it again.") from None


def _scenario(content: dict[str, Any], notices: list[str]) -> Scenario:
    saved = content["workload"]
    fields: dict[str, Any] = {name: as_labels(saved[name]) for name in _LABELS}
    fields |= {name: _column(saved[name], whole=name in _INDICES) for name in (*_INDICES, *_NUMBERS)}
    workload = Workload(**fields, notices=(*map(str, saved.get("notices", ())), *notices), format="scenario")
    fabric = Fabric(content["fabric"]["rates"], content["fabric"]["delta"], _flag(content, "keeps_circuits"))
    reading = one_of(content.get("reading", PSEUDOCODE), "the reading", READINGS)
    algorithm, use_arrivals = content["algorithm"], content.get("use_arrivals") is True
    if not (is_built_in(algorithm) or is_saved(algorithm)):  # not even a plug-in that is loaded
        raise TraceError(f"there is no algorithm '{algorithm[:60]}' built into this ocsviz.")
    scenario = Scenario(
        workload,
        fabric,
        algorithm,
        whole_number(content["seed"], "The seed", 0, MAX_SEED),
        use_arrivals,
        reading=reading,
        made_with=" ".join(str(content.get("made_with", "")).split())[:_MOST_WORDING],
    )
    if "faulty_circuits" in content and is_saved(algorithm):
        return replace(scenario, faulty=_faulty(content["faulty_circuits"]))
    return replace(scenario, plan=_plan(scenario, content)) if content.get("circuits") else scenario


def _plan(scenario: Scenario, content: dict[str, Any]) -> Schedule:
    circuits, proof = content["circuits"], content.get("proof")
    proof = proof and Proof(
        real_number(proof["bound"], "The bound"),
        proof["proven"] is True,
        real_number(proof["gap"], "The gap"),
        cause if (cause := proof.get("cause")) in (OUT_OF_TIME, ROUNDED) else "",
    )
    plan = Schedule(
        scenario.workload,
        scenario.fabric,
        **{name: _column(circuits[name], whole=name in ("flow", "core", "order")) for name in _CIRCUITS},
        algorithm=scenario.algorithm,
        use_arrivals=scenario.use_arrivals,
        proof=proof or None,
        reading=scenario.reading,
        unrounded_cct=_column(circuits["cct"], whole=False) if "cct" in circuits else None,
        rule=circuits["rule"] if circuits.get("rule") in RULE_TRAITS else "",
    )
    if faults := _faults(plan, content["version"]):
        raise TraceError(f"its circuits do not fit its setting. {faults[0].message}")
    return plan


def _faults(plan: Schedule, version: int) -> list[Violation]:
    """Check saved circuits. A plug-in's may use several cores for a flow, and version 1 allows more rounding."""
    workload, fabric = plan.workload, plan.fabric
    if version > 1:
        return check(workload, fabric, plan, allow_splits=is_saved(plan.algorithm))
    tolerance = _V1_TOLERANCE + _V1_TOLERANCE_PER_MS * plan.makespan
    faults = check(workload, fabric, plan, tolerance=tolerance)
    # The checker minds a missing set-up however short δ is, but here that too may be rounding.
    shortfall = fabric.circuit_time(plan.size, plan.core) - (plan.end - plan.start)
    return [each for each in faults if each.kind != "too-short" or shortfall[list(each.rows)].max() > tolerance]


def _faulty(rows: list[list[Any]]) -> pd.DataFrame:
    table = pd.DataFrame([list(map(_plain, row)) for row in rows], columns=[*_FAULTY_NAMES, *_FAULTY_NUMBERS])
    return table.assign(**{name: pd.to_numeric(table[name], errors="coerce") for name in _FAULTY_NUMBERS})


def _flag(content: dict[str, Any], name: str) -> bool:
    if not isinstance(value := content.get(name, False), bool):
        raise TraceError(f"{name} must be true or false.")
    return value


def _column(values: list[Any], *, whole: bool) -> Any:
    column = np.array(values, np.float64)
    if column.ndim != 1 or (whole and not ((column == np.floor(column)) & (np.abs(column) < 2**31)).all()):
        raise TraceError("a column is not a list of the right kind of number.")
    return column
