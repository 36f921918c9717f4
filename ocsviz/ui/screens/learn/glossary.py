"""The words that the product uses."""

import streamlit as st

from ocsviz.ui.compute.context import Context
from ocsviz.ui.widgets.text import md

GLOSSARY = {
    "Flow": "The data that one job has to move from one server to one other.",
    "Coflow": "The flows of one job. It is done only when all of them are.",
    "Ingress, egress": "The ports where a sender's data enters a switch, and where it leaves for the receiver.",
    "Circuit": "A light path from an ingress to an egress of one core. A port holds one circuit at a time.",
    "Core": "One optical circuit switch (OCS). Every server is wired to all of them.",
    "δ (delta)": "The reconfiguration delay: the time that it takes to set up a circuit, before it can send.",
    "CCT": "Coflow completion time: the time from a coflow's arrival until its last flow ends.",
    "Weight w": "How much a coflow counts. Schedulers aim for a small weighted CCT, the sum of w × CCT.",
    "K, N, M": "The number of cores, of ports on each side, and of coflows.",
    "Rate r, R": "A core's speed per port in MB/ms (= GB/s). R is the sum over the cores.",
    "Makespan": "When the last circuit of all ends.",
    "Not-all-stop": "The paper's kind of switch: setting up a circuit pauses only its own two ports.",
    "All-stop": "A kind of switch on which any change pauses all of a core's circuits for δ.",
    "Kept circuit": "A circuit that stays up, so that the next flow on the same two ports needs no set-up.",
    "Online": "A scheduler that learns of a coflow only when it arrives. An offline one knows them all in advance.",
    "Priority": "A coflow's place in the order in which a scheduler serves them.",
    "Reading": "One of two ways to understand the paper: its pseudocode as written, or one fitted to its results.",
    "ρ (rho)": "The most MB on any one port.",
    "τ (tau)": "The most partners that any one port has to exchange data with.",
    "Prefix": "A coflow together with all coflows of higher priority.",
    "Core bound": "The time that a core's busiest port needs: its MB over the rate, plus δ for each of its partners.",
    "Lower bound": "A weighted CCT that no schedule beats. It is higher if each flow must stay on one core.",
    "ψ (psi)": "The greater of K and the largest τ of any coflow.",
    "Γ (gamma)": "How uneven the weights are: 1 if they are equal, and up to M if one outweighs the rest.",
    "Priority inversion": "A circuit of a lower-priority coflow that holds up a higher one.",
    "Critical path": "The chain of circuits, each waiting for the one before, that sets a coflow's CCT.",
}
_COLUMNS = 3


def show(_context: Context) -> None:
    entries = [f"**{md(term)}**  \n{md(meaning)}" for term, meaning in GLOSSARY.items()]
    count = -(-len(entries) // _COLUMNS)
    for at, column in enumerate(st.columns(_COLUMNS, gap="medium")):
        column.markdown("\n\n".join(entries[at * count : (at + 1) * count]))
