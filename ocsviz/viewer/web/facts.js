// What the tooltip says about a circuit or a coflow, and what a screen reader hears.
/** @import { Plan } from "./plan.js" */
/** @import { Target } from "./pointing.js" */
import { clamp, coflowName, figure } from "./numbers.js";

/** @param {Plan} plan @param {Target} target @param {string} ghostName @returns {string[]} */
export function facts(plan, { coflow, circuit }, ghostName) {
  if (circuit >= 0) return circuitFacts(plan, circuit);
  return coflow >= 0 ? coflowFacts(plan, coflow, ghostName) : [];
}

/** @param {Plan} plan @param {number} c */
export const route = (plan, c) => `${plan.ports[0][plan.src[c]]} → ${plan.ports[1][plan.dst[c]]}`;

/** @param {Plan} plan @param {number} m */
function standing(plan, m) {
  const place = `${plan.rank[m] + 1} of ${plan.coflows.length}`;
  return `CCT ${figure(plan.cct(m))} ms, weight ${figure(plan.weight[m], 4)}, ${plan.header.rankedBy} ${place}`;
}

/** Say what else a circuit's flow has, if it is in pieces. @param {Plan} plan @param {number} c */
function share(plan, c) {
  const pieces = plan.piecesOf(c);
  if (pieces.length < 2) return "";
  const [size, cores] = [
    pieces.reduce((sum, each) => sum + plan.size[each], 0),
    new Set(pieces.map((each) => plan.core[each])).size,
  ];
  return `, of ${figure(size)} MB in ${pieces.length} pieces${cores > 1 ? ` on ${cores} cores` : ""}`;
}

/** @param {Plan} plan @param {number} c */
function circuitFacts(plan, c) {
  const [start, ready, end] = [plan.start[c], plan.ready[c], plan.end[c]];
  const digits = clamp(4 + Math.ceil(Math.log10(1 + Math.abs(end) / Math.abs(end - start || 1))), 4, 15);
  const setup = ready > start ? `set-up ${figure(ready - start, 4)} ms` : "no set-up";
  return [
    `${coflowName(plan.coflows[plan.coflow[c]])}: ${route(plan, c)}`,
    `${figure(plan.size[c])} MB on core ${plan.core[c]}${share(plan, c)}`,
    `${figure(start, digits)} to ${figure(end, digits)} ms`,
    `${setup}, transfer ${figure(end - ready, 4)} ms`,
    standing(plan, plan.coflow[c]),
  ];
}

/** @param {Plan} plan @param {number} m @param {string} ghostName */
function coflowFacts(plan, m, ghostName) {
  const { size, split, lastCircuit } = plan.activity;
  const { sends, setsUp, waits } = split(m);
  const lines = [
    `${coflowName(plan.coflows[m])}: ${figure(size[m], 4)} MB`,
    standing(plan, m),
    `waits ${figure(waits, 4)} ms, sets up ${figure(setsUp, 4)} ms, sends ${figure(sends, 4)} ms`,
  ];
  const last = lastCircuit[m];
  if (last >= 0) lines.push(`last circuit: ${route(plan, last)} on core ${plan.core[last]}`);
  const change = plan.cct(m) - plan.ghostCct[m];
  if (Number.isNaN(change)) return lines;
  const same = Math.abs(change) <= 1e-9 * plan.cct(m);
  const verdict = same ? "as soon as" : `${figure(Math.abs(change), 4)} ms ${change < 0 ? "sooner" : "later"} than`;
  return [...lines, `${verdict} ${ghostName} (CCT ${figure(plan.ghostCct[m])} ms)`];
}

/**
 * Wordings of the coflow panel's subtitle, longest first. The area is the weighted CCT only if all of it is in view.
 * @param {Plan} plan @param {{byWeight: boolean, all: boolean, ghostName: string}} shown
 */
export function areaCaptions(plan, { byWeight, all, ghostName }) {
  const sorted = `by ${plan.header.rankedBy}`;
  if (!byWeight) return [`from arrival to completion, ${sorted}`, sorted];
  if (!all) return [`${sorted}, each as tall as its weight`, "as tall as their weights"];
  const { weightedCct, ghostWeightedCct } = plan.header;
  const area = `shaded area = weighted CCT = ${figure(weightedCct, 4)} ms`;
  const compared = ghostWeightedCct === null ? area : `${area} (${ghostName}: ${figure(ghostWeightedCct, 4)} ms)`;
  return [`each as tall as its weight, so ${compared}`, compared, area, "area = weighted CCT"];
}
