"""What a sweep can vary, and what each parameter does to a recipe and a fabric."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ocsviz.model import Fabric, SettingError
from ocsviz.model.limits import MAX_CORES
from ocsviz.model.options import real_number, whole_number
from ocsviz.model.wording import counted, for_a_list, readable, time_words
from ocsviz.traces import Recipe


class Parameter(NamedTuple):
    label: str
    help: str
    suggested: tuple[float, ...]
    aliases: tuple[str, ...] = ()


PARAMETERS = {
    "delta": Parameter("δ (ms)", "The set-up time of every circuit.", (0, 2, 4, 8, 16, 32), ("δ",)),
    "K": Parameter(
        "K (same total rate)",
        "The number of cores among which a fixed total rate is split, at the same imbalance.",
        (1, 2, 3, 4, 5),
        ("cores", "k_split"),
    ),
    "K_capacity": Parameter(
        "K (adding capacity)",
        "The number of cores, each of which adds capacity, as in the sidebar: a new core has the last one's rate.",
        (1, 2, 3, 4, 5),
        ("k_add",),
    ),
    "imbalance": Parameter(
        "Rate imbalance",
        "The fastest rate over the slowest, with the rest evenly between, at the same total.",
        (1, 2, 3, 5, 8),
    ),
    "total_rate": Parameter(
        "Total rate (MB/ms)",
        "The sum of the rates, which keep their proportions.",
        (15, 30, 60, 120, 240),
        ("rate",),
    ),
    "M": Parameter("M (coflows)", "The number of coflows drawn.", (25, 50, 75, 100), ("coflows",)),
    "N": Parameter("N (ports)", "The number of ports on each side.", (8, 12, 16, 24, 32), ("ports",)),
    "weight_spread": Parameter(
        "Weight spread (σ/μ)",
        "Weights are drawn from a truncated normal with this spread.",
        (0, 0.25, 0.5, 1),
    ),
    "size_scale": Parameter(
        "Flow size (×)", "A factor on every flow's size.", (0.25, 0.5, 1, 2, 4, 8), ("size", "flow_size")
    ),
    "load": Parameter(
        "Offered load",
        "The busiest port's data over what it can carry while coflows arrive. The arrival times are scaled to give it.",
        (0.01, 0.03, 0.1, 0.3, 1),
        ("offered_load",),
    ),
    "arrival_scale": Parameter(
        "Arrival factor",
        "A factor on the arrival times, which are then used. A smaller one raises the offered load.",
        (0.125, 0.25, 0.5, 1, 2, 4),
        ("arrival", "arrivals"),
    ),
}
RECIPE_FIELDS = {"M": "coflows", "N": "ports"} | {
    name: name for name in ("weight_spread", "size_scale", "arrival_scale")
}
ARRIVALS = {"load", "arrival_scale"}  # the parameters that turn arrivals on
K_MEANINGS = {"K": "splits a fixed total rate", "K_capacity": "adds capacity"}
# The parameters that sensitivity and solving go along, by the short names that they take.
SCANNED = {"delta": "delta", "cores": "K_capacity", "rate": "total_rate"}
_SCANNED_SPELLINGS = {"δ": "delta", "k": "cores", "k_capacity": "cores", "rates": "rate", "total_rate": "rate"}
_SYMBOLS = {"delta": "δ", "K_capacity": "K", "arrival_scale": "arrival factor"}
_NOISE = 1e-15  # the relative error that a few floating-point operations leave


def parameter_name(text: str) -> str:
    """Return a parameter's name in `PARAMETERS`, given any spelling of it."""
    for name, parameter in PARAMETERS.items():
        if text.strip().lower().replace("-", "_") in (name.lower(), *parameter.aliases):
            return name
    raise SettingError(f"Cannot vary '{text[:40]}'. Choose from {', '.join(PARAMETERS)}.")


def scanned_name(text: str) -> str:
    """Return a short name in `SCANNED`, given any spelling of it."""
    name = text.strip().lower().replace("-", "_")
    if (name := _SCANNED_SPELLINGS.get(name, name)) not in SCANNED:
        raise SettingError(f"Cannot ask about '{text[:40]}'. Choose from {', '.join(SCANNED)}.")
    return name


