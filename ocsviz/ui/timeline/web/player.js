// The time cursor: play, step and scrub, all without the server.
import { paintCrossbars, stateAt } from "./crossbar.js";
import { button, clamp, element, figure } from "./util.js";

const SECONDS_PER_VIEW = 12;

export class Player {
  constructor(timeline) {
    this.timeline = timeline;
    this.toggle = button("Play", "Play or pause", () => this.play(!this.playing));
    this.slider = element("input", { type: "range", min: 0, max: 1, step: 0.001, ariaLabel: "Time cursor" });
    this.slider.oninput = () => {
      const { from, to } = timeline.layout;
      this.seek(from + (to - from) * this.slider.valueAsNumber);
    };
    this.clock = element("output");
    this.canvas = element("canvas", { role: "img" });
    const controls = [button("‹ Step", "Previous event", () => this.step(-1)), this.toggle, button("Step ›", "Next event", () => this.step(1))];
    this.root = element(
      "div",
      { className: "tl-player" },
      element("div", { className: "tl-bar" }, ...controls, this.slider, this.clock),
      this.canvas,
      element("div", { className: "tl-key" }, "Rows are ingress ports and columns egress ports. □ setting up, ■ sending; a number or a dot: flows waiting."),
    );
  }

  seek(time) {
    const { data, view } = this.timeline;
    view.cursor = clamp(time, data.origin, data.span);
    this.timeline.paintOverlay();
    this.paint();
  }

  /** Go to the next instant, in some direction, at which a circuit starts, begins to send or ends. */
  step(direction) {
    const { data, layout, view } = this.timeline;
    let nearest = direction * Infinity;
    const consider = (time) => {
      if ((time - view.cursor) * direction > Math.abs(time) * 1e-11 && (nearest - time) * direction > 0) nearest = time;
    };
    for (let c = 0; c < data.count; c++) {
      consider(data.start[c]);
      consider(data.start[c] + data.delta);
      consider(data.end[c]);
    }
    this.play(false);
    this.seek(nearest);
    const half = (layout.to - layout.from) / 2;
    if (view.cursor < layout.from || view.cursor > layout.to) view.show(data, view.cursor - half, view.cursor + half);
  }

  play(playing) {
    const { timeline } = this;
    const end = () => Math.min(timeline.layout.to, timeline.data.span);
    this.playing = playing;
    this.toggle.textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(this.frame);
    if (!playing) return;
    if (timeline.view.cursor >= end() || timeline.view.cursor < timeline.layout.from) this.seek(timeline.layout.from);
    let last = performance.now();
    const advance = () => {
      const [{ from, to }, now] = [timeline.layout, performance.now()];
      this.seek(Math.min(end(), timeline.view.cursor + ((to - from) * (now - last)) / (1000 * SECONDS_PER_VIEW)));
      last = now;
      if (timeline.view.cursor >= end() || !this.root.isConnected) this.play(false);
      else this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  }

  paint() {
    const { data, layout, view, theme, root } = this.timeline;
    const moment = `${data.plan} ${view.cursor}`;
    if (this.moment !== moment) [this.moment, this.state] = [moment, stateAt(data, view.cursor)];
    paintCrossbars(this.canvas, data, layout, theme, this.state);
    this.clock.textContent = `${figure(view.cursor)} ms`;
    this.slider.value = (view.cursor - layout.from) / (layout.to - layout.from);
    const counts = this.state.map((core, k) => `Core ${k}: ${core.setup.length} setting up, ${core.sending.length} sending, ${core.waiting} waiting.`);
    this.canvas.ariaLabel = counts.join(" ");
    root.dataset.cursor = view.cursor;
  }
}
