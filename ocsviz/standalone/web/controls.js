// Sliders that step through the positions which a file holds. A typed value goes to the nearest one.
import { element } from "../../viewer/web/dom.js";

/** @typedef {{name: string, values: string[], at: number, isSlider: boolean}} Axis */

/** @type {Record<string, number>} */
const MS = { "": 1, ms: 1, s: 1e3, us: 1e-3, µs: 1e-3, μs: 1e-3, ns: 1e-6 };

export class Controls {
  /**
   * An axis with one value gets no control.
   * @param {Axis[]} axes @param {() => void} moved @param {(isHeld: boolean) => void} held
   */
  constructor(axes, moved, held) {
    this.axes = axes.map((axis) => ({ ...axis }));
    const controls = this.axes
      .filter(({ values }) => values.length > 1)
      .map((axis) => (axis.isSlider ? slider(axis, moved, held) : choice(axis, moved)));
    this.root = element("div", { className: "alone-controls" }, ...controls);
    this.root.toggleAttribute("data-delta-control", true);
  }

  /** The key of the position that they are at. */
  get position() {
    return this.axes.map(({ at }) => at).join();
  }
}

/** @param {Axis} axis @param {() => void} moved @param {(isHeld: boolean) => void} held */
function slider(axis, moved, held) {
  const { name, values } = axis;
  const range = element("input", {
    type: "range",
    role: "slider",
    min: "0",
    max: String(values.length - 1),
    ariaLabel: name,
  });
  const box = element("input", {
    type: "text",
    ariaLabel: `${name}, exact`,
  });
  const remark = element("small", { ariaLive: "polite" });
  const show = () => {
    range.value = String(axis.at);
    box.value = range.ariaValueText = values[axis.at];
  };
  const take = (/** @type {number} */ at) => {
    axis.at = at;
    remark.textContent = "";
    show();
    moved();
  };
  range.oninput = () => take(range.valueAsNumber);
  range.onpointerdown = () => {
    held(true);
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => held(false), { once: true });
  };
  box.onchange = () => {
    const typed = box.value.trim();
    const [, digits, unit] = /^([\d.e+-]+)\s*(\S*)$/i.exec(typed.replace(/,(?=\d{3}\b)/g, "")) ?? [];
    const distances = values.map((value) => Math.abs(Number(value) - Number(digits) * MS[unit]));
    const nearest = distances.indexOf(Math.min(...distances));
    take(nearest < 0 ? axis.at : nearest);
    if (nearest < 0) remark.textContent = `“${typed}” is not a number that this box knows.`;
    else if (distances[nearest] > 1e-9 * Number(values[nearest]))
      remark.textContent = `This file has no schedule for ${typed}. The nearest is ${values[nearest]}.`;
  };
  show();
  return element("div", {}, element("span", {}, name), range, box, remark);
}

/** @param {Axis} axis @param {() => void} moved */
function choice(axis, moved) {
  const menu = element("select", { ariaLabel: axis.name }, ...axis.values.map((value) => new Option(value)));
  menu.selectedIndex = axis.at;
  menu.onchange = () => {
    axis.at = menu.selectedIndex;
    moved();
  };
  return element("div", {}, element("span", {}, axis.name), menu);
}
