"""Colours. Each means one thing everywhere, and red means a violation and nothing else."""

VIOLATION = "#E0202C"
NEUTRAL = "#8A94A3"
ACCENT = "#2F7ED8"

# Okabe and Ito's and Paul Tol's colour-blind-safe hues, without the reds. All show on light and dark.
COFLOW_COLOURS = (
    "#2F7ED8",
    "#E69F00",
    "#009E73",
    "#B07AD0",
    "#56B4E9",
    "#D9CB3A",
    "#6A5ACD",
    "#5FCBB5",
    "#9C6B30",
    "#E3A0C8",
    "#7C9A2E",
    "#5F7F94",
)

ALGORITHM_COLOURS = {
    "paper": "#2F7ED8",
    "rho-assign": "#56B4E9",
    "rand-assign": "#B07AD0",
    "sunflow-core": "#E69F00",
    "rand-sunflow": "#9C6B30",
    "sunflow-prt": "#D9CB3A",
    "reserve": "#009E73",
    "refine": "#5FCBB5",
    "optimal": "#6A5ACD",
    "uploaded": "#E3A0C8",
}
MIXED_STAGES = "#5F7F94"

# For heat maps.
SEQUENTIAL = ("#DCEBFA", "#7DB8EC", "#2F7ED8", "#123E7C")


def coflow_colour(index: int) -> str:
    """Return the colour of the workload's coflow at this index."""
    return COFLOW_COLOURS[index % len(COFLOW_COLOURS)]


def algorithm_colour(name: str) -> str:
    """Return the colour of the algorithm with this name."""
    return ALGORITHM_COLOURS.get(name, MIXED_STAGES)
