// What the user is looking at. It lives outside the component, so it survives reruns and page switches.
import { clamp } from "./util.js";

export class View {
  /** The view that timelines with this link share. A new workload starts a new one. */
  static shared(link, workload) {
    const views = (window.ocsvizViews ??= new Map());
    if (views.get(link)?.workload !== workload) views.set(link, new View(workload));
    return views.get(link);
  }

  constructor(workload) {
    this.workload = workload;
    this.listeners = new Set();
    this.window = null; // [from, to] in ms, or null for everything
    this.laneHeight = null; // or null to fit
    this.scroll = 0;
    this.side = null; // "ingress", "egress", "both", or null to choose by room
    this.filters = { cores: "", ports: "", coflows: "" };
    this.isolated = -1;
    this.cursor = 0;
    this.focusToken = null;
  }

  set(changes) {
    Object.assign(this, changes);
    for (const listener of this.listeners) listener();
  }

  /** The visible stretch of time. One that now lies past the schedule's end slides back onto it. */
  range(data) {
    const end = data.span + (data.span - data.origin) * 0.012;
    if (!this.window) return [data.origin, end];
    const [from, to] = this.window;
    return from < data.span ? this.window : [Math.max(data.origin, end - (to - from)), end];
  }

  show(data, from, to) {
    const whole = (data.span - data.origin) * 1.012;
    const width = Math.max(to - from, Math.abs(to) * 1e-10, whole * 1e-12);
    const left = clamp(from, data.origin, data.origin + whole - width);
    this.set({ window: width >= whole * 0.9999 ? null : [left, left + width] });
  }

  showPadded(data, from, to) {
    const margin = (to - from) * 0.08;
    this.show(data, from - margin, to + margin);
  }

  /** Zoom in by a factor, keeping in place the time at some share of the width. */
  zoom(data, factor, share = 0.5) {
    const [from, to] = this.range(data);
    const [anchor, width] = [from + (to - from) * share, (to - from) / factor];
    this.show(data, anchor - width * share, anchor + width * (1 - share));
  }

  pan(data, share) {
    const [from, to] = this.range(data);
    this.show(data, from + (to - from) * share, to + (to - from) * share);
  }

  reset() {
    this.set({ window: null, laneHeight: null, scroll: 0 });
  }
}

/** A test of labels against a list such as "0-3, 7, rack-a". An empty list lets all through. */
export function matcher(text) {
  const names = new Set([text, ...text.split(","), ...text.split(/[\s,]+/)].map((name) => name.trim()).filter(Boolean));
  const ranges = [...text.matchAll(/(?:^|[\s,])(\d+)\s*[-–]\s*(\d+)(?=$|[\s,])/g)];
  return (label) => !names.size || names.has(label) || ranges.some(([, low, high]) => +label >= +low && +label <= +high);
}
