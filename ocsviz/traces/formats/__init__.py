"""The trace formats: one module each."""
