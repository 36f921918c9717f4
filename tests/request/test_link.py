from urllib.parse import parse_qsl, urlencode

from hypothesis import given
from hypothesis import strategies as st

from ocsviz import Fabric, Recipe
from ocsviz.request import Setting
from ocsviz.request.link import from_query, to_query

EVERYTHING = Setting(
    "generator",
    "hotspot",
    Recipe(9, 33, 4, "fold", True, "normal", 0.7, 1 / 3),
    Fabric([1 / 3, 7], 0.1),
    "lp+reserve",
    True,
)


def test_a_link_restores_the_whole_setting():
    for setting in (EVERYTHING, Setting("sample", "mapreduce")):
        assert from_query(dict(parse_qsl(urlencode(to_query(setting))))) == (setting, [])


def test_the_preset_is_the_papers_default_and_can_be_changed():
    setting, _ = from_query({"delta": "2", "preset": "paper-default"})
    assert (setting.recipe.ports, setting.recipe.coflows, setting.fabric) == (16, 100, Fabric([10, 20, 30], 2))


def test_a_damaged_part_falls_back_with_a_notice_and_the_rest_stands():
    setting, notices = from_query({"rates": "10,x", "delta": "3", "sample": "../secret", "utm_source": "mail"})
    assert setting == Setting(fabric=Fabric([10, 20, 30], 3))
    assert ["(rates)" in notices[0], "(sample)" in notices[1], len(notices)] == [True, True, 2]


@given(
    st.dictionaries(
        st.sampled_from([*to_query(EVERYTHING), "preset", "x"]), st.text() | st.sampled_from(["nan", "-1", "1e99", "2"])
    )
)
def test_any_link_gives_a_setting_that_has_a_link(query):
    setting, _ = from_query(query)
    assert from_query(to_query(setting)) == (setting, [])
