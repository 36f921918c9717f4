"""Moved. Import these names from `ocsviz.traces`."""

from ocsviz.traces.cutting.recipe import *  # noqa: F403
