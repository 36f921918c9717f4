"""Moved. Import these names from `ocsviz.traces`."""

from ocsviz.traces.files.source import *  # noqa: F403
