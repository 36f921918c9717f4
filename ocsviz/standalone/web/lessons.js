// The page of ../lessons.py. The address's # names the lesson, and PageDown and PageUp step as on the dashboard.
/** @import { Options } from "../../viewer/web/plan.js" */
import { button, element } from "../../viewer/web/dom.js";
import { Timeline } from "../../viewer/web/timeline.js";
import { Controls } from "./controls.js";
import { Frames } from "./frames.js";

/**
 * @typedef {object} Lesson
 * @property {string} name
 * @property {string} title
 * @property {string} workload
 * @property {import("./controls.js").Axis[]} axes
 * @property {Record<string, {caption: string, card: string, costs: string[], frames: string[]}>} positions
 * @property {string} question
 * @property {Record<string, string>} answers the card after each guess, or after none
 * @property {number} pictured the frame that is drawn beside the question
 * @property {Options} asking
 * @property {Options} answered
 */

class Page {
  /** What was predicted, or null while the question stands. @type {string | null} */
  guess = null;
  /** @type {Timeline[]} */
  timelines = [];
  card = element("div");
  panels = element("div", { className: "alone-panels" });
  caption = element("p", { className: "ocsviz-caption" });
  /** @type {HTMLElement[]} */
  costs = [];
  wasAsking = false;

  /** @param {HTMLElement} root @param {Lesson} lesson @param {string | null} guess */
  constructor(root, lesson, guess) {
    this.lesson = lesson;
    this.guess = guess;
    this.frames = new Frames(lesson.workload);
    const held = (/** @type {boolean} */ isHeld) => {
      for (const timeline of this.timelines) timeline.setDragging(isHeld);
    };
    this.controls = new Controls(lesson.axes, () => this.update(), held);
    this.own = this.controls.position;
    this.epoch = String(performance.now());
    this.card.onclick = ({ target }) => {
      const choice = /** @type {Element} */ (target).closest("button")?.dataset.choice;
      if (choice) this.answer(choice);
    };
    root.replaceChildren(this.card, this.controls.root, this.panels, this.caption);
    this.update();
  }

  /** @param {string} guess */
  answer(guess) {
    this.guess = guess;
    this.update();
  }

  update() {
    const { lesson, controls, guess } = this;
    const [position, isOwn] = [lesson.positions[controls.position], controls.position === this.own];
    const isAsking = isOwn && guess === null;
    this.card.innerHTML = isAsking ? lesson.question : isOwn ? lesson.answers[guess ?? ""] : position.card;
    this.caption.textContent = `${isAsking ? "The timeline fills in once you have answered. " : ""}${position.caption}`;
    const shown = isAsking ? [position.frames[lesson.pictured]] : position.frames;
    const plans = shown.map((frame) => this.frames.plan(frame, { isHidden: isAsking }));
    if (this.timelines.length && isAsking === this.wasAsking) {
      for (const [at, timeline] of this.timelines.entries()) timeline.receiveFrame(plans[at]);
    } else {
      this.costs = plans.map(() => element("div", { hidden: plans.length < 2 }));
      this.panels.replaceChildren(...this.costs.map((cost) => element("div", {}, cost)));
      this.timelines = plans.map((plan, at) => {
        const options = { ...(isAsking ? lesson.asking : lesson.answered), epoch: this.epoch };
        options.key += `_${at}`;
        const timeline = new Timeline(/** @type {HTMLElement} */ (this.panels.children[at]), plan, options);
        timeline.receivePage(plan, options);
        return timeline;
      });
    }
    for (const [at, cost] of this.costs.entries()) cost.innerHTML = position.costs[at];
    this.wasAsking = isAsking;
  }
}

/** @param {HTMLElement} root @param {{heading: string, lessons: Lesson[]}} data */
export function draw(root, { heading, lessons }) {
  const menu = element(
    "select",
    { ariaLabel: "Lesson" },
    ...lessons.map(({ title }, at) => new Option(`${at + 1} · ${title}`)),
  );
  const [next, body] = [button("Next lesson", "Next lesson", () => open(menu.selectedIndex + 1)), element("div")];
  /** @type {Page} */
  let page;

  /** @param {number} at @param {string | null} guess */
  function open(at, guess = null) {
    if (!lessons[at]) return;
    menu.selectedIndex = at;
    next.hidden = at === lessons.length - 1;
    page = new Page(body, lessons[at], guess);
    // A framed copy may have no address of its own to write to.
    if (window.top === window) history.replaceState(null, "", `#${lessons[at].name}`);
  }

  const openNamed = () =>
    open(
      Math.max(
        0,
        lessons.findIndex(({ name }) => `#${name}` === location.hash),
      ),
    );
  menu.onchange = () => open(menu.selectedIndex);
  addEventListener("hashchange", openNamed);
  addEventListener("keydown", (event) => {
    if (event.key !== "PageDown" && event.key !== "PageUp") return;
    event.preventDefault();
    const [at, isAsking] = [menu.selectedIndex, page.guess === null];
    if (event.key === "PageDown") isAsking ? page.answer("") : open(at + 1);
    else isAsking ? open(at - 1, "") : open(at);
  });
  root.append(
    element(
      "nav",
      {},
      element("h1", {}, heading),
      menu,
      next,
      button("Ask me again", "Ask me again", () => open(menu.selectedIndex)),
    ),
    body,
    element("p", { className: "ocsviz-caption" }, "PageDown and PageUp step through the questions and answers."),
  );
  openNamed();
}
