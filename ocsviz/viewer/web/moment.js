// The switch at one instant.
/** @import { Plan } from "./plan.js" */
import { clamp } from "./numbers.js";

const TIE = 1e-11; // instants this close, relatively, are one

/**
 * @param {Plan} plan @param {number} c @param {number} time
 * @returns {"not arrived" | "waiting" | "setting up" | "sending" | "done"}
 */
export function phaseAt(plan, c, time) {
  const now = time + Math.abs(time) * TIE;
  if (plan.start[c] > now) return plan.release[plan.coflow[c]] > now ? "not arrived" : "waiting";
  if (plan.end[c] <= now) return "done";
  return plan.ready[c] > now ? "setting up" : "sending";
}

/** The share of a circuit's data that has crossed. @param {Plan} plan @param {number} c @param {number} time */
export function sentShare(plan, c, time) {
  if (phaseAt(plan, c, time) === "done") return 1;
  return clamp((time - plan.ready[c]) / (plan.end[c] - plan.ready[c]) || 0, 0, 1);
}

/** @typedef {{setup: number[], sending: number[], waiting: number, queues: Map<number, number>}} CoreState */

/**
 * Per core, the circuits that are setting up or sending, and how many flows wait on each pair of ports.
 * @param {Plan} plan @param {number} time
 */
export function coresAt(plan, time) {
  /** @type {CoreState[]} */
  const cores = plan.rates.map(() => ({ setup: [], sending: [], waiting: 0, queues: new Map() }));
  for (let c = 0; c < plan.count; c++) {
    const [core, phase] = [cores[plan.core[c]], phaseAt(plan, c, time)];
    if (phase === "setting up") core.setup.push(c);
    else if (phase === "sending") core.sending.push(c);
    else if (phase === "waiting") {
      const pair = plan.src[c] * plan.ports[1].length + plan.dst[c];
      core.queues.set(pair, (core.queues.get(pair) ?? 0) + 1);
      core.waiting++;
    }
  }
  return cores;
}

/**
 * Per coflow, how far it has got: the share of its data that has crossed, and whether it has arrived and completed.
 * @param {Plan} plan @param {number} time
 */
export function coflowsAt(plan, time) {
  const sent = plan.coflows.map(() => 0);
  for (let c = 0; c < plan.count; c++) sent[plan.coflow[c]] += plan.size[c] * sentShare(plan, c, time);
  const now = time + Math.abs(time) * TIE;
  return sent.map((mb, m) => ({
    share: mb / plan.activity.size[m] || 0,
    arrived: plan.release[m] <= now,
    complete: plan.completion[m] <= now,
  }));
}

/**
 * The next instant, in a direction, at which a circuit starts, begins to send or ends; or ±Infinity.
 * @param {Plan} plan @param {number} time @param {1 | -1} direction
 */
export function nextEvent(plan, time, direction) {
  let nearest = direction * Infinity;
  for (const instants of [plan.start, plan.ready, plan.end]) {
    for (const instant of instants) {
      const ahead = (instant - time) * direction > Math.abs(instant) * TIE;
      if (ahead && (nearest - instant) * direction > 0) nearest = instant;
    }
  }
  return nearest;
}
