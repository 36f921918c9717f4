"""Scripts that make the generated parts of the docs. Run them with ``make docs`` and ``make picture``."""
