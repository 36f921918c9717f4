"""Moved. Import these names from `ocsviz.traces`."""

from ocsviz.traces.tables.cells import *  # noqa: F403
