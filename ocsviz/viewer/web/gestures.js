// The mouse and touch on the canvas.
/** @import { Layout } from "./layout.js" */
/** @import { Timeline } from "./timeline.js" */
import { coreAt, OVERVIEW, panelAt } from "./layout.js";
import { fitAll, fitSelected, revealLane, showCore, stretch, zoom } from "./navigate.js";
import { clamp } from "./numbers.js";
import { NOTHING, targetAt } from "./pointing.js";

/**
 * @typedef {object} Drag
 * @property {number} x
 * @property {number} y
 * @property {Layout} layout as it was when the drag began
 * @property {"rows" | "cursor" | "scrollbar" | "overview"} area
 * @property {number} circuit the one that it began on, or -1
 * @property {boolean} moved
 */

const SLIP = 4; // pixels that a click may move
const DOUBLE_CLICK = 500; // ms

/** @param {Timeline} timeline */
export function listenToPointer(timeline) {
  const { stage, editor } = timeline;
  /** @type {Drag | null} */
  let drag = null;
  /** @param {MouseEvent} event @returns {[number, number]} */
  const point = (event) => {
    const box = stage.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const core = (/** @type {MouseEvent} */ event) =>
    timeline.options.compact ? -1 : coreAt(timeline.layout, ...point(event));
  const target = (/** @type {MouseEvent} */ event) =>
    core(event) >= 0 ? NOTHING : targetAt(timeline.plan, timeline.layout, ...point(event));
  // A click on a core puts other things under the pointer, which the second half of a double-click must not hit.
  let onCore = { timeStamp: -Infinity, clientX: 0, clientY: 0 };
  const repeatsIt = (/** @type {MouseEvent} */ { timeStamp, clientX, clientY }) =>
    timeStamp - onCore.timeStamp < DOUBLE_CLICK &&
    Math.hypot(clientX - onCore.clientX, clientY - onCore.clientY) < SLIP;

  stage.addEventListener("wheel", (event) => wheel(timeline, event, ...point(event)), { passive: false });
  stage.onpointerdown = (event) => {
    if (event.button || repeatsIt(event)) return;
    editor.cancel();
    const [x, y] = point(event);
    const area = areaAt(timeline, x, y);
    drag = {
      x,
      y,
      layout: timeline.layout,
      area,
      moved: area !== "rows",
      circuit: editor.circuitAt(target(event), timeline.layout.time(x)),
    };
    stage.setPointerCapture(event.pointerId);
    if (drag.moved) dragTo(timeline, drag, x, y);
  };
  stage.onpointermove = (event) => {
    const [x, y] = point(event);
    if (!drag) {
      if (!editor.hold) timeline.pointAt(target(event), x, y);
      if (core(event) >= 0) stage.style.cursor = "pointer";
      return;
    }
    drag.moved ||= Math.hypot(x - drag.x, y - drag.y) > SLIP;
    if (!drag.moved) return;
    if (!editor.isOn || drag.area !== "rows" || drag.circuit < 0) return dragTo(timeline, drag, x, y);
    if (!editor.hold) editor.take(drag.circuit);
    editor.dragTo(x, y);
  };
  stage.onpointerup = (event) => {
    editor.drop();
    if (drag && !drag.moved && core(event) >= 0) {
      onCore = event;
      showCore(timeline, timeline.layout.ports?.isCoreAlone ? -1 : core(event));
    } else if (drag && !drag.moved) {
      timeline.pointAt(target(event), ...point(event)); // a finger has not hovered
      timeline.toggle(target(event));
    }
    drag = null;
  };
  stage.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") drag = null;
  });
  stage.onpointercancel = () => {
    editor.cancel();
    drag = null;
  };
  stage.onpointerleave = (event) => event.pointerType === "touch" || editor.hold || timeline.pointAt(NOTHING);
  stage.onblur = () => {
    editor.cancel();
    timeline.pointAt(NOTHING);
  };
  stage.ondblclick = (event) => {
    if (repeatsIt(event)) return;
    const { plan, view } = timeline;
    const found = target(event);
    if (found.coflow < 0) return fitAll(timeline);
    timeline.select(found);
    if (found.circuit < 0) return fitSelected(timeline);
    const [start, end] = [plan.start[found.circuit], plan.end[found.circuit]];
    view.showPadded(start - (end - start), end + (end - start));
    revealLane(timeline, found.circuit, { readable: true, y: point(event)[1] });
  };
}

/** @param {Timeline} timeline @param {number} x @param {number} y @returns {Drag["area"]} */
function areaAt({ layout, options, view }, x, y) {
  if (y > layout.height - OVERVIEW && view.window) return "overview";
  if (y < layout.top && options.player) return "cursor";
  return x > layout.right ? "scrollbar" : "rows";
}

/** @param {Timeline} timeline @param {WheelEvent} event @param {number} x @param {number} y */
function wheel(timeline, event, x, y) {
  const { layout, view, options } = timeline;
  const amount = (event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1);
  const factor = Math.exp(-clamp(amount, -400, 400) / 350);
  // The page scrolls when there is nothing to zoom out of, and over a timeline that is only an illustration.
  if (!view.zoomed && (factor < 1 || (options.compact && !event.ctrlKey))) return;
  event.preventDefault();
  timeline.pointAt(NOTHING);
  const panel = panelAt(timeline.measure(), y);
  if (event.shiftKey) stretch(timeline, panel.name, factor, y);
  else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.pan(event.deltaX / layout.width);
  else zoom(timeline, factor, clamp((x - layout.left) / (layout.right - layout.left), 0, 1), { panel, y });
  timeline.changed();
}

/** @param {Timeline} timeline @param {Drag} drag @param {number} x @param {number} y */
function dragTo(timeline, drag, x, y) {
  const { view } = timeline;
  const { from, to, left, right } = drag.layout;
  const panel = panelAt(drag.layout, drag.y);
  const [rowZoom, room] = [view.rowZoom[panel.name], panel.bottom - panel.top];
  const showFrom = (/** @type {number} */ time) => view.show(time, time + (to - from));
  timeline.pointAt(NOTHING);
  if (drag.area === "cursor") return timeline.seek(drag.layout.time(x));
  if (drag.area === "scrollbar") rowZoom.scroll = ((y - panel.top) / room) * panel.content - room / 2;
  else if (drag.area === "overview") {
    const [origin, end] = view.whole;
    showFrom(origin + ((x - left) / (right - left)) * (end - origin) - (to - from) / 2);
  } else {
    rowZoom.scroll = panel.scroll - (y - drag.y);
    showFrom(from - ((x - drag.x) / (right - left)) * (to - from));
  }
  timeline.changed();
}
