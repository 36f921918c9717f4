"""Opening files in the dashboard, and the Workload screen. A lone flow of 60 MB takes 8 + 60/30 = 10 ms."""

import pytest

from ocsviz.request import command_line
from ocsviz.traces.typed import coflow_table, flow_table, workload_from_tables
from ocsviz.ui.screens.workload.editor import _Drafts, _Table
from ocsviz.ui.widgets.text import md
from tests.support import make_workload
from tests.traces.test_as_people_save import zipped
from tests.traces.test_matrices import workbook
from tests.ui.reading import figure, press, tab, text, upload, visitor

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
    assert md("gives 1 coflow, 2 flows, 60 MB, last arrival at 4 ms (1→3: 30, 5→3: 30)") in text(test)
    assert figure(press(test, md("Read as benchmark-weighted"))) == "40 ms"


def test_the_user_names_columns_and_corrects_them(app):
    test = upload(app(), "flows.txt", "7 2 60000000 1000\n")
    assert [each.value for each in test.main.code[:4]] == ["7 2 60000000 1000", "Not read yet", "7", "2"]
    choose(test, column_role_0="src", column_role_1="dst", column_role_3="size", column_role_2="size")
    press(choose(test, column_unit_2="bytes"), "Open with these columns")
    assert figure(test) == "10 ms"
    assert "--columns src,dst,size:bytes,-" in command_line(visitor(test).setting)
    press(choose(test, column_role_3="weight"), "Open with these columns")
    assert figure(test) == "10,000 ms"


def test_members_and_matrices(app):
    test = upload(app(), "runs.zip", zipped(a="src,dst,size\n0,0,60\n", b="0,0.06\n0,0\n"))
    assert figure(choose(test, read_member="a")) == "10 ms"
    choose(test, read_member="b")
    choose(test, read_size="GB")
    assert (visitor(test).setting.trace.format, figure(test)) == ("matrices", "10 ms")


def test_each_guess_is_listed_on_request_and_overruled_with_one_click(app):
    test = upload(app(), "demand.txt", "# traffic in GB\n0 0.06\n0 0\n")
    assert (figure(test), "gives" in text(test)) == ("10 ms", False)
    press(test, "How it was read")
    assert md("gives 1 coflow, 1 flow, 60 MB (1→0: 60)") in text(test)
    press(press(test, "Rows are destinations"), "Sizes in MB")
    assert visitor(test).setting.trace.to_frame().iloc[0, 1:4].tolist() == [1, 0, 0.06]
    assert "--assume rows=dst,size=MB" in command_line(visitor(test).setting)
    assert (figure(press(test, "Undo my choices")), visitor(test).setting.read_options) == ("10 ms", {})


def test_the_workload_screen_offers_the_guesses_after_the_message_is_gone(app):
    test = press(upload(app("workload"), "flows.csv", "coflow,src,dst,size\na,0,0,60\nTotal,0,0,60\n"), "Dismiss")
    press(press(test, "How it was read"), "Keep it as traffic")
    assert visitor(test).setting.trace.total_size == 120
    assert visitor(press(test, "Undo “Keep it as traffic”")).setting.trace.total_size == 60


def test_the_panel_is_about_the_workload_on_show_and_not_the_last_upload(app):
    test = upload(app("workload"), "first.csv", "Run 7\n,a,b\na,0,0.06\nb,0,0\n")
    press(upload(test, "second.csv", "src,dst,size\n0,0,5\n"), "Dismiss")
    press(choose(test, source="Yours: first.csv"), "How it was read")
    assert [each.value for each in test.main.code[:2]] == ["Run 7\n,a,b\na,0,0.06\nb,0,0", "0: a → b, 0.06 MB"]
    choose(test, read_size="GB", read_rows="dst")
    assert (test.main.code[1].value, visitor(test).setting.name) == ("0: b → a, 60 MB", "first.csv")
    assert choose(test, read_size="").main.code[1].value == "0: b → a, 0.06 MB"
    assert visitor(choose(test, source="Yours: second.csv")).setting.trace.total_size == 5


def test_a_question_about_json_keys_or_bare_numbers_is_answered_with_one_click(app):
    flow = '[{"src": 0, "dst": 0, "size": %d}]'
    test = upload(app(), "net.json", f'{{"links": {flow % 900}, "flows": {flow % 60}}}')
    assert figure(press(test, "Read only flows")) == "10 ms"
    press(upload(test, "tm.txt", "0 60 0 0 0 0 0 0 0\n"), md("Read as matrix-per-line"))
    assert (visitor(test).setting.name, figure(test)) == ("tm.txt", "10 ms")


def test_a_failed_fetch_says_how_to_do_it_by_hand(app, mirror):
    test = press(app("workload"), "Fetch the Facebook trace")
    assert ("by hand" in test.warning[0].value, mirror.requests) == (True, 1)


def test_the_demand_shown_is_that_of_the_selected_coflow(app):
    test = app("workload")
    next(box for box in test.selectbox if box.label == "Demand of").set_value(2).run()
    assert visitor(test).selected[1] == visitor(test).setting.workload().coflow_labels[2]


@pytest.mark.parametrize("content", ["TxHost,RxHost,Payload\n0,0,60000000\n", "0,60000000\n0,0\n"])
def test_sizes_that_look_like_bytes_are_read_so_with_one_click(app, content):
    test = upload(app(), "big.csv", content)
    assert ("look like bytes" in test.warning[0].value, figure(test)) == (True, "2,000,008 ms")
    assert (figure(press(test, "Read as bytes")), len(test.warning)) == ("10 ms", 0)


