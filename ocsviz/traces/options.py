"""What the user has said about a file. See `read_trace`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ocsviz.model import Alternative, TraceError
from ocsviz.model.guesses import ASSUMPTIONS
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.named import Columns, only_units, unit_of


@dataclass(frozen=True)
class Options:
    format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Columns | None = None
    member: str | None = None
    assume: str | Mapping[str, str] | None = None

    def __post_init__(self) -> None:
        for role in ("size", "arrival"):
            self.unit(role)  # a faulty assumption is refused even where it is not needed

    @cached_property
    def assumed(self) -> dict[str, str]:
        """The value of each topic in `assume`."""
        said = self.assume or {}
        if isinstance(said, str):
            parts = (part.partition("=") for part in re.split(r",\s*(?=[a-z-]+=)", said))
            said = {topic.strip(): value.strip() for topic, _, value in parts}
        for topic, value in said.items():
            if topic not in ASSUMPTIONS:
                raise TraceError(f"{shown(topic)} is no topic to assume. Choose one of {', '.join(ASSUMPTIONS)}.")
            if not value or not ASSUMPTIONS[topic].keys() & {value, "{}"}:
                values = " or ".join(ASSUMPTIONS[topic]).format("NAME" if topic == "totals" else "UNIT")
                raise TraceError(f"The {topic} cannot be assumed {shown(value)}. Write {topic}={values}.")
        return dict(said)

    @property
    def roles(self) -> Columns | None:
        """The columns, if they say more than units."""
        return None if only_units(self.columns) else self.columns

    def unit(self, role: str) -> Fraction | None:
        """Return the worth of the unit that was given for all sizes or all arrivals."""
        name = self.assumed.get(role, "none")
        return only_units(self.columns).get(role) if name == "none" else unit_of(f"{role}:{name}")

    def completed(self, alternative: Alternative) -> Alternative:
        """Return an alternative with these options beside its own."""
        given: dict[str, Any] = {each.name: getattr(self, each.name) for each in fields(self)} | {**alternative.options}
        assumed = self.assumed | Options(assume=given["assume"]).assumed
        given["assume"] = ",".join(f"{topic}={value}" for topic, value in assumed.items())
        return replace(alternative, options={name: value for name, value in given.items() if value})
