"""Sizes that were taken as MB for want of a unit, and are hard to believe."""

from ocsviz.model import Floats

LOOKS_LIKE_BYTES = "The sizes have no unit and were taken as MB, but they are so large that they look like bytes."
_UNLIKELY_MEAN = 100_000  # MB a flow


def doubt_unit(sizes: Floats, notices: list[str]) -> None:
    """Add a notice if sizes without a unit are more likely bytes than MB."""
    if sizes.mean() >= _UNLIKELY_MEAN:
        notices.append(LOOKS_LIKE_BYTES)
