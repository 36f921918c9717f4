"""A link to an uploaded workload, opened by someone who then uploads the file."""

import pytest

from ocsviz import Fabric, Recipe, cut, generate, read_trace, schedule
from ocsviz.export import Scenario, scenario_json
from ocsviz.model.wording import readable
from tests.ui.reading import figure, move, upload

pytestmark = pytest.mark.slow

TRACE = generate("uniform", 8, 20).to_frame().to_csv(index=False)
CUT = cut(read_trace(TRACE.encode()), Recipe(ports=5, coflows=9, seed=3))


def cost(workload, delta):
    return f"{readable(schedule(workload, Fabric([10, 20, 30], delta)).weighted_cct)} ms"


@pytest.fixture
def link(app):
    sender = move(upload(app(), "trace.csv", TRACE), delta=2)
    sender.number_input("recipe_ports").set_value(5).run().number_input("recipe_coflows").set_value(9).run()
    sender.session_state["more"] = True
    assert figure(sender.run().number_input("recipe_seed").set_value(3).run()) == cost(CUT, 2)
    return dict(sender.query_params)


@pytest.mark.parametrize("name", ["trace.csv", "trace (1).csv"])
def test_the_receiver_gets_the_senders_numbers_under_any_file_name(app, link, name):
    receiver = upload(app(**link), name, TRACE)
    assert (figure(receiver), list(receiver.warning)) == (cost(CUT, 2), [])


def test_a_released_link_and_a_slider_moved_meanwhile_keep_the_cut(app, link):
    released = str(link["file"]).strip("[']").partition("-")[0]
    assert figure(upload(move(app(**link | {"file": released}), delta=5), "trace.csv", TRACE)) == cost(CUT, 5)


def test_another_file_opens_whole_and_the_page_says_so(app, link):
    other = generate("uniform", 8, 20, seed=1)
    receiver = upload(app(**link), "trace.csv", other.to_frame().to_csv(index=False))
    assert ("not the flows" in receiver.warning[0].value, figure(receiver)) == (True, cost(other, 2))
    assert figure(upload(receiver, "right.csv", TRACE)) == cost(CUT, 2)
    assert figure(upload(receiver, "right.csv", TRACE)) == cost(read_trace(TRACE.encode()), 2)  # the link is used up


def test_a_link_to_a_changed_scenario_keeps_the_change(app):
    saved = scenario_json(Scenario.of(schedule(CUT, Fabric([10, 20, 30], 1)), 0))
    sender = move(upload(app(), "saved.json", saved), delta=6)
    assert figure(upload(app(**sender.query_params), "saved.json", saved)) == cost(CUT, 6)
