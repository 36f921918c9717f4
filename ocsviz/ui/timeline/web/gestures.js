// The mouse, touch and keyboard on the canvas.
import { OVERVIEW, TALLEST_LANE, circuitAt } from "./layout.js";
import { circuitFacts, coflowFacts, showTooltip } from "./overlay.js";
import { markedCoflows } from "./paint.js";
import { clamp } from "./util.js";

export const KEY_HELP = [
  "Wheel, or + and −: zoom in time",
  "Shift+wheel, or ] and [: lane height",
  "Drag, or arrow keys: pan",
  "Click: isolate a coflow (Esc: all)",
  "Double-click: zoom to a circuit",
  "F: fit the isolated coflow. 0: fit all",
];

export function listen(timeline) {
  const { stage } = timeline;
  let drag = null;
  const point = (event) => {
    const box = stage.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };

  stage.addEventListener("wheel", (event) => wheel(timeline, event, ...point(event)), { passive: false });
  stage.onpointerdown = (event) => {
    if (event.button || !timeline.layout) return;
    const [x, y] = point(event);
    const { from, to, scroll, height, top, right } = timeline.layout;
    const onAxis = y < top && timeline.data.player;
    const area = y > height - OVERVIEW ? "overview" : onAxis ? "cursor" : x > right ? "scrollbar" : "lanes";
    drag = { x, y, from, to, scroll, area, moved: area !== "lanes" };
    stage.setPointerCapture(event.pointerId);
    if (drag.moved) dragTo(timeline, drag, x, y);
  };
  stage.onpointermove = (event) => {
    const [x, y] = point(event);
    if (!drag) return hover(timeline, x, y);
    drag.moved ||= Math.hypot(x - drag.x, y - drag.y) > 4;
    if (drag.moved) dragTo(timeline, drag, x, y);
  };
  stage.onpointerup = (event) => {
    if (drag && !drag.moved) click(timeline, ...point(event));
    drag = null;
  };
  stage.onpointercancel = () => (drag = null);
  stage.onpointerleave = () => hover(timeline, -1, -1);
  stage.ondblclick = (event) => {
    const { data, layout, view } = timeline;
    const c = circuitAt(data, layout, ...point(event));
    if (c < 0) return view.reset();
    const length = data.end[c] - data.start[c];
    view.set({ isolated: data.pickable ? -1 : data.coflow[c] });
    timeline.reveal(c, data.start[c] - length, data.end[c] + length, point(event)[1]);
  };
  stage.onkeydown = (event) => press(timeline, event);
}

function wheel(timeline, event, x, y) {
  const { data, layout, view } = timeline;
  const amount = (event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1);
  const factor = Math.exp(-clamp(amount, -400, 400) / 350);
  if (!view.window && !view.laneHeight && factor < 1) return; // nothing to zoom out of, so the page scrolls
  event.preventDefault();
  hover(timeline, -1, -1);
  if (event.shiftKey) return stretch(timeline, factor, y);
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) return view.pan(data, event.deltaX / layout.width);
  zoom(timeline, factor, clamp((x - layout.left) / (layout.right - layout.left), 0, 1), y);
}

/** Zoom in time. Lanes too thin to read grow along with it. */
export function zoom(timeline, factor, share = 0.5, y = timeline.layout.top) {
  const { data, layout, view } = timeline;
  view.zoom(data, factor, share);
  const [from, to] = view.range(data);
  if (!view.window) view.reset();
  else if (layout.fit < 4) {
    const wanted = Math.min(16, layout.fit * Math.sqrt((data.span - data.origin) / (to - from)));
    if (factor > 1 === wanted > layout.laneHeight) stretch(timeline, wanted / layout.laneHeight, y);
  }
}

/** Change the lanes' height, keeping in place the lane nearest to y. */
export function stretch(timeline, factor, y = timeline.layout.top) {
  const before = timeline.measure();
  const height = clamp(before.laneHeight * factor, before.fit, TALLEST_LANE);
  const at = before.rows.findLastIndex((row) => row.y <= y);
  timeline.view.set({ laneHeight: height > before.fit ? height : null, scroll: before.scroll });
  const after = timeline.measure();
  if (at < 0) return;
  const within = Math.min(1, (y - before.rows[at].y) / before.laneHeight);
  timeline.view.set({ scroll: after.scroll + after.rows[at].y + within * height - y });
}

function dragTo(timeline, drag, x, y) {
  const { data, layout, view } = timeline;
  const [width, room] = [drag.to - drag.from, layout.bottom - layout.top];
  const across = layout.right - layout.left;
  hover(timeline, -1, -1);
  if (drag.area === "cursor") return timeline.player.seek(layout.time(x));
  if (drag.area === "scrollbar") return view.set({ scroll: ((y - layout.top) / room) * layout.content - room / 2 });
  const middle = data.origin + ((x - layout.left) / across) * (data.span - data.origin);
  const from = drag.area === "overview" ? middle - width / 2 : drag.from - ((x - drag.x) / across) * width;
  if (drag.area === "lanes") view.scroll = drag.scroll - (y - drag.y);
  view.show(data, from, from + width);
}

function markAt({ data, layout }, x, y) {
  if (y >= layout.top || y < layout.top - 14) return -1;
  const distance = (coflow) => Math.abs(layout.x(data.completion[coflow]) - x);
  const near = markedCoflows(data, layout).filter((coflow) => distance(coflow) < 6);
  return near.sort((a, b) => distance(a) - distance(b))[0] ?? -1;
}

function hover(timeline, x, y) {
  const { data, layout } = timeline;
  if (!layout) return;
  const [c, mark] = [circuitAt(data, layout, x, y), markAt(timeline, x, y)];
  showTooltip(timeline.tooltip, c >= 0 ? circuitFacts(data, c) : mark >= 0 && coflowFacts(data, mark), x, y, layout);
  timeline.stage.style.cursor = c >= 0 || mark >= 0 ? "pointer" : "";
  if (timeline.hovered === c) return;
  timeline.hovered = c;
  timeline.paintOverlay();
}

function click(timeline, x, y) {
  const { data, layout, view } = timeline;
  const c = circuitAt(data, layout, x, y);
  if (c >= 0 && data.pickable) {
    view.set({ isolated: -1 });
    return timeline.send("pick", { circuit: data.id[c], plan: data.plan });
  }
  const coflow = c >= 0 ? data.coflow[c] : markAt(timeline, x, y);
  view.set({ isolated: coflow === view.isolated ? -1 : coflow });
}

function press(timeline, event) {
  const { data, layout, view } = timeline;
  const actions = {
    "+": () => zoom(timeline, 1.5),
    "=": () => zoom(timeline, 1.5),
    "-": () => zoom(timeline, 1 / 1.5),
    "]": () => stretch(timeline, 1.4),
    "[": () => stretch(timeline, 1 / 1.4),
    ArrowLeft: () => view.pan(data, -0.15),
    ArrowRight: () => view.pan(data, 0.15),
    ArrowUp: () => view.set({ scroll: layout.scroll - 60 }),
    ArrowDown: () => view.set({ scroll: layout.scroll + 60 }),
    Escape: () => view.set({ isolated: -1 }),
    Home: () => view.reset(),
    0: () => view.reset(),
    f: () => timeline.fitCoflow(),
    F: () => timeline.fitCoflow(),
  };
  if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[event.key]();
}
