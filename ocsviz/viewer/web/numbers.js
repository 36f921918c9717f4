// Small helpers for numbers and names.

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * The first index in low..high for which `reached` is true, or high.
 * @param {number} low @param {number} high @param {(index: number) => boolean} reached
 */
export function search(low, high, reached) {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The least and the greatest of some values, leaving out NaN.
 * @param {Iterable<number>} values
 */
export function extremes(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** @type {Intl.NumberFormat[]} */
const formats = [];

/**
 * A number with thousands separators, rounded to some significant digits but never above units.
 * @param {number} value
 */
export function figure(value, digits = 6) {
  const kept = Math.abs(value) >= 10 ** digits ? 0 : digits;
  const rounding = kept ? { maximumSignificantDigits: kept } : { maximumFractionDigits: 0 };
  formats[kept] ??= new Intl.NumberFormat("en-US", { ...rounding, roundingMode: "halfEven" }); // as Python does
  return formats[kept].format(value + 0); // adding 0 turns −0 into 0
}

/** @param {string} label */
export const coflowName = (label) => (/^\d+$/.test(label) ? `coflow ${label}` : label);

/**
 * A test of labels against a list such as "0-3, 7, rack-a". An empty list lets all through.
 * @param {string} text @returns {(label: string) => boolean}
 */
export function matcher(text) {
  const pieces = [text, ...text.split(","), ...text.split(/[\s,]+/)];
  const names = new Set(pieces.map((name) => name.trim()).filter(Boolean));
  const ranges = [...text.matchAll(/(?:^|[\s,])(\d+)\s*[-–]\s*(\d+)(?=$|[\s,])/g)];
  return (label) =>
    !names.size || names.has(label) || ranges.some(([, low, high]) => +label >= +low && +label <= +high);
}
