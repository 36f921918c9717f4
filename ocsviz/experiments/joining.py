"""Files of runs as one table, if they measured the same thing, and what that table says of its setting."""

from collections.abc import Sequence
from itertools import combinations
from math import isclose
from typing import Any, NamedTuple

import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.experiments.parameters import PARAMETERS, value_label
from ocsviz.experiments.runs_file import SavedRun, read_runs
from ocsviz.experiments.tasks import COUNT_COLUMNS, Row
from ocsviz.model import SettingError
from ocsviz.model.wording import counted, for_a_list, readable, time_words
from ocsviz.scheduling.algorithms import BOUNDS, REFERENCES

# The columns of the setting, each with the parameters that change it from point to point.
_SETTING: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("reading", "jitter", "weights", "use_arrivals", "keeps_circuits"), ()),
    **{name: (name,) for name in ("N", "M", "delta", "weight_spread", "size_scale", "arrival_scale")},
    "mapping": ("N",),
    "core_rates": ("K", "K_capacity", "imbalance", "total_rate"),
}
_TEXTS = ("error", "version", "workload", "workload_digest")
_COUNTS = (*COUNT_COLUMNS, "N", "M")
_ROUNDING = 1e-6  # a spreadsheet saves only the digits that it shows
_MOST_FABRICS = 6  # in a caption


class Joined(NamedTuple):
    table: pd.DataFrame
    parameters: list[str]
    notices: list[str]


def join_files(files: Sequence[tuple[str, bytes]]) -> Joined:
    """Return the runs in some named files, each once. Raises `SettingError`, with what differs and where."""
    by_file = [(name, read_runs(name, data)) for name, data in files]
    varied = [_varied(name, runs) for name, runs in by_file]
    parameters, first = varied[0], files[0][0]
    for (name, _), other in zip(by_file, varied, strict=True):
        if set(other) != set(parameters):
            raise SettingError(f"{first} varies {' and '.join(parameters)}, but {name} varies {' and '.join(other)}.")
    runs = [run for _, own in by_file for run in own]
    _check_setting(runs, parameters)
    _check_overlap(by_file, parameters)
    rows = _without_repeats(runs, parameters)
    if all(row["error"] or row["algorithm"] in REFERENCES for row in rows):
        cause = next((f" {place} failed with: {row['error']}" for place, row in runs if row["error"]), "")
        raise SettingError(f"No algorithm has a run that succeeded.{cause}")

    notices = []
    if repeats := len(runs) - len(rows):
        notices.append(f"Left out {counted(repeats, 'repeated run')}.")
    if len(versions := sorted({row.get("version") or "0.1.0" for row in rows})) > 1:
        notices.append(f"The runs are from ocsviz {' and '.join(versions)}, whose algorithms may differ.")
    unnamed = [name for name, own in by_file if not own[0].row.get("workload")]
    if unnamed and len(files) > 1:
        notices.append(f"No workload is named in {' and '.join(unnamed)}, so check that all files measured the same.")
    return Joined(_table(rows, parameters), parameters, notices)


def _varied(name: str, runs: list[SavedRun]) -> list[str]:
    """Return a file's parameters: the columns before the seed, or if columns were moved, those that differ."""
    if not runs:
        raise SettingError(f"{name} has a header, and no runs.")
    columns = list(runs[0].row)
    if "experiment" in columns and "rates" in columns:
        raise SettingError(f"{name} holds the paper's experiments. Summarise those with ocsviz replicate --runs.")
    varied = [column for column in columns[: columns.index("seed")] if column in PARAMETERS]
    if not 1 <= len(varied) <= 2:
        varied = [each for each in columns if each in PARAMETERS and len({row.get(each) for _, row in runs}) > 1]
    if not 1 <= len(varied) <= 2:
        raise SettingError(f"{name} must have the one or two parameters that were varied as its first columns.")
    for place, row in runs:
        if empty := [each for each in varied if row.get(each) is None]:
            raise SettingError(f"{place} has no {empty[0]}. Fill it in, or remove that line.")
    return varied


