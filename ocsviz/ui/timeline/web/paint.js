// Everything on the canvas around the bars: labels, the axis, completion marks and the overview strip.
import { paintBars } from "./bars.js";
import { FAULTY, HIDDEN } from "./data.js";
import { AXIS, HEADING, OVERVIEW } from "./layout.js";
import { css, figure, fitText, rgb } from "./util.js";

export function paint(context, data, view, layout, theme) {
  context.fillStyle = css(theme.paper);
  context.fillRect(0, 0, layout.width + 1, layout.height + 1);
  const boxes = paintBars(context, data, view, layout, theme);
  context.textBaseline = "middle";
  context.save();
  context.beginPath();
  context.rect(0, layout.top, layout.width, layout.bottom - layout.top);
  context.clip();
  paintBarLabels(context, data, layout, theme, boxes);
  paintLaneLabels(context, data, layout, theme);
  context.restore();
  paintAxis(context, layout, theme);
  paintCompletions(context, data, view, layout);
  paintOverview(context, data, layout, theme);
}

function paintBarLabels(context, data, layout, theme, boxes) {
  context.textAlign = "center";
  for (const { c, row, half, x, width } of boxes) {
    const tall = (layout.laneHeight - 2) / (half ? 2 : 1);
    if (tall < 8) continue;
    context.font = theme.font(Math.min(13, tall + 1), 500);
    const name = data.coflows[data.coflow[c]];
    const other = row.side ? `← ${data.ports[0][data.src[c]]}` : `→ ${data.ports[1][data.dst[c]]}`;
    const options = [`${name} ${other} · ${figure(data.size[c], 4)} MB`, `${name} ${other}`, name];
    const text = options.find((option) => context.measureText(option).width < width - 6);
    if (!text) continue;
    const [r, g, b] = rgb(data.flags[c] & FAULTY ? data.violation : data.colourOf(data.coflow[c]));
    context.fillStyle = 0.3 * r + 0.59 * g + 0.11 * b > 140 ? "#10141b" : "#fff";
    context.fillText(text, x + width / 2, row.y + tall * (half === 2 ? 1.5 : 0.5) + 1);
  }
}

function paintLaneLabels(context, data, layout, theme) {
  const every = Math.ceil(10.5 / layout.laneHeight);
  context.font = theme.font(layout.laneHeight > 16 ? 12 : 10.5);
  context.fillStyle = theme.shade(0.72);
  context.textAlign = "right";
  for (const row of layout.visible) {
    const label = data.ports[row.side][row.port];
    if (row.place % (every > 2 ? 2 * every : every)) continue;
    context.fillText(fitText(context, label, layout.left - 22), layout.left - 5, row.y + Math.max(layout.laneHeight / 2, row.place ? 0 : 5));
  }
  context.font = theme.font(11);
  context.textAlign = "center";
  for (const group of layout.groups) {
    const [y0, y1] = [Math.max(group.y, layout.top), Math.min(group.y + group.height, layout.bottom)];
    if (y1 - y0 < 16) continue;
    const names = y1 - y0 > 40 ? ["ingress", "egress"] : ["in", "out"];
    context.save();
    context.translate(8, (y0 + y1) / 2);
    context.rotate(-Math.PI / 2);
    context.fillText(names[group.side], 0, 0);
    context.restore();
  }

  context.textAlign = "left";
  context.font = theme.font(12.5, 600);
  for (const [at, { core, y }] of layout.headings.entries()) {
    // A heading stays at the top while its core's lanes scroll beneath it.
    const pinned = Math.min(Math.max(y, layout.top), (layout.headings[at + 1]?.y ?? Infinity) - HEADING);
    context.fillStyle = css(theme.paper);
    context.fillRect(0, pinned, layout.width, HEADING - 1);
    context.fillStyle = theme.shade(0.9);
    context.fillText(`Core ${core} · ${figure(data.rates[core], 4)} MB/ms`, 2, pinned + HEADING / 2 + 1);
  }
  const room = layout.bottom - layout.top;
  context.fillStyle = theme.shade(0.4);
  if (layout.content > room + 1) {
    context.fillRect(layout.width - 5, layout.top + (room * layout.scroll) / layout.content, 4, Math.max(12, room ** 2 / layout.content));
  }
  if (!layout.rows.length) context.fillText("No lane matches the filters.", layout.left, layout.top + HEADING + 20);
}

