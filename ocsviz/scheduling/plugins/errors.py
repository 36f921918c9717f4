"""The two ways in which a plug-in fails: it gives no schedule, or one that is not feasible."""

import traceback
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from ocsviz.checking import Verdict, Violation
from ocsviz.model import OcsvizError
from ocsviz.model.wording import counted

HUNG, CRASHED = "hang", "crash"  # the `kind` of a run that was stopped, and of one whose process ended
_QUOTED_VIOLATIONS = 3
_QUOTED_LINES = 6
_LONGEST_CAUSE = 500


class PluginError(OcsvizError):
    """A plug-in gave no schedule that can be scored. The message's first line is a summary.

    Attributes
    ----------
    kind
        What went wrong, without the details: two failures of one kind are probably the same bug.
    """

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind


class LoadError(PluginError):
    """A plug-in's code cannot be found or loaded, whatever the workload."""


class InfeasibleError(PluginError):
    """A plug-in returned circuits that break the rules of the model.

    Attributes
    ----------
    violations
        All that is wrong, as `ocsviz.check` gives it.
    frame
        The table that the plug-in returned. Each violation's `rows` are positions in it.
    hint
        A convention under which it would be feasible, such as cores counted from 1, if there is one.
    """

    verdict: Verdict | None = None  # all that the checker found, for drawing; it is not pickled

    def __init__(self, name: str, violations: Sequence[Violation], frame: pd.DataFrame, hint: str = "") -> None:
        lines = [f"The schedule from {name} is not feasible: {counted(len(violations), 'violation')}. {hint}".rstrip()]
        lines += [f"  {violation}" for violation in violations[:_QUOTED_VIOLATIONS]]
        if (more := len(violations) - _QUOTED_VIOLATIONS) > 0:
            lines.append(f"  … and {more:,} more.")
        super().__init__("\n".join(lines), violations[0].kind)
        self.name, self.frame, self.hint, self._violations = name, frame, hint, violations

    @cached_property
    def violations(self) -> list[Violation]:
        return list(self._violations)  # only now are they all put into words, which is slow for a million

    def __reduce__(self) -> tuple[Any, ...]:
        return InfeasibleError, (self.name, self.violations, self.frame, self.hint)


def own_lines(error: BaseException, path: str) -> list[traceback.FrameSummary]:
    """Return the steps of a traceback that lie in the user's file, or in a module of theirs beside it."""
    steps = list(traceback.extract_tb(error.__traceback__))
    if isinstance(error, SyntaxError) and error.filename:
        steps.append(traceback.FrameSummary(error.filename, error.lineno, "<module>", line=(error.text or "").strip()))
    return [step for step in steps if step.filename == path or _is_beside(Path(step.filename), Path(path).parent)]


def _is_beside(file: Path, folder: Path) -> bool:
    """Tell whether a file is under a folder, and not part of ocsviz or of a library installed under it."""
    if not (folder.is_absolute() and file.is_relative_to(folder)):
        return False
    return not {"ocsviz", "site-packages", "lib"} & set(file.relative_to(folder).parts)


def traced(summary: str, lines: Sequence[traceback.FrameSummary]) -> str:
    """Return a summary that names the last of the user's lines, and under it those lines as Python shows them."""
    if not lines:
        return summary
    quoted = [
        f'  File "{Path(step.filename).name}", line {step.lineno}, in {step.name}\n    {step.line}'.rstrip()
        for step in lines[-_QUOTED_LINES:]
    ]
    return "\n".join([f"{summary} ({Path(lines[-1].filename).name}, line {lines[-1].lineno})", *quoted])


def raised(name: str, error: BaseException, path: str, as_type: type[PluginError] = PluginError) -> PluginError:
    """Return the error to show when a plug-in, written in the file at `path`, raised one of its own."""
    lines, kind = own_lines(error, path), type(error).__name__
    if isinstance(error, SystemExit):
        summary = f"{name} called sys.exit({'' if error.code is None else repr(error.code)}) instead of returning"
    else:
        cause = " ".join(str(error.msg if isinstance(error, SyntaxError) else error).split())[:_LONGEST_CAUSE]
        summary = f"{name} raised {kind}" + (f": {cause}" if cause else "")
    return as_type(traced(summary, lines), f"{kind} at line {lines[-1].lineno}" if lines else kind)
