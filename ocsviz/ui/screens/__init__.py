"""One module per screen, or per part of one. Each has a ``show`` that takes the context."""
