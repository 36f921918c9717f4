// Where everything goes, in CSS pixels: the axis, a panel per core, its lanes, and the overview strip.
import { HIDDEN } from "./data.js";
import { clamp, search } from "./util.js";
import { matcher } from "./view.js";

export const AXIS = 34;
export const HEADING = 19;
export const OVERVIEW = 26;
export const TALLEST_LANE = 34;
const BETWEEN_SIDES = 5;

export function layOut(data, view, width, height) {
  const [wantCore, wantPort, wantCoflow] = ["cores", "ports", "coflows"].map((name) => matcher(view.filters[name]));
  const cores = data.rates.map((_, core) => core).filter((core) => wantCore(String(core)));
  const ports = data.index.used.map((used, side) => used.filter((port) => wantPort(data.ports[side][port])));
  const [top, bottom] = [AXIS, height - OVERVIEW - 6];
  const fitting = (sides) => {
    const lanes = sides.reduce((sum, side) => sum + ports[side].length, 0);
    return ((bottom - top) / cores.length - HEADING - BETWEEN_SIDES * (sides.length - 1) - 2) / lanes || 1;
  };
  const side = view.side ?? (fitting([0, 1]) >= 4 ? "both" : "ingress");
  const sides = { ingress: [0], egress: [1], both: [0, 1] }[side];
  const fit = clamp(fitting(sides), 1, TALLEST_LANE);
  const laneHeight = Math.max(view.laneHeight ?? fit, fit);

  const [rows, headings, groups] = [[], [], []];
  let y = 0;
  for (const core of cores) {
    headings.push({ core, y });
    y += HEADING;
    for (const each of sides) {
      groups.push({ core, side: each, y, height: ports[each].length * laneHeight });
      for (const [place, port] of ports[each].entries()) {
        rows.push({ core, side: each, port, place, lane: data.lane(core, each, port), y });
        y += laneHeight;
      }
      y += each === sides.at(-1) ? 2 : BETWEEN_SIDES;
    }
  }
  const scroll = clamp(view.scroll, 0, Math.max(0, y - (bottom - top)));
  for (const item of [...rows, ...headings, ...groups]) item.y += top - scroll;

  const longest = ports.flatMap((list, at) => list.map((port) => data.ports[at][port].length)).reduce((a, b) => Math.max(a, b), 1);
  const [left, right] = [Math.round(26 + clamp(longest, 2, 13) * 6.2), width - 8];
  const [from, to] = view.range(data);
  const visible = rows.filter((row) => row.y + laneHeight > top && row.y < bottom);
  const wanted = data.coflows.map(wantCoflow);
  return {
    ...{ width, height, left, right, top, bottom, from, to, side, fit, laneHeight, scroll, content: y },
    ...{ rows, visible, headings, groups, cores, wanted },
    rowOfLane: new Map(visible.map((row) => [row.lane, row])),
    x: (time) => left + ((time - from) / (to - from)) * (right - left),
    time: (x) => from + ((x - left) / (right - left)) * (to - from),
    shows: (c) => wanted[data.coflow[c]] && !(data.flags[c] & HIDDEN),
  };
}

/** The first place in a lane's index whose circuit, or an earlier one, ends after a time. */
export function firstAfter(data, lane, time, low = data.index.first[lane]) {
  return search(low, data.index.first[lane + 1], (at) => data.index.reach[at] > time);
}

/** The circuit under a point, or one within a few pixels of it, or -1. */
export function circuitAt(data, layout, x, y) {
  const row = layout.visible.find((each) => y >= each.y && y < each.y + layout.laneHeight);
  if (!row || x < layout.left || y < layout.top || y > layout.bottom) return -1;
  const [time, near] = [layout.time(x), layout.time(x + 3) - layout.time(x)];
  const half = y < row.y + layout.laneHeight / 2 ? 1 : 2;
  let [best, least] = [-1, near];
  for (let at = firstAfter(data, row.lane, time - near); at < data.index.first[row.lane + 1]; at++) {
    const c = data.index.circuits[at];
    if (data.start[c] > time + near) break;
    const otherHalf = data.index.tier[2 * c + row.side] === 3 - half;
    const distance = Math.max(data.start[c] - time, time - data.end[c], 0) + (otherHalf ? near / 2 : 0);
    if (layout.shows(c) && distance < least) [best, least] = [c, distance];
  }
  return best;
}
