"""Moved. Import these names from `ocsviz.traces`."""

from ocsviz.traces.files.text import *  # noqa: F403
