"""What a reader guessed about a file, and the other ways to read it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

# The topics of the reading option `assume`, and what each value means. A topic with {} takes other values too.
ASSUMPTIONS = {
    "size": {"{}": "Sizes in {}"},
    "arrival": {"none": "No arrival times", "{}": "Times in {}"},
    "dates": {"apart": "Leave the dates out", "same-day": "All on one day"},
    "weight": {"none": "No weights"},
    "coflow": {"none": "Each flow is a coflow", "one": "All flows are one coflow"},
    "totals": {"none": "Keep it as traffic", "{}": "Leave out {}"},
    "comments": {"rows": "Read them as flows"},
    "ports": {"names": "A cell is one port", "lists": "A cell lists ports", "hosts": "Merge them into hosts"},
    "sizes": {
        "paired": "A size per pair, side by side",
        "per-dst": "A size per destination",
        "per-src": "A size per source",
    },
    "same-names": {"merged": "Merge them", "apart": "Keep them apart"},
    "members": {"coflows": "Each is a coflow"},
    "lists": {"flows": "Each inner list is a flow", "matrices": "They are matrices"},
    "rows": {"src": "Rows are sources", "dst": "Rows are destinations"},
    "labels": {
        "none": "It has no labels",
        "top": "The first row has labels",
        "both": "The first row and column have labels",
    },
    "block": {"whole": "It is one matrix"},
    "coflow-index": {"first": "The first index is the coflow", "last": "The last index is the coflow"},
}
_CHOICES = {"format": "Read as {}", "member": "Read only {}", "decimal": "Decimal {}", "encoding": "Read as {}"}
_MOST_CHOICES = 5


@dataclass(frozen=True)
class Alternative:
    """Another way to read a file: ``read_trace(path, **alternative.options)``.

    Attributes
    ----------
    label
        A few words, fit for a button.
    options
        Every keyword that is needed, so also those that were given before.
    outcome
        The counts and first flows that it gives, once `ocsviz.request.tried` has found them.
    """

    label: str
    options: Mapping[str, Any]
    outcome: str = ""


@dataclass(frozen=True)
class Guess:
    """A choice that a reader made where a file has several readings.

    Attributes
    ----------
    notice
        What was guessed, and what that changed. It is among the workload's notices too.
    alternatives
        The ways to overrule it.
    """

    notice: str
    alternatives: Sequence[Alternative]

    def __str__(self) -> str:
        return self.notice


# What a reader has to tell so far.
Notices = list[str | Guess]


def assuming(topic: str, *values: str) -> list[Alternative]:
    """Return an alternative for each of some values of a topic in `ASSUMPTIONS`."""
    labels = ASSUMPTIONS[topic]
    return [
        Alternative(labels.get(value) or labels["{}"].format(value.replace("|", ", ")), {"assume": f"{topic}={value}"})
        for value in values
    ]


def choosing(option: str, values: Iterable[str]) -> list[Alternative]:
    """Return an alternative for each of the first few values of another reading option."""
    return [Alternative(_CHOICES[option].format(value), {option: value}) for value in islice(values, _MOST_CHOICES)]
