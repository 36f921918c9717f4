"""Reading and handling a page under AppTest."""

import html
import json
import re
from itertools import count

from benchmarks.student import frame_header
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import shown_plan
from ocsviz.ui.session import state, visitors

_counts = count(1)


def component(test, key):
    return next(each.proto for each in test.get("bidi_component") if each.key == key)


def live_html(test, key):
    return json.loads(component(test, key).json)["html"]


def plain(markup):
    markup = re.sub(r"<style>.*?</style>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def text(test):
    """All prose on the page, with that of the HTML that follows a drag."""
    native = [each.value for kind in (test.markdown, test.caption, test.info, test.success) for each in kind]
    native += [plain(each.proto.body) for each in test.get("html")]
    live = [each.key for each in test.get("bidi_component") if each.proto.component_name == "ocsviz_html"]
    return " ".join([*native, *(plain(live_html(test, key)) for key in live)])


def figure(test, metric="weighted_cct"):
    """A headline figure of the Schedule screen."""
    return re.search(rf'data-metric="{metric}">([^<]*)', live_html(test, "headline"))[1]


def dials(test):
    return json.loads(component(test, "dials").json)


def act(test, *actions):
    """Do some things in our own components, each given as the component's key and a value."""
    states = test._tree.get_widget_states()
    script = next(each.proto for each in test.get("bidi_component") if each.key.startswith("page_script"))
    sent = {"page": "test", "actions": [[next(_counts), *action] for action in actions]}
    states.widgets.add(id=script.id).json_value = json.dumps({"sent": sent})
    return test._run(states)


def move(test, **changes):
    """Let go of the sliders at another `delta`, other `rates` or another number of `cores`."""
    return act(test, *(("dials", {name: value}) for name, value in changes.items()))


def drawn(test, key):
    """The header of a timeline's data."""
    return frame_header(component(test, key).bytes)


def edit(test, key, command):
    """Send a command from a timeline's editor."""
    return act(test, (f"{key}:edit", {"workload": drawn(test, key)["workload"], "edit": command}))


def tab(test, chosen, name="tab"):
    return test.segmented_control(name).set_value(chosen).run()


def visitor(test):
    return visitors.find(test.session_state["visitor_token"])


def shown(test):
    with state.acting_for(visitor(test)):
        return shown_plan(Context.of(visitor(test).setting))


def upload(test, name, content):
    content = content if isinstance(content, bytes) else content.encode()
    return test.sidebar.file_uploader[0].set_value((name, content, "text/plain")).run()


def press(test, label):
    return next(button for button in test.button if button.label == label).click().run()


def until(test, condition, rounds=5):
    """Let the visitor's background jobs end and run the page again, until a condition holds."""
    for _ in range(rounds):
        if condition():
            return
        for job in list(visitor(test).jobs.values()):
            assert job.done.wait(300)
        test.run()
    assert condition()
