// What changes often, on a canvas of its own: outlines, the ports pointed at, and the time cursor.
/** @import { Pen } from "./dom.js" */
/** @import { Target } from "./pointing.js" */
/** @import { Scene } from "./timeline.js" */
import { css } from "./colours.js";
import { clipped, firstThatFits, fitText, write } from "./dom.js";
import { AXIS, HEADING } from "./layout.js";
import { clamp } from "./numbers.js";
import { FAULTY, LIT, SELECTED } from "./plan.js";

/** @typedef {[x: number, y: number, width: number, height: number]} Rectangle */

const MOST_OUTLINED = 50;
const [LIT_LANE, NAME_HEIGHT] = [0.14, 14];

/** @param {Pen} pen @param {Scene} scene @param {Target} pointed @param {number | null} cursor */
export function paintOverlay(pen, scene, pointed, cursor) {
  const { layout, theme } = scene;
  const { left, right, coflows, ports } = layout;
  pen.clearRect(0, 0, layout.width + 1, layout.height + 1);
  if (pointed.circuit >= 0) for (const side of [0, 1]) lightPort(pen, scene, pointed.circuit, side);
  pen.strokeStyle = pen.fillStyle = css(theme.ink);
  pen.lineWidth = 1.5;
  for (const panel of layout.panels) {
    clipped(pen, left - 2, panel.top - 1, right - left + 4, panel.bottom - panel.top + 2, () => {
      if (panel === coflows) for (const m of [scene.selected, pointed.coflow]) outlineRow(pen, scene, m);
      if (panel === ports) outlineCircuits(pen, scene, pointed.circuit);
    });
  }
  const x = cursor === null ? Number.NaN : layout.x(cursor);
  if (x >= left - 1 && x <= right + 1) {
    pen.fillRect(x - 0.75, AXIS, 1.5, layout.bottom - AXIS);
    for (const { y } of ports?.headings ?? []) if (y >= (ports?.top ?? 0)) pen.clearRect(x - 1, y + 1, 2, HEADING - 2);
    pen.fillRect(x - 4, AXIS - 3, 8, 6);
  }
}

/**
 * Light the lane of one of a circuit's ports, and name it. A lane that is out of view is drawn over its core's heading.
 * @param {Pen} pen @param {Scene} scene @param {number} c @param {number} side
 */
function lightPort(pen, scene, c, side) {
  const { plan, layout, theme } = scene;
  const box = laneBox(scene, c, side);
  if (!box) return;
  const { y, height, isBorrowed } = box;
  if (isBorrowed) {
    pen.fillStyle = css(theme.paper);
    pen.fillRect(0, y - 2, layout.width, HEADING - 1);
  }
  pen.fillStyle = css(theme.ink);
  pen.globalAlpha = LIT_LANE;
  pen.fillRect(layout.left, y, layout.right - layout.left, height);
  pen.globalAlpha = 1;
  const middle = y + height / 2;
  pen.fillRect(0, middle - NAME_HEIGHT / 2, layout.left - 2, NAME_HEIGHT);
  const [room, port] = [layout.left - 4, plan.ports[side][side ? plan.dst[c] : plan.src[c]]];
  const names = (side ? ["egress", "out"] : ["ingress", "in"]).map((name) => `${name} ${port}`);
  pen.font = theme.font(11, 600);
  pen.fillStyle = css(theme.paper);
  write(pen, firstThatFits(pen, names, room) || fitText(pen, port, room), room / 2 + 1, middle + 1, "center");
  if (isBorrowed)
    clipped(pen, layout.left, y, layout.right - layout.left, height, () =>
      paintLane(pen, scene, plan.laneOf(c, side), y, height),
    );
}

/** @param {Pen} pen @param {Scene} scene @param {number} lane @param {number} y @param {number} height */
function paintLane(pen, scene, lane, y, height) {
  const { plan, layout, colours } = scene;
  const { circuits, first, firstAfter } = plan.lanes;
  for (let at = firstAfter(lane, layout.from); at < first[lane + 1] && plan.start[circuits[at]] < layout.to; at++) {
    const c = circuits[at];
    if (!layout.shows(c)) continue;
    const [x, width] = across(scene, plan.start[c], plan.end[c]);
    const sends = Math.min(Math.max(x, layout.x(plan.ready[c])), x + width - 1);
    pen.fillStyle = plan.flags[c] & FAULTY ? plan.header.palette.violation : colours.of(plan.coflow[c]);
    pen.fillRect(x, y + height / 4, sends - x, height / 2);
    pen.fillRect(sends, y, x + width - sends, height);
  }
}

