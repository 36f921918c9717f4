"""The figures that the paper's text reports, as multiples of its Algorithm 1. Its plots' data are not published."""

from typing import NamedTuple


class Reported(NamedTuple):
    """A figure, or a range over an experiment's points. With `at`, it is for that value of δ or M alone."""

    experiment: str
    rates: str
    algorithm: str
    low: float
    high: float
    at: int | None = None
    metric: str = "weighted_cct"


_RHO, _RAND, _CORE, _BOTH = "rho-assign", "rand-assign", "sunflow-core", "rand-sunflow"
_IM, _BA = "imbalanced", "balanced"

# Where the text gives one range for two algorithms, each has that range here.
REPORTED = (
    Reported("ablation", _IM, _RHO, 1.64, 1.64),
    Reported("ablation", _IM, _RAND, 1.31, 1.31),
    Reported("ablation", _IM, _CORE, 2.64, 2.64),
    Reported("ablation", _IM, _BOTH, 3.03, 3.03),
    *(
        Reported("ablation", _IM, algorithm, figure, figure, metric=metric)
        for metric in ("p95_cct", "p99_cct")
        for algorithm, figure in ((_RHO, 1.67), (_CORE, 4), (_BOTH, 4.7))
    ),
    Reported("delta-K3", _IM, _RHO, 1.4, 1.4),
    Reported("delta-K3", _IM, _RAND, 1.3, 1.3),
    Reported("delta-K4", _IM, _RHO, 1.45, 1.75),
    Reported("delta-K4", _IM, _RAND, 1.34, 1.43),
    Reported("delta-K4", _BA, _RHO, 1.22, 1.46),
    Reported("delta-K4", _BA, _RAND, 1.03, 1.06),
    Reported("delta-K4", _BA, _CORE, 2.78, 2.88),
    Reported("delta-K4", _BA, _BOTH, 2.90, 3.07),
    Reported("delta-K5", _IM, _RHO, 1.42, 1.73),
    Reported("delta-K5", _IM, _RAND, 1.51, 1.70),
    Reported("delta-K5", _IM, _CORE, 2.93, 3.19),
    Reported("delta-K5", _IM, _BOTH, 3.90, 4.39),
    Reported("delta-K5", _BA, _CORE, 2.90, 3.17),
    Reported("delta-K5", _BA, _BOTH, 3.14, 3.29),
    Reported("M-K3", _IM, _RHO, 1.29, 1.64),
    Reported("M-K3", _IM, _RAND, 1.29, 1.64),
    Reported("M-K3", _IM, _CORE, 2.65, 2.75),
    Reported("M-K3", _IM, _BOTH, 2.76, 3.30),
    Reported("M-K3", _BA, _RHO, 1.10, 1.10, 250),
    Reported("M-K3", _BA, _RAND, 1.02, 1.02, 250),
    Reported("M-K3", _BA, _CORE, 2.72, 2.72, 250),
    Reported("M-K3", _BA, _BOTH, 2.85, 2.85, 250),
    Reported("M-K4", _IM, _RHO, 1.69, 1.83),
    Reported("M-K4", _IM, _RAND, 1.38, 1.43),
    Reported("M-K4", _IM, _CORE, 3.08, 3.08, 250),
    Reported("M-K4", _IM, _BOTH, 3.91, 3.91, 250),
    Reported("M-K4", _BA, _RHO, 1.23, 1.23, 250),
    Reported("M-K4", _BA, _RAND, 0.97, 1.05),
    Reported("M-K4", _BA, _CORE, 2.53, 3.09),
    Reported("M-K4", _BA, _BOTH, 2.53, 3.09),
    Reported("M-K5", _IM, _RHO, 1.46, 1.75),
    Reported("M-K5", _IM, _RAND, 1.59, 1.68),
    Reported("M-K5", _IM, _CORE, 2.85, 3.25),
    Reported("M-K5", _IM, _BOTH, 3.93, 4.57),
    Reported("M-K5", _BA, _RHO, 1.18, 1.18, 250),
    Reported("M-K5", _BA, _RAND, 1.02, 1.02, 250),
    Reported("M-K5", _BA, _CORE, 3.29, 3.29, 250),
    Reported("M-K5", _BA, _BOTH, 3.46, 3.46, 250),
)
