"""LaTeX tables that fit the text of the class ``article``: a comparison, and a sweep's summary with booktabs."""

import math
import unicodedata
from collections.abc import Sequence

import pandas as pd

from ocsviz.analysis.measures import bound_note, packet_note, presentable

# LaTeX names a Greek letter as Unicode does, but for the spelling of lambda.
_GREEK = {char: unicodedata.name(char).split()[-1].replace("LAMDA", "LAMBDA") for char in "αβγδεζηθικλμνξπρστυφχψω"}
_MATHS = {
    **{char: name.lower() for char, name in _GREEK.items()},
    **{char: _GREEK[char.lower()].title() for char in "ΓΔΘΛΞΠΣΦΨΩ"},
    **{"µ": "mu", "×": "times", "→": "to", "≤": "le", "≥": "ge", "≈": "approx", "±": "pm", "·": "cdot"},
}
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "ı": "i"}
_SPECIAL = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: rf"$\{name}$" for char, name in _MATHS.items()},
    **{char: rf"\{name}{{}}" for char, name in _LETTERS.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "`": "{`}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "’": "'",
    "…": r"\ldots{}",
}
# Combining marks, and the commands that put them on a letter.
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)

# The text of `article` is 345 pt wide. That holds this much name, and six columns of at most `_MOST_DIGITS` digits.
_NAME_COLUMN = "p{86pt}"
_MOST_DIGITS = 7
_LONGEST_NAME_WORD, _LONGEST_CAPTION_WORD = 18, 40
_SUMMARY_CHARACTERS, _SUMMARY_LINES = 62, 36  # as many as fit beside the names, and on a page under a long caption
_UNITS = {-6: "ns", -3: "µs", 0: "ms", 3: "s"}  # by their power of ten in ms
_RATIOS = {"× Algorithm 1": ("Ratio to", r"Alg.\ 1"), "At most × optimal": ("At most", r"$\times$ optimal")}


def latex_text(text: str, longest_word: int | None = None) -> str:
    """Return ASCII that LaTeX prints as the text. A character that pdflatex has no glyph for becomes ``[U+6D41]``.

    A word of more than `longest_word` printed characters may be broken between any two.
    """
    words = []
    for word in unicodedata.normalize("NFC", text).split():
        pieces = [_character(char) for char in word]
        length = sum(len(piece) if "U+" in piece else 1 for piece in pieces)
        joint = r"\allowbreak{}" if longest_word and length > longest_word else ""
        words.append(joint.join(pieces).replace("--", "-{}-").replace("--", "-{}-"))
    return " ".join(words)


def _character(char: str) -> str:
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if char in _SPECIAL or (char.isascii() and char.isprintable()):
        return _SPECIAL.get(char, char)
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(char):04X}]"


def comparison_latex(table: pd.DataFrame, caption: str = "") -> str:
    """Return the result of `analysis.comparison` as a ``table`` environment."""
    shown = presentable(table).drop(columns=["Mean CCT (ms)", "Circuits", "× packets"], errors="ignore")
    if notes := f"{bound_note(table)} {packet_note(table)}".strip():
        caption = f"{caption.rstrip('.')}. {notes}" if caption else notes
    names = [_name_cell(name) for name in shown.pop("Algorithm")]
    columns = [["", "Algorithm", *names], *(_column(heading, values) for heading, values in shown.items())]
    rows = [" & ".join(cells) + r" \\" for cells in zip(*columns, strict=True)]
    return _table(caption, len(columns) - 1, [r"\hline", *rows[:2], r"\hline", *rows[2:], r"\hline"])


