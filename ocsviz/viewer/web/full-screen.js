// A timeline alone on the screen, with the page's own control for δ, which is marked `data-delta-control`.
/** @import { Timeline } from "./timeline.js" */
import { button, element } from "./dom.js";

export class FullScreen {
  isOn = false;
  /** Where the control for δ stands meanwhile, and what keeps its place in the page. */
  slot = element("span", { className: "tl-delta" });
  #place = element("span", { hidden: true });
  button = button("", "Full screen", () => this.set(!this.isOn));

  /** @param {Timeline} timeline @param {() => void} changed */
  constructor(timeline, changed) {
    const { root } = timeline;
    this.timeline = timeline;
    this.changed = changed;
    this.button.className = "tl-enlarge";
    root.addEventListener("fullscreenchange", () => document.fullscreenElement || this.set(false));
    root.addEventListener("keydown", ({ key }) => key === "Escape" && this.set(false));
  }

  /**
   * It fills the window in any case. An iPhone, or a frame in another page, may refuse the whole screen.
   * @param {boolean} isOn
   */
  set(isOn) {
    if (isOn === this.isOn) return;
    const [{ root, options }, slot] = [this.timeline, this.slot];
    this.isOn = isOn;
    root.classList.toggle("tl-full", isOn);
    this.button.title = this.button.ariaLabel = isOn ? "Leave full screen" : "Full screen";
    if (isOn) {
      const control = options.follows ? document.querySelector("[data-delta-control]") : null;
      control?.replaceWith(this.#place);
      slot.append(control ?? "");
      root.requestFullscreen?.().catch(() => {});
    } else {
      this.#place.replaceWith(...slot.childNodes);
      if (document.fullscreenElement === root) document.exitFullscreen();
    }
    this.button.focus();
    this.changed();
  }
}
