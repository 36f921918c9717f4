"""A setting as the query of a URL. Parameters that a link leaves out keep their defaults."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from functools import partial
from typing import Any

from ocsviz.model import OcsvizError, SettingError
from ocsviz.model.options import one_of
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.model.wording import exact
from ocsviz.request.defaults import PRESETS
from ocsviz.request.setting import Setting
from ocsviz.request.typed_link import with_case, with_flows, workload_query
from ocsviz.traces import Recipe


def to_query(setting: Setting) -> dict[str, str]:
    """Return the query that restores a setting. It holds a small typed workload, but nothing of a file."""
    query = workload_query(setting) if setting.source == "file" else {setting.source: setting.name}
    if query:
        for each in fields(Recipe):
            if (value := getattr(setting.recipe, each.name)) != each.default:
                query[each.name] = value if isinstance(value, str) else exact(value)
    query |= {"rates": ",".join(map(exact, setting.fabric.rates)), "delta": exact(setting.fabric.delta)}
    query |= {"keep": "1"} if setting.fabric.keeps_circuits else {}
    query |= {"reading": setting.reading} if setting.reading != PSEUDOCODE else {}
    return query | {"algorithm": setting.algorithm} | ({"arrivals": "1"} if setting.use_arrivals else {})


def short_query(setting: Setting) -> dict[str, str]:
    """Return the query for the address bar: nothing for the opening setting, and a preset's name where one fits."""
    if setting == Setting():
        return {}
    for name, preset in PRESETS.items():
        if setting == replace(preset, reading=setting.reading):
            return {"preset": name} | ({"reading": setting.reading} if setting != preset else {})
    return to_query(setting)


def from_query(query: Mapping[str, str]) -> tuple[Setting, list[str]]:
    """Return a link's setting, and a notice for each part that was damaged and so left at its default."""
    setting, notices = Setting(), []
    for name in sorted(query, key=lambda name: name != "preset"):
        try:
            setting = PARAMETERS[one_of(name, "A parameter", PARAMETERS)](setting, query[name])
        except OcsvizError as error:
            if not name.startswith(("utm_", "embed", "fbclid")):
                notices.append(f"Ignored a damaged part of the link ({name[:40]}). {error}")
    return setting, notices


def _flag(text: str) -> bool:
    if text not in ("0", "1"):
        raise SettingError(f"It must be 0 or 1, not {text!r:.40}.")
    return text == "1"


def _recipe_field(name: str, setting: Setting, text: str) -> Setting:
    value = _flag(text) if name == "jitter" else text
    return replace(setting, recipe=replace(setting.recipe, **{name: value}))  # type: ignore[arg-type]


def _fabric_field(setting: Setting, **changes: Any) -> Setting:
    return replace(setting, fabric=replace(setting.fabric, **changes))


# Each parameter of a link, and how it changes a setting.
PARAMETERS: dict[str, Callable[[Setting, str], Setting]] = {
    "preset": lambda _, text: PRESETS[one_of(text, "The preset", PRESETS)],
    "sample": lambda setting, text: replace(setting, source="sample", name=text, trace=None),
    "generator": lambda setting, text: replace(setting, source="generator", name=text, trace=None),
    "flows": with_flows,
    "case": with_case,
    **{each.name: partial(_recipe_field, each.name) for each in fields(Recipe)},
    "rates": lambda setting, text: _fabric_field(setting, rates=text.split(",")),
    "delta": lambda setting, text: _fabric_field(setting, delta=text),
    "keep": lambda setting, text: _fabric_field(setting, keeps_circuits=_flag(text)),
    "reading": lambda setting, text: replace(setting, reading=text),
    "algorithm": lambda setting, text: replace(setting, algorithm=text.replace(" ", "+")),
    "arrivals": lambda setting, text: replace(setting, use_arrivals=_flag(text)),
}
