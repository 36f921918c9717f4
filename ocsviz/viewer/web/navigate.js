// Moves of the view that depend on the layout. The mouse, the keyboard and the toolbar all use them.
/** @import { Panel } from "./layout.js" */
/** @import { Timeline } from "./timeline.js" */
import { rowAbove } from "./layout.js";
import { clamp } from "./numbers.js";
import { NOTHING } from "./pointing.js";
import { noFilters } from "./view.js";

// Rows thinner than the first grow as the user zooms in time, up to the second.
const [THIN_ROW, GROWN_ROW] = [8, 16];
const READABLE_LANE = 8;

/** The mean height of a panel's rows when it is not stretched. @param {Panel} panel */
const fittedHeight = (panel) =>
  (panel.name === "ports" ? panel.rowHeight(0) : panel.content / panel.count) / panel.stretch;

/**
 * Zoom in time, around some share of the width. Rows too thin to read grow along with it, in the panel at y.
 * @param {Timeline} timeline @param {number} factor @param {{panel: Panel, y: number}} [pointer]
 */
export function zoom(timeline, factor, share = 0.5, pointer = undefined) {
  const { view } = timeline;
  view.zoom(factor, share);
  const panel = pointer?.panel ?? timeline.measure().ports;
  if (!view.window) view.zoomOut();
  else if (panel && fittedHeight(panel) < THIN_ROW) {
    const magnified = (view.whole[1] - view.whole[0]) / (view.window[1] - view.window[0]);
    const wanted = Math.min(GROWN_ROW / fittedHeight(panel), Math.sqrt(magnified));
    if (factor > 1 === wanted > panel.stretch) stretch(timeline, panel.name, wanted / panel.stretch, pointer?.y);
  }
  timeline.changed();
}

/**
 * Change the height of a panel's rows, keeping in place the one nearest to y.
 * @param {Timeline} timeline @param {Panel["name"]} name @param {number} factor @param {number} [y]
 */
export function stretch(timeline, name, factor, y = undefined) {
  const before = timeline.measure()[name];
  if (!before) return;
  const [rowZoom, anchor] = [timeline.view.rowZoom[name], y ?? before.top];
  Object.assign(rowZoom, { stretch: clamp(before.stretch * factor, 1, before.mostStretch), scroll: before.scroll });
  const [after, row] = [timeline.measure()[name], rowAbove(before, anchor)];
  if (after && row >= 0) {
    const within = Math.min(1, (anchor - before.rowTop(row)) / before.rowHeight(row));
    rowZoom.scroll = after.scroll + after.rowTop(row) + within * after.rowHeight(row) - anchor;
  }
  timeline.changed();
}

/** @param {Timeline} timeline @param {number} factor */
export function stretchAll(timeline, factor) {
  for (const { name } of timeline.measure().panels) stretch(timeline, name, factor);
}

/**
 * Scroll a panel so that a row lies at y; or, without y, only if it is out of view.
 * @param {Timeline} timeline @param {Panel} panel @param {number} row @param {number} [y]
 */
export function scrollTo(timeline, panel, row, y = undefined) {
  const top = panel.rowTop(row);
  if (y === undefined && top >= panel.top && top + panel.rowHeight(row) <= panel.bottom) return;
  timeline.view.rowZoom[panel.name].scroll = panel.scroll + top - (y ?? (panel.top + panel.bottom) / 2);
}

/**
 * Bring a circuit's lane into view, dropping a choice of rows or filters that hides it.
 * @param {Timeline} timeline @param {number} c @param {{readable?: boolean, y?: number}} [how]
 */
export function revealLane(timeline, c, { readable = false, y = undefined } = {}) {
  const { plan, view } = timeline;
  const locate = () => {
    const { ports, shows } = timeline.measure();
    const row = ports?.lanes.findIndex((lane) => lane.lane === plan.laneOf(c, lane.side)) ?? -1;
    return ports && row >= 0 && shows(c) ? { ports, row } : null;
  };
  if (!timeline.measure().ports) view.rows = "both";
  if (!locate()) view.filters = noFilters();
  const thin = locate()?.ports;
  if (readable && thin && thin.laneHeight < READABLE_LANE)
    view.rowZoom.ports.stretch = READABLE_LANE / fittedHeight(thin);
  const found = locate();
  if (found) scrollTo(timeline, found.ports, found.row, y);
  timeline.changed();
}

/**
 * Give one core the whole height, or with -1 show all again. The choices of rows and sides give way to either.
 * @param {Timeline} timeline @param {number} core
 */
export function showCore(timeline, core) {
  const { view } = timeline;
  Object.assign(view, { rows: null, side: null, filters: { ...view.filters, cores: core < 0 ? "" : String(core) } });
  view.rowZoom.ports = { stretch: 1, scroll: 0 };
  timeline.pointAt(NOTHING);
  timeline.changed();
}

/** @param {Timeline} timeline */
export function fitSelected(timeline) {
  const { plan, view, selected } = timeline;
  if (selected < 0) return;
  view.showPadded(plan.release[selected], plan.completion[selected]);
  timeline.changed();
}

/** Show everything, on an axis that fits it anew. @param {Timeline} timeline */
export function fitAll(timeline) {
  timeline.view.zoomOut();
  timeline.view.axis = null;
  timeline.fitAxis();
  timeline.changed();
}
