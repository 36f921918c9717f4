// The time cursor's controls, and the switch at the cursor: play, step and scrub, all without the server.
/** @import { Scene, Timeline } from "./timeline.js" */
import { paintCrossbars } from "./crossbar.js";
import { button, element, update } from "./dom.js";
import { coresAt, nextEvent } from "./moment.js";
import { figure } from "./numbers.js";
import { paintPicture } from "./picture.js";

const SECONDS_PER_VIEW = 12;
const KEYS = {
  crossbars:
    "Rows are ingress ports and columns egress ports. □ setting up, ■ sending; a number or a dot: flows waiting.",
  picture: "A dashed circuit is being set up, and a solid one is sending.",
};

export class Player {
  #playing = false;
  #frame = 0;

  /** @param {Timeline} timeline */
  constructor(timeline) {
    this.timeline = timeline;
    this.toggle = button("Play", "Play or pause", () => this.play(!this.#playing));
    this.toggle.className = "tl-play";
    this.slider = element("input", { type: "range", min: "0", max: "1", step: "0.001", ariaLabel: "Time cursor" });
    this.slider.oninput = () => {
      const { from, to } = timeline.layout;
      timeline.seek(from + (to - from) * this.slider.valueAsNumber);
    };
    this.clock = element("output", { ariaLive: "off" });
    const steps = [
      button("‹ Step", "Previous event", () => this.step(-1)),
      button("Step ›", "Next event", () => this.step(1)),
    ];
    const controls = element("div", { className: "tl-bar" }, this.toggle, ...steps, this.slider, this.clock);
    this.crossbars = element("canvas", { role: "img" });
    this.picture = element("canvas", { role: "img" });
    this.key = element("div", { className: "tl-key" });
    this.root = element("div", { className: "tl-player" }, controls, this.crossbars, this.key);
  }

  /** @param {1 | -1} direction */
  step(direction) {
    const { timeline } = this;
    const { from, to } = timeline.layout;
    this.play(false);
    timeline.seek(nextEvent(timeline.plan, timeline.cursor, direction));
    const { cursor } = timeline;
    if (cursor >= from && cursor <= to) return;
    timeline.view.show(cursor - (to - from) / 2, cursor + (to - from) / 2);
    timeline.changed();
  }

  /** @param {boolean} playing */
  play(playing) {
    const { timeline } = this;
    const end = () => Math.min(timeline.layout.to, timeline.extent[1]);
    this.#playing = playing;
    this.toggle.textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(this.#frame);
    if (!playing) return;
    if (timeline.cursor >= end() || timeline.cursor < timeline.layout.from) timeline.seek(timeline.layout.from);
    let last = performance.now();
    const advance = () => {
      const [{ from, to }, now] = [timeline.layout, performance.now()];
      timeline.seek(Math.min(end(), timeline.cursor + ((to - from) * (now - last)) / (1000 * SECONDS_PER_VIEW)));
      last = now;
      if (timeline.cursor >= end() || !this.root.isConnected) this.play(false);
      else this.#frame = requestAnimationFrame(advance);
    };
    this.#frame = requestAnimationFrame(advance);
  }

  /** @param {Scene} scene @param {number} cursor */
  paint(scene, cursor) {
    const { plan, layout, options } = scene;
    const cores = coresAt(plan, cursor);
    const pictured = options.player === "picture";
    if (pictured) paintPicture(this.picture, scene, this.timeline.pictureWidth, cursor);
    else paintCrossbars(this.crossbars, scene, cores);
    update(this.crossbars, { hidden: pictured });
    update(this.key, { textContent: pictured ? KEYS.picture : KEYS.crossbars });
    update(this.clock, { textContent: `${figure(cursor, pictured ? 4 : 6)} ms` });
    this.slider.valueAsNumber = (cursor - layout.from) / (layout.to - layout.from);
    const counts = cores.map(
      (core, k) =>
        `Core ${k}: ${core.setup.length} setting up, ${core.sending.length} sending, ${core.waiting} waiting.`,
    );
    (pictured ? this.picture : this.crossbars).ariaLabel = counts.join(" ");
  }
}
