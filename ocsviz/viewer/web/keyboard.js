// The keyboard on the canvas. Stepping to a circuit or a coflow shows its tooltip and reads it out.
/** @import { Timeline } from "./timeline.js" */
import { fitAll, fitSelected, revealLane, scrollTo, showCore, stretchAll, zoom } from "./navigate.js";
import { clamp, search } from "./numbers.js";
import { circuitTarget, NOTHING } from "./pointing.js";

export const KEY_HELP = [
  ["Wheel, + −", "zoom in time"],
  ["Shift+wheel, ] [", "taller or thinner rows"],
  ["Drag, arrows", "pan"],
  ["Click, Enter", "select a coflow; Esc clears"],
  ["N, P", "next or previous circuit"],
  ["J, K", "next or previous coflow"],
  ["Click a core, C", "show it alone, or the next"],
  ["Double-click", "zoom to a circuit or coflow"],
  ["F, 0", "fit the selected coflow, or all"],
  ["Space, arrows", "when editing: take, move and drop"],
];

/** @param {Timeline} timeline @param {KeyboardEvent} event */
export function press(timeline, event) {
  if (timeline.editor.press(event)) return event.preventDefault();
  const { view } = timeline;
  const scroll = (/** @type {number} */ pixels) => {
    for (const panel of timeline.measure().panels) view.rowZoom[panel.name].scroll = panel.scroll + pixels;
  };
  /** @type {Record<string, () => void>} */
  const actions = {
    "+": () => zoom(timeline, 1.5),
    "=": () => zoom(timeline, 1.5),
    "-": () => zoom(timeline, 1 / 1.5),
    "]": () => stretchAll(timeline, 1.4),
    "[": () => stretchAll(timeline, 1 / 1.4),
    arrowleft: () => view.pan(-0.15),
    arrowright: () => view.pan(0.15),
    arrowup: () => scroll(-60),
    arrowdown: () => scroll(60),
    n: () => stepCircuit(timeline, 1),
    p: () => stepCircuit(timeline, -1),
    j: () => stepCoflow(timeline, 1),
    k: () => stepCoflow(timeline, -1),
    c: () => stepCore(timeline),
    enter: () => timeline.select(timeline.pointed),
    escape: () => {
      timeline.pointAt(NOTHING);
      timeline.select(NOTHING);
    },
    home: () => fitAll(timeline),
    0: () => fitAll(timeline),
    f: () => fitSelected(timeline),
  };
  const key = event.key.toLowerCase();
  if (!Object.hasOwn(actions, key) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[key]();
  timeline.changed();
}

/**
 * Go to the next circuit by start that the filters let through. With a coflow selected, keep to its circuits.
 * @param {Timeline} timeline @param {1 | -1} direction
 */
function stepCircuit(timeline, direction) {
  const { plan, view, pointed, selected } = timeline;
  const { ports, shows, from, to } = timeline.measure();
  const lanes = ports && new Set(ports.lanes.map(({ lane }) => lane));
  const eligible = (/** @type {number} */ c) =>
    shows(c) &&
    (selected < 0 || plan.coflow[c] === selected) &&
    (!lanes || lanes.has(plan.laneOf(c, 0)) || lanes.has(plan.laneOf(c, 1)));
  const edge = direction > 0 ? from : to;
  const firstInView = search(0, plan.count, (c) => plan.start[c] >= edge) - (direction > 0 ? 0 : 1);
  let c = pointed.circuit >= 0 ? pointed.circuit + direction : firstInView;
  while (c >= 0 && c < plan.count && !eligible(c)) c += direction;
  if (c < 0 || c >= plan.count) return timeline.announce([`No ${direction > 0 ? "later" : "earlier"} circuit`]);
  if (plan.start[c] < from || plan.start[c] >= to)
    view.show(plan.start[c] - (to - from) / 4, plan.start[c] + (to - from) * 0.75);
  revealLane(timeline, c);
  timeline.read(circuitTarget(plan, c));
}

/** Show the next core alone, and after the last one all. @param {Timeline} timeline */
function stepCore(timeline) {
  const { ports } = timeline.measure();
  const next = ports?.isCoreAlone ? ports.headings[0].core + 1 : 0;
  const isPastLast = next === timeline.plan.rates.length;
  showCore(timeline, isPastLast ? -1 : next);
  timeline.announce([isPastLast ? "All cores" : `Core ${next} alone`]);
}

/** Select the next coflow by priority. @param {Timeline} timeline @param {1 | -1} direction */
function stepCoflow(timeline, direction) {
  const { listed, coflows } = timeline.measure();
  if (!listed.length) return;
  const row = clamp(listed.indexOf(timeline.selected) + direction, 0, listed.length - 1);
  if (coflows) scrollTo(timeline, coflows, row);
  const target = { coflow: listed[row], circuit: -1 };
  timeline.select(target);
  timeline.read(target);
}
