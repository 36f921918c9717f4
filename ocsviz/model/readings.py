"""The two ways to read the paper's algorithms."""

PSEUDOCODE, FITTED = "pseudocode", "fitted"

READINGS = {
    PSEUDOCODE: "The paper's pseudocode, line by line: a waiting flow starts as soon as both its ports are idle.",
    FITTED: (
        "Another reading that the paper's prose allows: a flow also waits while a higher-priority coflow needs one "
        "of its ports. We chose it because it agrees best with the paper's figures; it is not the authors' word."
    ),
}