/**
 * Where the lane of one of a circuit's ports is. If it is out of view, it borrows the place of its core's heading.
 * @param {Scene} scene @param {number} c @param {number} side
 */
function laneBox({ plan, layout: { ports } }, c, side) {
  const lane = ports?.visible.find((each) => each.lane === plan.laneOf(c, side));
  const heading = ports?.headings.find(({ core, y }) => core === plan.core[c] && y >= ports.top && y < ports.bottom);
  if (!ports || !heading) return null;
  if (!lane || lane.y < heading.y + HEADING - 1) return { y: heading.y + 2, height: HEADING - 5, isBorrowed: true };
  return { y: lane.y, height: Math.max(2, ports.laneHeight - (ports.laneHeight >= 12 ? 2 : 0)), isBorrowed: false };
}

/** @param {Pen} pen @param {Scene} scene @param {number} m */
function outlineRow(pen, scene, m) {
  const box = rowBox(scene, m);
  pen.lineWidth = 1;
  if (box) pen.strokeRect(box[0] - 0.5, box[1] - 0.5, box[2] + 1, box[3] + 1);
}

/**
 * Outline the circuits that the page marks, the selected coflow's last one, and the one pointed at.
 * @param {Pen} pen @param {Scene} scene @param {number} pointed
 */
function outlineCircuits(pen, scene, pointed) {
  const { plan, layout, selected } = scene;
  const outlined = [];
  for (let c = 0; plan.anyFlags & SELECTED && c < plan.count && outlined.length < MOST_OUTLINED; c++) {
    if (plan.flags[c] & SELECTED) outlined.push(c);
  }
  if (layout.listed.includes(selected) && !(plan.anyFlags & (LIT | SELECTED))) {
    outlined.push(plan.activity.lastCircuit[selected]);
    const x = layout.x(plan.completion[selected]);
    for (let y = layout.top; y < layout.bottom; y += 6) pen.fillRect(x - 0.5, y, 1, 3);
  }
  for (const c of [...outlined, pointed]) for (const box of circuitBoxes(scene, c)) pen.strokeRect(...box);
  pen.setLineDash([3, 2]); // the other pieces of its flow
  for (const c of plan.piecesOf(pointed).slice(0, MOST_OUTLINED))
    for (const box of circuitBoxes(scene, c)) pen.strokeRect(...box);
  pen.setLineDash([]);
  if (pointed < 0) return;
  const [upper, lower] = [0, 1].flatMap((side) => laneBox(scene, pointed, side) ?? []).sort((a, b) => a.y - b.y);
  if (!lower) return;
  const [x, width] = across(scene, plan.start[pointed], plan.end[pointed]);
  if (upper.isBorrowed) pen.strokeRect(x, upper.y, width, upper.height);
  pen.fillRect(x + width / 2, upper.y + upper.height, 1, Math.max(0, lower.y - upper.y - upper.height));
}

/**
 * Where a stretch of time lies, as x and width, cut off a little outside the canvas.
 * @param {Scene} scene @param {number} from @param {number} to @returns {[number, number]}
 */
function across({ layout }, from, to) {
  const [x0, x1] = [from, to].map((time) => clamp(layout.x(time), 0, layout.width + 9));
  return [x0, Math.max(2, x1 - x0)];
}

/** @param {Scene} scene @param {number} m @returns {Rectangle | null} */
export function rowBox(scene, m) {
  const { plan, layout } = scene;
  const row = m < 0 ? -1 : layout.listed.indexOf(m);
  if (!layout.coflows || row < 0) return null;
  const [x, width] = across(scene, plan.release[m], plan.completion[m]);
  return [x, layout.coflows.rowTop(row), width, Math.max(2, layout.coflows.rowHeight(row))];
}

/** A circuit's bars in the lanes that are in view. @param {Scene} scene @param {number} c @returns {Rectangle[]} */
export function circuitBoxes(scene, c) {
  const { plan, layout } = scene;
  if (!layout.ports || c < 0) return [];
  const { laneHeight, visible } = layout.ports;
  const [x, width] = across(scene, plan.start[c], plan.end[c]);
  const tall = Math.max(2, laneHeight - (laneHeight >= 12 ? 2 : 0));
  return visible
    .filter((lane) => lane.lane === plan.laneOf(c, lane.side))
    .map((lane) => {
      const half = plan.lanes.half[2 * c + lane.side];
      return [x, lane.y + (half === 2 ? tall / 2 : 0), width, half ? tall / 2 : tall];
    });
}
