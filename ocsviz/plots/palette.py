"""Colours. Each means one thing everywhere, and red means a violation and nothing else."""

import zlib

import numpy as np

from ocsviz.model import Floats, Schedule
from ocsviz.scheduling.algorithms import ALGORITHMS, BOUND, PACKETS
from ocsviz.scheduling.table import Algorithm
from ocsviz.viewer.colours import COFLOW_COLOURS, PRIORITY_RAMP
from ocsviz.viewer.colours import VIOLATION as VIOLATION

NEUTRAL = "#8A94A3"
INK = "#000037"  # nearly black, and Streamlit swaps this very value for the colour of its theme's text
PACKET_LINE = "#C77CA8"  # shows on every bar, and on light and dark
ACCENT = "#2F7ED8"

# For heat maps: one hue, from nearly clear to solid, so that low values fade into a light or a dark background.
SEQUENTIAL = ("rgba(47,126,216,0.08)", "rgba(47,126,216,1)")

_UPLOADED = "#E3A0C8"
_PLUG_INS = ("#B5509C", "#7C9A2E", "#1F6F78", "#C9A27E")
_MIXES = ("#5F7F94", "#A9B4E8", "#7A6A58", "#A8C5A0")


def ramp_colours(shares: Floats) -> list[str]:
    """Return the colours at some shares, from 0 to 1, of the way along `PRIORITY_RAMP`."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in PRIORITY_RAMP])
    channels = [np.interp(shares, np.linspace(0, 1, len(stops)), channel) for channel in stops.T]
    return [f"#{bytes(colour).hex().upper()}" for colour in np.rint(channels).astype(np.uint8).T.tolist()]


def coflow_colours(plan: Schedule) -> list[str]:
    """Return each coflow's colour as the timeline first shows it: a hue each up to twelve, else a ramp by priority."""
    count = plan.workload.n_coflows
    if count <= len(COFLOW_COLOURS):
        return list(COFLOW_COLOURS[:count])
    return ramp_colours(plan.rank / (count - 1))


def emphasis(name: str, chosen: str) -> str:
    """Return an algorithm's colour where its name stands beside it. Hues are for coflows, unless a plug-in has one."""
    row = ALGORITHMS.get(name)
    if name == PACKETS or (row and row.origin == "plug-in" and row.colour != Algorithm.colour):
        return algorithm_colour(name)
    return INK if name == chosen else NEUTRAL


def algorithm_colour(name: str) -> str:
    """Return an algorithm's colour where a key names it: its row's, or a spare one for an upload, mix or plug-in."""
    if name == "uploaded":
        return _UPLOADED
    if name == PACKETS:
        return PACKET_LINE
    if name == BOUND:
        return NEUTRAL
    if name not in ALGORITHMS:
        return _MIXES[zlib.crc32(name.encode(errors="replace")) % len(_MIXES)]
    colourless = [row.name for row in ALGORITHMS.values() if row.colour == Algorithm.colour]
    return _PLUG_INS[colourless.index(name) % len(_PLUG_INS)] if name in colourless else ALGORITHMS[name].colour
