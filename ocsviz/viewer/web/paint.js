// The canvas: its panels, and around them the axis, the completion marks and the overview strip.
/** @import { Pen } from "./dom.js" */
/** @import { Panel } from "./layout.js" */
/** @import { Scene } from "./timeline.js" */
import { ticks } from "./axis.js";
import { css } from "./colours.js";
import { write } from "./dom.js";
import { AXIS, OVERVIEW } from "./layout.js";
import { clamp, figure } from "./numbers.js";
import { paintCoflows } from "./paint-coflows.js";
import { paintPorts } from "./paint-ports.js";
import { DIMMED } from "./raster.js";

/** @param {Pen} pen @param {Scene} scene */
export function paint(pen, scene) {
  const { layout, theme, view } = scene;
  pen.fillStyle = css(theme.paper);
  pen.fillRect(0, 0, layout.width + 1, layout.height + 1);
  if (layout.coflows) paintCoflows(pen, scene, layout.coflows);
  if (layout.ports) paintPorts(pen, scene, layout.ports);
  for (const panel of layout.panels) paintScrollbar(pen, scene, panel);
  const overruns = !view.window && scene.plan.finish > layout.to;
  paintAxis(pen, scene, overruns ? paintOverrun(pen, scene) : layout.width);
  if (!layout.coflows) paintCompletions(pen, scene);
  if (view.window) paintOverview(pen, scene);
}

/** @param {Pen} pen @param {Scene} scene @param {Panel} panel */
function paintScrollbar(pen, { layout, theme }, { top, bottom, content, scroll }) {
  const room = bottom - top;
  if (content <= room + 1) return;
  pen.fillStyle = theme.shade(0.4);
  pen.fillRect(layout.width - 5, top + (room * scroll) / content, 4, Math.max(12, room ** 2 / content));
}

/** @param {Pen} pen @param {Scene} scene @param {number} labelsEnd */
function paintAxis(pen, { layout, theme }, labelsEnd) {
  const marks = ticks(layout);
  pen.font = theme.font(11.5);
  pen.fillStyle = theme.shade(0.72);
  write(pen, "ms", 2, 9);
  for (const { x, label } of marks) {
    const half = pen.measureText(label).width / 2;
    if (x + half < labelsEnd && x - half > 20) write(pen, label, Math.round(x), 9, "center");
  }
  pen.fillStyle = theme.shade(0.28);
  for (const { x } of marks) if (x < labelsEnd) pen.fillRect(Math.round(x), AXIS - 5, 1, 4);
  pen.fillRect(layout.left, AXIS - 1, layout.right - layout.left, 1);
}

/**
 * Say that the schedule has outgrown an axis that holds still. Returns where the notice begins.
 * @param {Pen} pen @param {Scene} scene
 */
function paintOverrun(pen, { plan, layout, theme }) {
  const text = `runs on to ${figure(plan.finish, 4)} ms →`;
  pen.font = theme.font(12, 600);
  const wide = pen.measureText(text).width + 16;
  pen.fillStyle = theme.shade(0.85);
  pen.beginPath();
  pen.roundRect(layout.width - wide, 0, wide, AXIS - 2, 10);
  pen.fill();
  pen.fillRect(layout.right, AXIS - 4, 2, layout.bottom - AXIS + 4);
  pen.fillStyle = css(theme.paper);
  write(pen, text, layout.width - wide / 2, AXIS / 2, "center");
  return layout.width - wide - 4;
}

/**
 * A solid triangle where each coflow completes, and a hollow one where it does in the other schedule.
 * @param {Pen} pen @param {Scene} scene
 */
function paintCompletions(pen, { plan, layout, colours, selected, theme }) {
  const few = layout.listed.length <= plan.header.palette.hues.length;
  const wide = few ? 5 : 2.5;
  const triangle = (/** @type {number} */ x) => new Path2D(`M${x - wide} ${AXIS + 2}h${2 * wide}l${-wide} 9z`);
  for (const ghostly of [true, false]) {
    const taken = new Set();
    for (const m of layout.listed) {
      const x = Math.round(layout.x(ghostly ? plan.ghostCompletion(m) : plan.completion[m]));
      if (!(x >= layout.left && x <= layout.right) || (taken.has(x) && m !== selected)) continue;
      taken.add(x);
      pen.globalAlpha = selected < 0 || m === selected ? 1 : DIMMED;
      pen.fillStyle = colours.of(m);
      pen.strokeStyle = few ? colours.of(m) : theme.shade(0.5);
      if (ghostly) pen.stroke(triangle(x));
      else pen.fill(triangle(x));
    }
  }
  pen.globalAlpha = 1;
}

/**
 * The whole axis in small, with how many circuits are up and a frame around the part in view.
 * @param {Pen} pen @param {Scene} scene
 */
function paintOverview(pen, { plan, layout, theme, view }) {
  const [y, width] = [layout.height - OVERVIEW, layout.right - layout.left];
  const [origin, end] = view.whole;
  const x = (/** @type {number} */ time) => layout.left + clamp((time - origin) / (end - origin), 0, 1) * width;
  const { counts, most } = plan.busy;
  const step = (x(plan.finish) - x(plan.origin)) / counts.length;
  pen.fillStyle = theme.shade(0.04);
  pen.fillRect(layout.left, y, width, OVERVIEW);
  pen.fillStyle = theme.shade(0.25);
  for (const [at, count] of counts.entries()) {
    const tall = count > 0 ? Math.max(1, (count / most) * (OVERVIEW - 3)) : 0;
    pen.fillRect(Math.floor(x(plan.origin) + at * step), y + OVERVIEW - tall, Math.ceil(step), tall);
  }
  pen.fillStyle = pen.strokeStyle = theme.shade(0.75);
  pen.strokeRect(x(layout.from), y + 0.5, Math.max(2, x(layout.to) - x(layout.from)), OVERVIEW - 1);
  pen.font = theme.font(11);
  write(pen, "all", 2, y + OVERVIEW / 2);
}
