"""One browser under AppTest: its tabs, its Back button, its downloads and the list of its work."""

from secrets import token_hex
from unittest.mock import patch

import streamlit as st

from ocsviz.ui.session.collection import Item
from tests.ui.reading import edit, press, shown, visitor


class Browser:
    """`test` is the tab in use."""

    def __init__(self, app, monkeypatch):
        self.app, self.test, self.files, secret, offer = app, None, {}, token_hex(8), st.download_button

        def record(label, content, *arguments, **options):
            self.files[label] = content
            return offer(label, content, *arguments, **options)

        monkeypatch.setattr("ocsviz.ui.app.router.browser_secret", lambda: secret)
        monkeypatch.setattr(st, "download_button", record)

    def open(self, screen=None, **query):
        """Close the tab, and open an address in another. That is a reload if the address is the same."""
        self.test = self.app(screen, **query)
        return self.test

    def address(self):
        screen, query = visitor(self.test).address
        return screen, dict(query)

    def reload(self):
        screen, query = self.address()
        return self.open(screen, **query)

    def go(self, screen):
        visitor(self.test).next_screen = screen
        return self.test.run()

    def back_to(self, address):
        screen, query = address
        if screen != self.address()[0]:
            self.go(screen)
        self.test.query_params.clear()
        self.test.query_params.update(query)
        with patch("ocsviz.ui.streamlit_internals.is_back_or_forward", lambda: True):
            return self.test.run()

    def download(self, label, menu=None):
        if menu:
            self.test.session_state[menu] = True
            self.test.run()
        return self.files[label]().decode("utf-8-sig")

    def move_last_first(self):
        """On the Schedule screen, edit by hand, and put the circuit that starts last before the first."""
        plan = shown(self.test)
        edit(self.test, "schedule", "on")
        command = {"circuit": int(plan.start.argmax()), "core": 0, "before": int(plan.start.argmin())}
        return edit(self.test, "schedule", command)

    def names(self):
        return [item.name for item in visitor(self.test).collection.all(Item)]

    def _with_the_list(self, then=None):
        self.test.session_state[f"your_work_{visitor(self.test).epoch}"] = True
        return (then or self.test).run()

    def select(self, name):
        (item,) = (each for each in visitor(self.test).collection.all(Item) if each.name == name)
        self._with_the_list(self._with_the_list().radio("own_item").set_value(item.id))

    def use(self, name, label):
        """Press a button of the list, for an item or for none."""
        self.select(name) if name else self._with_the_list()
        if label == "Download":
            return self.download(label)
        self.test.session_state[f"your_work_{visitor(self.test).epoch}"] = True
        return press(self.test, label)

    def rename(self, name, new):
        self.select(name)
        return self._with_the_list(self.test.text_input("own_name").set_value(new))
