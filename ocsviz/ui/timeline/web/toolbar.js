// The controls above the canvas, and the key below it.
import { KEY_HELP, stretch, zoom } from "./gestures.js";
import { button, coflowName, element } from "./util.js";

const FILTERS = { cores: "e.g. 0, 2", ports: "e.g. 0-3, 7", coflows: "names or numbers" };
const MOST_IN_KEY = 12;

export class Toolbar {
  constructor(timeline) {
    this.timeline = timeline;
    const sides = Object.entries({ both: "Both sides", ingress: "Ingress", egress: "Egress" });
    this.side = element("select", { ariaLabel: "Ports to show" }, ...sides.map(([value, text]) => new Option(text, value)));
    this.side.onchange = () => timeline.view.set({ side: this.side.value });
    this.inputs = Object.entries(FILTERS).map(([name, placeholder]) => {
      const input = element("input", { name, placeholder, type: "text", autocomplete: "off" });
      input.oninput = () => timeline.view.set({ filters: { ...timeline.view.filters, [name]: input.value } });
      return input;
    });
    const labelled = this.inputs.map((input) => element("label", {}, `Only these ${input.name}`, input));
    this.filter = menu("Filter", ...labelled);
    this.title = element("strong");
    this.fitCoflow = button("Fit coflow", "Zoom to the isolated coflow (click one first)", () => timeline.fitCoflow());
    this.top = element(
      "div",
      { className: "tl-bar" },
      this.title,
      this.side,
      this.filter,
      element("span", { className: "tl-space" }),
      button("−", "Zoom out", () => zoom(timeline, 1 / 2)),
      button("+", "Zoom in", () => zoom(timeline, 2)),
      button("↕", "Taller lanes", () => stretch(timeline, 1.6)),
      button("Fit all", "Show everything", () => timeline.view.reset()),
      this.fitCoflow,
    );
    this.key = element("div", { className: "tl-key" });
    const help = menu("?", ...KEY_HELP.map((line) => element("div", { textContent: line })));
    this.bottom = element("div", { className: "tl-foot" }, this.key, button("PNG", "Save as PNG", () => save(timeline)), help);
  }

  update() {
    const { data, layout, view } = this.timeline;
    this.title.textContent = data.title;
    this.side.value = layout.side;
    this.fitCoflow.disabled = view.isolated < 0;
    for (const input of this.inputs) if (input.value !== view.filters[input.name]) input.value = view.filters[input.name];
    this.filter.classList.toggle("tl-on", Object.values(view.filters).some((text) => text.trim()));

    const state = `${data.workload} ${view.isolated}`;
    if (this.keyState === state) return;
    this.keyState = state;
    const swatch = (className, colour = "") => element("i", { className, style: colour && `background: ${colour}` });
    const all = data.coflows.map((_, coflow) => coflow);
    const coflows = all.length <= MOST_IN_KEY ? all : all.filter((coflow) => coflow === view.isolated);
    this.key.replaceChildren(
      element("span", {}, swatch("tl-setup"), "set-up"),
      element("span", {}, swatch("tl-transfer"), "transfer"),
      element("span", {}, "▼ coflow completes"),
      ...(coflows.length ? [] : [element("span", {}, "Colour is by coflow.")]),
      ...coflows.map((coflow) => {
        const name = coflowName(data.coflows[coflow]);
        const chip = button(name, `Isolate ${name}`, () => view.set({ isolated: coflow === view.isolated ? -1 : coflow }));
        chip.prepend(swatch("", data.colourOf(coflow)));
        chip.ariaPressed = coflow === view.isolated;
        return chip;
      }),
    );
  }
}

function menu(title, ...children) {
  return element("details", {}, element("summary", { textContent: title }), element("div", { className: "tl-menu" }, ...children));
}

function save({ canvas, overlay }) {
  const image = element("canvas", { width: canvas.width, height: canvas.height });
  for (const layer of [canvas, overlay]) image.getContext("2d").drawImage(layer, 0, 0);
  element("a", { href: image.toDataURL("image/png"), download: "timeline.png" }).click();
}
