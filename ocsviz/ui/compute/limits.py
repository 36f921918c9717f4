"""How large a workload the host allows, and how large a one is made without asking."""

import os

from ocsviz.model import OcsvizError
from ocsviz.model.limits import MAX_FLOWS
from ocsviz.model.options import whole_number
from ocsviz.model.wording import readable
from ocsviz.ui.session import state

VARIABLE = "OCSVIZ_MAX_FLOWS"
UNASKED_FLOWS = 1_000_000  # the whole Facebook trace is within this
_LEAST_LIMIT = 100  # which every sample is within


class HeldBackError(OcsvizError):
    """A workload is so large that it waits for a click, or it is past the host's limit."""

    def __init__(self, flows: float) -> None:
        self.flows, self.is_refused = flows, flows > most_flows()
        advice = (
            f", and this server takes up to {most_flows():,}. Take fewer ports or coflows" if self.is_refused else ""
        )
        super().__init__(f"This needs about {readable(float(f'{flows:.3g}'))} flows{advice}.")


def most_flows() -> int:
    """Return the host's limit. Raises `SettingError` if it makes no sense."""
    return whole_number(os.environ.get(VARIABLE, MAX_FLOWS), "The limit on flows", _LEAST_LIMIT, MAX_FLOWS)


def hold_back(flows: float, *, is_asked_for: bool = False) -> None:
    """Raise `HeldBackError` unless so many flows may be made now."""
    if flows > most_flows() or not (is_asked_for or flows <= max(UNASKED_FLOWS, state.visitor().allowed_flows)):
        raise HeldBackError(flows)
