"""Tiny scenarios that each make one point, and the words they use. Tests assert every figure quoted here."""

from typing import NamedTuple

from ocsviz.model import Fabric


class Lesson(NamedTuple):
    """A sample on a fabric. `rival` is the algorithm to draw beside Algorithm 1, if any."""

    title: str
    sample: str
    fabric: Fabric
    question: str
    look_for: str
    rival: str | None = None


READING = (
    "This rests on our reading of the paper: every circuit pays δ, τ counts distinct port pairs, and a "
    "waiting flow starts as soon as both its ports are idle and is never interrupted."
)

LESSONS = {
    "coflow": Lesson(
        "What is a coflow?",
        "one-coflow",
        Fabric([10], 2),
        "Three flows of one job run side by side. When can the job go on?",
        "Two flows end at 12 and 22 ms, but the coflow completes only with the last, at 62 ms. Speeding up the "
        "other two would gain nothing.",
    ),
    "ports": Lesson(
        "Ports and δ",
        "shared-port",
        Fabric([10], 8),
        "Three senders each have 10 ms of data for one receiver. Why does that take 54 ms?",
        "A port holds one circuit at a time, so the flows queue, and each pays δ = 8 ms first: 3 × (8 + 10). "
        "Move δ to 0 and it takes 30 ms.",
    ),
    "setups": Lesson(
        "Counting set-ups",
        "many-small-flows",
        Fabric([10, 30], 8),
        "One large flow and six tiny ones leave the same port. Which core should the tiny ones take?",
        "By bytes alone the slow core has room for all six, so Rho-Assign queues six set-ups there and ends at "
        "48.6 ms. Algorithm 1 counts set-ups, moves two to the fast core, and ends at 34.1 ms.",
        "rho-assign",
    ),
    "cores": Lesson(
        "Unequal cores",
        "equal-flows",
        Fabric([10, 30], 0),
        "Eight equal flows leave one port, and one core is three times as fast. How are they shared out?",
        "With δ = 0 the fast core takes six and the slow core two, and both end at 6 ms. Raise δ to 8 ms and "
        "they take four each: set-up costs the same on any core.",
    ),
    "elephant": Lesson(
        "An elephant blocks mice",
        "elephant-and-mice",
        Fabric([1], 1),
        "The elephant has the lowest priority. Why do eight mice wait for it?",
        "At time 0 the mice wait 2 ms for their ingress. Their egress is idle, so the elephant takes it, and "
        "cannot be interrupted. Weighted CCT is 9,083 ms; Reserve books the mice first, and gets 1,109 ms. "
        "The mice are the slivers at either end: zoom in to see them.",
        "reserve",
    ),
    "lemma-3": Lesson(
        "Where Lemma 3 fails",
        "repeated-pair",
        Fabric([1], 8),
        "Five coflows each send 1 MB over the same pair of ports. Lemma 3 allows the last 26 ms. Is it on time?",
        "It completes at 45 ms. The lemma's τ counts the pair once, but five circuits pay δ five times. Lemma 5 "
        f"fails here too: 135 against 45. {READING}",
    ),
    "theorem-2": Lesson(
        "Where Theorem 2 fails",
        "elephant-and-mice",
        Fabric([1], 1),
        "With one core, single flows and equal weights, Theorem 2 promises at most twice the optimum. Is it kept?",
        "Algorithm 1 costs 9,083 ms and Reserve 1,109 ms (the optimum is 1,107), a ratio of 8.2. The proof uses "
        "Lemma 3, which leaves out blocking by lower priorities, and Lemma 5. Theorem 3 rests on Theorem 2. "
        f"{READING}",
        "reserve",
    ),
}

GLOSSARY = {
    "Flow": "Data to move from one ingress port to one egress port.",
    "Coflow": "The flows of one job. It is done only when all of them are.",
    "CCT": "Coflow completion time: when a coflow's last circuit ends.",
    "Weight w": "How much a coflow's CCT counts in the objective, the sum of w × CCT.",
    "Core": "One optical circuit switch. Every port is wired to all K cores.",
    "Rate r, R": "A core's speed per port in MB/ms (= GB/s). R is the sum over the cores.",
    "Circuit": "A light path that holds one ingress and one egress of one core.",
    "δ (delta)": "The reconfiguration delay: the set-up time that every circuit pays before it sends.",
    "N, M": "The number of ports on each side, and the number of coflows.",
    "ρ (rho)": "The most MB on any one port.",
    "τ (tau)": "The most distinct port pairs on any one port.",
    "Prefix": "A coflow together with all coflows of higher priority.",
    "Core bound": "The time that a core's busiest port needs: its MB over the rate, plus δ per port pair.",
    "ψ (psi)": "The greater of K and the largest τ of any coflow.",
    "Γ_w (gamma)": "How concentrated the weights are: 1 if equal, up to M if one dominates.",
    "Makespan": "When the last circuit of all ends.",
    "Priority inversion": "A circuit of a lower-priority coflow holding up a higher one.",
    "Critical path": "The chain of circuits, each waiting for the one before, that sets a coflow's CCT.",
}
