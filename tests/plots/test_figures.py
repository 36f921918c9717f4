import numpy as np

from ocsviz import Fabric, generate, schedule
from ocsviz.plots import gantt, html_report
from ocsviz.plots.demand import demand_map
from ocsviz.plots.winners import winners
from ocsviz.plots.workload_shape import workload_shape
from ocsviz.traces.samples import read_sample
from tests.support import make_workload

NASTY = "<img src=x onerror=alert(1)>%{x}$a$</script>"


def boxes(trace):
    return sorted((x[0], x[1]) for x in np.reshape(trace.x, (-1, 5)))


def test_gantt_draws_set_up_apart_from_transfer():
    setup, transfer, _ = gantt(schedule(read_sample("shared-port"), Fabric([10], 8)), side="egress").data
    assert (boxes(setup), boxes(transfer)) == ([(0, 8), (18, 26), (36, 44)], [(8, 18), (26, 36), (44, 54)])


def test_gantt_merges_what_it_cannot_draw_and_says_so():
    plan = schedule(generate("shuffle"), Fabric([10, 20], 8))
    figure = gantt(plan, max_circuits=100)
    assert f"{plan.n_circuits - 100:,} shortest circuits are merged" in figure.layout.xaxis.title.text
    assert max(np.nanmax(trace.x) for trace in figure.data) == plan.makespan


def test_the_demand_map_adds_up_coflows():
    workload = make_workload([("a", 0, 1, 2), ("b", 0, 1, 3), ("b", 1, 0, 4)])
    assert np.nan_to_num(demand_map(workload).data[0].z).tolist() == [[0, 5], [4, 0]]
    assert np.nan_to_num(demand_map(workload, 0).data[0].z).tolist() == [[0, 2], [0, 0]]


def test_names_stay_text_in_figures_and_the_report():
    workload = make_workload([(NASTY, NASTY, NASTY, 1)]).described("table", [NASTY])
    plan = schedule(workload, Fabric([1], 1))
    for figure in (gantt(plan), demand_map(workload), winners(plan, plan)):
        text = str(figure.to_dict())
        assert "&lt;img" in text
        assert "<img" not in text
        assert "$a$" not in text
    body = html_report([plan], NASTY).partition("<body>")[2]
    assert "&lt;img" in body
    assert "<img src=x" not in body


def test_the_workloads_shape_is_the_share_of_coflows_up_to_each_size_or_width():
    workload = make_workload([("a", 0, 1, 9), ("b", 0, 1, 3), ("b", 1, 0, 4)])
    for by, values in (("size", [7, 7, 9]), ("width", [1, 1, 2])):
        (steps,) = workload_shape(workload, by).data
        assert (list(steps.x), list(steps.y)) == (values, [0, 0.5, 1])
