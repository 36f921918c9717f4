// Where the circuits would go if one were moved. This only previews: ../../scheduling/retiming.py has the last word.
import { Plan } from "./plan.js";

/** A circuit, its new core, and the circuit that it goes ahead of, or -1 for none. @typedef {{c: number, core: number, before: number}} Move */
/** New times and cores, by each circuit's place in the plan that they were worked out from. */
/** @typedef {{start: Float64Array, end: Float64Array, setup: Float64Array, core: Uint8Array}} Times */

const SAME_START = 1e-9;

/** The other circuits that use either port of a circuit on some core, by start. @param {Plan} plan @param {number} c @param {number} core */
export function rivals(plan, c, core) {
  const found = [];
  for (let other = 0; other < plan.count; other++) {
    const shares = plan.src[other] === plan.src[c] || plan.dst[other] === plan.dst[c];
    if (other !== c && plan.core[other] === core && shares) found.push(other);
  }
  return found;
}

/** @param {Plan} plan @returns {Times} */
export const timesOf = ({ start, end, ready, core }) => ({
  start: Float64Array.from(start),
  end: Float64Array.from(end),
  setup: ready.map((time, c) => time - start[c]),
  core: Uint8Array.from(core),
});

/** The instant from which circuits count as starting with another, or later. @param {Plan} plan @param {number} c */
export const fromStartOf = (plan, c) => (c < 0 ? Infinity : plan.start[c] - SAME_START * (plan.start[c] - plan.origin));

/**
 * Retime a plan after a move. `ahead` has the circuits that the moved one follows on its ingress and its egress.
 * @param {Plan} plan @param {Move} move
 */
export function retime(plan, move) {
  const times = timesOf(plan);
  const { start, end, setup, core } = times;
  const { delta, keepsCircuits } = plan.header;
  const others = Array.from({ length: plan.count }, (_, c) => c).filter((c) => c !== move.c);
  const place = others.filter((c) => plan.start[c] < fromStartOf(plan, move.before)).length;
  const last = new Int32Array(plan.lane(plan.rates.length, 0, 0)).fill(-1);
  let ahead = [-1, -1];
  core[move.c] = move.core;
  for (const c of [...others.slice(0, place), move.c, ...others.slice(place)]) {
    const lanes = [plan.lane(core[c], 0, plan.src[c]), plan.lane(core[c], 1, plan.dst[c])];
    const [one, two] = [last[lanes[0]], last[lanes[1]]];
    start[c] = Math.max(plan.release[plan.coflow[c]], end[one] ?? -Infinity, end[two] ?? -Infinity);
    setup[c] = keepsCircuits && one >= 0 && one === two ? 0 : delta;
    end[c] = start[c] + setup[c] + plan.size[c] / plan.rates[core[c]];
    last[lanes[0]] = last[lanes[1]] = c;
    if (c === move.c) ahead = [one, two];
  }
  return { times, ahead };
}

/** The times part of the way from some to others. @param {Times} from @param {Times} to @param {number} share @returns {Times} */
export function between(from, to, share) {
  const mixed = (/** @type {"start" | "end" | "setup"} */ name) =>
    to[name].map((time, c) => from[name][c] + share * (time - from[name][c]));
  return share >= 1 ? to : { start: mixed("start"), end: mixed("end"), setup: mixed("setup"), core: to.core };
}

/** A plan with other times and cores. @param {Plan} plan @param {Times} times */
export function withTimes(plan, times) {
  const order = Array.from({ length: plan.count }, (_, c) => c).sort((a, b) => times.start[a] - times.start[b]);
  const sorted = (/** @type {ArrayLike<number>} */ column) => Float64Array.from(order, (c) => column[c]);
  const { weight, release, rank, ghostCct, size, coflow, src, dst, id } = plan;
  const completion = Float64Array.from(release);
  for (const c of order) completion[coflow[c]] = Math.max(completion[coflow[c]], times.end[c]);
  const weightedCct = completion.reduce((sum, time, m) => sum + weight[m] * (time - release[m]), 0);
  const perCircuit = Object.entries({ ...times, size, coflow, src, dst, id }).map(([name, column]) => [
    name,
    sorted(column),
  ]);
  const columns = { weight, release, rank, ghostCct, completion, ...Object.fromEntries(perCircuit) };
  return new Plan({ header: { ...plan.header, weightedCct }, columns });
}
