"""Telling the labels of a matrix's ports from its amounts."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ocsviz.traces.matrices.blocks import Block, Numbered, is_word
from ocsviz.traces.tables.cells import is_figure, is_missing, label_text, shape_of
from ocsviz.traces.tables.named import PORT_ROLES
from ocsviz.traces.tables.names import role_of


class Layout(NamedTuple):
    """What a block's rows are."""

    titles: list[Numbered]
    rows: list[Numbered]
    src: Sequence[str] = ()
    dst: Sequence[str] = ()
    corner: str = ""
    is_doubtful: bool = False
    rival: str = ""  # where else the labels may be, as the option `assume` says it


def layout_of(block: Block, said: str | None, *, spaced: bool) -> Layout:
    """Tell the labels from the amounts, unless the user has `said` where they are.

    The header may be the block's first row, or the row above it.
    """
    choices = [(block.above, block.rows[0], block.rows[1:])] if len(block.rows) > 1 else []
    if block.above:
        choices.insert(0, (block.above[:-1], block.above[-1], block.rows))
    for titles, header, rows in choices if said != "none" else ():
        top = [label_text(cell) for cell in header.cells[: header.width]]
        side = [row.label for row in rows]
        if len(top) + 1 == max(row.width for row in rows) and len(header.cells) == len(rows[0].cells):
            top.append("")  # a margin needs no name
        if len(header.cells) == len(rows[0].cells) - 1 and _same_ports(top, side):  # a header without a corner
            return Layout(titles, rows, side, top)
        if len(header.cells) != len(rows[0].cells) or len(top) < max(2, *(row.width for row in rows)):
            continue
        if said:
            return Layout(titles, rows, side, top[1:], top[0]) if said == "both" else Layout(titles, rows, dst=top)
        if not is_figure(top[0]) and _are_labels(top[1:]) and _are_labels(side) and not _is_bare([header, *rows]):
            is_words = all(map(is_word, top[1:]))
            alike = _is_a_series(top[1:]) and _is_a_series(side) and not are_alike(top)
            is_pivot = role_of(top[0], PORT_ROLES) and all(map(is_figure, top[1:]))
            if _same_ports(top[1:], side) or alike or is_pivot:
                may_be_bare = not top[0] and all(map(is_figure, side)) and not label_text(rows[0].cells[1])
                return Layout(titles, rows, side, top[1:], top[0], rival="none" if may_be_bare else "")
            if is_words and (not top[0] or is_word(side[0])):
                is_cornered = not top[0] and is_word(side[0]) and len(side) == len(top) - 1
                return Layout(titles, rows, side, top[1:], top[0], is_doubtful=not is_cornered)
        is_text = not any(is_figure(each) or not each for each in top) and any(map(is_word, top))
        if _are_labels(top) and (is_text or (len(rows) == len(top) and count_up(top))):
            is_matrix = not is_word(side[0]) and (are_alike(top) or _has_empty_diagonal(rows))
            if is_matrix and (are_alike(top) or not _is_sentence(top, spaced)):
                return Layout(titles, rows, dst=top, rival="none")
            return Layout(block.above, block.rows, is_doubtful=not is_matrix, rival="top")  # under a title or a header
    side = [row.label for row in block.rows]
    one_more = len(block.rows) + 1 == max(row.width for row in block.rows)
    if is_word(side[0]) or (one_more and count_up(side) and not said):
        return Layout(block.above, block.rows, side, is_doubtful=not _are_labels(side))
    lacks_a_label = not side[0] and len(side) > 3 and count_up(side[1:])
    may_be_labelled = len(side) > 2 and count_up(side[1:]) and count_up([*map(label_text, block.rows[0].cells[1:])])
    return Layout(block.above, block.rows, is_doubtful=lacks_a_label, rival="both" if may_be_labelled else "")


def _is_sentence(cells: list[str], spaced: bool) -> bool:
    """Tell a title, such as "Traffic in GB", from the names of as many ports."""
    if not spaced:
        return any(len(cell.split()) > 2 for cell in cells)
    is_mixed = len({word.islower() for word in cells}) > 1
    return is_mixed or any(word.lower() in ("traffic", "demand", "matrix", "coflow", "of", "for") for word in cells)


def _is_bare(rows: list[Numbered]) -> bool:
    """Tell a matrix with nothing on its diagonal, the corner too, from one whose ports are numbers."""
    top, side = [label_text(cell) for cell in rows[0].cells[1 : len(rows)]], [row.label for row in rows[1:]]
    if rows[0].width > len(rows) or not all(map(is_figure, top + side)):
        return False
    if any(at >= len(row.cells) or label_text(row.cells[at]) != rows[0].label for at, row in enumerate(rows)):
        return False
    is_symmetric = len(rows) > 2 and rows[1].cells[2] == rows[2].cells[1]
    return set(top) != set(side) or (is_symmetric and not count_up(top))


def _are_labels(labels: Sequence[str]) -> bool:
    return all(labels[:-1]) and len(set(labels)) == len(labels)


def _same_ports(top: Sequence[str], side: Sequence[str]) -> bool:
    """Tell whether two sides share a name, or have the same numbers."""
    tops, sides = ({label.casefold() for label in each if not is_missing(label)} for each in (top, side))
    numbers = [set(filter(is_figure, each)) for each in (tops, sides)]
    return len(tops) > 1 and (bool(tops & sides - numbers[1]) or (numbers[0] == numbers[1] and len(numbers[0]) > 1))


def count_up(labels: Sequence[str]) -> bool:
    return any(list(labels) == [str(first + at) for at in range(len(labels))] for first in (0, 1))


def _is_a_series(labels: Sequence[str]) -> bool:
    """Tell whether labels are alike, but perhaps for a margin at either end."""
    ends = ((labels[0], labels[1:]), (labels[-1], labels[:-1]))
    return are_alike(labels) or any(are_alike(rest) and not is_figure(end) for end, rest in ends)


def are_alike(ports: Sequence[str]) -> bool:
    """Tell whether labels are of one series: 3, 4, 5, or h1, h2, h3, or A, B, C."""
    if len(ports) < 2:
        return False
    if all(port.isascii() and port.isdigit() and len(port) < 10 for port in ports):
        return bool((np.diff([int(port) for port in ports]) == 1).all())
    shapes = {
        "A" if re.fullmatch("[A-Za-z]", port) else re.sub(r"(?<=[ _-])[A-Za-z]$", "0", shape_of(port)) for port in ports
    }
    return len(shapes) == 1 and not any(map(is_figure, shapes))


def _has_empty_diagonal(rows: list[Numbered]) -> bool:
    diagonal = [label_text(row.cells[at]) if at < len(row.cells) else "" for at, row in enumerate(rows)]
    return all(is_missing(cell.strip("0.,")) for cell in diagonal)
