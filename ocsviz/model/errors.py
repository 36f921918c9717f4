"""The one family of errors. Messages are plain text, fit to show to a user."""


class OcsvizError(ValueError):
    """Bad input of any kind."""


class TraceError(OcsvizError):
    """A file or table that cannot be read as what it is meant to be."""


class SettingError(OcsvizError):
    """A fabric, algorithm or option that makes no sense."""


class TooLargeError(SettingError):
    """An algorithm declines a workload above its stated size."""