function paintAxis(context, layout, theme) {
  const digits = Math.log10(Math.max(Math.abs(layout.to), 1) / Math.min(1, (layout.to - layout.from) / 10));
  const rough = ((layout.to - layout.from) * (56 + 8 * digits)) / (layout.right - layout.left);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= rough);
  context.font = theme.font(11.5);
  context.textAlign = "left";
  context.fillStyle = theme.shade(0.72);
  context.fillText("ms", 2, 9);
  context.textAlign = "center";
  for (let tick = Math.ceil(layout.from / step); tick * step <= layout.to; tick++) {
    const [x, text] = [Math.round(layout.x(tick * step)), figure(tick * step + 0, 13)];
    const half = context.measureText(text).width / 2;
    context.fillStyle = theme.shade(0.72);
    if (x + half < layout.width && x - half > 20) context.fillText(text, x, 9);
    context.fillStyle = theme.shade(0.35);
    context.fillRect(x, 17, 1, 5);
  }
  context.fillStyle = theme.shade(0.25);
  context.fillRect(layout.left, 21, layout.right - layout.left, 1);
}

/** The coflows whose completion is marked: those that pass the filter and have no circuit left out. */
export function markedCoflows(data, layout) {
  const marked = layout.wanted.slice();
  for (let c = 0; c < data.count; c++) if (data.flags[c] & HIDDEN) marked[data.coflow[c]] = false;
  return marked.flatMap((wanted, coflow) => (wanted ? [coflow] : []));
}

function paintCompletions(context, data, view, layout) {
  const taken = new Set();
  const coflows = markedCoflows(data, layout);
  for (const coflow of coflows) {
    const [x, isolated] = [Math.round(layout.x(data.completion[coflow])), coflow === view.isolated];
    if (x < layout.left || x > layout.right || (taken.has(x) && !isolated)) continue;
    const alone = coflows.length <= 12 && view.isolated < 0 && [...taken].every((other) => Math.abs(other - x) > 12);
    taken.add(x);
    context.fillStyle = data.colourOf(coflow);
    context.globalAlpha = view.isolated < 0 || isolated ? 1 : 0.2;
    context.fill(new Path2D(`M${x - 5} ${AXIS - 10}h10l-5 9z`));
    if (isolated || alone) {
      context.globalAlpha = isolated ? 1 : 0.6;
      for (let y = layout.top; y < Math.min(layout.bottom, layout.top + layout.content) - 3; y += 6) context.fillRect(x - 0.5, y, 1, 3);
    }
  }
  context.globalAlpha = 1;
}

function paintOverview(context, data, layout, theme) {
  const [y, width] = [layout.height - OVERVIEW, layout.right - layout.left];
  const x = (time) => layout.left + Math.min(1, (time - data.origin) / (data.span - data.origin)) * width;
  const { counts, until } = data.index.busy;
  const [most, step] = [Math.max(1, ...counts), (x(until) - layout.left) / counts.length];
  context.fillStyle = theme.shade(0.04);
  context.fillRect(layout.left, y, width, OVERVIEW);
  context.fillStyle = theme.shade(0.27);
  for (const [at, count] of counts.entries()) {
    const tall = count > 0 ? Math.max(1, (count / most) * (OVERVIEW - 4)) : 0;
    context.fillRect(Math.floor(layout.left + at * step), y + OVERVIEW - tall, Math.ceil(step), tall);
  }
  const box = [x(layout.from), y + 1, Math.max(2, x(layout.to) - x(layout.from)), OVERVIEW - 2];
  context.fillStyle = `${data.colours[0]}1f`;
  context.fillRect(...box);
  context.strokeStyle = data.colours[0];
  context.strokeRect(...box);
  context.fillStyle = theme.shade(0.72);
  context.font = theme.font(11);
  context.textAlign = "left";
  context.fillText("all", 2, y + OVERVIEW / 2);
}
