// The controls above the canvas. What is used seldom is in one menu.
/** @import { ColourBy } from "./colours.js" */
/** @import { Rows } from "./plan.js" */
/** @import { Scene, Timeline } from "./timeline.js" */
/** @import { Side, View } from "./view.js" */
import { button, element, update } from "./dom.js";
import { KEY_HELP } from "./keyboard.js";
import { fitAll, fitSelected, stretchAll, zoom } from "./navigate.js";
import { coflowName, figure } from "./numbers.js";
import { NOTHING } from "./pointing.js";

/** @type {[Rows, string, string][]} */
const ROWS = [
  ["coflows", "Coflows", "A row per coflow"],
  ["ports", "Ports", "A lane per port"],
  ["both", "Both", "Coflows above ports"],
];
/** @type {Record<ColourBy, string>} */
const COLOURS = { coflow: "Coflow", priority: "Priority", size: "Size", wait: "Wait" };
/** @type {Record<Side, string>} */
const SIDES = { both: "Both sides", ingress: "Ingress", egress: "Egress" };
/** @type {[keyof View["filters"], string][]} */
const FILTERS = [
  ["cores", "e.g. 0, 2"],
  ["ports", "e.g. 0-3, 7"],
  ["coflows", "names or numbers"],
];

export class Toolbar {
  /** @param {Timeline} timeline */
  constructor(timeline) {
    const change = (/** @type {Partial<View>} */ changes) => {
      Object.assign(timeline.view, changes);
      timeline.changed();
    };
    this.title = element("strong");
    this.rows = ROWS.map(([rows, text, title]) => button(text, title, () => change({ rows })));
    this.selected = button("", "Zoom to the selected coflow", () => fitSelected(timeline));
    const clear = button("×", "Clear the selection", () => timeline.select(NOTHING));
    this.selection = element("span", { className: "tl-group tl-selection" }, this.selected, clear);
    this.fit = button("Fit", "Show everything", () => fitAll(timeline));

    this.colour = select(COLOURS, (colourBy) => change({ colourBy }));
    this.side = select(SIDES, (side) => change({ side }));
    this.byWeight = element("input", { type: "checkbox", onchange: () => change({ byWeight: this.byWeight.checked }) });
    this.filters = FILTERS.map(([name, placeholder]) => {
      const input = element("input", { placeholder, type: "text", autocomplete: "off" });
      input.oninput = () => change({ filters: { ...timeline.view.filters, [name]: input.value } });
      return input;
    });
    const labelled = (/** @type {string} */ text, /** @type {Node} */ control) =>
      element("label", {}, element("span", {}, text), control);
    this.menu = menu(
      "View",
      labelled("Colour by", this.colour),
      labelled("Row height by weight", this.byWeight),
      labelled("Ports to show", this.side),
      ...FILTERS.map(([name], at) => labelled(`Only these ${name}`, this.filters[at])),
      element(
        "div",
        { className: "tl-bar" },
        button("Taller rows", "Taller rows", () => stretchAll(timeline, 1.6)),
        button("Save as PNG", "Save as PNG", () => save(timeline)),
      ),
      element("dl", {}, ...KEY_HELP.flatMap(([keys, does]) => [element("dt", {}, keys), element("dd", {}, does)])),
    );
    const zooms = [
      button("−", "Zoom out", () => zoom(timeline, 1 / 2)),
      button("+", "Zoom in", () => zoom(timeline, 2)),
    ];
    this.controls = element(
      "span",
      { className: "tl-controls" },
      element("span", { className: "tl-group", role: "group", ariaLabel: "Rows" }, ...this.rows),
      element("span", { className: "tl-group" }, ...zooms, this.fit),
      this.menu,
    );
    // Only the middle changes its width, so that no button moves under the pointer.
    const middle = element("span", { className: "tl-middle" }, this.title, this.selection);
    const { editor, fullScreen } = timeline;
    this.fullScreen = fullScreen;
    this.root = element("div", { className: "tl-bar" }, editor.root, middle, editor.enter, this.controls);
    this.root.append(fullScreen.slot, fullScreen.button);
  }

  /** @param {Scene} scene */
  update({ plan, options, view, layout, colours, selected }) {
    const cost = this.fullScreen.isOn && options.scored ? `weighted CCT ${figure(plan.header.weightedCct, 4)} ms` : "";
    const title = [plan.header.title, cost].filter(Boolean).join(": ");
    update(this.title, { textContent: title, title, className: selected < 0 ? "" : "tl-beside-selection" });
    for (const each of [this.controls, this.fullScreen.button]) update(each, { hidden: options.compact });
    update(this.root, { hidden: options.compact && !plan.header.title && !options.editing });
    for (const [at, [rows]] of ROWS.entries()) update(this.rows[at], { ariaPressed: String(rows === layout.rows) });
    update(this.selection, { hidden: selected < 0 || options.compact });
    if (selected >= 0) update(this.selected, { textContent: coflowName(plan.coflows[selected]) });
    update(this.colour, { value: colours.by });
    update(this.byWeight, { checked: layout.byWeight, disabled: !layout.coflows });
    update(this.side, { value: layout.ports?.side ?? "both", disabled: !layout.ports });
    for (const [at, [name]] of FILTERS.entries()) update(this.filters[at], { value: view.filters[name] });
    update(this.menu, { className: Object.values(view.filters).some((text) => text.trim()) ? "tl-on" : "" });
  }
}

/** @template {string} Value @param {Record<Value, string>} choices @param {(value: Value) => void} chosen */
function select(choices, chosen) {
  const box = element("select", {}, ...Object.entries(choices).map(([value, text]) => new Option(String(text), value)));
  box.onchange = () => chosen(/** @type {Value} */ (box.value));
  return box;
}

/** A menu that closes on Escape, and when the focus leaves it. @param {string} title @param {Node[]} children */
function menu(title, ...children) {
  const summary = element("summary", { textContent: title });
  const details = element("details", {}, summary, element("div", { className: "tl-menu", tabIndex: -1 }, ...children));
  details.addEventListener("focusout", ({ relatedTarget }) => {
    if (!details.contains(/** @type {Node | null} */ (relatedTarget))) details.open = false;
  });
  details.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    details.open = false;
    summary.focus();
  };
  return details;
}

/** @param {Timeline} timeline */
function save({ canvas, overlay }) {
  const image = element("canvas", { width: canvas.width, height: canvas.height });
  for (const layer of [canvas, overlay]) if (!layer.hidden) image.getContext("2d")?.drawImage(layer, 0, 0);
  element("a", { href: image.toDataURL("image/png"), download: "timeline.png" }).click();
}
