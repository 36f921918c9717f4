"""What keeps one visitor from using up a server that many share."""

import ast
from contextlib import ExitStack
from threading import Event

import pytest

from ocsviz import Fabric, Recipe, generate, schedule
from ocsviz.scheduling import DEFAULT_COMPARISON, stages
from ocsviz.traces import GENERATORS, PAPER_RECIPE, make_workload
from ocsviz.traces.instances import expected_flows
from ocsviz.ui.app import server
from ocsviz.ui.compute import limits, progress
from tests.support import ROOT
from tests.ui.reading import figure, press, tab, text, upload, visitor

PERMUTATIONS = {"generator": "permutation", "ports": "50", "coflows": "40"}  # 2,000 flows


@pytest.fixture
def busy_server():
    """Other visitors have all the turns for heavy work."""
    with ExitStack() as turns:
        for _ in range(progress.MAX_HEAVY):
            turns.enter_context(progress.working("Working", progress.HEAVY_FLOWS + 1))
        yield turns


def test_a_small_upload_does_not_wait_behind_heavy_visitors(app, busy_server):
    rows = "".join(f"a-coflow-with-a-long-name-{'x' * 100},{at},{at},60\n" for at in range(1000))
    assert len(rows) > 2 * progress.HEAVY_FLOWS
    assert figure(upload(app(rates="30"), "mine.csv", "coflow,src,dst,size\n" + rows)) == "10 ms"


def test_whoever_waits_for_a_turn_is_told_so(busy_server):
    heard = []

    def hear(doing, _share):
        heard.append(doing)
        busy_server.close()

    token = progress.listener.set(hear)
    with progress.working("Reading the file", progress.HEAVY_FLOWS + 1):
        progress.listener.reset(token)
    assert heard == ["Reading the file: waiting for its turn, behind other visitors' work", "Reading the file"]


def test_a_link_to_ten_million_flows_makes_nothing_unasked(app, monkeypatch):
    made = Event()
    monkeypatch.setattr("ocsviz.traces.instances.draw_workload", lambda *_: made.set())
    test = app(generator="permutation", ports="10000", coflows="1000")
    assert "about 10,000,000 flows" in text(test)
    assert (made.is_set(), test.number_input("recipe_ports").value) == (False, 10000)
    assert figure(press(test, "Back to first-look")) == "734 ms"


def test_a_large_workload_is_made_on_a_click_and_only_a_larger_one_asks_again(app, monkeypatch):
    monkeypatch.setattr(limits, "UNASKED_FLOWS", 1999)
    test = press(app("compare", **PERMUTATIONS), "Make it")
    assert "N = 50, M = 40, 2,000 flows" in text(test)
    assert "M = 40, 2,000 flows" in text(test.toggle("keep").set_value(True).run())
    assert "about 2,050 flows" in text(test.number_input("recipe_coflows").set_value(41).run())
    assert "M = 30, 1,500 flows" in text(test.number_input("recipe_coflows").set_value(30).run())


def test_the_hosts_limit_holds_for_links_controls_uploads_and_sweeps(app, monkeypatch):
    monkeypatch.setenv("OCSVIZ_MAX_FLOWS", "2000")
    refusal = "and this server takes up to 2,000"
    test = app(**PERMUTATIONS | {"coflows": "41"})
    assert (refusal in text(test), [each for each in test.button if each.label == "Make it"]) == (True, [])
    assert "2,000 flows; K = 3" in text(test.number_input("recipe_coflows").set_value(40).run())  # as it advises
    assert refusal in text(test.number_input("recipe_ports").set_value(51).run())
    upload(test, "wide.csv", "coflow,src,dst,size\n" + "".join(f"a,{at},0,1\n" for at in range(2001)))
    assert (refusal in text(test), test.number_input("recipe_ports").value) == (True, 2001)
    assert "N = 50, M = 40" in text(press(test, "Back to permutation"))
    tab(test.switch_page("pages/sensitivity.py").run(), "sweep").selectbox("vary").set_value("M").run()
    assert (refusal in test.warning[0].value, [each for each in test.button if each.key == "start_sweep"]) == (True, [])


def test_a_modest_limit_still_lets_the_papers_default_and_a_cut_of_a_large_trace_open(app, monkeypatch):
    monkeypatch.setenv("OCSVIZ_MAX_FLOWS", "10000")
    test = press(app(), "Paper's default")
    assert "5,532 flows" in text(test)
    upload(test, "large.csv", generate("shuffle", 60, 30).to_frame().to_csv(index=False))
    assert (visitor(test).setting.trace.n_flows > 20_000, list(test.warning)) == (True, [])


@pytest.mark.slow
@pytest.mark.parametrize("generator", GENERATORS)
def test_the_expected_flows_are_near_those_that_are_made(generator):
    recipe = Recipe(ports=150, coflows=200)
    assert 0.7 < expected_flows(generator, recipe) / make_workload(generator, recipe).n_flows < 1.5
    assert expected_flows(generator, PAPER_RECIPE) < limits.UNASKED_FLOWS


def test_the_server_compiles_the_baselines_first_and_the_online_schedulers_too(monkeypatch):
    compiled = []
    monkeypatch.setattr(server, "compile_kernels", compiled.extend)
    server._warm_up()
    assert tuple(compiled[:7]) == DEFAULT_COMPARISON
    assert {"sunflow-online", "reserve-online"} <= set(compiled[7:])


def test_one_module_holds_all_that_we_import_from_inside_streamlit():
    def modules(node):
        return [node.module] if isinstance(node, ast.ImportFrom) else [n.name for n in node.names if "." in n.name]

    users = {
        path.name
        for path in (ROOT / "ocsviz").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom) and any(each.startswith("streamlit") for each in modules(node))
    }
    assert users == {"streamlit_internals.py"}


def test_a_schedule_that_nobody_waits_for_stops_between_its_stages(monkeypatch):
    class LeftError(Exception):
        pass

    def leave_once_ordered(_share):
        if ordered:
            raise LeftError

    ordered, assigned, wspt = [], [], stages.ORDERS["wspt"]
    monkeypatch.setitem(stages.ORDERS, "wspt", lambda problem: ordered.append(1) or wspt(problem))
    monkeypatch.setitem(stages.ASSIGNMENTS, "tau-aware", lambda *_: assigned.append(1))
    with pytest.raises(LeftError):
        schedule(generate("incast"), Fabric([1], 1), progress=leave_once_ordered)
    assert (ordered, assigned) == ([1], [])
