// What the user is looking at. Linked timelines share one view, and it survives reruns and changes of screen.
/** @import { Range } from "./axis.js" */
/** @import { ColourBy } from "./colours.js" */
/** @import { Rows } from "./plan.js" */
import { axisFor } from "./axis.js";
import { clamp } from "./numbers.js";

/** @typedef {"ingress" | "egress" | "both"} Side */
/** @typedef {{stretch: number, scroll: number}} RowZoom how many times taller than fitted, and how far down in pixels */

export const noFilters = () => ({ cores: "", ports: "", coflows: "" });

export class View {
  /** The whole time axis. @type {Range | null} */
  axis = null;
  /** The part of it that the user has zoomed to. @type {Range | null} */
  window = null;
  /** @type {Record<"ports" | "coflows", RowZoom>} */
  rowZoom = { ports: { stretch: 1, scroll: 0 }, coflows: { stretch: 1, scroll: 0 } };
  filters = noFilters();
  /** @type {string | null} */
  focusToken = null;
  /** Where the user has put the time cursor. @type {number | null} */
  cursor = null;

  // The user's choices. While one is null, the page or the room decides.
  /** @type {Rows | null} */
  rows = null;
  /** @type {boolean | null} */
  byWeight = null;
  /** @type {ColourBy | null} */
  colourBy = null;
  /** @type {Side | null} */
  side = null;

  /** Make the axis hold a schedule. @param {number} origin @param {number} end */
  fit(origin, end) {
    this.axis = axisFor(this.axis, origin, end);
    if (this.window) this.show(...this.window);
  }

  /** @returns {Range} */
  get whole() {
    return this.axis ?? [0, 1];
  }

  /** The visible stretch of time. */
  get range() {
    return this.window ?? this.whole;
  }

  get zoomed() {
    return Boolean(this.window) || Object.values(this.rowZoom).some(({ stretch }) => stretch > 1);
  }

  /** Zoom to a stretch of time, slid onto the axis if need be. @param {number} from @param {number} to */
  show(from, to) {
    const [origin, end] = this.whole;
    const width = Math.max(to - from, Math.abs(to) * 1e-10, (end - origin) * 1e-12); // floats can tell no less apart
    const left = clamp(from, origin, end - width);
    this.window = width >= (end - origin) * 0.9999 ? null : [left, left + width];
  }

  /** @param {number} from @param {number} to */
  showPadded(from, to) {
    const margin = (to - from) * 0.08;
    this.show(from - margin, to + margin);
  }

  /** Zoom in by a factor, keeping in place the time at some share of the width. @param {number} factor */
  zoom(factor, share = 0.5) {
    const [from, to] = this.range;
    const [anchor, width] = [from + (to - from) * share, (to - from) / factor];
    this.show(anchor - width * share, anchor + width * (1 - share));
  }

  /** @param {number} share of the visible width, to the right */
  pan(share) {
    const [from, to] = this.range;
    this.show(from + (to - from) * share, to + (to - from) * share);
  }

  zoomOut() {
    this.window = null;
    for (const zoom of Object.values(this.rowZoom)) Object.assign(zoom, { stretch: 1, scroll: 0 });
  }
}
