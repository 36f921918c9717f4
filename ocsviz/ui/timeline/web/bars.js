// The circuits, written straight into pixels, so the cost follows the canvas's size and not their number.
import { FAULTY, LIT, SELECTED } from "./data.js";
import { firstAfter } from "./layout.js";
import { clamp, mix, pixel, rgb } from "./util.js";

/** Paint every visible lane. Returns the boxes of the transfers that are large enough for a label. */
export function paintBars(context, data, view, layout, theme) {
  const ratio = window.devicePixelRatio || 1;
  const [left, top] = [Math.round(layout.left * ratio), Math.round(layout.top * ratio)];
  const [width, height] = [Math.round(layout.right * ratio) - left, Math.round(layout.bottom * ratio) - top];
  if (width < 1 || height < 1) return [];
  const image = context.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer).fill(pixel(theme.paper));
  const scale = width / (layout.to - layout.from);
  const shades = (colour, strength) => [theme.paper[1] < 128 ? 0.52 : 0.42, 1].map((share) => pixel(mix(theme.paper, rgb(colour), share * strength)));
  const [bright, dim] = [1, 0.22].map((strength) => data.colours.map((colour) => shades(colour, strength)));
  const faulty = shades(data.violation, 1);
  const backgrounds = [0.035, 0.065].map((share) => pixel(mix(theme.paper, theme.ink, share)));
  const dimming = view.isolated >= 0 || data.anyLit;
  const stressed = (c) => data.flags[c] & (LIT | FAULTY | SELECTED) || data.coflow[c] === view.isolated;
  const anyStress = dimming || data.flags.some((flags) => flags & FAULTY);
  const { circuits, first, tier } = data.index;
  // Five scanlines make a lane: the edge and the middle of each half, and the line that parts the halves.
  // Set-up leaves out the edges, and a circuit that overlaps another keeps to one half.
  const lines = [0, 1, 2, 3, 4].map(() => new Uint32Array(width));
  const boxes = [];

  const place = (time) => Math.round((time - layout.from) * scale);

  function bar(c, row) {
    const x0 = place(data.start[c]);
    const x1 = Math.max(x0 + 1, place(data.end[c]));
    const stop = x1 - x0 > 3 * ratio ? x1 - 1 : x1; // a hairline between neighbours
    let ready = place(Math.min(data.start[c] + data.delta, data.end[c]));
    if (x1 - x0 > 2) ready = Math.min(ready, stop - 1);
    else if (2 * data.delta < data.end[c] - data.start[c]) ready = x0;
    else ready = stop;
    const isDim = dimming && !stressed(c);
    const pair = data.flags[c] & FAULTY ? faulty : (isDim ? dim : bright)[data.coflow[c] % bright.length];
    const half = data.flags[c] & FAULTY ? tier[2 * c + row.side] : 0;
    const a = clamp(x0, 0, width);
    const b = clamp(ready, 0, width);
    const z = clamp(stop, 0, width);
    for (let at = half === 2 ? 2 : 0; at < (half ? 2 * half : 5); at++) {
      const line = lines[at];
      if (half || (at !== 0 && at !== 3)) for (let x = a; x < b; x++) line[x] = pair[0];
      for (let x = b; x < z; x++) line[x] = pair[1];
    }
    if (z - b > 16 * ratio && !isDim) boxes.push({ c, row, half, x: layout.left + b / ratio, width: (z - b) / ratio });
    return x1;
  }

  for (const row of layout.visible) {
    for (const line of lines) line.fill(backgrounds[row.side]);
    const [begin, last] = [firstAfter(data, row.lane, layout.from), first[row.lane + 1]];
    for (let at = begin; at < last && data.start[circuits[at]] < layout.to; ) {
      const c = circuits[at++];
      if (!layout.shows(c) || (anyStress && stressed(c))) continue;
      const covered = layout.from + bar(c, row) / scale;
      if (at < last && data.index.reach[at] <= covered) at = firstAfter(data, row.lane, covered, at);
    }
    for (let at = begin; anyStress && at < last && data.start[circuits[at]] < layout.to; at++) {
      if (stressed(circuits[at]) && layout.shows(circuits[at])) bar(circuits[at], row);
    }

    const y0 = Math.round(row.y * ratio) - top;
    const full = Math.round((row.y + layout.laneHeight) * ratio) - top - y0;
    const tall = full - (layout.laneHeight >= 12 ? Math.round(2 * ratio) : layout.laneHeight * ratio >= 4 ? 1 : 0);
    const edge = tall >= 6 ? Math.round(tall * 0.2) : 0;
    for (let y = Math.max(0, -y0); y < tall && y0 + y < height; y++) {
      const parting = tall >= 5 && y === Math.floor(tall / 2);
      pixels.set(lines[parting ? 4 : y < edge ? 0 : y < tall / 2 ? 1 : y < tall - edge ? 2 : 3], (y0 + y) * width);
    }
  }
  context.putImageData(image, left, top);
  return boxes;
}
