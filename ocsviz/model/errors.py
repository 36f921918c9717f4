"""The one family of errors. Messages are plain text, fit to show to a user."""

from collections.abc import Sequence

from ocsviz.model.guesses import Alternative, choosing


class OcsvizError(ValueError):
    """Bad input of any kind."""


class TraceError(OcsvizError):
    """A file or table that cannot be read as what it is meant to be.

    Its `alternatives` are ways of reading that may help, each an `Alternative`.
    """

    alternatives: Sequence[Alternative] = ()


class AmbiguousTraceError(TraceError):
    """A file with more than one reading. Read it again with `option` set to one of `choices`.

    The options ``columns`` and ``assume`` have no list of choices; see `read_trace`, and the `alternatives`.
    """

    def __init__(
        self, message: str, option: str = "", choices: tuple[str, ...] = (), alternatives: Sequence[Alternative] = ()
    ) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices
        self.alternatives = [*(choosing(option, choices) if choices else ()), *alternatives]


class SettingError(OcsvizError):
    """A fabric, algorithm or option that makes no sense."""


class TooLargeError(SettingError):
    """An algorithm declines a workload above its stated size."""
