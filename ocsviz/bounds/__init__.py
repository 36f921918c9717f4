"""The paper's bounds, and lower bounds that are worth comparing with."""

from ocsviz.bounds.best import lower_bound
from ocsviz.bounds.paper import core_bounds, global_bounds

__all__ = ["core_bounds", "global_bounds", "lower_bound"]
