// The key under the canvas: what the shades and marks mean, and what the colours mean.
/** @import { Scene, Timeline } from "./timeline.js" */
import { button, element } from "./dom.js";
import { coflowName, figure } from "./numbers.js";
import { FAULTY } from "./plan.js";

export class Key {
  root = element("div", { className: "tl-key" });
  #drawn = "";

  /** @param {Timeline} timeline */
  constructor(timeline) {
    this.timeline = timeline;
  }

  /** @param {Scene} scene */
  update(scene) {
    const { plan, options, layout, colours } = scene;
    const { workload, ghostWeightedCct, zero } = plan.header;
    const ghost = ghostWeightedCct === null ? "" : options.ghost_name;
    const isFaulty = Boolean(plan.anyFlags & FAULTY);
    const state = JSON.stringify([
      workload,
      layout.rows,
      ghost,
      zero,
      colours.by,
      colours.scale,
      options.player,
      isFaulty,
    ]);
    if (state !== this.#drawn) {
      this.#drawn = state;
      const { hues, ramp } = plan.header.palette;
      this.root.style.setProperty(
        "--sample",
        sample(colours.scale ? ramp : hues.slice(0, Math.min(3, plan.coflows.length))),
      );
      const entries = [
        layout.coflows && entry("tl-waits", "waits"),
        entry("tl-setup", "sets up"),
        entry("tl-transfer", "sends"),
        !layout.coflows && entry("tl-completes", "completes"),
        ghost && entry(layout.coflows ? "tl-ghost" : "tl-ghost-mark", `completes (${ghost})`),
        isFaulty && element("span", {}, swatch("", plan.header.palette.violation), "in a violation"),
        ...this.#colours(scene),
        zero > 0 && element("span", {}, `0 is the first arrival, at ${figure(zero, 16)} ms`),
      ];
      this.root.replaceChildren(...entries.filter((node) => node instanceof Node));
    }
    for (const [m, chip] of this.root.querySelectorAll("button").entries())
      chip.ariaPressed = String(m === scene.selected);
  }

  /** @param {Scene} scene */
  #colours({ plan, colours, options }) {
    const { hues, ramp } = plan.header.palette;
    if (colours.scale) {
      const [least, middle, most] = colours.scale;
      const bar = swatch("tl-ramp", `linear-gradient(to right, ${ramp})`);
      if (colours.by === "priority")
        return [element("span", { className: "tl-scale" }, `${plan.header.rankedBy}: first`, bar, "last")];
      bar.append(middle);
      return [element("span", { className: "tl-scale" }, `${colours.by}: ${least}`, bar, most)];
    }
    if (plan.coflows.length > hues.length) return [element("span", {}, `${hues.length} hues repeat over the coflows`)];
    if (options.player === "picture") return []; // the picture lists the coflows
    return plan.coflows.map((label, coflow) => {
      const name = coflowName(label);
      const chip = button(name, `Select ${name}`, () => this.timeline.toggle({ coflow, circuit: -1 }));
      chip.prepend(swatch("", colours.of(coflow)));
      return chip;
    });
  }
}

/** @param {string} className */
function swatch(className, background = "") {
  const node = element("i", { className });
  node.style.background = background;
  return node;
}

/** @param {string} className @param {string} text */
const entry = (className, text) => element("span", {}, swatch(className), text);

/** A background of stripes, to stand for any of some colours. @param {string[]} colours */
function sample(colours) {
  const percent = (/** @type {number} */ at) => `${(100 * at) / colours.length}%`;
  return `linear-gradient(to right, ${colours.map((colour, at) => `${colour} ${percent(at)} ${percent(at + 1)}`)})`;
}
