// The coflows' panel: a row per coflow from its arrival to its completion, grey while it waits.
/** @import { Stretches } from "./activity.js" */
/** @import { Pen } from "./dom.js" */
/** @import { CoflowPanel } from "./layout.js" */
/** @import { Scene } from "./timeline.js" */
import { css, mix, pixel } from "./colours.js";
import { clipped, firstThatFits, fitText, write, writeHeading } from "./dom.js";
import { areaCaptions } from "./facts.js";
import { HEADING, rowAbove, rowAt } from "./layout.js";
import { figure } from "./numbers.js";
import { fill, Raster, shades } from "./raster.js";

const WAITING = 0.17; // the grey's strength; timeline.css has the same for the key
const GHOSTLY = 0.055; // the grey up to a later completion in the other schedule
const UNSELECTED = 0.45; // the other rows' strength while one is selected, enough to still read their area
const SHORTEST_LABELLED = 10;
const SHORTEST_PARTED = 7;
const ROOM_FOR_A_TITLE = 96; // between the words “first” and “last”

/** @param {Pen} pen @param {Scene} scene @param {CoflowPanel} panel */
export function paintCoflows(pen, scene, panel) {
  const { plan, layout, theme, options, view } = scene;
  paintRows(pen, scene, panel);
  const [first, last] = [Math.max(0, rowAbove(panel, panel.top)), rowAbove(panel, panel.bottom)];
  const visible = Array.from({ length: last + 1 - first }, (_, at) => first + at);
  const tall = panel.bottom - panel.top;
  clipped(pen, 0, panel.top, layout.width, tall, () => paintNames(pen, scene, panel, visible));
  clipped(pen, layout.left, panel.top, layout.width - layout.left, tall, () => {
    paintGhosts(pen, scene, panel, visible);
    paintCcts(pen, scene, panel, visible);
  });
  const all = panel.count === plan.coflows.length && !view.window && panel.stretch === 1;
  const shown = { byWeight: layout.byWeight, all: all && options.scored, ghostName: options.ghost_name };
  const remarks = areaCaptions(plan, shown);
  const none = ["none matches the filter"];
  writeHeading(pen, theme, "Coflows", panel.count ? remarks : none, panel.top - HEADING / 2 - 1, layout.width);
}

/**
 * Each line of pixels shows the row at its middle, so rows thinner than a pixel are sampled fairly.
 * @param {Pen} pen @param {Scene} scene @param {CoflowPanel} panel
 */
function paintRows(pen, { plan, layout, theme, colours, selected }, panel) {
  const raster = new Raster(layout, panel, theme);
  const { holding, sending } = plan.activity;
  const line = new Uint32Array(raster.width);
  const ghostly = pixel(mix(theme.paper, theme.ink, GHOSTLY));

  /** @param {Stretches} stretches @param {number} m @param {number} colour @param {number} least pixels */
  function paintStretches({ first, stop, from, to }, m, colour, least) {
    for (let at = first[m]; at < stop[m] && from[at] < layout.to; at++) {
      const x = raster.place(from[at]);
      fill(line, colour, x, Math.max(x + least, raster.place(to[at])));
    }
  }

  let drawn = -1;
  for (let y = 0; y < raster.height; y++) {
    const row = rowAt(panel, (raster.top + y + 0.5) / raster.ratio);
    if (row < 0) continue;
    if (row !== drawn) {
      const m = layout.listed[row];
      const strength = selected < 0 || m === selected ? 1 : UNSELECTED;
      const shade = shades(colours.table[colours.entry[m]], theme, strength);
      const grey = pixel(mix(theme.paper, theme.ink, WAITING * Math.sqrt(strength)));
      line.fill(pixel(theme.paper));
      fill(line, ghostly, raster.place(plan.completion[m]), raster.place(plan.ghostCompletion(m)));
      fill(line, grey, raster.place(plan.release[m]), raster.place(plan.completion[m]));
      paintStretches(holding, m, shade.setup, 1);
      paintStretches(sending, m, shade.transfer, 0);
      drawn = row;
      if (row > 0 && panel.content / panel.count >= SHORTEST_PARTED && panel.rowHeight(row) >= 3) continue;
    }
    raster.pixels.set(line, y * raster.width);
  }
  raster.draw(pen);
}

