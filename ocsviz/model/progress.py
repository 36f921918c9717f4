"""How slow work reports on itself."""

from collections.abc import Callable

# Called with the share done, from 0 to 1. It may raise to abandon the work.
Progress = Callable[[float], None]
