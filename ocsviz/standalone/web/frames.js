// Schedules as ../frames.py stores them, made into plans that the timeline can draw.
import { decode, HIDDEN, Plan } from "../../viewer/web/plan.js";

/** @param {string} text */
function decoded(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return decode(bytes);
}

export class Frames {
  /** @param {string} workload */
  constructor(workload) {
    this.workload = decoded(workload);
  }

  /** @param {string} text @param {{ghost?: string, isHidden?: boolean}} extras another frame, and whether to leave out the circuits */
  plan(text, { ghost, isHidden } = {}) {
    const [flows, frame, other] = [this.workload.columns, decoded(text), ghost ? decoded(ghost) : null];
    const header = { ...this.workload.header, ...frame.header, ghostWeightedCct: other?.header.weightedCct ?? null };
    const { count, rates, ports, delta } = header;
    const [size, setup, start, end] = ["size", "setup", "start", "end"].map((name) => {
      const column = new Float64Array(count).fill(Number.NaN);
      for (const [place, c] of frame.columns[`${name}At`].entries()) column[c] = frame.columns[name][place];
      return column;
    });
    const [coflow, src, dst, core] = Array.from({ length: 4 }, () => new Uint32Array(count));
    const free = ports.map((labels) => new Float64Array(labels.length * rates.length));
    for (const [c, circuit] of frame.columns.circuit.entries()) {
      const flow = Math.floor(circuit / rates.length);
      [coflow[c], src[c], dst[c], core[c]] = [
        flows.coflow[flow],
        flows.src[flow],
        flows.dst[flow],
        circuit % rates.length,
      ];
      const [ingress, egress] = [src[c] * rates.length + core[c], dst[c] * rates.length + core[c]];
      if (Number.isNaN(size[c])) size[c] = flows.size[flow];
      if (Number.isNaN(setup[c])) setup[c] = delta;
      if (Number.isNaN(start[c]))
        start[c] = Math.max(flows.release[coflow[c]], start[c - 1] ?? 0, free[0][ingress], free[1][egress]);
      if (Number.isNaN(end[c])) end[c] = start[c] + setup[c] + size[c] / rates[core[c]];
      free[0][ingress] = free[1][egress] = end[c];
    }
    const { weight, release } = flows;
    const { completion, rank } = frame.columns;
    const flags = Uint8Array.of(isHidden ? HIDDEN : 0);
    const columns = { weight, release, completion, rank, start, end, setup, size, coflow, src, dst, core, flags };
    const ghostCct = other && { ghostCct: Float64Array.from(other.columns.completion, (time, m) => time - release[m]) };
    return new Plan({ header, columns: { ...columns, ...ghostCct } });
  }
}
