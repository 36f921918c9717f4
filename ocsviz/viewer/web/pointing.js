// What lies under the pointer.
/** @import { Layout } from "./layout.js" */
/** @import { Plan } from "./plan.js" */
import { AXIS, rowAt } from "./layout.js";

/** @typedef {{coflow: number, circuit: number}} Target a circuit, or a whole coflow with circuit -1 */

/** @type {Target} */
export const NOTHING = { coflow: -1, circuit: -1 };
const [NEAR_BAR, NEAR_MARK] = [3, 6]; // pixels

/** @param {Plan} plan @param {number} circuit @returns {Target} */
export const circuitTarget = (plan, circuit) => (circuit < 0 ? NOTHING : { coflow: plan.coflow[circuit], circuit });

/** @param {Plan} plan @param {Layout} layout @param {number} x @param {number} y @returns {Target} */
export function targetAt(plan, layout, x, y) {
  const circuit = circuitAt(plan, layout, x, y);
  if (circuit >= 0) return circuitTarget(plan, circuit);
  return { coflow: layout.coflows ? coflowAt(plan, layout, x, y) : markAt(plan, layout, x, y), circuit };
}

/** @param {Plan} plan @param {Layout} layout @param {number} x @param {number} y */
function circuitAt(plan, layout, x, y) {
  const { ports } = layout;
  const lane = ports?.lanes[rowAt(ports, y)];
  if (!lane || x < layout.left) return -1;
  const { circuits, first, half, firstAfter } = plan.lanes;
  const [time, near] = [layout.time(x), layout.time(x + NEAR_BAR) - layout.time(x)];
  const otherHalf = y < lane.y + ports.laneHeight / 2 ? 2 : 1;
  let [best, least] = [-1, near];
  for (let at = firstAfter(lane.lane, time - near); at < first[lane.lane + 1]; at++) {
    const c = circuits[at];
    if (plan.start[c] > time + near) break;
    const aside = half[2 * c + lane.side] === otherHalf ? near / 2 : 0;
    const distance = Math.max(plan.start[c] - time, time - plan.end[c], 0) + aside;
    if (layout.shows(c) && distance < least) [best, least] = [c, distance];
  }
  return best;
}

/**
 * A row counts from its label to its completion or its ghost. A click further right clears the selection.
 * @param {Plan} plan @param {Layout} layout @param {number} x @param {number} y
 */
function coflowAt(plan, layout, x, y) {
  const m = layout.coflows ? layout.listed[rowAt(layout.coflows, y)] : undefined;
  if (m === undefined) return -1;
  const end = Math.max(plan.completion[m], plan.ghostCompletion(m) || -Infinity);
  return x <= Math.max(layout.left, layout.x(end) + NEAR_MARK) ? m : -1;
}

/** @param {Plan} plan @param {Layout} layout @param {number} x @param {number} y */
function markAt(plan, layout, x, y) {
  if (y >= layout.top || y < AXIS - 2) return -1;
  const distance = (/** @type {number} */ m) => Math.abs(layout.x(plan.completion[m]) - x);
  return layout.listed.filter((m) => distance(m) < NEAR_MARK).sort((a, b) => distance(a) - distance(b))[0] ?? -1;
}