/** @param {Pen} pen @param {Scene} scene @param {CoflowPanel} panel @param {number[]} visible */
function paintNames(pen, { plan, layout, theme }, panel, visible) {
  const x = layout.left - 6;
  pen.font = theme.font(11.5);
  pen.fillStyle = theme.shade(0.72);
  if (panel.content / panel.count < SHORTEST_LABELLED) {
    if (visible[0] === 0) write(pen, "first", x, panel.top + 7, "right");
    if (visible.at(-1) === panel.count - 1) write(pen, "last", x, panel.bottom - 6, "right");
    if (panel.bottom - panel.top < ROOM_FOR_A_TITLE) return;
    pen.translate(x - 8, (panel.top + panel.bottom) / 2);
    pen.rotate(-Math.PI / 2);
    write(pen, plan.header.rankedBy === "priority" ? "priority" : "completion", 0, 0, "center");
    return;
  }
  let free = panel.top + 3;
  for (const row of visible) {
    const y = panel.rowTop(row) + panel.rowHeight(row) / 2;
    const middle = Math.min(y, panel.bottom - 6); // a thin last row keeps its name
    if (middle < free || y > panel.bottom) continue;
    write(pen, fitText(pen, plan.coflows[layout.listed[row]], x), x, middle + 1, "right");
    free = middle + SHORTEST_LABELLED;
  }
}

/**
 * A tick where each coflow completes in the other schedule.
 * @param {Pen} pen @param {Scene} scene @param {CoflowPanel} panel @param {number[]} visible
 */
function paintGhosts(pen, { plan, layout, theme }, panel, visible) {
  if (plan.header.ghostWeightedCct === null) return;
  pen.fillStyle = theme.shade(0.7);
  let free = -Infinity;
  for (const row of visible) {
    const m = layout.listed[row];
    const [x, y, tall] = [layout.x(plan.ghostCompletion(m)), panel.rowTop(row), panel.rowHeight(row)];
    if (Number.isNaN(x) || y < free) continue;
    free = y + 0.5;
    pen.fillRect(Math.round(x) - 1, y, 2, Math.max(2, tall));
  }
}

/**
 * Each tall row's CCT, after its end or else on it.
 * @param {Pen} pen @param {Scene} scene @param {CoflowPanel} panel @param {number[]} visible
 */
function paintCcts(pen, { plan, layout, theme }, panel, visible) {
  if (panel.content / panel.count < SHORTEST_LABELLED) return;
  pen.font = theme.font(11.5);
  for (const row of visible) {
    const m = layout.listed[row];
    const [end, y] = [layout.x(plan.completion[m]), panel.rowTop(row) + panel.rowHeight(row) / 2];
    if (panel.rowHeight(row) < SHORTEST_LABELLED || end < layout.left || end > layout.right) continue;
    const cct = `${figure(plan.cct(m), 4)} ms`;
    const wordings = layout.byWeight ? [`${cct} × weight ${figure(plan.weight[m], 3)}`, cct] : [cct];
    const ghost = layout.x(plan.ghostCompletion(m));
    const ghostInTheWay = ghost > end && ghost < end + pen.measureText(wordings[0]).width + 10;
    const x = (ghostInTheWay ? ghost : end) + 6;
    const after = firstThatFits(pen, wordings, layout.width - x);
    const wide = pen.measureText(cct).width + 8;
    pen.fillStyle = css(theme.paper);
    if (!after) pen.fillRect(end - wide - 3, y - 6, wide, 13);
    pen.fillStyle = theme.shade(0.72);
    write(pen, after || cct, after ? x : end - wide + 1, y + 1);
  }
}