def summary_latex(cells: pd.DataFrame, title: str, unit: str, caption: str) -> str:
    """Return means and their intervals as ``table`` environments, as many as their length needs.

    Parameters
    ----------
    cells
        The texts ``panel``, ``row`` and ``column`` (a category) of each, its ``mean``, the ``half`` width of its
        interval (0 for none), and whether it is the ``best``, which is set in bold.
    title, unit
        What the numbers are, and ``ms``, ``×`` or nothing.
    """
    power, decimals = _precision(cells["mean"])
    if unit == "×":
        power, decimals = 0, 3 if cells.half.between(0, 0.005, inclusive="neither").any() else 2
    elif unit != "ms" and power:
        power, decimals = 0, max(0, decimals - power)
    if unit == "ms":
        title += f" ({_UNITS.get(power, f'1e{power} ms')})"
    means, halves = cells["mean"] / 10.0**power, cells.half / 10.0**power
    texts = [
        f"{mean:,.{decimals}f} ± {half:,.{decimals}f}" if half else f"{mean:,.{decimals}f}"
        for mean, half in zip(means, halves, strict=True)
    ]
    columns = cells.column.cat.categories.tolist()
    widest = max(*map(len, texts), *map(len, columns)) + 2
    width = math.ceil(len(columns) / math.ceil(len(columns) / max(1, _SUMMARY_CHARACTERS // widest)))
    cells = cells.assign(text=[_summary_cell(text, best) for text, best in zip(texts, cells.best, strict=True)])

    pages: list[list[str]] = [[]]
    for panel, rows in cells.groupby("panel", sort=False):
        for at in range(0, len(columns), width):
            block = _summary_block(str(panel), rows, columns[at : at + width])
            if pages[-1] and len(pages[-1]) + len(block) > _SUMMARY_LINES:
                pages.append([])
            pages[-1] += [r"\midrule" if pages[-1] else r"\toprule", *block]
    captions = [f"{title}. {caption}", *[f"{title}, continued."] * (len(pages) - 1)]
    tables = [_table(words, width, [*lines, r"\bottomrule"], 4) for words, lines in zip(captions, pages, strict=True)]
    return "% Needs \\usepackage{booktabs}\n" + "".join(tables)


def _summary_cell(text: str, is_best: bool) -> str:
    text = text.replace(" ± ", r"\,$\pm$\,")
    return rf"\textbf{{{text}}}" if is_best else text


def _summary_block(panel: str, cells: pd.DataFrame, columns: Sequence[str]) -> list[str]:
    """Return a line of headings, and a line per row with its cells in some columns."""
    texts = cells.set_index(["row", "column"]).text.to_dict()
    lines = [[rf"\emph{{{latex_text(panel)}}}" if panel else "", *map(latex_text, columns)]]
    lines += [[_name_cell(row), *(texts.get((row, each), "--") for each in columns)] for row in cells.row.unique()]
    heading, *rows = (" & ".join(line) + r" \\" for line in lines)
    return [heading, r"\midrule", *rows]


def _table(caption: str, n_figures: int, lines: list[str], padding: float = 2.5) -> str:
    """Return a ``table`` with a column of names, and some of figures that have some points of padding."""
    return "\n".join(
        [
            r"\begin{table}",
            r"\centering\sloppy",
            *([rf"\caption{{{latex_text(caption, _LONGEST_CAPTION_WORD)}}}"] if caption else []),
            rf"\smallskip\footnotesize\setlength{{\tabcolsep}}{{{padding:g}pt}}",
            rf"\begin{{tabular}}{{@{{}}{_NAME_COLUMN}{'r' * n_figures}@{{}}}}",
            *lines,
            r"\end{tabular}",
            "\\end{table}\n",
        ]
    )


def _name_cell(name: str) -> str:
    text = latex_text(name, _LONGEST_NAME_WORD)
    return rf"\raggedright {text}" if len(text) > _LONGEST_NAME_WORD else text


def _column(heading: str, values: pd.Series) -> list[str]:
    """Return a heading of two lines, and numbers that all have the same decimals."""
    if heading in _RATIOS:
        lines, decimals = _RATIOS[heading], 2
    else:
        power, decimals = _precision(values)
        values, unit = values / 10.0**power, latex_text(_UNITS.get(power, "")) or f"$10^{{{power}}}$ ms"
        name = heading.removesuffix(" (ms)")
        lines = ("Weighted", f"CCT ({unit})") if name == "Weighted CCT" else (name, f"({unit})")
    return [*lines, *(f"{value:,.{decimals}f}" if math.isfinite(value) else "--" for value in values)]


def _precision(times: pd.Series) -> tuple[int, int]:
    """Return a unit, as a power of ten in ms, and decimals: three digits of the least time, if the column has room."""
    if not (times > 0).any():
        return 0, 0
    least, most = (math.floor(math.log10(time)) for time in (times[times > 0].min(), times.max()))
    power = 0
    if most >= _MOST_DIGITS:
        power = 3 * math.ceil((most + 1 - _MOST_DIGITS) / 3)
    elif most < -2:
        power = 3 * (most // 3)
    return power, max(0, min(2 - (least - power), _MOST_DIGITS - 1 - max(most - power, 0)))
