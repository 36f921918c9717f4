"""Demand matrices, found among cells or saved arrays."""