def test_a_schedule_given_as_a_trace_changes_nothing_until_the_user_says(app):
    test = upload(app(), "flows.csv", "coflow,src,dst,size\na,0,0,60\n")
    upload(test, "plan.csv", "coflow,src,dst,core,size,start,end\na,0,0,0,30,0,11\n")
    assert ("looks like a schedule" in test.info[0].value, figure(test)) == (True, "10 ms")
    assert figure(press(test, "Open its flows as a workload")) == "9 ms"
    press(upload(test, "sizeless.csv", "coflow,src,dst,core,start,end\na,0,0,0,0,11\n"), "Check it")
    assert "Weighted CCT 11 ms" in test.success[0].value


def test_controls_are_offered_only_where_they_help_and_have_plain_names(app):
    test = upload(app(), "cut.zip", zipped(a="1", b="2")[:40])
    assert test.error
    assert not [button for button in test.button if "olumns" in button.label]
    assert upload(test, "two.zip", zipped(a="1", b="2")).selectbox("read_member").label == "File in the zip"
    upload(test, "odd.csv", "who_from,*whom*,size\n0,1,2\n")
    assert [test.selectbox(f"column_role_{at}").label for at in (0, 1)] == ["Role of who from", "Role of whom"]


def apply_edits(test):
    return visitor(press(test, "Use this workload")).setting


def test_unapplied_edits_are_marked_and_outlive_a_look_at_another_workload(app):
    test = choose(app("workload"), source="Generate: facebook-like")
    tab(test, "edit")
    assert "Not applied" not in text(test)
    (draft,) = visitor(test).instances[_Drafts].by_workload.values()
    draft.coflows.begun = draft.coflows.edited = draft.coflows.original.assign(weight=7.0)
    assert "Not applied" in text(test.run())
    assert "unapplied edits of facebook-like" in text(choose(test, source="Generate: uniform"))
    setting = apply_edits(choose(test, source="Generate: facebook-like"))
    name = "facebook-like (synthetic), edited"
    assert (setting.name, set(setting.trace.weight), "pplied" in text(test)) == (name, {7}, False)
    assert apply_edits(test) is setting  # with no edit, there is nothing to apply


def test_the_unit_above_a_column_is_the_one_that_it_is_read_in(app):
    test = choose(upload(app(), "title.csv", "Traffic in GB\n\nsrc,dst,moved\n0,0,0.06\n"), column_role_2="size")
    assert (test.selectbox("column_unit_2").value, figure(press(test, "Open with these columns"))) == ("GB", "10 ms")
    choose(test, column_unit_2="MB")
    assert figure(press(test, "Open with these columns")) == "8.002 ms"


def test_changed_deleted_added_and_blank_rows_of_an_editor_all_count():
    workload = make_workload([("a", 0, 0, 1), ("a", 0, 1, 2), ("b", 1, 1, 3)])
    added = [{}, {"coflow": "c", "src": "2", "dst": "0", "size": 7}]
    edits = {"edited_rows": {2: {"size": 30}}, "deleted_rows": [0], "added_rows": added}
    edited = workload_from_tables(_Table.of(flow_table(workload)).after(edits), coflow_table(workload), workload)
    flows = edited.to_frame()[["coflow", "src", "dst", "size"]].to_numpy().tolist()
    assert flows == [["a", 0, 1, 2], ["b", 1, 1, 30], ["c", 2, 0, 7]]


def test_the_latest_choice_wins_between_the_columns_and_the_other_controls(app):
    test = press(upload(app("workload"), "flows.csv", "job,src,dst,size\na,0,1,10\na,1,0,20\n"), "How it was read")
    assert visitor(press(test, "Each flow is a coflow")).setting.trace.n_coflows == 2
    assert visitor(choose(test, read_size="GB")).setting.trace.total_size == 30_000
    press(choose(test, column_unit_3="kB", column_role_0="coflow"), "Open with these columns")
    assert (visitor(test).setting.trace.total_size, visitor(test).setting.trace.n_coflows) == (0.03, 1)


def test_a_question_and_the_roles_chosen_so_far_outlast_a_unit_and_another_screen(app):
    test = choose(upload(app(), "od.csv", "O,D,Ton\nOslo,Bergen,12\nBergen,Oslo,7\n"), column_role_0="src")
    choose(test.switch_page("pages/workload.py").run(), column_role_1="dst", read_size="GB")
    assert test.button("answer_0").label == md("Flows: src, dst, size")  # so the controls below it stay in place
    press(choose(test, column_role_2="size"), "Open with these columns")
    assert (visitor(test).setting.trace.total_size, test.selectbox("read_size").value) == (19_000, "GB")


def test_an_overruled_guess_leaves_its_undo_in_its_place(app):
    test = press(upload(app(), "pivot.csv", ",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3\n"), "How it was read")
    before = [each.label for each in test.main.button if (each.key or "").startswith("guess_")]
    after = [
        each.label for each in press(test, "Keep it as traffic").main.button if (each.key or "").startswith("guess_")
    ]
    assert [(old, new) for old, new in zip(before, after, strict=True) if old != new] == [
        ("Keep it as traffic", "Undo “Keep it as traffic”")
    ]


def test_the_panel_shows_the_sheet_that_was_read_and_keeps_the_unit_for_another(one_browser):
    header = ["src", "dst", "size"]
    data = workbook(Readme=[["Notes"], ["From March"]], Monday=[header, [0, 1, 5]], Tuesday=[header, [0, 1, 7]])
    test = press(upload(one_browser.open(), "book.xlsx", data), "How it was read")
    assert test.main.code[0].value == "src | dst | size\n0 | 1 | 5"
    assert visitor(choose(test, read_size="GB", read_member="Tuesday")).setting.trace.total_size == 7000
    assert md("'Readme' holds no table") in choose(test, read_member="Readme").error[0].value
    choose(test, read_member="")
    assert one_browser.names() == ["book.xlsx", "Tuesday in book.xlsx"]
