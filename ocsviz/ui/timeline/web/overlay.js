// What changes often, on a canvas of its own: outlines, the time cursor and the tooltip.
import { SELECTED } from "./data.js";
import { coflowName, css, element, figure } from "./util.js";

export function paintOverlay(context, data, view, layout, theme, hovered) {
  context.clearRect(0, 0, layout.width + 1, layout.height + 1);
  context.save();
  context.beginPath();
  context.rect(layout.left - 2, layout.top - 12, layout.right - layout.left + 4, layout.bottom - layout.top + 12);
  context.clip();
  context.strokeStyle = context.fillStyle = css(theme.ink);
  context.lineWidth = 1.5;
  const outlined = hovered >= 0 ? [hovered] : [];
  for (let c = 0; c < data.count && outlined.length < 50; c++) if (data.flags[c] & SELECTED) outlined.push(c);
  for (const c of outlined) {
    const [x0, x1] = [Math.max(layout.x(data.start[c]), 0), Math.min(layout.x(data.end[c]), layout.width + 9)];
    const rows = [0, 1].map((side) => layout.rowOfLane.get(data.laneOf(c, side))).filter(Boolean);
    const tall = Math.max(2, layout.laneHeight - (layout.laneHeight >= 12 ? 2 : 0));
    for (const row of rows) {
      const half = data.index.tier[2 * c + row.side];
      context.strokeRect(x0, row.y + (half === 2 ? tall / 2 : 0), Math.max(2, x1 - x0), half ? tall / 2 : tall);
    }
    if (rows.length === 2 && c === hovered) context.fillRect((x0 + x1) / 2, rows[0].y + tall, 1, rows[1].y - rows[0].y - tall);
  }
  const now = data.player ? view.cursor : data.now;
  if (now !== null) {
    context.fillRect(layout.x(now) - 0.75, layout.top - 12, 1.5, layout.bottom);
    context.fillRect(layout.x(now) - 4, layout.top - 12, 8, 6);
  }
  context.restore();
}

export function circuitFacts(data, c) {
  const coflow = data.coflow[c];
  const digits = Math.min(15, 4 + Math.ceil(Math.log10(1 + Math.abs(data.end[c]) / (data.end[c] - data.start[c] || 1))) || 6);
  return [
    `${coflowName(data.coflows[coflow])}: ${data.ports[0][data.src[c]]} → ${data.ports[1][data.dst[c]]}`,
    `${figure(data.size[c])} MB on core ${data.core[c]}`,
    `${figure(data.start[c], digits)} to ${figure(data.end[c], digits)} ms`,
    `set-up ${figure(data.delta, 4)} ms, transfer ${figure(data.end[c] - data.start[c] - data.delta, 4)} ms`,
    coflowFacts(data, coflow)[1],
  ];
}

export function coflowFacts(data, coflow) {
  const cct = figure(data.completion[coflow] - data.release[coflow]);
  const priority = `${data.rank[coflow] + 1} of ${data.coflows.length}`;
  return [coflowName(data.coflows[coflow]), `CCT ${cct} ms, weight ${figure(data.weight[coflow], 4)}, priority ${priority}`];
}

/** Show lines of text beside a point, or nothing. */
export function showTooltip(tooltip, lines, x, y, layout) {
  tooltip.hidden = !lines;
  if (!lines) return;
  tooltip.replaceChildren(...lines.map((line) => element("div", { textContent: line })));
  const [width, height] = [tooltip.offsetWidth, tooltip.offsetHeight];
  tooltip.style.left = `${Math.max(0, x + 16 + width > layout.width ? x - width - 16 : x + 16)}px`;
  tooltip.style.top = `${y + 16 + height > layout.height ? y - height - 12 : y + 16}px`;
}