def _facts(row: Row, parameters: list[str]) -> dict[tuple[Any, ...], Any]:
    """Return what a row says was measured. Each fact's key has its name, and the point or seed that it holds for."""
    facts: dict[tuple[Any, ...], Any] = {}
    if row.get("workload"):  # a trace is known by its flows, whatever its file is called
        facts["the workload",] = row.get("workload_digest") or row["workload"]
    if row.get("reading"):  # version 0.1.0 saved no setting
        for name in filter(row.__contains__, _SETTING):
            facts[name, *(row[each] for each in _SETTING[name] if each in parameters)] = row[name]
    if not row["error"]:
        size = f"{counted(row['coflows'], 'coflow')} with {counted(row['flows'], 'flow')}"
        facts[f"the workload at seed {row['seed']}", *map(row.get, parameters)] = size
    return facts


def _check_setting(runs: list[SavedRun], parameters: list[str]) -> None:
    seen: dict[tuple[Any, ...], tuple[SavedRun, Any]] = {}
    for run in runs:
        differences = []
        for key, value in _facts(run.row, parameters).items():
            earlier, known = seen.setdefault(key, (run, value))
            if not _is_same(value, known):
                was, now = (_fact_words(key[0], *each) for each in ((earlier.row, known), (run.row, value)))
                differences.append(f"{key[0]} is {was} in {earlier.place}, but {now} in {run.place}")
        if differences:
            raise SettingError(f"These runs cannot be joined: {'; '.join(differences[:3])}.")


def _fact_words(name: str, row: Row, value: Any) -> str:
    if name == "the workload":
        return _workload_words(row)
    return "all" if value is None else readable(value, 9) if isinstance(value, float) else str(value)


