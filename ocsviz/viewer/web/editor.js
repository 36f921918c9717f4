// Moving a circuit by hand. While it is held, the others slide to where they would go.
/** @import { Pen } from "./dom.js" */
/** @import { Plan } from "./plan.js" */
/** @import { Move, Times } from "./retime.js" */
/** @import { Scene, Timeline } from "./timeline.js" */
import { css } from "./colours.js";
import { button, clipped, element, update } from "./dom.js";
import { route } from "./facts.js";
import { clamp, coflowName, figure } from "./numbers.js";
import { circuitBoxes } from "./overlay.js";
import { circuitTarget, NOTHING } from "./pointing.js";
import { between, fromStartOf, retime, rivals, timesOf, withTimes } from "./retime.js";

/**
 * @typedef {object} Hold
 * @property {Plan} plan as it was when the circuit was taken up
 * @property {Move} move where it would go now
 * @property {Times} shown the times on the screen, on their way to `times`
 * @property {Times} times
 * @property {number[]} ahead
 * @property {[number, number] | null} pointer
 */
/** @typedef {"on" | "off" | "undo" | "redo" | "reset" | {circuit: number, core: number, before: number | null}} Edit */

const SLIDE = 140; // ms

export class Editor {
  /** @type {Hold | null} */
  hold = null;
  /** @type {(edit: Edit) => void} */
  send = () => {};
  #frame = 0;

  /** @param {Timeline} timeline */
  constructor(timeline) {
    this.timeline = timeline;
    const command = (/** @type {string} */ text, /** @type {Edit} */ edit) => button(text, text, () => this.send(edit));
    this.enter = command("Edit by hand", "on");
    this.undo = command("Undo", "undo");
    this.redo = command("Redo", "redo");
    this.leave = command("Done", "off");
    this.leave.className = "tl-done";
    this.reset = command("Reset", "reset");
    this.enter.className = "tl-enter";
    const history = element("span", { className: "tl-group" }, this.undo, this.redo, this.reset);
    this.root = element("span", { className: "tl-editor" }, history, this.leave);
  }

  /** A frame of a slider's drag does not say which circuit is which. */
  get isOn() {
    return Boolean(this.timeline.options.editing?.is_on) && this.timeline.plan.id.length > 0;
  }

  updateButtons() {
    const { editing } = this.timeline.options;
    update(this.root, { hidden: !editing?.is_on });
    update(this.enter, { hidden: !editing || editing.is_on });
    update(this.leave, { hidden: !editing?.can_leave });
    update(this.reset, { disabled: !editing?.can_reset });
    update(this.undo, { disabled: !editing?.can_undo });
    update(this.redo, { disabled: !editing?.can_redo });
  }

  /** The circuit that a drag from a target takes: in a coflow's row, the one that is up then. */
  /** @param {import("./pointing.js").Target} target @param {number} time */
  circuitAt({ coflow, circuit }, time) {
    const { plan } = this.timeline;
    if (circuit >= 0 || !this.isOn) return circuit;
    return plan.coflow.findIndex((m, c) => m === coflow && plan.start[c] <= time && time <= plan.end[c]);
  }

  /** Take up a circuit. @param {number} c */
  take(c) {
    const { plan } = this.timeline;
    const move = { c, core: plan.core[c], before: this.#rivalAfter(plan, c, plan.core[c]) };
    this.hold = { plan, move, shown: timesOf(plan), pointer: null, ...retime(plan, move) };
    this.timeline.setDragging(true);
    this.#tell();
  }

  /** The first rival on a core that starts after a circuit does now. @param {Plan} plan @param {number} c @param {number} core */
  #rivalAfter(plan, c, core) {
    return rivals(plan, c, core).find((other) => plan.start[other] >= fromStartOf(plan, c)) ?? -1;
  }

  /** It goes to the core under the pointer, and ahead of a rival once the pointer is left of its middle. */
  /** @param {number} x @param {number} y */
  dragTo(x, y) {
    const { hold, timeline } = this;
    const headings = timeline.layout.ports?.headings;
    if (!hold || !headings?.length) return;
    const [{ plan }, { c }, time] = [hold, hold.move, timeline.layout.time(x)];
    const { core } = headings.findLast((heading) => heading.y <= y) ?? hold.move;
    const before = rivals(plan, c, core).find((other) => plan.start[other] + plan.end[other] > 2 * time) ?? -1;
    hold.pointer = [x, y];
    this.#aim({ c, core, before });
  }

  /** Handle a key, and tell whether it was ours. @param {KeyboardEvent} event */
  press({ key, ctrlKey, metaKey, shiftKey }) {
    const { hold, timeline } = this;
    if (!this.isOn) return false;
    if (ctrlKey || metaKey) {
      const edit = /** @type {const} */ ({ z: shiftKey ? "redo" : "undo", y: "redo" })[key.toLowerCase()];
      if (edit && !hold) this.send(edit);
      return Boolean(edit);
    }
    if (!hold) {
      if (key === " " && timeline.pointed.circuit >= 0) this.take(timeline.pointed.circuit);
      return key === " ";
    }
    const [{ plan }, { c, core, before }] = [hold, hold.move];
    if (key === " " || key === "Enter") this.drop();
    else if (key === "Escape") this.cancel();
    else if (key === "ArrowUp" || key === "ArrowDown") {
      const other = clamp(core + (key === "ArrowUp" ? -1 : 1), 0, plan.rates.length - 1);
      this.#aim({ c, core: other, before: this.#rivalAfter(plan, c, other) });
    } else if (key === "ArrowLeft") {
      const earlier = rivals(plan, c, core).findLast((other) => plan.start[other] < fromStartOf(plan, before));
      this.#aim({ c, core, before: earlier ?? before });
    } else if (key === "ArrowRight") {
      const later = rivals(plan, c, core).find((other) => before >= 0 && fromStartOf(plan, other) > plan.start[before]);
      this.#aim({ c, core, before: later ?? -1 });
    }
    return key !== "Tab";
  }

