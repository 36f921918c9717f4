// One timeline: it owns the elements, and repaints when the schedule, the view, the size or the theme changes.
/** @import { Range } from "./axis.js" */
/** @import { Colouring } from "./colours.js" */
/** @import { Theme } from "./dom.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Options, Plan } from "./plan.js" */
/** @import { Target } from "./pointing.js" */
/** @import { View } from "./view.js" */
import { colouring } from "./colours.js";
import { element, readTheme, sharpPen, update } from "./dom.js";
import { Editor } from "./editor.js";
import { facts } from "./facts.js";
import { FullScreen } from "./full-screen.js";
import { listenToPointer } from "./gestures.js";
import { Key } from "./key.js";
import { press } from "./keyboard.js";
import { layOut } from "./layout.js";
import { Memory } from "./memory.js";
import { revealLane } from "./navigate.js";
import { clamp } from "./numbers.js";
import { circuitBoxes, paintOverlay, rowBox } from "./overlay.js";
import { paint } from "./paint.js";
import { Player } from "./player.js";
import { circuitTarget, NOTHING } from "./pointing.js";
import { Toolbar } from "./toolbar.js";

/**
 * All that a painter needs.
 * @typedef {object} Scene
 * @property {Plan} plan
 * @property {Options} options
 * @property {View} view
 * @property {Layout} layout
 * @property {Theme} theme
 * @property {Colouring} colours
 * @property {number} selected the selected coflow, or -1
 */
/** @typedef {(pick: {workload: string, plan: string | null, coflow: number, circuit: number}) => void} Send */

const SHORTEST = 400; // on a low screen, such as a projector's, the canvas shrinks this far to stay above the fold
// On a phone, an illustration shares the screen with its text and its picture. Its rows still have room for names.
const [PHONE, ON_A_PHONE, NAMED_ROW, AROUND_ROWS] = [600, 165, 11, 70];
const NARROWEST = 120;
const LABEL = "Timeline. N and P read the next and previous circuit, J and K the next and previous coflow.";

const memory = new Memory();
/** @type {Set<Timeline>} */
const everyTimeline = new Set();

function onPage() {
  for (const timeline of everyTimeline) if (!timeline.root.isConnected) everyTimeline.delete(timeline);
  return [...everyTimeline];
}

export class Timeline {
  canvas = element("canvas");
  overlay = element("canvas");
  tooltip = element("div", { className: "tl-tip", hidden: true, role: "tooltip" });
  stage = element("div", { className: "tl-stage", tabIndex: 0, role: "application", ariaLabel: LABEL });
  /** What the pointer or the keyboard is on. */
  pointed = NOTHING;
  /** The selected coflow, or -1. */
  selected = -1;
  /** @type {Send} */
  send = () => {};
  #spoken = element("div", { className: "tl-spoken", ariaLive: "polite" });
  #side = element("div", { className: "tl-picture", hidden: true });
  /** What was painted last. @type {Scene | null} */
  #scene = null;
  /** @type {Player | null} */
  #player = null;
  /** What the page gave while a circuit was held. @type {[Plan, Options] | null} */
  #heldBack = null;
  #request = 0;
  #dragging = false;
  #paints = 0;
  #width = 0;
  /** The most height that the window leaves. */
  #room = 0;
  #windowWidth = 0;
  pictureWidth = 0;

