"""The lessons in order: tiny scenarios that each make one point. See `questions` and `explanations`."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from ocsviz.model import Fabric, Schedule
from ocsviz.model.readings import PSEUDOCODE
from ocsviz.request import Setting
from ocsviz.teaching import explanations, questions
from ocsviz.teaching.explanations import END_OF_THE_SLIDER
from ocsviz.teaching.wording import Question
from ocsviz.viewer.drawing import Look, Part

WORDS, DECISIONS, CLAIMS = "The words", "What a scheduler decides", "The paper's claims"
_HEIGHT, _PANEL_HEIGHT, _FEW_ROWS_HEIGHT = 305, 275, 175
_ALGORITHM_1 = {"paper": "Algorithm 1"}


class Lesson(NamedTuple):
    """A sample on a fabric, one idea, and a question to which the schedule gives the answer.

    Attributes
    ----------
    idea
        What the lesson introduces. ``**`` marks a new word.
    ask, explain
        Given a schedule per panel. `ask` sees the lesson's own setting, and `explain` whatever the sidebar says.
    panels
        The algorithms to draw, and their titles.
    reading
        The reading of the paper that the lesson needs, if it needs one.
    point_at
        The part of the picture to ring.
    side
        The only ports to draw lanes for, where the others add nothing and would make every lane thin.
    drag_to
        The δ that the time axis leaves room for, in a lesson that invites a drag.
    invites_reading
        Whether it speaks of the other reading of the paper, so that the choice must be at hand.
    """

    title: str
    group: str
    sample: str
    fabric: Fabric
    idea: str
    ask: Callable[..., Question]
    explain: Callable[..., str]
    panels: dict[str, str] = _ALGORITHM_1
    reading: str | None = None
    point_at: Part | None = None
    rows: Literal["ports", "coflows"] = "ports"
    side: Literal["ingress"] | None = None
    drag_to: float | None = None
    invites_reading: bool = False

    def setting(self, reading: str) -> Setting:
        """Return the lesson's own setting, for a visitor who has chosen this reading."""
        return Setting("sample", self.sample, fabric=self.fabric, reading=self.reading or reading)

    def picture_look(self, plan: Schedule, span: float | None, *, is_asking: bool) -> Look:
        """Return the look of Algorithm 1's schedule beside the servers. While asking, its axis gives nothing away."""
        span, now = span or (2 * plan.makespan if is_asking else None), None if is_asking else plan.first_sending
        return Look(_HEIGHT, side=self.side, span=span, now=now, player="picture", point_at=self.point_at, compact=True)

    def panel_look(self, plan: Schedule, span: float | None) -> Look:
        """Return the look of each of several schedules side by side."""
        rows = plan.workload.n_coflows if self.rows == "coflows" else plan.fabric.n_cores
        has_few_rows = rows < 3 and (self.rows == "coflows" or self.side is not None)
        height = _FEW_ROWS_HEIGHT if has_few_rows else _PANEL_HEIGHT
        return Look(
            height, self.rows, self.rows == "coflows", self.side, link=f"lesson_{self.title}", span=span, compact=True
        )


