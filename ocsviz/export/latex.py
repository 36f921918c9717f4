"""The comparison as a LaTeX table that needs no package."""

import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.model.wording import readable
from ocsviz.scheduling import algorithm_label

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
_COLUMNS = {
    **{name: f"{METRICS[name].label} (ms)" for name in ("weighted_cct", "p95_cct", "p99_cct", "makespan")},
    "weighted_cct_vs_paper": "× Algorithm 1",
    "times_optimal": "At most × optimal",
}


def latex_text(text: str) -> str:
    """Return text that LaTeX prints as written."""
    return text.translate(str.maketrans(_SPECIAL))


def comparison_latex(table: pd.DataFrame, caption: str = "") -> str:
    """Return the result of `analysis.comparison` as a ``table`` environment."""
    columns = [name for name in _COLUMNS if name in table]
    header = ["Algorithm", *(_COLUMNS[name] for name in columns)]
    rows = [
        [algorithm_label(row["algorithm"]), *(readable(row[name], 3) for name in columns)]
        for row in table.to_dict("records")
    ]
    header_line, *lines = (" & ".join(map(latex_text, row)) + r" \\" for row in (header, *rows))
    return "\n".join(
        [
            r"\begin{table}",
            r"\centering",
            *([rf"\caption{{{latex_text(caption)}}}"] if caption else []),
            rf"\begin{{tabular}}{{l{'r' * len(columns)}}}",
            r"\hline",
            header_line,
            r"\hline",
            *lines,
            r"\hline",
            r"\end{tabular}",
            "\\end{table}\n",
        ]
    )
