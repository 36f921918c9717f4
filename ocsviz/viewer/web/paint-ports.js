// The ports' panel: a heading per core, a lane per port, and a bar per circuit.
/** @import { Pen } from "./dom.js" */
/** @import { Lane, PortPanel } from "./layout.js" */
/** @import { Scene } from "./timeline.js" */
import { css, inkOn, mix, pixel, rgb } from "./colours.js";
import { clipped, firstThatFits, fitText, write, writeHeading } from "./dom.js";
import { HEADING } from "./layout.js";
import { coflowName, figure } from "./numbers.js";
import { FAULTY, LIT, SELECTED } from "./plan.js";
import { DIMMED, fill, Raster, shades } from "./raster.js";

/** @typedef {{c: number, lane: Lane, half: number, x: number, width: number}} Box a transfer with room for a label */

// A lane is copied together from five lines of pixels. Set-up leaves out the edges, and a circuit that overlaps
// another keeps to its half. Without overlaps the halves are alike, and the upper one's lines do for both.
const [UPPER_EDGE, UPPER, LOWER, LOWER_EDGE, PARTING] = [0, 1, 2, 3, 4];
const LINES_OF_HALF = [
  [UPPER_EDGE, UPPER, LOWER, LOWER_EDGE, PARTING],
  [UPPER_EDGE, UPPER],
  [LOWER, LOWER_EDGE],
];
const SHORTEST_LABELLED = 10;

/** @param {Pen} pen @param {Scene} scene @param {PortPanel} panel */
export function paintPorts(pen, scene, panel) {
  const boxes = paintBars(pen, scene, panel);
  clipped(pen, 0, panel.top, scene.layout.width, panel.bottom - panel.top, () => {
    paintBarLabels(pen, scene, panel, boxes);
    paintLaneLabels(pen, scene, panel);
    paintHeadings(pen, scene, panel);
  });
}

/** @param {Pen} pen @param {Scene} scene @param {PortPanel} panel @returns {Box[]} */
function paintBars(pen, { plan, layout, theme, colours, selected }, panel) {
  const raster = new Raster(layout, panel, theme);
  const { ratio, width } = raster;
  const { start, ready, end, coflow, flags } = plan;
  const { circuits, first, reach, half, firstAfter } = plan.lanes;
  const isolated = plan.anyFlags & LIT ? -1 : selected;
  const dimming = isolated >= 0 || Boolean(plan.anyFlags & LIT);
  const halves = Boolean(plan.anyFlags & FAULTY);
  const anyStress = dimming || halves;
  const stressed = (/** @type {number} */ c) => flags[c] & (LIT | FAULTY | SELECTED) || coflow[c] === isolated;
  const bright = colours.table.map((colour) => shades(colour, theme));
  const dim = dimming ? colours.table.map((colour) => shades(colour, theme, DIMMED)) : bright;
  const faulty = shades(rgb(plan.header.palette.violation), theme);
  const backgrounds = [0.035, 0.065].map((share) => pixel(mix(theme.paper, theme.ink, share)));
  const lines = LINES_OF_HALF[0].map(() => new Uint32Array(width));
  const edged = panel.laneHeight * ratio >= 7;
  const isThin = panel.laneHeight < SHORTEST_LABELLED;
  const inUse = halves ? LINES_OF_HALF[0] : edged ? LINES_OF_HALF[1] : [UPPER];
  /** @type {Box[]} */
  const boxes = [];

  /** Draw a circuit into the lines, and return the column where it ends. @param {number} c @param {Lane} lane */
  function bar(c, lane) {
    const x0 = raster.place(start[c]);
    const x1 = Math.max(x0 + 1, raster.place(end[c]));
    const stop = edged && x1 - x0 > 3 * ratio ? x1 - 1 : x1; // a hairline between neighbours
    // In a tall lane, a wide bar shows at least one pixel of transfer. A sliver shows whichever it mostly is.
    const mostly = ready[c] - start[c] < end[c] - ready[c] ? x0 : stop;
    const sends = x1 - x0 > 2 ? Math.min(raster.place(ready[c]), edged ? stop - 1 : stop) : mostly;
    const isDim = dimming && !stressed(c);
    const shade = flags[c] & FAULTY ? faulty : (isDim ? dim : bright)[colours.entry[coflow[c]]];
    // In a thin lane, a pale set-up would not stand out from the dimmed bars around it.
    const setup = dimming && !isDim && isThin ? shade.transfer : shade.setup;
    const ownHalf = flags[c] & FAULTY ? half[2 * c + lane.side] : 0;
    for (const at of ownHalf ? LINES_OF_HALF[ownHalf] : inUse) {
      if (ownHalf || setup === shade.transfer || (at !== UPPER_EDGE && at !== LOWER_EDGE))
        fill(lines[at], setup, x0, sends);
      fill(lines[at], shade.transfer, sends, stop);
    }
    if (panel.laneHeight >= SHORTEST_LABELLED && !isDim) {
      const [from, to] = [Math.max(sends, 0) / ratio, Math.min(stop, width) / ratio];
      if (to - from > 16) boxes.push({ c, lane, half: ownHalf, x: layout.left + from, width: to - from });
    }
    return x1;
  }

  /** Which line goes at a height within a lane. @param {number} y @param {number} tall */
  function lineAt(y, tall) {
    const edge = edged ? Math.round(tall * 0.2) : 0;
    const atEdge = y < edge || y >= tall - edge;
    if (halves && tall >= 5 && y === Math.floor(tall / 2)) return PARTING;
    if (halves && y >= tall / 2) return atEdge ? LOWER_EDGE : LOWER;
    return atEdge ? UPPER_EDGE : UPPER;
  }

  const gap = panel.laneHeight >= 12 ? Math.round(2 * ratio) : panel.laneHeight * ratio >= 6 ? 1 : 0;
  for (const lane of panel.visible) {
    for (const at of inUse) lines[at].fill(backgrounds[lane.side]);
    const [begin, last] = [firstAfter(lane.lane, layout.from), first[lane.lane + 1]];
    for (let at = begin; at < last && start[circuits[at]] < layout.to; ) {
      const c = circuits[at++];
      if (!layout.shows(c) || (anyStress && stressed(c))) continue;
      const covered = layout.from + bar(c, lane) / raster.scale;
      if (at < last && reach[at] <= covered) at = firstAfter(lane.lane, covered, at); // skip what shares that pixel
    }
    for (let at = begin; anyStress && at < last && start[circuits[at]] < layout.to; at++) {
      if (stressed(circuits[at]) && layout.shows(circuits[at])) bar(circuits[at], lane);
    }
    const y0 = raster.line(lane.y);
    const tall = raster.line(lane.y + panel.laneHeight) - y0 - gap;
    for (let y = Math.max(0, -y0); y < tall && y0 + y < raster.height; y++) {
      raster.pixels.set(lines[lineAt(y, tall)], (y0 + y) * width);
    }
  }
  raster.draw(pen);
  return boxes;
}

