"""How large a workload the host allows, and how large a one is made without asking."""

import os

from ocsviz.model import OcsvizError, TooLargeError
from ocsviz.model.limits import MAX_FLOWS
from ocsviz.model.options import whole_number
from ocsviz.model.wording import readable
from ocsviz.ui.session import state

VARIABLE = "OCSVIZ_MAX_FLOWS"
UNASKED_FLOWS = 1_000_000  # the whole Facebook trace is within this
_LEAST_LIMIT = 100  # which every sample is within


class AskFirstError(OcsvizError):
    """A workload is so large that it waits for a click."""

    def __init__(self, flows: float) -> None:
        super().__init__(f"This setting needs about {_rounded(flows)} flows.")
        self.flows = flows


def most_flows() -> int:
    """Return the host's limit. Raises `SettingError` if it makes no sense."""
    return whole_number(os.environ.get(VARIABLE, MAX_FLOWS), "The limit on flows", _LEAST_LIMIT, MAX_FLOWS)


def refuse_past_limit(flows: float) -> None:
    if flows > most_flows():
        raise TooLargeError(
            f"That needs about {_rounded(flows)} flows, and this server takes up to {most_flows():,}. "
            "Take fewer ports or coflows."
        )


def ask_if_large(flows: float) -> None:
    if flows > max(UNASKED_FLOWS, state.visitor().allowed_flows):
        raise AskFirstError(flows)


def _rounded(flows: float) -> str:
    return readable(float(f"{flows:.3g}"))
