"""The commands' exit statuses."""

from ocsviz.model import OcsvizError
from ocsviz.scheduling import InfeasibleError

VIOLATIONS, BAD_INPUT, CRASHED, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 130, 141


def status_of(error: OcsvizError) -> int:
    return VIOLATIONS if isinstance(error, InfeasibleError) else BAD_INPUT
