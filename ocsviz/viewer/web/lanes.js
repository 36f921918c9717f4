// The circuits of each lane, and how busy the lanes are, for the port view.
/** @import { Plan } from "./plan.js" */
import { search } from "./numbers.js";

const FEW_PORTS = 16;
const BUSY_STEPS = 400;
const ROUNDING = 1e-10; // two circuits that overlap by less than this share of the time are drawn as touching

/**
 * Lane l's circuits are circuits[first[l]..first[l + 1]], by start, and `reach` is the latest end so far.
 * Circuits that overlap share their lane: at 2c + side, `half` is 1 for its upper half and 2 for its lower.
 * @param {Plan} plan
 */
export function indexLanes(plan) {
  const { count, start, end } = plan;
  const lanes = plan.lane(plan.rates.length, 0, 0);
  const first = new Uint32Array(lanes + 1);
  for (let c = 0; c < count; c++) for (let side = 0; side < 2; side++) first[plan.laneOf(c, side) + 1]++;
  const used = [0, 1].map((side) => usedPorts(plan, side, first));
  for (let lane = 0; lane < lanes; lane++) first[lane + 1] += first[lane];

  const next = first.slice();
  const circuits = new Uint32Array(2 * count);
  const reach = new Float64Array(2 * count);
  const half = new Uint8Array(2 * count);
  const holder = new Uint32Array(lanes);
  for (let c = 0; c < count; c++) {
    for (let side = 0; side < 2; side++) {
      const lane = plan.laneOf(c, side);
      const at = next[lane]++;
      const before = at > first[lane] ? reach[at - 1] : -Infinity;
      if (before > start[c] + ROUNDING * Math.abs(before)) {
        const other = 2 * holder[lane] + side;
        half[other] ||= 1;
        half[2 * c + side] = 3 - half[other];
      }
      if (end[c] > before) holder[lane] = c;
      circuits[at] = c;
      reach[at] = Math.max(before, end[c]);
    }
  }

  /**
   * The first place in a lane whose circuit, or an earlier one, ends after a time.
   * @param {number} lane @param {number} time
   */
  const firstAfter = (lane, time, low = first[lane]) => search(low, first[lane + 1], (at) => reach[at] > time);
  return { first, circuits, reach, half, used, firstAfter };
}

/**
 * The ports that carry anything, in natural order. Of a few ports the idle ones stay, to keep the picture regular.
 * @param {Plan} plan @param {number} side @param {Uint32Array} counts lane l's number of circuits, at l + 1
 */
function usedPorts(plan, side, counts) {
  const labels = plan.ports[side];
  const all = labels.map((_, port) => port);
  const used = all.filter((port) => plan.rates.some((_, core) => counts[plan.lane(core, side, port) + 1]));
  const ports = all.length <= FEW_PORTS ? all : used;
  if (labels.every((label) => Number.isFinite(Number(label)))) return ports;
  const { compare } = new Intl.Collator("en", { numeric: true });
  return ports.sort((a, b) => compare(labels[a], labels[b]));
}

/**
 * How many circuits are up in each of some equal steps from the origin to the last completion, and the most.
 * @param {Plan} plan
 */
export function busyProfile({ count, start, end, origin, finish }) {
  const step = (/** @type {number} */ time) => Math.floor(((time - origin) / (finish - origin || 1)) * BUSY_STEPS);
  const counts = new Float64Array(BUSY_STEPS);
  for (let c = 0; c < count; c++) {
    counts[step(start[c])]++;
    counts[Math.max(step(end[c]), step(start[c]) + 1)]--;
  }
  for (let at = 1; at < BUSY_STEPS; at++) counts[at] += counts[at - 1];
  return { counts, most: Math.max(1, ...counts) };
}
