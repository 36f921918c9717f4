"""Sums that do not drift, so that ties survive millions of additions."""

from ocsviz.scheduling.kernels import kernel


@kernel
def add(total: float, residue: float, term: float) -> tuple[float, float]:
    """Return the rounded sum of all three, and what rounding left over (Knuth's two-sum)."""
    rough = total + term
    part = rough - total
    residue += (total - (rough - part)) + (term - part)
    rounded = rough + residue
    return rounded, residue - (rounded - rough)
