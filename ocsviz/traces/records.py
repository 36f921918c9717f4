"""Moved. Import these names from `ocsviz.traces`."""

from ocsviz.traces.tables.records import *  # noqa: F403
