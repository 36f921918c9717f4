"""A limit on how often something may happen."""

from collections import deque


class Pace:
    """Allows so many events in any one second."""

    def __init__(self, most: int) -> None:
        self._latest: deque[float] = deque(maxlen=most)

    def allows(self, now: float) -> bool:
        """Count an event at a time in seconds, and tell whether it is within the limit."""
        is_within = len(self._latest) != self._latest.maxlen or now - self._latest[0] >= 1
        self._latest.append(now)
        return is_within
