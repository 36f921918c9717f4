"""What the Schedule screen and its HTML file tell a stranger."""

_PAPER = "Scheduling Coflows in Multi-Core OCS Networks with Performance Guarantee"
ABOUT = (
    "Transfers through optical circuit switches. Algorithm 1 is from "
    f'<a href="https://arxiv.org/abs/2604.08242" title="{_PAPER}" target="_blank">Wang et al., arXiv 2604.08242</a>.'
)
GUIDE = (
    "A coflow is all the transfers of one job, and its CCT is the time until the last one ends. The aim is a small "
    "weighted CCT: the sum of each coflow's weight × its CCT.",
    "A core is one optical switch. It has a lane per port, and each bar is a circuit, which takes the delay δ to set "
    "up before it sends. A circuit holds an ingress and an egress port, and pointing at it lights both. Click a core's "
    "name to give it the whole height.",
    f"Algorithm 1 is that of Wang, Shen, Tian and Wang, “{_PAPER}”. A baseline's bar is its weighted CCT over "
    "Algorithm 1's, and a click draws its schedule. Those marked “ocsviz” are this tool's own, not the paper's.",
    "The paper can be read in two ways. The pseudocode reading follows its listing. We chose the fitted reading "
    "because it agrees with the paper's figures, so that agreement is no independent check.",
)
