// Colour arithmetic, and which colour each coflow has.
/** @import { Plan } from "./plan.js" */
import { extremes, figure } from "./numbers.js";

/** @typedef {number[]} Rgb */
/** @typedef {"coflow" | "priority" | "size" | "wait"} ColourBy */
/**
 * @typedef {object} Colouring
 * @property {ColourBy} by
 * @property {Rgb[]} table
 * @property {Uint8Array} entry each coflow's place in the table
 * @property {string[] | null} scale what the start, the middle and the end of the ramp stand for
 * @property {(m: number) => string} of a coflow's colour, for CSS
 */

const RAMP_STEPS = 129;

/** @param {string} colour as #rrggbb or rgb(r, g, b) @returns {Rgb} */
export function rgb(colour) {
  if (colour.startsWith("#")) return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return (colour.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number);
}

/** @type {(from: Rgb, to: Rgb, share: number) => Rgb} */
export const mix = (from, to, share) => from.map((value, at) => Math.round(value + (to[at] - value) * share));

/** @param {Rgb} colour */
export const css = (colour) => `rgb(${colour})`;

/** A colour as one word of a canvas's image. @param {Rgb} colour */
export const pixel = ([r, g, b]) => (0xff000000 | (b << 16) | (g << 8) | r) >>> 0;

/** Black or white, whichever reads better on a colour. @param {Rgb} colour */
export const inkOn = ([r, g, b]) => (0.3 * r + 0.59 * g + 0.11 * b > 140 ? "#10141b" : "#fff");

/** @param {string[]} stops */
function rampTable(stops) {
  const colours = stops.map(rgb);
  return Array.from({ length: RAMP_STEPS }, (_, step) => {
    const place = (step / (RAMP_STEPS - 1)) * (colours.length - 1);
    const before = Math.min(Math.floor(place), colours.length - 2);
    return mix(colours[before], colours[before + 1], place - before);
  });
}

/**
 * For each ramp, the coflows' values and how to word a value. Sizes span decades, so their ramp is logarithmic.
 * @type {Record<string, {value: (plan: Plan, m: number) => number, word: (value: number) => string}>}
 */
const RAMPS = {
  priority: { value: (plan, m) => plan.rank[m] + 1, word: (place) => figure(Math.round(place)) },
  size: {
    value: (plan, m) => Math.log(plan.activity.size[m] || Number.NaN),
    word: (log) => `${figure(Math.exp(log), 3)} MB`,
  },
  wait: { value: (plan, m) => plan.activity.split(m).waits, word: (ms) => `${figure(ms, 3)} ms` },
};

/**
 * @param {Plan} plan
 * @param {ColourBy | null} wanted null for a hue per coflow while the hues last, and else the ramp by priority
 * @returns {Colouring}
 */
export function colouring(plan, wanted) {
  const { hues, ramp } = plan.header.palette;
  const by = wanted ?? (plan.coflows.length <= hues.length ? "coflow" : "priority");
  const table = by === "coflow" ? hues.map(rgb) : rampTable(ramp);
  const entry = new Uint8Array(plan.coflows.length);
  const of = (/** @type {number} */ m) => css(table[entry[m]]);
  if (by === "coflow") {
    for (let m = 0; m < entry.length; m++) entry[m] = m % hues.length;
    return { by, table, entry, of, scale: null };
  }
  const values = plan.coflows.map((_, m) => RAMPS[by].value(plan, m));
  const [least, most] = extremes(values);
  for (const [m, value] of values.entries())
    entry[m] = Math.round(((value - least) / (most - least)) * (RAMP_STEPS - 1));
  return { by, table, entry, of, scale: [least, (least + most) / 2, most].map(RAMPS[by].word) };
}
