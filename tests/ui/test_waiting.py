import pytest

from tests.ui.reading import tab, text, upload, visitor

pytestmark = pytest.mark.slow

FLOWS = "coflow,src,dst,size\nlong,0,0,9\nshort,1,0,1\nlate,2,0,1\nlost,3,3,1\n"
OVERLAPPING = "coflow,src,dst,core,size,start,end\nlong,0,0,0,9,0,9\nshort,1,0,0,1,2,3\nlate,2,0,0,1,9,10\n"


def test_a_faulty_upload_is_explained_for_the_selected_coflow(app):
    test = upload(app("conflicts", rates="1", delta="0"), "flows.csv", FLOWS)
    tab(test, "check-a-schedule")
    test.main.file_uploader[0].set_value([("mine.csv", OVERLAPPING.encode(), "text/csv")]).run()
    tab(test, "why-did-it-wait")
    assert "long (0→0) on core 0 waited 2 ms" in text(test.selectbox("algorithm").set_value("paper").run())

    test.selectbox("algorithm").select_index(0).run()
    assert "late (2→0) on core 0 waited 9 ms: 9 ms for egress 0. It was blocked by long" in text(test)
    test.selectbox("asked_coflow").set_value(3).run()
    assert visitor(test).selected[1] == "lost"
    for part in ("critical-path", "wait"):
        assert "no circuit for lost" in text(test.segmented_control("explanation").set_value(part).run())
    assert not tab(test, "inversions", "explanation").exception


def test_a_critical_path_in_words(app):
    test = app("conflicts", sample="shared-port", rates="10", delta="8")
    assert "The CCT of gather is 54 ms: 30 ms of its own transfer, 24 ms of its own set-up." in text(
        tab(test, "critical-path", "explanation")
    )


def test_an_inversion_names_the_port_that_is_held(app):
    # The elephant shares only its egress with the eight mice.
    test = app("conflicts", sample="elephant-and-mice", rates="1", delta="1")
    tab(test, "inversions", "explanation")
    assert "holds egress" in test.button("inversion_0").label
    assert "blocks 8 coflows" in test.button("inversion_0").label
