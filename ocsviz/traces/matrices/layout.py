"""Telling the labels of a matrix's ports from its amounts."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ocsviz.traces.matrices.blocks import NOTHING, Block, Numbered, is_word, label_text
from ocsviz.traces.tables.cells import is_figure, shape_of
from ocsviz.traces.tables.totals import is_total_word


class Layout(NamedTuple):
    """What a block's rows are."""

    titles: list[Numbered]
    rows: list[Numbered]
    src: Sequence[str] = ()
    dst: Sequence[str] = ()
    corner: str = ""
    is_doubtful: bool = False


def layout_of(block: Block) -> Layout:
    """Tell the labels from the amounts. The header may be the block's first row, or the row above it."""
    choices = [(block.above, block.rows[0], block.rows[1:])]
    if block.above:
        choices.insert(0, (block.above[:-1], block.above[-1], block.rows))
    for titles, header, rows in choices:
        top = [label_text(cell) for cell in header.cells[: header.width]]
        side = [label_text(row.cells[0]) for row in rows]
        if len(header.cells) == len(rows[0].cells) - 1 and _same_ports(top, side):  # a header without a corner
            return Layout(titles, rows, side, top)
        if len(header.cells) != len(rows[0].cells) or len(top) < 2:
            continue
        is_wide = len(top) >= max(row.width for row in rows)
        if is_wide and not is_figure(top[0]) and _are_labels(top[1:]) and _are_labels(side):
            is_words = all(map(is_word, top[1:]))
            alike = are_alike(top[1:]) and are_alike(side) and not are_alike(top)
            is_cornered = not top[0] and is_word(side[0]) and len(side) == len(top) - 1
            if _same_ports(top[1:], side) or alike:
                return Layout(titles, rows, side, top[1:], top[0])
            if is_words and (not top[0] or is_word(side[0])):
                return Layout(titles, rows, side, top[1:], top[0], is_doubtful=not is_cornered)
        is_text = all(map(is_word, top))
        if is_wide and _are_labels(top) and (is_text or (len(rows) == len(top) and count_up(top))):
            if not is_word(side[0]) and (are_alike(top) or _has_empty_diagonal(rows)):
                return Layout(titles, rows, dst=top)
            return Layout(block.above, block.rows, is_doubtful=True)  # under the header of some table
    side = [label_text(row.cells[0]) for row in block.rows]
    one_more = len(block.rows) + 1 == max(row.width for row in block.rows)
    if is_word(side[0]) or (one_more and count_up(side)):
        return Layout(block.above, block.rows, side, is_doubtful=not _are_labels(side))
    lacks_a_label = not side[0] and len(side) > 3 and count_up(side[1:])
    return Layout(block.above, block.rows, is_doubtful=lacks_a_label)


def _ports_among(labels: Sequence[str]) -> list[str]:
    return [label for label in labels if not is_total_word(label)]


def _are_labels(labels: Sequence[str]) -> bool:
    return all(labels) and len(set(labels)) == len(labels)


def _same_ports(top: Sequence[str], side: Sequence[str]) -> bool:
    """Tell whether two sides name the same ports, but for a last label that may be a total's."""
    tops, sides = ([set(_ports_among(each)), set(each[:-1] if is_word(each[-1]) else each)] for each in (top, side))
    return any(len(ports) > 1 and ports in sides for ports in tops)


def count_up(labels: Sequence[str]) -> bool:
    return any(list(labels) == [str(first + at) for at in range(len(labels))] for first in (0, 1))


def are_alike(labels: Sequence[str]) -> bool:
    """Tell whether labels are of one series: 3, 4, 5, or h1, h2, h3, or A, B, C."""
    ports = _ports_among(labels)
    if len(ports) < 2:
        return False
    if all(port.isascii() and port.isdigit() and len(port) < 10 for port in ports):
        return bool((np.diff([int(port) for port in ports]) == 1).all())
    shapes = {
        "A" if len(port) == 1 and port.isalpha() else re.sub(r"(?<=[ _-])[A-Z]$", "0", shape_of(port)) for port in ports
    }
    return len(shapes) == 1 and not any(map(is_figure, shapes))


def _has_empty_diagonal(rows: list[Numbered]) -> bool:
    diagonal = [label_text(row.cells[at]) if at < len(row.cells) else "?" for at, row in enumerate(rows)]
    return all(not cell.strip("0.,") or cell in NOTHING for cell in diagonal)
