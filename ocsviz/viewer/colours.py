"""The timeline's colours, which the figures in `ocsviz.plots` share."""

VIOLATION = "#E0202C"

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

# From the highest priority to the lowest. It darkens steadily, so it also reads in greyscale, and both ends show on
# light and dark.
PRIORITY_RAMP = ("#F5BE2E", "#8FC04F", "#2FA79B", "#3479BE", "#5E4FB4")
