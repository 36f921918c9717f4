"""The dashboard as a user handles it."""

import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from benchmarks.browser import running, settle

expect.set_options(timeout=60_000)


class Dashboard:
    def __init__(self, page, url, path):
        self.page, self.faults, self.holding = page, [], False
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("dialog", lambda dialog: self.faults.append(dialog.message))
        page.on("request", lambda request: self._note(request.url, url))
        page.goto(f"{url}/{path}")
        page.wait_for_selector("h1:visible, canvas:visible")
        settle(page)
        self.timeline = page.locator("[data-timeline]").first
        self.stage = self.timeline.locator(".tl-stage")

    def _note(self, address, own):
        if address.startswith("http") and not address.startswith(own):
            self.faults.append(address)

    def click(self, name, role="button"):
        self._click(self.page.get_by_role(role, name=name))

    def _click(self, matches):
        matches.locator("visible=true").first.click()
        self.page.mouse.move(0, 0)  # a resting mouse may open a tooltip that covers the next control
        settle(self.page)

    def go(self, screen):
        self.click(screen, "link")
        expect(self.page.locator("h1")).to_have_text(screen)

    def choose(self, text):
        self._click(self.page.get_by_text(text, exact=True))

    def control(self, name):
        """While a run replaces a control, Streamlit keeps the old one after the new."""
        return self.page.locator(f"[class*='st-key-{name}--']").first

    def box(self, name):
        return self.control(name).locator("input")

    def select(self, key, option):
        self.box(key).click()
        self.click(option, "option")

    def type(self, key, value):
        self.box(key).fill(value)
        self.page.keyboard.press("Enter")
        settle(self.page)

    def upload(self, name, content, key="uploader"):
        content = content if isinstance(content, bytes) else content.encode()
        with running(self.page):
            self.page.locator(f".st-key-{key} input[type=file]").set_input_files(
                {"name": name, "mimeType": "text/plain", "buffer": content}
            )

    def download(self, name):
        with self.page.expect_download() as pending:
            self.click(name)
        return pending.value.path().read_bytes()

    def nudge(self, slider):
        self.slider(slider).press("ArrowRight")
        settle(self.page)

    def slider(self, name):
        return self.page.get_by_role("slider", name=name)

    def set_exactly(self, slider, value):
        with running(self.page):
            self.page.get_by_role("spinbutton", name=slider).fill(value)
            self.page.keyboard.press("Enter")

    def drag(self, slider, share):
        """Take a slider to a share of its track and keep hold of it. Return its value there."""
        box = self.slider(slider).bounding_box()
        self.page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
        if not self.holding:
            self.page.mouse.down()
        self.holding = True
        return float(self.slider(slider).input_value())

    def let_go(self):
        self.holding = False
        self.page.mouse.up()
        settle(self.page)

    def sees(self, text):
        expect(self.page.get_by_test_id("stMain")).to_contain_text(text)

    def data(self, name, timeline=None):
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return (timeline or self.timeline).get_attribute(f"data-{name}")

    def shows(self, plan):
        self.page.wait_for_function(
            "(cost) => +document.querySelector('[data-timeline]')?.dataset.weightedCct === cost", arg=plan.weighted_cct
        )

    def view(self, timeline=None):
        return [float(time) for time in self.data("view", timeline).split(",")]

    def pixels(self):
        self.data("paints")
        return np.array(Image.open(io.BytesIO(self.stage.screenshot())).convert("RGB"))

    def cells(self, colour):
        """Return the (y, x) of the lanes' pixels of a colour."""
        match = (self.pixels() == list(bytes.fromhex(colour[1:]))).all(axis=2)
        match[:36] = match[-32:] = False
        return np.argwhere(match)

    def point_at(self, colour):
        """Put the mouse inside the top bar of a colour."""
        cells = self.cells(colour)
        rows, counts = np.unique(cells[:, 0], return_counts=True)
        y = rows[counts > 12][0]
        box, x = self.stage.bounding_box(), np.median(cells[cells[:, 0] == y, 1][:12])
        self.page.mouse.move(box["x"] + x, box["y"] + float(y) + 3)

    def tap(self):
        self.page.mouse.down()
        self.page.mouse.up()
