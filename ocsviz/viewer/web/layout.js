// Where everything goes, in CSS pixels. From the top: the time axis, the coflows' panel, the ports' panel, the overview.
/** @import { Options, Plan } from "./plan.js" */
/** @import { RowZoom, View } from "./view.js" */
import { clamp, extremes, matcher, search } from "./numbers.js";
import { HIDDEN } from "./plan.js";

export const AXIS = 22;
export const MARKS = 12; // the strip of completion marks, which the coflows' panel makes needless
export const HEADING = 18;
export const OVERVIEW = 14;
const TALLEST_LANE = 34;
const TALLEST_ROW = 44;
const BETWEEN_SIDES = 5;
const BETWEEN_PANELS = 8;
// With both panels, the coflows take this much for each row, up to a share of the room.
const [ROW_BESIDE_PORTS, SHARE_BESIDE_PORTS] = [24, 0.54];
// They give way, down to a slim panel, until lanes are easy to follow; but not to lanes that stay mere lines.
const [SLIM_PANEL, EASY_LANE, MERE_LINE] = [50, 10, 1.5];
// Egress lanes are left out, unless the user asks, where they would make lanes thinner than this.
const THINNEST_LANE = { ports: 4, both: 14 };
const LETTER = 6.2;
const SIDES = { ingress: [0], egress: [1], both: [0, 1] };

/**
 * What the two panels have in common: rows that stretch and scroll between a top and a bottom.
 * @typedef {object} Panel
 * @property {"ports" | "coflows"} name
 * @property {number} top
 * @property {number} bottom
 * @property {number} content the height of all rows
 * @property {number} scroll
 * @property {number} stretch
 * @property {number} mostStretch
 * @property {number} count of rows
 * @property {(row: number) => number} rowTop
 * @property {(row: number) => number} rowHeight
 */
/** @typedef {{core: number, side: number, port: number, place: number, lane: number, y: number}} Lane */
/** @typedef {ReturnType<typeof layOut>} Layout */
/** @typedef {ReturnType<typeof shownPorts>} ShownPorts */
/** @typedef {ReturnType<typeof portPanel>} PortPanel */
/** @typedef {ReturnType<typeof coflowPanel>} CoflowPanel */

/**
 * @param {Plan} plan @param {Pick<Options, "rows" | "by_weight" | "side" | "editing">} options @param {View} view
 * @param {number} width @param {number} height
 */
export function layOut(plan, options, view, width, height) {
  const isEditing = options.editing?.is_on; // that takes the lanes of both ports
  const shown = shownPorts(plan, view);
  const usual = shown.isCoreAlone ? /** @type {const} */ ({ rows: "ports", side: "both" }) : options;
  const rows = isEditing && view.rows === "coflows" ? "both" : (view.rows ?? usual.rows);
  const side = isEditing ? "both" : (view.side ?? usual.side);
  const wanted = plan.coflows.map(matcher(view.filters.coflows));
  const whole = wanted.slice();
  if (plan.anyFlags & HIDDEN)
    for (let c = 0; c < plan.count; c++) if (plan.flags[c] & HIDDEN) whole[plan.coflow[c]] = false;
  /** The coflows that pass the filter and have no circuit left out, by priority. */
  const listed = whole.flatMap((shown, m) => (shown ? [m] : [])).sort((a, b) => plan.rank[a] - plan.rank[b]);

  const [top, bottom] = [AXIS + (rows === "ports" ? MARKS : HEADING + 3), height - OVERVIEW - 4];
  const parting = rows === "both" ? top + roomForCoflows(listed.length, shown, side, bottom - top) : bottom;
  const byWeight = view.byWeight ?? options.by_weight;
  const coflows = rows === "ports" ? null : coflowPanel(plan, listed, byWeight, view.rowZoom.coflows, top, parting);
  const portsTop = coflows ? parting + BETWEEN_PANELS : top;
  const ports = rows === "coflows" ? null : portPanel(plan, view, shown, side, THINNEST_LANE[rows], portsTop, bottom);

  const room = (/** @type {string[]} */ labels) =>
    clamp(extremes(labels.map(({ length }) => length))[1], 2, 13) * LETTER;
  const needed = Math.max(ports ? 26 + room(plan.ports.flat()) : 0, coflows ? 18 + room(plan.coflows) : 0);
  const [left, right] = [Math.round(Math.min(needed, width / 4)), width - 8];
  const [from, to] = view.range;
  return {
    width,
    height,
    left,
    right,
    top,
    bottom,
    from,
    to,
    rows,
    byWeight,
    listed,
    coflows,
    ports,
    panels: [coflows, ports].filter((panel) => panel !== null),
    x: (/** @type {number} */ time) => left + ((time - from) / (to - from)) * (right - left),
    time: (/** @type {number} */ x) => from + ((x - left) / (right - left)) * (to - from),
    shows: (/** @type {number} */ c) => wanted[plan.coflow[c]] && !(plan.flags[c] & HIDDEN),
  };
}

/**
 * The cores, and each side's ports, that the filters let through. If K has fallen below the chosen cores, all are shown.
 * @param {Plan} plan @param {View} view
 */
function shownPorts(plan, { filters }) {
  const [wantCore, wantPort] = [matcher(filters.cores), matcher(filters.ports)];
  const all = plan.rates.map((_, core) => core);
  const chosen = all.filter((core) => wantCore(String(core)));
  return {
    cores: chosen.length ? chosen : all,
    isCoreAlone: chosen.length === 1 && Boolean(filters.cores.trim()),
    /** @param {number} side */
    ports: (side) => plan.lanes.used[side].filter((port) => wantPort(plan.ports[side][port])),
  };
}

