"""Opening files in the dashboard, and the Workload screen. A lone flow of 60 MB takes 8 + 60/30 = 10 ms."""

import pytest

from ocsviz.request import command_line
from tests.traces.test_as_people_save import zipped
from tests.ui.reading import figure, press, upload, visitor

pytestmark = pytest.mark.slow


def choose(test, **boxes):
    for key, value in boxes.items():
        test.selectbox(key).set_value(value).run()
    return test


def test_a_refused_file_changes_nothing_and_an_ambiguous_one_asks(app):
    test = upload(app(), "good.csv", "coflow,src,dst,volume\na,0,0,60\n")
    assert "as table: 1 coflow, 1 flow, 1 port, 60 MB" in test.success[0].value
    upload(test, "bad.csv", "coflow,src,dst,size\na,0,0,1\na,0,1,-5\n")
    assert ("Line 3" in test.error[0].value, figure(test)) == (True, "10 ms")
    upload(test, "a.txt", "1 4 2 1 5 1 3:60\n")
    assert figure(press(test, "benchmark-weighted")) == "40 ms"


def test_the_user_names_columns_and_corrects_them(app):
    test = upload(app(), "flows.txt", "7 2 60000000 1000\n")
    assert [each.value for each in test.main.code[:4]] == ["7", "2", "60000000", "1000"]
    choose(test, column_role_0="src", column_role_1="dst", column_role_3="size", column_role_2="size")
    press(choose(test, column_unit_2_size="bytes"), "Open with these columns")
    assert figure(test) == "10 ms"
    assert "--columns src,dst,size:bytes,-" in command_line(visitor(test).setting)
    press(choose(press(test, "Columns…"), column_role_3="weight"), "Open with these columns")
    assert figure(test) == "10,000 ms"


def test_members_and_matrices(app):
    test = upload(app(), "runs.zip", zipped(a="src,dst,size\n0,0,60\n", b="0,0.06\n0,0\n"))
    assert figure(choose(test, read_member="a")) == "10 ms"
    choose(press(choose(test, read_member="b"), "Unit…"), matrix_unit="GB")
    assert (visitor(test).setting.trace.format, figure(test)) == ("matrices", "10 ms")


def test_a_failed_fetch_says_how_to_do_it_by_hand(app, mirror):
    test = press(app("workload"), "Fetch the Facebook trace")
    assert ("by hand" in test.warning[0].value, mirror.requests) == (True, 1)


def test_the_demand_shown_is_that_of_the_selected_coflow(app):
    test = app("workload")
    next(box for box in test.selectbox if box.label == "Demand of").set_value(2).run()
    assert visitor(test).selected[1] == visitor(test).setting.workload().coflow_labels[2]