def value_in(fabric: Fabric, scanned: str) -> float:
    """Return a fabric's δ, number of cores or total rate."""
    return {"delta": fabric.delta, "cores": fabric.n_cores, "rate": fabric.total_rate}[scanned]


def with_value(fabric: Fabric, scanned: str, value: float) -> Fabric:
    """Return a fabric with another `value_in` it. A new core has the last one's rate, and rates keep their ratios."""
    return without_noise(at_point(Recipe(), fabric, {SCANNED[scanned]: value})[1])


def tick_words(scanned: str, value: float) -> str:
    """Return such a value as it stands on an axis."""
    return time_words(value) if scanned == "delta" and value else readable(value)


def sentence_words(scanned: str, value: float) -> str:
    """Return such a value as it stands in a sentence: ``δ = 8 ms`` or ``3 cores``."""
    if scanned == "rate":
        return f"a total rate of {readable(value)} MB/ms ({readable(8 * value)} Gb/s)"
    return counted(int(value), "core") if scanned == "cores" else f"δ = {tick_words(scanned, value)}"


def symbol(parameter: str) -> str:
    """Return a parameter's name as it stands in a sentence."""
    return _SYMBOLS.get(parameter, parameter.replace("_", " "))


def value_words(parameter: str, value: float) -> str:
    """Return a parameter's value with its unit, if it has one."""
    if parameter == "delta" and value:
        return time_words(value, 6)
    return for_a_list(value, 6) + (" MB/ms" if parameter == "total_rate" else "")


def value_label(parameter: str, *values: float) -> str:
    """Return ``K = 3, 4``, ``size scale = 0.5`` or ``δ = 0, 20 µs, 8 ms``."""
    return f"{symbol(parameter)} = {', '.join(value_words(parameter, value) for value in values)}"


def at_point(recipe: Recipe, fabric: Fabric, point: Mapping[str, float]) -> tuple[Recipe, Fabric]:
    """Return the recipe and the fabric with some parameters set."""
    changes = {field: point[name] for name, field in RECIPE_FIELDS.items() if name in point}
    recipe = replace(recipe, **changes)  # type: ignore[arg-type]
    if "weight_spread" in point:
        recipe = replace(recipe, weights="normal")

    real_number(point.get("load", 1), "The offered load", positive=True)
    if "K_capacity" in point:
        if clash := point.keys() & {"K", "total_rate"}:
            raise SettingError(f"K_capacity sets both K and the total rate, so it cannot be varied with {clash.pop()}.")
        count = whole_number(point["K_capacity"], "K", 1, MAX_CORES)
        fabric = replace(fabric, rates=(fabric.rates + fabric.rates[-1:] * count)[:count])
    rates = fabric.rate_array
    cores = whole_number(point.get("K", fabric.n_cores), "K", 1, MAX_CORES)
    imbalance = real_number(point.get("imbalance", rates.max() / rates.min()), "The imbalance")
    if imbalance < 1:
        raise SettingError(f"The imbalance is the fastest rate over the slowest, so at least 1, not {imbalance:g}.")
    if cores != fabric.n_cores or "imbalance" in point:
        rates = np.linspace(1, imbalance, cores)
    total = real_number(point.get("total_rate", fabric.total_rate), "The total rate", positive=True)
    if total != sum(rates):
        rates = rates * total / rates.sum()
    return recipe, replace(fabric, rates=tuple(rates), delta=point.get("delta", fabric.delta))


def without_noise(fabric: Fabric) -> Fabric:
    """Return a fabric with a rate such as 12.499999999999998 as the 12.5 that it stands for.

    Schedules are those of exact arithmetic, so they stay the same. Any coarser rounding could break a tie.
    """
    rounded = [(rate, float(f"{rate:.12g}")) for rate in fabric.rates]
    return replace(fabric, rates=tuple(new if abs(new - old) <= _NOISE * old else old for old, new in rounded))
