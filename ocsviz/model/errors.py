"""The one family of errors. Messages are plain text, fit to show to a user."""


class OcsvizError(ValueError):
    """Bad input of any kind."""


class TraceError(OcsvizError):
    """A file or table that cannot be read as what it is meant to be."""


class AmbiguousTraceError(TraceError):
    """A file with more than one reading. Read it again with `option` set to one of `choices`.

    The option ``columns`` has no list of choices; see `read_trace`.
    """

    def __init__(self, message: str, option: str = "", choices: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices


class SettingError(OcsvizError):
    """A fabric, algorithm or option that makes no sense."""


class TooLargeError(SettingError):
    """An algorithm declines a workload above its stated size."""
