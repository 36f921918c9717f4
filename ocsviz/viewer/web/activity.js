// What each coflow does between its arrival and its completion. It sends while any of its circuits transfers, sets up
// while it has circuits but none of them transfers, and waits while it has none.
/** @import { Plan } from "./plan.js" */

/** Per coflow, separate stretches of time in rising order: coflow m's are at first[m]..stop[m] of `from` and `to`. */
export class Stretches {
  /**
   * Merge the circuits' times.
   * @param {Plan} plan @param {Uint32Array} first
   * @param {ArrayLike<number>} begin when each circuit's stretch begins; it lasts to the circuit's end
   * @param {Uint32Array | null} order the circuits by rising `begin`, or null if they are in that order
   */
  constructor({ count, coflow, end }, first, begin, order) {
    const [stop, from, to] = [first.slice(), new Float64Array(count), new Float64Array(count)];
    for (let at = 0; at < count; at++) {
      const c = order ? order[at] : at;
      const m = coflow[c];
      const last = stop[m] - 1;
      if (last >= first[m] && begin[c] <= to[last]) to[last] = Math.max(to[last], end[c]);
      else if (begin[c] < end[c]) {
        from[stop[m]] = begin[c];
        to[stop[m]++] = end[c];
      }
    }
    this.first = first;
    this.stop = stop;
    this.from = from;
    this.to = to;
  }

  /** A coflow's stretches added up. @param {number} m */
  total(m) {
    let sum = 0;
    for (let at = this.first[m]; at < this.stop[m]; at++) sum += this.to[at] - this.from[at];
    return sum;
  }
}

/** @param {Plan} plan */
export function coflowActivity(plan) {
  const { count, coflow, ready, end } = plan;
  const coflows = plan.coflows.length;
  const first = new Uint32Array(coflows + 1);
  const size = new Float64Array(coflows);
  const lastCircuit = new Int32Array(coflows).fill(-1);
  let inOrder = true;
  for (let c = 0; c < count; c++) {
    const m = coflow[c];
    first[m + 1]++;
    size[m] += plan.size[c];
    const last = lastCircuit[m];
    // Of those that end together, the one on the lowest core and ports, as in analysis/waits.py.
    if (
      last < 0 ||
      (end[c] - end[last] || plan.laneOf(last, 0) - plan.laneOf(c, 0) || plan.dst[last] - plan.dst[c]) > 0
    )
      lastCircuit[m] = c;
    if (c > 0 && ready[c] < ready[c - 1]) inOrder = false; // a kept circuit sends before others that began earlier
  }
  for (let m = 0; m < coflows; m++) first[m + 1] += first[m];
  const byReady = inOrder ? null : new Uint32Array(count).map((_, c) => c).sort((a, b) => ready[a] - ready[b]);
  const holding = new Stretches(plan, first, plan.start, null);
  const sending = new Stretches(plan, first, ready, byReady);

  /** How a coflow's CCT divides, in ms. @param {number} m */
  function split(m) {
    const [cct, holds, sends] = [plan.cct(m), holding.total(m), sending.total(m)];
    const rounded = (/** @type {number} */ ms) => (ms > 1e-9 * cct ? ms : 0);
    return { sends, setsUp: rounded(holds - sends), waits: rounded(cct - holds) };
  }
  return { holding, sending, size, lastCircuit, split };
}
