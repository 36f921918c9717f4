// Carries a Plotly chart's zoom over to the chart that replaces it. Streamlit builds a chart anew whenever its figure
// differs, so Plotly's own `uirevision` cannot help.

/** @typedef {{range: number[], autorange?: boolean | string, type?: string, title?: {text?: string}}} Axis */
/**
 * @typedef {HTMLElement & {
 *   layout?: Record<string, Axis | undefined>,
 *   on?: (event: string, listener: (changes: object) => void) => void,
 * }} Chart
 */

const AXES = ["xaxis", "yaxis"];
/** The ranges that the user chose, by `identity`. @type {Map<string, number[]>} */
const zooms = new Map();
/** @type {WeakSet<Chart>} */
const watched = new WeakSet();
const charts = /** @type {HTMLCollectionOf<Chart>} */ (document.getElementsByClassName("js-plotly-plot"));
let token = "";

/**
 * An axis is the same one while its chart's key, its title and its scale are. Another metric starts unzoomed.
 * @param {Chart} chart @param {string} key @param {string} name
 */
function identity(chart, key, name) {
  const axis = chart.layout?.[name];
  return JSON.stringify([key, name, axis?.title?.text, axis?.type === "log"]);
}

/** @param {Chart} chart @param {string} key */
function watch(chart, key) {
  const restore = () => {
    for (const name of AXES) {
      const range = zooms.get(identity(chart, key, name));
      if (!range || String(range) === String(chart.layout?.[name]?.range)) continue;
      Reflect.get(window, "Plotly").relayout(chart, { [`${name}.range[0]`]: range[0], [`${name}.range[1]`]: range[1] });
    }
  };
  // Plotly reports a zoom or a pan by each end of the range, and a reset by the whole range or by autorange.
  chart.on?.("plotly_relayout", (changes) => {
    for (const name of AXES) {
      const [axis, range] = [identity(chart, key, name), chart.layout?.[name]?.range];
      if (`${name}.autorange` in changes || `${name}.range` in changes) zooms.delete(axis);
      else if (range && [0, 1].some((end) => `${name}.range[${end}]` in changes)) zooms.set(axis, [...range]);
    }
  });
  chart.on?.("plotly_react", restore);
  setTimeout(restore); // after the first drawing, which records the range that a reset returns to
}

function watchNewCharts() {
  for (const chart of charts) {
    if (watched.has(chart) || !chart.on) continue;
    watched.add(chart);
    const classes = chart.closest("[data-testid=stElementContainer]")?.classList ?? [];
    const key = [...classes].find((name) => name.startsWith("st-key-"));
    if (key) watch(chart, key.split("--")[0]); // a control's keys differ only after that
  }
}

new MutationObserver(watchNewCharts).observe(document.body, { childList: true, subtree: true });

/** Keep the zoom of every chart that has a key, until the token changes. @param {string} newest */
export function keepZooms(newest) {
  if (newest !== token) zooms.clear();
  token = newest;
  watchNewCharts();
}