LESSONS = {
    "coflow": Lesson(
        "What is a coflow?",
        WORDS,
        "one-coflow",
        Fabric([10], 0),
        "The servers on the left send data through a switch to those on the right. One server's data for one other "
        "is a **flow**. A job often needs many flows before it can go on, and together they are its **coflow**.",
        questions.ask_coflow,
        explanations.explain_coflow,
        point_at="coflows",
    ),
    "ingress": Lesson(
        "Ingress",
        WORDS,
        "equal-flows",
        Fabric([10], 0),
        "A sender's data enters the switch at its **ingress** port. The switch is optical: a mirror points the light "
        "from that port at one receiver. Such a path is a **circuit**.",
        questions.ask_ingress,
        explanations.explain_ingress,
        point_at="ingress",
    ),
    "egress": Lesson(
        "Egress",
        WORDS,
        "shared-port",
        Fabric([10], 0),
        "Data leaves the switch at the receiver's **egress** port. So every circuit has two ends, and the timeline "
        "has a lane for each ingress and each egress.",
        questions.ask_egress,
        explanations.explain_egress,
        point_at="egress",
    ),
    "delta": Lesson(
        "The delay δ",
        WORDS,
        "shared-port",
        Fabric([10], 8),
        "Mirrors take time to turn. While a circuit is being set up, it holds both its ports but carries nothing. "
        "That time is the reconfiguration delay, **δ** (delta).",
        questions.ask_delta,
        explanations.explain_delta,
        point_at="core",
        drag_to=END_OF_THE_SLIDER,
    ),
    "cores": Lesson(
        "Cores",
        WORDS,
        "four-large-flows",
        Fabric([10, 30], 0),
        "A network can have several such switches side by side. Each is a **core**, with its own speed. Every server "
        "is wired to every core, so it can have one circuit on each at once.",
        questions.ask_cores,
        explanations.explain_cores,
        point_at="core",
        side="ingress",
        drag_to=END_OF_THE_SLIDER,
    ),
    "cct": Lesson(
        "CCT",
        WORDS,
        "long-and-short",
        Fabric([10], 0),
        "The time until a coflow's last flow ends is its coflow completion time, or **CCT**. A scheduler wants the "
        "sum over all coflows to be small. A coflow with a **weight** of 2 counts twice in that sum.",
        questions.ask_cct,
        explanations.explain_cct,
        {"fifo+tau-aware+greedy": "Backup first", "paper": "Query first"},
        point_at="coflows",
        rows="coflows",
    ),
    "setups": Lesson(
        "Counting set-ups",
        DECISIONS,
        "many-small-flows",
        Fabric([10, 30], 8),
        "A scheduler picks a core for each flow. **Rho-Assign** looks only at the bytes on each core. **Algorithm 1**, "
        "from the paper that this tool explores, also counts the set-ups.",
        questions.ask_setups,
        explanations.explain_setups,
        {"rho-assign": "Rho-Assign", **_ALGORITHM_1},
        PSEUDOCODE,
        side="ingress",
    ),
    "elephant": Lesson(
        "An elephant blocks mice",
        DECISIONS,
        "elephant-and-mice",
        Fabric([1], 1),
        "Small coflows (mice) get **priority** over large ones (elephants). But by the paper's pseudocode any flow "
        "starts as soon as both its ports are idle, and is never interrupted. **Reserve**, our own scheduler, books "
        "ports ahead in order of priority.",
        questions.ask_elephant,
        explanations.explain_elephant,
        {**_ALGORITHM_1, "reserve": "Reserve"},
        PSEUDOCODE,
        rows="coflows",
        invites_reading=True,
    ),
    "all-stop": Lesson(
        "All-stop and not-all-stop",
        DECISIONS,
        "one-long-circuit",
        Fabric([10], 8),
        "An **all-stop** switch pauses every circuit for δ whenever any one changes. **Solstice** is a scheduler "
        "for such a switch. The paper's switch is **not-all-stop**: only the two ports of the new circuit pause.",
        questions.ask_all_stop,
        explanations.explain_all_stop,
        {"solstice": "All-stop (Solstice)", "paper": "Not-all-stop (Algorithm 1)"},
    ),
    "lemma-3": Lesson(
        "Testing Lemma 3",
        CLAIMS,
        "repeated-pair",
        Fabric([1], 8),
        "The paper's **Lemma 3** says that a coflow completes within twice the time that the busiest port needs for "
        "it and all higher priorities. That time counts δ once for each pair of ports.",
        questions.ask_lemma_3,
        explanations.explain_lemma_3,
    ),
    "theorem-2": Lesson(
        "Testing Theorem 2",
        CLAIMS,
        "elephant-and-mice",
        Fabric([1], 1),
        "The paper's **Theorem 2** limits Algorithm 1's **cost**, its weighted CCT, to a multiple of the best "
        "possible. Any other schedule can put that to the test. Here it is that of **Reserve**, which books ports in "
        "order of priority.",
        questions.ask_theorem_2,
        explanations.explain_theorem_2,
        {**_ALGORITHM_1, "reserve": "Reserve"},
        PSEUDOCODE,
        rows="coflows",
        invites_reading=True,
    ),
}
