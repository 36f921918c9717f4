"""A user who waits for nothing, and a plain model of what their actions add up to."""

from dataclasses import dataclass, field, replace
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from benchmarks.browser import settle
from ocsviz import Fabric, generate, schedule
from ocsviz.model.wording import readable
from ocsviz.request import from_query
from ocsviz.traces.samples import read_sample

SOURCES = ["Sample: first-look", "Lesson sample: shared-port", "Generate: incast", "Generate: broadcast"]
ALGORITHMS = {"paper": "Algorithm 1", "rho-assign": "Rho-Assign", "reserve": "Reserve (ocsviz)"}
SCREENS = ["Schedule", "Workload", "Compare", "Conflicts"]


@dataclass
class Model:
    source: str = SOURCES[0]
    ports: int = 16
    algorithm: str = "paper"
    reading: str = "pseudocode"
    delta: float = 8
    rates: list = field(default_factory=lambda: [10, 20, 30])
    keep: bool = False
    arrivals: bool = False

    def plan(self):
        kind, name = self.source.split(": ")
        workload = read_sample(name) if kind != "Generate" else generate(name, self.ports)
        fabric = Fabric(self.rates, self.delta, self.keep)
        return schedule(workload, fabric, self.algorithm, use_arrivals=self.arrivals, reading=self.reading)


class Impatient:
    """Each action changes what the control shows at that moment, which may be several actions old."""

    def __init__(self, dashboard, rng=None):
        self.user, self.page, self.rng = dashboard, dashboard.page, rng
        self.model, self.screen, self.pinned, self.done = Model(), "Schedule", None, []
        self.sidebar = self.page.get_by_test_id("stSidebar")

    def do(self, action, *arguments):
        self.done.append((action, *arguments))
        getattr(self, action)(*arguments)
        self.page.mouse.move(640, 0)

    def _other(self, choices, shown):
        return self.rng.choice([each for each in choices if each != shown])

    def _select(self, name, choices):
        chosen = self._other(choices, self.user.box(name).input_value())
        self.user.box(name).click()
        self.user.box(name).fill(chosen)
        self.page.get_by_role("option", name=chosen, exact=True).click()
        return chosen

    def _toggle(self, name):
        wanted = not self.user.box(name).is_checked()
        self.user.control(name).locator("label").first.click(position={"x": 10, "y": 10})
        return wanted

    def _type(self, name, choices, then="Enter"):
        box = self.page.get_by_role("spinbutton", name=name)
        value = self._other(choices, float(box.input_value()))
        box.fill(str(value))
        if then:
            box.press(then)
        return value

    def default(self):
        self.sidebar.get_by_role("button", name="Paper's default").locator("visible=true").click()
        self.model = Model("Generate: facebook-like", reading="fitted")

    def source(self):
        was_generated, self.model.source = self.model.source.startswith("Generate"), self._select("source", SOURCES)
        self.model.ports = self.model.ports if was_generated else 16

    def algorithm(self):
        label = self._select("algorithm", ALGORITHMS.values())
        self.model.algorithm = next(name for name in ALGORITHMS if ALGORITHMS[name] == label)

    def reading(self):
        button = self.user.control("reading").locator("button[aria-checked=false]")
        self.model.reading = button.inner_text().lower()
        button.click()

    def keep(self):
        self.model.keep = self._toggle("keep")

    def arrivals(self):
        self.model.arrivals = self._toggle("arrivals")

    def ports(self):
        if self.model.source.startswith("Generate") and self.user.box("recipe_ports").count():
            self.model.ports = self._type("Ports N", [8, 10, 12])

    def delta(self, then="Enter"):
        self.model.delta = self._type("δ", [0, 1.5, 3, 20], then)

    def nudge(self):
        self.user.slider("δ").press("ArrowRight")
        self.model.delta = float(self.user.slider("δ").input_value())

    def rate(self):
        core = self.rng.randrange(3)
        self.model.rates[core] = self._type(f"Core {core} rate", [5, 15, 45])

    def baseline(self):
        name = self.rng.choice(list(ALGORITHMS))
        if self.screen == "Schedule" and (bar := self.page.locator(f"[data-choice={name}]")).count():
            bar.click()
            self.model.algorithm = name

    def pin(self):
        if self.screen == "Schedule" and (button := self.page.locator(".st-key-pin button:visible")).count():
            button.click()
            self.pinned = replace(self.model, rates=list(self.model.rates))

    def go(self, screen=None):
        self.screen = screen or self._other(SCREENS, self.screen)
        self.page.get_by_role("link", name=self.screen).locator("visible=true").click()

    def check(self, user=None):
        """Wait until the page is at rest, and compare all that it shows with the model."""
        user, model, plan = user or self.user, self.model, self.model.plan()
        page = user.page
        settle(page)
        for name in ("source", "algorithm", "reading", "keep", "arrivals"):
            expect(page.locator(f"[class*='st-key-{name}--']")).to_have_count(1)
        boxes = ["Delay δ", *(f"Core {core} rate" for core in range(3))]
        shown = {
            "screen": page.locator("h1").inner_text(),
            "source": user.box("source").input_value(),
            "algorithm": user.box("algorithm").input_value(),
            "reading": user.control("reading").locator("[aria-checked=true]").inner_text().lower(),
            "switches": [user.box(name).is_checked() for name in ("keep", "arrivals")],
            "dials": [float(page.get_by_role("spinbutton", name=name).input_value()) for name in boxes],
        }
        assert shown == {
            "screen": self.screen,
            "source": model.source,
            "algorithm": ALGORITHMS[model.algorithm],
            "reading": model.reading,
            "switches": [model.keep, model.arrivals],
            "dials": [model.delta, *model.rates],
        }, self.done

        address = urlsplit(page.url)
        linked, notices = from_query({name: text for name, text in parse_qsl(address.query) if name != "pin"})
        assert (address.path.strip("/").title() or "Schedule", notices) == (self.screen, []), self.done
        assert (linked.fabric, linked.algorithm, linked.reading) == (plan.fabric, model.algorithm, model.reading)
        assert (linked.workload().fingerprint, linked.use_arrivals) == (plan.workload.fingerprint, model.arrivals)

        caption = page.locator(".ocsviz-caption").first.inner_text()
        fabric = f"rates {model.rates} MB/ms, δ = {model.delta:g} ms{', circuits stay up' * model.keep}"
        assert f"{plan.workload.n_flows:,} flows; K = 3, {fabric}{'; with arrivals' * model.arrivals}; " in caption
        assert ("with arrivals" in caption, caption.endswith(f"{model.reading} reading")) == (model.arrivals, True)
        if self.screen in ("Schedule", "Conflicts"):
            assert (float(user.data("weighted-cct")), float(user.data("delta"))) == (plan.weighted_cct, model.delta)
        if self.screen == "Schedule":
            expect(page.locator("[data-metric=weighted_cct]")).to_have_text(f"{readable(plan.weighted_cct)} ms")
        if self.screen == "Schedule" and self.pinned and user is self.user:
            change = plan.weighted_cct / self.pinned.plan().weighted_cct - 1
            said = page.locator(".ocsviz-figures small").first.inner_text()
            assert said.endswith(f" {100 * abs(change):,.1f}% from pin" if abs(change) >= 0.0005 else "as pinned")