def _is_same(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return isclose(first, second, rel_tol=_ROUNDING)
    return bool(first == second)


def _check_overlap(by_file: list[tuple[str, list[SavedRun]]], parameters: list[str]) -> None:
    """Refuse files of different algorithms that never ran at the same point and seed."""
    algorithms: dict[str, set[tuple[Any, ...]]] = {}
    homes: dict[str, str] = {}
    for name, runs in by_file:
        for _, row in runs:
            homes.setdefault(row["algorithm"], name)
            algorithms.setdefault(row["algorithm"], set()).add(tuple(row[each] for each in (*parameters, "seed")))

    def words(name: str) -> str:
        *values, seeds = (sorted(set(column)) for column in zip(*algorithms[name], strict=True))
        points = " and ".join(value_label(each, *own) for each, own in zip(parameters, values, strict=True))
        return f"{homes[name]} has {name} at {points} with {seeds_words(seeds)}"

    for first, second in combinations(algorithms, 2):
        if homes[first] != homes[second] and algorithms[first].isdisjoint(algorithms[second]):
            raise SettingError(f"These runs share no point and seed: {words(first)}, but {words(second)}.")


def _without_repeats(runs: list[SavedRun], parameters: list[str]) -> list[Row]:
    """Return a row for each point, seed and algorithm. A run that succeeded takes the place of one that failed."""
    kept: dict[tuple[Any, ...], SavedRun] = {}
    for run in runs:
        key = tuple(run.row[name] for name in (*parameters, "seed", "algorithm"))
        earlier, algorithm = kept.setdefault(key, run), run.row["algorithm"]
        if earlier.row["error"]:
            kept[key] = run
        elif not run.row["error"]:
            both = f"{earlier.place} and {run.place} both have {algorithm} at the same point and seed"
            if earlier.row["run"] != run.row["run"]:
                raise SettingError(f"{both}, but with another workload, setting or plug-in's code. Keep one of them.")
            differing = [name for name in METRICS if not _is_same(earlier.row[name], run.row[name])]
            if differing and algorithm not in BOUNDS:  # a bound's search may end by the clock, and is valid anyway
                raise SettingError(f"{both}, but differ in {differing[0]}. Keep one of them.")
            kept[key] = max(earlier, run, key=lambda each: len(each.row))  # a later version has more columns
    return [run.row for run in kept.values()]


def _table(rows: list[Row], parameters: list[str]) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    columns = [*parameters, "seed", *table.columns, *_COUNTS, "offered_load", *_TEXTS]
    table = table.reindex(columns=list(dict.fromkeys(columns)))
    table = table.assign(**{name: table[name].astype(object).fillna("").astype(str) for name in _TEXTS})
    counts = [name for name in _COUNTS if name not in parameters]
    whole = [name for name in parameters if (table[name] % 1 == 0).all() and table[name].max() < 2**53]
    types = dict.fromkeys([*METRICS, "offered_load"], float) | dict.fromkeys(counts, "Int64")
    return table.astype(types | dict.fromkeys(whole, int))


def seeds_words(seeds: Sequence[int]) -> str:
    """Return some rising seeds as ``seed 0``, ``seeds 0 to 9`` or ``seeds 0 to 4, 7``."""
    spans: list[list[int]] = []
    for seed in seeds:
        if spans and seed == spans[-1][-1] + 1:
            spans[-1][1:] = [seed]
        else:
            spans.append([seed])
    return f"{'seed' if len(seeds) == 1 else 'seeds'} {', '.join(' to '.join(map(str, span)) for span in spans)}"


def _workload_words(row: Any) -> str:
    return f"{row['workload']} (digest {row['workload_digest']})" if row.get("workload_digest") else row["workload"]


def runs_caption(table: pd.DataFrame, parameters: Sequence[str]) -> str:
    """Return in words what some saved runs varied, and all that they say was held fixed."""
    named, seeds = table[table.workload != ""], seeds_words(sorted(set(table.seed)))
    title = _workload_words(named.iloc[0]) if len(named) else "A workload that the file does not name"
    opening = f"{title}, varying {' and '.join(PARAMETERS[name].label for name in parameters)}"
    if not set(table) >= _SETTING.keys() - {"arrival_scale"} or (known := table.dropna(subset="jitter")).empty:
        return f"{opening}; {seeds}. The file does not record the rest of the setting"
    row = known.iloc[0].drop(list(parameters))
    sizes = row.filter(["N", "M"]) if row.workload_digest else row.filter(["N", "M"]).dropna()
    fixed = [f"{name} = {'all' if pd.isna(count) else f'{count:,}'}" for name, count in sizes.items()]
    fabrics = [f"[{', '.join(for_a_list(float(rate)) for rate in each.split())}]" for each in known.core_rates.unique()]
    listed = " or ".join(fabrics) if len(fabrics) <= _MOST_FABRICS else f"from {fabrics[0]} to {fabrics[-1]}"
    fixed += [f"rates {listed} MB/ms", f"δ = {time_words(row.delta)}" if "delta" in row else ""]
    fixed += ["circuits stay up" if row.keeps_circuits else "", "with arrivals" if row.use_arrivals else ""]
    mapping = next((f"{name} mapping" for name in known.mapping if name != "none"), "no port mapping")
    weights = {"keep": "as in the workload", "equal": "all 1", "uniform": "uniform from 1 to 10"}
    made = [
        seeds,
        mapping,
        f"jitter {'on' if row.jitter else 'off'}",
        f"weights {weights.get(row.weights, row.weights)}",
    ]
    if row.weights == "normal" and "weight_spread" in row:
        made[-1] += f" with spread {readable(row.weight_spread)}"
    for name, words in (("size_scale", "sizes"), ("arrival_scale", "arrival times")):
        if row.get(name, 1) != 1:
            made.append(f"{words} × {readable(row[name])}")
    return f"{opening}. Fixed: {', '.join(filter(None, fixed))}; {', '.join(made)}, {row.reading} reading"
