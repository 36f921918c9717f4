"""Plotly figures, one per file. Each takes data and returns a figure."""
