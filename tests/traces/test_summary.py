from ocsviz.traces import describe
from tests.support import make_workload


def test_a_workloads_facts():
    workload = make_workload([("a", 0, 0, 1000), ("a", 0, 1, 2), ("b", 0, 2, 3)], {"a": 4}, {"a": 5, "b": 70})
    assert describe(workload) == {
        "Format": "generated",
        "Coflows": "2",
        "Flows": "3",
        "Ports": "1 ingress, 3 egress",
        "Total size": "1,005 MB",
        "Weights": "sum to 5",
        "Arrivals": "5 to 70 ms",
    }
