"""Rows and columns of cells, whatever holds them: CSV, a workbook, JSON, Parquet or a DataFrame."""
