"""Moved to `ocsviz.request`."""

from ocsviz.request import PRESETS, Setting

__all__ = ["PRESETS", "Setting"]
