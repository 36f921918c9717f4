"""Moved to `ocsviz.request`."""

from ocsviz.request import from_query, to_query

__all__ = ["from_query", "to_query"]