/** @param {Pen} pen @param {Scene} scene @param {PortPanel} panel @param {Box[]} boxes */
function paintBarLabels(pen, { plan, theme, colours }, panel, boxes) {
  for (const { c, lane, half, x, width } of boxes) {
    const tall = (panel.laneHeight - 2) / (half ? 2 : 1);
    if (tall < SHORTEST_LABELLED - 2) continue;
    pen.font = theme.font(Math.min(12.5, Math.round(tall) + 1), 500);
    const name = plan.coflows[plan.coflow[c]];
    const other = lane.side ? `← ${plan.ports[0][plan.src[c]]}` : `→ ${plan.ports[1][plan.dst[c]]}`;
    const full = `${coflowName(name)} ${other}`; // a bare number before the arrow would read as a port
    const wordings = [`${full} · ${figure(plan.size[c], 4)} MB`, full, coflowName(name), name];
    const own = colours.table[colours.entry[plan.coflow[c]]];
    pen.fillStyle = inkOn(plan.flags[c] & FAULTY ? rgb(plan.header.palette.violation) : own);
    const y = lane.y + tall * (half === 2 ? 1.5 : 0.5) + 1;
    write(pen, firstThatFits(pen, wordings, width - 6), x + width / 2, y, "center");
  }
}

/** @param {Pen} pen @param {Scene} scene @param {PortPanel} panel */
function paintLaneLabels(pen, { plan, layout, theme }, panel) {
  const crowding = Math.ceil(10.5 / panel.laneHeight);
  const every = crowding > 2 ? 2 * crowding : crowding;
  pen.font = theme.font(panel.laneHeight > 16 ? 12 : 10.5);
  pen.fillStyle = theme.shade(0.65);
  for (const lane of panel.visible) {
    if (lane.place % every) continue;
    const label = fitText(pen, plan.ports[lane.side][lane.port], layout.left - 22);
    write(pen, label, layout.left - 5, lane.y + Math.max(panel.laneHeight / 2, lane.place ? 0 : 5), "right");
  }
  if (panel.side !== "both") return; // the headings name the one side
  pen.font = theme.font(11);
  const room = Math.min(...panel.groups.map(({ height }) => height)) + 4;
  const isLong = pen.measureText("ingress").width <= room; // so that both sides are named alike
  for (const group of panel.groups) {
    const names = (group.side ? ["egress", "out"] : ["ingress", "in"]).slice(isLong ? 0 : 1);
    const [y0, y1] = [Math.max(group.y, panel.top), Math.min(group.y + group.height, panel.bottom)];
    pen.save();
    pen.translate(8, (y0 + y1) / 2);
    pen.rotate(-Math.PI / 2);
    write(pen, firstThatFits(pen, names, y1 - y0 + 4), 0, 0, "center");
    pen.restore();
  }
}

/** @param {Pen} pen @param {Scene} scene @param {PortPanel} panel */
function paintHeadings(pen, { plan, layout, theme, options }, panel) {
  const side = panel.side === "both" ? "" : `, ${panel.side} ports`;
  const offer = options.compact ? "" : panel.isCoreAlone ? "‹ back to the overview" : "enlarge ›";
  for (const { core, y } of panel.headings) {
    pen.fillStyle = css(theme.paper);
    pen.fillRect(0, y, layout.width, HEADING - 1);
    const rate = `${figure(plan.rates[core], 4)} MB/ms`;
    const end = writeHeading(pen, theme, `Core ${core}`, [rate + side, rate], y + HEADING / 2, layout.width);
    pen.fillStyle = theme.accent;
    write(pen, firstThatFits(pen, [offer], layout.width - end - 12), end + 12, y + HEADING / 2 + 1);
  }
  pen.fillStyle = theme.shade(0.65);
  if (!panel.count) write(pen, "No lane matches the filters.", layout.left, panel.top + HEADING + 20);
}