  /** @param {Move} move */
  #aim(move) {
    const { hold, timeline } = this;
    if (!hold) return;
    if (move.core !== hold.move.core || move.before !== hold.move.before) {
      Object.assign(hold, { move }, retime(hold.plan, move));
      const [from, began] = [hold.shown, performance.now()];
      const lasts = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1e-9 : SLIDE;
      const slide = () => {
        const share = (performance.now() - began) / lasts;
        hold.shown = between(from, hold.times, share);
        timeline.receiveFrame(withTimes(hold.plan, hold.shown));
        if (share < 1) this.#frame = requestAnimationFrame(slide);
      };
      cancelAnimationFrame(this.#frame);
      slide();
    }
    this.#tell();
  }

  /** Say what is in its way, whom it goes ahead of, and what that comes to. */
  #tell() {
    const { hold, timeline } = this;
    if (!hold) return;
    const { plan, move, times, ahead } = hold;
    const name = (/** @type {number} */ c) => `${coflowName(plan.coflows[plan.coflow[c]])} (${route(plan, c)})`;
    const sides = [`ingress ${plan.ports[0][plan.src[move.c]]}`, `egress ${plan.ports[1][plan.dst[move.c]]}`];
    const inTheWay = ahead.flatMap((c, side) =>
      c < 0 ? [] : [`behind ${name(c)} on ${sides[side]}, until ${figure(times.end[c], 4)} ms`],
    );
    const cost = withTimes(plan, times).header.weightedCct;
    const change = Number((cost - plan.header.weightedCct).toFixed(6));
    const lines = [
      `${name(move.c)} on core ${move.core}, from ${figure(times.start[move.c], 4)} ms`,
      ...(inTheWay.length ? inTheWay : ["nothing is in its way"]),
      ...(move.before < 0 ? [] : [`ahead of ${name(move.before)}`]),
      `weighted CCT ${figure(cost, 4)} ms (${change ? `${figure(Math.abs(change), 3)} ms ${change < 0 ? "better" : "worse"}` : "the same"})`,
    ];
    // Beside the core, so that it hides neither of the two ports.
    const { ports, height, x } = timeline.layout;
    const lanes = ports?.lanes.filter(({ core }) => core === move.core) ?? [];
    const [top, bottom] = [lanes[0]?.y ?? 0, (lanes.at(-1)?.y ?? 0) + (ports?.laneHeight ?? 0)];
    const isAbove = height - bottom < top;
    timeline.showTip(
      lines,
      hold.pointer?.[0] ?? x(times.end[move.c]),
      clamp(isAbove ? top : bottom - 10, 90, height),
      isAbove,
    );
    timeline.announce(lines);
    timeline.changed();
  }

  drop() {
    const { hold, timeline } = this;
    if (!hold) return;
    const { plan, move, times } = hold;
    const stays = this.#rivalAfter(plan, move.c, move.core);
    const isSame = move.core === plan.core[move.c] && plan.start[stays] === plan.start[move.before];
    if (isSame) return this.cancel();
    this.#letGo(withTimes(plan, times), false);
    if (timeline.options.editing) Object.assign(timeline.options.editing, { can_undo: true, can_reset: true });
    this.send({ circuit: plan.id[move.c], core: move.core, before: plan.id[move.before] ?? null });
  }

  cancel() {
    if (this.hold) this.#letGo(this.hold.plan, true);
  }

  /** @param {Plan} plan @param {boolean} isUnchanged */
  #letGo(plan, isUnchanged) {
    const { hold, timeline } = this;
    cancelAnimationFrame(this.#frame);
    this.hold = null;
    timeline.receiveFrame(plan);
    timeline.setDragging(false);
    timeline.endHold(isUnchanged);
    timeline.pointAt(NOTHING);
    if (hold && !hold.pointer)
      timeline.read(circuitTarget(timeline.plan, timeline.plan.id.indexOf(hold.plan.id[hold.move.c])));
  }

  /** Light up the held circuit's two ports, and outline it and what is in its way. @param {Pen} pen @param {Scene} scene */
  paint(pen, scene) {
    const { hold } = this;
    const { plan, layout, theme } = scene;
    const { ports, left, right } = layout;
    if (!hold || !ports) return;
    const shown = (/** @type {number} */ c) => plan.id.indexOf(hold.plan.id[c]);
    const held = shown(hold.move.c);
    clipped(pen, 0, ports.top, layout.width, ports.bottom - ports.top, () => {
      pen.strokeStyle = pen.fillStyle = css(theme.ink);
      pen.globalAlpha = 0.14;
      for (const lane of ports.visible)
        if (lane.lane === plan.laneOf(held, lane.side))
          pen.fillRect(left - 22, lane.y - 1, right - left + 22, ports.laneHeight);
      pen.globalAlpha = 1;
      pen.lineWidth = 2.5;
      for (const box of circuitBoxes(scene, held)) pen.strokeRect(...box);
      pen.lineWidth = 1.5;
      pen.setLineDash([4, 3]);
      for (const c of hold.ahead) for (const box of circuitBoxes(scene, shown(c))) pen.strokeRect(...box);
      pen.setLineDash([]);
    });
  }
}
