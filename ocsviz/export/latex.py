"""The comparison as a LaTeX table that needs no package."""

import pandas as pd

from ocsviz.analysis.measures import presentable
from ocsviz.model.wording import readable

_SPECIAL = {
    **{char: "\\" + char for char in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "\n": " ",
    "\r": " ",
    "δ": r"$\delta$",
    "×": r"$\times$",
}


def latex_text(text: str) -> str:
    """Return text that LaTeX prints as written."""
    return text.translate(str.maketrans(_SPECIAL))


def comparison_latex(table: pd.DataFrame, caption: str = "") -> str:
    """Return the result of `analysis.comparison` as a ``table`` environment."""
    shown = presentable(table).drop(columns=["Mean CCT (ms)", "Circuits"])
    header = list(shown.columns)
    rows = [[name, *(readable(value, 3) for value in values)] for name, *values in shown.to_numpy().tolist()]
    header_line, *lines = (" & ".join(map(latex_text, row)) + r" \\" for row in (header, *rows))
    return "\n".join(
        [
            r"\begin{table}",
            r"\centering",
            *([rf"\caption{{{latex_text(caption)}}}"] if caption else []),
            rf"\begin{{tabular}}{{l{'r' * (len(header) - 1)}}}",
            r"\hline",
            header_line,
            r"\hline",
            *lines,
            r"\hline",
            r"\end{tabular}",
            "\\end{table}\n",
        ]
    )
