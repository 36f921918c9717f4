// One schedule's timeline, for a notebook or a report.
import { Timeline } from "../../viewer/web/timeline.js";
import { Frames } from "./frames.js";

/** @param {HTMLElement} root @param {{workload: string, frame: string, options: import("../../viewer/web/plan.js").Options}} data */
export function draw(root, { workload, frame, options }) {
  const plan = new Frames(workload).plan(frame);
  new Timeline(root, plan, options).receivePage(plan, options);
  document.documentElement.toggleAttribute("data-drawn", true);
}