/**
 * The height of the coflows' panel above the ports'.
 * @param {number} count of coflows @param {ShownPorts} shown @param {View["side"]} side @param {number} room
 */
function roomForCoflows(count, { cores, ports }, side, room) {
  const wanted = Math.min(count * ROW_BESIDE_PORTS, room * SHARE_BESIDE_PORTS);
  const lanes = SIDES[side ?? "ingress"].flatMap(ports).length;
  const leftBy = (/** @type {number} */ lane) => room - BETWEEN_PANELS - cores.length * (HEADING + 2 + lanes * lane);
  if (leftBy(MERE_LINE) < SLIM_PANEL) return Math.round(wanted);
  return Math.round(Math.min(wanted, Math.max(SLIM_PANEL, leftBy(EASY_LANE))));
}

/**
 * A row per coflow. Heights in proportion to the weights make the rows' area Σ weight × CCT.
 * @param {Plan} plan @param {number[]} listed @param {boolean} byWeight @param {RowZoom} zoom
 * @param {number} top @param {number} bottom
 */
function coflowPanel(plan, listed, byWeight, zoom, top, bottom) {
  const count = listed.length;
  const above = new Float64Array(count + 1);
  for (const [row, m] of listed.entries()) above[row + 1] = above[row] + (byWeight ? plan.weight[m] : 1);
  const fitted = Math.min(bottom - top, count * TALLEST_ROW);
  const mostStretch = Math.max(1, (count * TALLEST_ROW) / fitted || 1);
  const stretch = clamp(zoom.stretch, 1, mostStretch);
  const content = fitted * stretch;
  const scroll = clamp(zoom.scroll, 0, Math.max(0, content - (bottom - top)));
  const rowTop = (/** @type {number} */ row) => top - scroll + (above[row] / above[count]) * content;
  const rowHeight = (/** @type {number} */ row) => rowTop(row + 1) - rowTop(row);
  const name = /** @type {const} */ ("coflows");
  return { name, top, bottom, content, scroll, stretch, mostStretch, count, rowTop, rowHeight };
}

/**
 * A heading per core, and under it a lane per port.
 * @param {Plan} plan @param {View} view @param {ShownPorts} shown
 * @param {View["side"]} wantedSide null for both, where they fit
 * @param {number} thinnest @param {number} top @param {number} bottom
 */
function portPanel(plan, view, shown, wantedSide, thinnest, top, bottom) {
  const { cores, isCoreAlone } = shown;
  const ports = SIDES.both.map(shown.ports);
  const fitting = (/** @type {number[]} */ sides) => {
    const count = sides.reduce((sum, side) => sum + ports[side].length, 0);
    return ((bottom - top) / cores.length - HEADING - BETWEEN_SIDES * (sides.length - 1) - 2) / count || 1;
  };
  const side = wantedSide ?? (fitting([0, 1]) >= thinnest ? "both" : "ingress");
  const sides = SIDES[side];
  const fitted = clamp(fitting(sides), 1, TALLEST_LANE);
  const mostStretch = TALLEST_LANE / fitted;
  const stretch = clamp(view.rowZoom.ports.stretch, 1, mostStretch);
  const laneHeight = fitted * stretch;

  /** @type {Lane[]} */
  const lanes = [];
  const headings = [];
  const groups = [];
  let y = 0;
  for (const core of cores) {
    headings.push({ core, y });
    y += HEADING;
    for (const each of sides) {
      groups.push({ side: each, y, height: ports[each].length * laneHeight });
      for (const [place, port] of ports[each].entries()) {
        lanes.push({ core, side: each, port, place, lane: plan.lane(core, each, port), y });
        y += laneHeight;
      }
      y += each === sides.at(-1) ? 2 : BETWEEN_SIDES;
    }
  }
  const scroll = clamp(view.rowZoom.ports.scroll, 0, Math.max(0, y - (bottom - top)));
  for (const item of [...lanes, ...headings, ...groups]) item.y += top - scroll;
  // A heading stays at the top while its core's lanes scroll beneath it.
  for (const [at, each] of headings.entries())
    each.y = Math.min(Math.max(each.y, top), (headings[at + 1]?.y ?? Infinity) - HEADING);
  return {
    name: /** @type {const} */ ("ports"),
    top,
    bottom,
    content: y,
    scroll,
    stretch,
    mostStretch,
    count: lanes.length,
    rowTop: (/** @type {number} */ row) => lanes[row].y,
    rowHeight: () => laneHeight,
    side,
    isCoreAlone,
    laneHeight,
    lanes,
    visible: lanes.filter((lane) => lane.y + laneHeight > top && lane.y < bottom),
    headings,
    groups,
  };
}

/** The last row that begins at or above y, or -1. @param {Panel} panel @param {number} y */
export const rowAbove = (panel, y) => search(0, panel.count, (row) => panel.rowTop(row) > y) - 1;

/** The row at y, or -1. @param {Panel} panel @param {number} y */
export function rowAt(panel, y) {
  const row = y < panel.top || y >= panel.bottom ? -1 : rowAbove(panel, y);
  return row >= 0 && y < panel.rowTop(row) + panel.rowHeight(row) ? row : -1;
}

/** The core whose heading or port names lie at a point, or -1. @param {Layout} layout @param {number} x @param {number} y */
export function coreAt({ ports, left }, x, y) {
  if (!ports || y < ports.top || y >= Math.min(ports.bottom, ports.top + ports.content)) return -1;
  const heading = ports.headings.findLast((each) => each.y <= y);
  return heading && (y < heading.y + HEADING || x < left) ? heading.core : -1;
}

/** The panel at y, or the nearest. @param {Layout} layout @param {number} y @returns {Panel} */
export const panelAt = ({ panels }, y) => panels.findLast((panel) => y >= panel.top) ?? panels[0];