  /** @param {HTMLElement} parent @param {Plan} plan @param {Options} options */
  constructor(parent, plan, options) {
    this.plan = plan;
    this.options = options;
    this.root = element("div", { className: "ocsviz-timeline" });
    this.fullScreen = new FullScreen(this, () => this.#readRoom());
    this.editor = new Editor(this);
    this.toolbar = new Toolbar(this);
    this.key = new Key(this);
    this.stage.append(this.canvas, this.overlay, this.tooltip);
    const chart = element("div", { className: "tl-chart" }, this.stage, this.key.root);
    this.body = element("div", { className: "tl-body" }, this.#side, chart);
    this.root.append(this.toolbar.root, this.body, this.#spoken);
    parent.append(this.root);
    this.theme = readTheme(this.root);
    listenToPointer(this);
    this.stage.onkeydown = (event) => press(this, event);
    new ResizeObserver(() => {
      if (!this.root.isConnected) this.fullScreen.set(false); // the page wants its control for δ back
      if (this.stage.clientWidth !== this.#width || this.fullScreen.isOn) this.#readRoom();
    }).observe(this.stage);
    this.root.ontransitionend = () => this.#readRoom(); // its colours have a transition so that a new theme fires this
    document.fonts.ready.then(() => this.#invalidate());
  }

  get view() {
    return memory.view(this.options.link);
  }

  /** The layout on the screen. */
  get layout() {
    return this.#scene?.layout ?? this.measure();
  }

  /** This timeline and those that share its view. @returns {Timeline[]} */
  get #linked() {
    return [this, ...onPage().filter((other) => other !== this && other.options.link === this.options.link)];
  }

  /** The time that all linked timelines cover. @returns {Range} */
  get extent() {
    const linked = this.#linked;
    const ends = linked.map(({ plan, options }) => Math.max(plan.reach, (options.span ?? 0) - plan.header.zero));
    return [Math.min(...linked.map(({ plan }) => plan.origin)), Math.max(...ends)];
  }

  get cursor() {
    return clamp(this.view.cursor ?? (this.options.now ?? -Infinity) - this.plan.header.zero, ...this.extent);
  }

  /** Take the schedule and the options that the page gives. @param {Plan} plan @param {Options} options */
  receivePage(plan, options) {
    if (this.editor.hold) {
      this.#heldBack = [plan, options];
      return;
    }
    const before = this.options;
    if (Math.abs(plan.header.weightedCct / this.plan.header.weightedCct - 1) > 1e-9) this.announce([]); // it is out of date
    this.plan = plan;
    this.options = options;
    everyTimeline.add(this);
    memory.note(options, plan.header.workload);
    this.selected = options.selectedCoflow;
    if (options.now !== before.now || options.point_at !== before.point_at) this.view.cursor = null;
    this.#arrange();
    this.fitAxis();
    this.#focus();
    this.changed();
    this.paint();
  }

  /** After a move the page will answer, and otherwise what it gave meanwhile stands. @param {boolean} isUnchanged */
  endHold(isUnchanged) {
    if (isUnchanged && this.#heldBack) this.receivePage(...this.#heldBack);
    this.#heldBack = null;
  }

  /** Take a frame of a drag. @param {Plan} plan */
  receiveFrame(plan) {
    if (plan.header.workload !== this.plan.header.workload) return;
    this.plan = plan;
    this.fitAxis();
    for (const timeline of this.#linked) timeline.#invalidate();
  }

  /** @param {boolean} dragging whether a slider is held */
  setDragging(dragging) {
    this.#dragging = dragging;
    if (dragging) return;
    const before = this.view.axis;
    this.fitAxis();
    if (this.view.axis !== before) this.changed();
  }

  /** Make the axis hold the linked schedules. It holds still during a drag, so that a shorter one looks shorter. */
  fitAxis() {
    if (!this.#dragging || !this.view.axis) this.view.fit(...this.extent);
  }

  /** Add or remove the player and the picture, as the options say. */
  #arrange() {
    const kind = this.options.player;
    const pictured = kind === "picture";
    if (kind && !this.#player) {
      this.#player = new Player(this);
      this.#side.append(this.#player.picture);
      this.body.after(this.#player.root);
    }
    if (this.#player) update(this.#player.root, { hidden: !kind });
    if (this.#width && this.#side.hidden === !pictured) return;
    this.#side.hidden = !pictured;
    this.#readRoom();
  }

  /** Zoom to what the page asks for, once. */
  #focus() {
    const { view, plan } = this;
    const { focus } = this.options;
    if (!focus || focus.token === view.focusToken) return;
    view.focusToken = focus.token;
    view.side = "both";
    view.showPadded(focus.start - plan.header.zero, focus.end - plan.header.zero);
    revealLane(this, plan.id.indexOf(focus.circuit), { readable: true, y: SHORTEST / 2 });
  }

  /** The size and theme are read only when they change, since reading them makes the browser lay out the page. */
  #readRoom() {
    if (!this.root.isConnected) return;
    this.#width = this.stage.clientWidth;
    this.#room = this.fullScreen.isOn ? this.stage.clientHeight : window.innerHeight;
    this.#windowWidth = window.innerWidth;
    this.pictureWidth = this.#side.clientWidth;
    this.theme = readTheme(this.root);
    this.#invalidate();
  }

  /** The layout that the next paint will have. */
  measure() {
    const { plan, options } = this;
    let height = Math.max(SHORTEST, this.#room - options.margin);
    if (options.compact && !options.editing && this.#windowWidth < PHONE)
      height = Math.max(
        ON_A_PHONE,
        AROUND_ROWS + NAMED_ROW * Math.min(plan.coflows.length, plan.header.palette.hues.length),
      );
    height = this.fullScreen.isOn ? this.#room : Math.min(options.height, height);
    return layOut(plan, options, this.view, this.#width, height);
  }

  /** Repaint soon every timeline, since views and selections are shared. */
  changed() {
    for (const timeline of onPage()) timeline.#invalidate();
  }

  #invalidate() {
    this.#request ||= requestAnimationFrame(() => this.paint());
  }

  paint() {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    if (this.#width < NARROWEST || !this.root.isConnected) return;
    const { plan, options, view, theme } = this;
    if (!view.axis) this.fitAxis();
    if (plan !== this.#scene?.plan && !this.editor.hold) this.#forgetPointed(plan);
    const [layout, selected] = [this.measure(), this.selected];
    const scene = { plan, options, view, layout, theme, selected, colours: colouring(plan, view.colourBy) };
    this.#scene = scene;
    // A finger scrolls the page, unless there are rows to scroll.
    const scrolls = layout.panels.some(({ content, top, bottom }) => content > bottom - top + 1);
    update(this.stage.style, {
      height: this.fullScreen.isOn ? "" : `${layout.height}px`,
      touchAction: scrolls || this.editor.isOn ? "none" : "pan-y",
    });
    paint(sharpPen(this.canvas, layout.width, layout.height, false), scene);
    this.#paintMoving();
    this.toolbar.update(scene);
    this.editor.updateButtons();
    this.key.update(scene);
    update(this.root.dataset, {
      timeline: options.key,
      weightedCct: String(plan.header.weightedCct),
      delta: String(plan.header.delta),
      circuits: String(plan.count),
      rows: layout.rows,
      lanes: String(layout.ports?.count ?? 0),
      lanePx: String(layout.ports?.laneHeight ?? 0),
      view: String([layout.from, layout.to]),
      selected: plan.coflows[selected] ?? "",
      editing: this.editor.hold ? "holding" : String(this.editor.isOn),
      paints: String(++this.#paints),
    });
  }

  /** A circuit's place means nothing in another schedule. The same one comes again after each click or move. */
  /** @param {Plan} plan */
  #forgetPointed(plan) {
    const [last, { header }, { circuit }] = [this.#scene?.plan, plan, this.pointed];
    const isSame = last?.header.workload === header.workload && last.count === plan.count;
    if (isSame && this.editor.isOn && circuit >= 0)
      this.pointed = circuitTarget(plan, plan.id.indexOf(last.id[circuit]));
    else if (!isSame || last.header.weightedCct !== header.weightedCct) this.pointed = NOTHING;
    if (this.pointed === NOTHING || last?.header.weightedCct !== header.weightedCct)
      update(this.tooltip, { hidden: true });
  }

  #paintMoving() {
    const scene = this.#scene;
    if (!scene) return;
    const { layout, options, plan, selected } = scene;
    const cursor = options.player || options.now !== null ? this.cursor : null;
    // An empty layer would still cost the browser time at each frame.
    const { hold } = this.editor;
    const empty = cursor === null && selected < 0 && this.pointed.coflow < 0 && !plan.anyFlags && !hold;
    update(this.overlay, { hidden: empty });
    if (!empty) {
      const pen = sharpPen(this.overlay, layout.width, layout.height);
      paintOverlay(pen, scene, hold ? NOTHING : this.pointed, cursor);
      this.editor.paint(pen, scene);
    }
    if (!options.player || cursor === null) return;
    this.#player?.paint(scene, cursor);
    this.root.dataset.cursor = String(cursor);
  }

  /** Move the time cursor. @param {number} time */
  seek(time) {
    this.view.cursor = clamp(time, ...this.extent);
    for (const timeline of this.#linked) timeline.#paintMoving();
  }

  /** Outline a target, and show its facts beside a point. @param {Target} target */
  pointAt(target, x = 0, y = 0) {
    const { pointed } = this;
    const lines = facts(this.plan, target, this.options.ghost_name);
    this.showTip(lines, x, y);
    update(this.stage.style, {
      cursor: this.editor.isOn && target.circuit >= 0 ? "move" : lines.length ? "pointer" : "",
    });
    this.pointed = target;
    if (target.coflow !== pointed.coflow || target.circuit !== pointed.circuit) this.#paintMoving();
  }

  /** @param {string[]} lines @param {number} x @param {number} y */
  showTip(lines, x, y, isAbove = false) {
    const { tooltip, layout } = this;
    update(tooltip, { hidden: !lines.length });
    if (!lines.length) return;
    tooltip.replaceChildren(...lines.map((line) => element("div", { textContent: line })));
    const [width, height] = [tooltip.offsetWidth, tooltip.offsetHeight];
    tooltip.style.left = `${Math.max(0, x + 16 + width > layout.width ? x - width - 16 : x + 16)}px`;
    tooltip.style.top = `${isAbove || y + 16 + height > layout.height ? y - height - 12 : y + 16}px`;
  }

  /** Point at a target for the keyboard, and read it out. @param {Target} target */
  read(target) {
    this.paint();
    const scene = this.#scene;
    const box = scene && (circuitBoxes(scene, target.circuit)[0] ?? rowBox(scene, target.coflow));
    const [x, y, width, height] = box ?? [this.layout.left, this.layout.top, 0, 0];
    this.pointAt(target, Math.min(x + width, this.layout.right), y + height);
    this.announce(facts(this.plan, target, this.options.ghost_name));
  }

  /** @param {string[]} lines for a screen reader */
  announce(lines) {
    this.#spoken.textContent = lines.join(". ");
  }

  /** Select a target's coflow here at once, and tell the page. @param {Target} target */
  select({ coflow, circuit }) {
    const { plan, options } = this;
    if (coflow === this.selected && !options.plan) return;
    for (const each of onPage()) if (each.plan.header.workload === plan.header.workload) each.selected = coflow;
    this.changed();
    const picked = circuit >= 0 ? circuit : (plan.activity.lastCircuit[coflow] ?? -1);
    this.send({ workload: plan.header.workload, plan: options.plan, coflow, circuit: plan.id[picked] ?? -1 });
  }

  /**
   * Act on a click. A second one on a coflow clears the selection, except where the page asks about circuits.
   * @param {Target} target
   */
  toggle(target) {
    if (!this.options.plan) this.select(target.coflow === this.selected ? NOTHING : target);
    else if (target.coflow >= 0) this.select(target);
  }
}
