"""Cutting an instance from a trace, as a recipe says."""
