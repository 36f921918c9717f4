"""Real optical circuit switches, and how long each takes to set up a circuit."""

from typing import NamedTuple

from ocsviz.model.wording import time_words

CAVEAT = (
    "These are the switches' own times. Transceivers need more to lock on, and a rotor cannot join any pair on demand."
)
_MIXNET = "MixNet (SIGCOMM 2025), Table 2"


class Switch(NamedTuple):
    """A kind of switch. `deltas` is its δ in ms, or the two ends of its range."""

    kind: str
    maker: str
    deltas: tuple[float, ...]
    ports: int
    source: str

    def __str__(self) -> str:
        return f"{self.kind} ({self.maker}): {' to '.join(map(time_words, self.deltas))}, {self.ports} ports"


SWITCHES = (
    Switch("PLZT", "EpiPhotonics", (1e-5,), 16, _MIXNET),
    Switch("Silicon photonics", "Lightmatter", (0.007,), 32, _MIXNET),
    Switch("Rotor", "RotorNet", (0.01,), 128, _MIXNET),
    Switch("Wavelength-selective", "Mordia", (0.0115,), 24, "Mordia (SIGCOMM 2013)"),
    Switch("3D MEMS", "Calient", (10, 15), 320, _MIXNET),
    Switch("Piezo", "Polatis", (10, 25), 576, _MIXNET),
)
