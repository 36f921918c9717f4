"""Telling the line-based formats apart, from all their lines."""

from collections.abc import Iterable
from itertools import chain, islice

from ocsviz.model import AmbiguousTraceError
from ocsviz.model.limits import MAX_COFLOWS, MAX_FLOWS
from ocsviz.traces.formats.lines import Line
from ocsviz.traces.formats.mapreduce import fitting_layouts
from ocsviz.traces.formats.sincronia import fits_sincronia

_SAMPLE = 200


def detect_line_format(lines: Iterable[Line]) -> str | None:
    """Return the format that most lines fit, so that its reader can name the lines that do not."""
    rest = iter(lines)
    first = list(islice(rest, _SAMPLE))
    widths = [len(line.text.split(maxsplit=6)) for line in first[:3]]
    numeric = bool(first) and first[0].text.split()[0].isdigit()
    if numeric and widths[:2] == [1, 1] and first[1].text.isdigit() and widths[2:] != [1]:
        return "coflowlib"
    if any(":" in line.text.partition("#")[2] for line in first):
        return "ximulator"
    if any(any(fitting_layouts(line)) for line in first if ":" in line.text):
        return _benchmark_layout(chain(first, rest))
    if any(fits_sincronia(line) for line in islice(first, 20)):
        return "sincronia"
    if numeric and any(":" in line.text for line in first) and max(widths) > 3:
        return "benchmark"
    if numeric and widths[0] == 2 and first[0].text.split()[1].isdigit() and set(widths[1:]) != {2}:
        return "benchmark"  # a header, then nothing whole
    return None


def _benchmark_layout(lines: Iterable[Line]) -> str:
    plain = weighted = reducers = 0
    example = None
    for line in islice(lines, MAX_COFLOWS + 2):
        fits = fitting_layouts(line)
        plain, weighted = plain + fits[0], weighted + fits[1]
        example = example or (line if all(fits) else None)
        reducers += line.text.count(":")
        if reducers > MAX_FLOWS:
            break  # either reader refuses it
    if plain == weighted and example:
        raise AmbiguousTraceError(
            f"Line {example.number} and the rest are ambiguous: the second number may be the arrival time (format "
            "benchmark) or a weight (format benchmark-weighted). Choose the format.",
            "format",
            ("benchmark", "benchmark-weighted"),
        )
    return "benchmark" if plain >= weighted else "benchmark-weighted"
