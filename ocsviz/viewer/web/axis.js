// The time axis: how far it reaches, and its ticks.
import { figure } from "./numbers.js";

/** @typedef {[from: number, to: number]} Range */

// An axis leaves room to spare, so that the next few steps of a slider do not move it.
const SPARE = 1.08;
const SPARE_AFTER_OUTGROWN = 1.2;
const LEAST_FILLED = 0.5;
const SHORTEST = 1e-9; // ms

/**
 * The axis for a schedule. The present one stays while the schedule fits on it and fills at least half.
 * @param {Range | null} present @param {number} origin @param {number} end @returns {Range}
 */
export function axisFor(present, origin, end) {
  const length = Math.max(end - origin, SHORTEST);
  if (!present || present[0] !== origin) return [origin, origin + length * SPARE];
  const filled = length / (present[1] - origin);
  if (filled >= LEAST_FILLED && filled <= 1) return present;
  return [origin, origin + length * (filled > 1 && filled < 1 / LEAST_FILLED ? SPARE_AFTER_OUTGROWN : SPARE)];
}

/**
 * Round instants, as close together as their labels allow.
 * @param {{from: number, to: number, left: number, right: number, x: (time: number) => number}} layout
 */
export function ticks({ from, to, left, right, x }) {
  const digits = Math.log10(Math.max(Math.abs(to), 1) / Math.min(1, (to - from) / 10));
  const rough = ((to - from) * (48 + 8 * digits)) / (right - left);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= rough) ?? 10);
  const found = [];
  for (let tick = Math.ceil(from / step); tick * step <= to; tick++) {
    found.push({ x: x(tick * step), label: figure(tick * step, 13) });
  }
  return found;
}
