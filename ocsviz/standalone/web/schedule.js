// The page of ../schedule_page.py. Its HTML comes from there, with users' text escaped.
import { element } from "../../viewer/web/dom.js";
import { Timeline } from "../../viewer/web/timeline.js";
import { Controls } from "./controls.js";
import { Frames } from "./frames.js";

/**
 * @typedef {{caption: string, failure: string, baselines: string, frames: Record<string, string>, figures: Record<string, string[]>}} Position
 * @typedef {object} Data
 * @property {string} title
 * @property {string} note
 * @property {string} about
 * @property {string[]} guide
 * @property {string} workload
 * @property {import("./controls.js").Axis[]} axes
 * @property {Record<string, Position>} positions
 * @property {string} shown
 * @property {string} yardstick
 * @property {string} headline
 * @property {Record<string, string>} summaries what each algorithm does
 * @property {import("../../viewer/web/plan.js").Options} options
 */

/** @param {HTMLElement} root @param {Data} data */
export function draw(root, data) {
  const frames = new Frames(data.workload);
  const controls = new Controls(
    data.axes,
    () => timeline.receiveFrame(update()),
    (isHeld) => timeline.setDragging(isHeld),
  );
  const [caption, failure] = [element("p", { className: "ocsviz-caption" }), element("p", { role: "status" })];
  const [headline, picture, baselines] = [element("div", { innerHTML: data.headline }), element("div"), element("div")];
  const summary = element("p", { className: "ocsviz-selection" });
  let wanted = data.shown;

  /** Write the figures of the position that the controls are at, and return its plan. */
  function update() {
    const position = data.positions[controls.position];
    const shown = Object.hasOwn(position.frames, wanted) ? wanted : data.yardstick;
    caption.textContent = position.caption;
    summary.textContent = data.summaries[shown];
    failure.textContent = shown === wanted ? "" : position.failure;
    for (const [at, cell] of headline.querySelectorAll("[data-metric]").entries())
      cell.textContent = position.figures[shown][at];
    const hadFocus = baselines.contains(document.activeElement);
    baselines.innerHTML = position.baselines;
    for (const button of baselines.querySelectorAll("button")) {
      button.ariaPressed = String(button.dataset.choice === shown);
      if (hadFocus && button.dataset.choice === shown) button.focus();
    }
    return frames.plan(position.frames[shown], {
      ghost: shown === data.yardstick ? "" : position.frames[data.yardstick],
    });
  }

  baselines.onclick = ({ target }) => {
    wanted = /** @type {Element} */ (target).closest("button")?.dataset.choice ?? wanted;
    timeline.receiveFrame(update());
  };
  root.append(
    element("header", {}, element("h1", {}, data.title), controls.root),
    element("p", { className: "ocsviz-about", innerHTML: data.about }),
    caption,
    failure,
    element("div", { className: "alone-columns" }, picture, element("div", {}, headline, baselines)),
    summary,
    element("p", { className: "ocsviz-caption" }, data.note),
    element(
      "details",
      {},
      element("summary", {}, "How to read this"),
      ...data.guide.map((text) => element("p", {}, text)),
    ),
  );
  const plan = update();
  const timeline = new Timeline(picture, plan, data.options);
  timeline.receivePage(plan, data.options);
}
