// The component: it owns the elements, and repaints when the data, the view, the size or the theme changes.
import { decode } from "./data.js";
import { listen } from "./gestures.js";
import { layOut } from "./layout.js";
import { paintOverlay } from "./overlay.js";
import { paint } from "./paint.js";
import { Player } from "./player.js";
import { Toolbar } from "./toolbar.js";
import { element, readTheme, sharpContext } from "./util.js";
import { View } from "./view.js";

// On a low screen, such as a projector's, the canvas shrinks to stay above the fold.
const [SHORTEST, ROOM_ABOVE] = [400, 300];

class Timeline {
  constructor(parent) {
    this.canvas = element("canvas");
    this.overlay = element("canvas");
    this.tooltip = element("div", { className: "tl-tip", hidden: true, role: "tooltip" });
    const label = "Timeline of circuits. Plus and minus zoom, and the arrow keys pan.";
    this.stage = element("div", { className: "tl-stage", tabIndex: 0, role: "application", ariaLabel: label }, this.canvas, this.overlay, this.tooltip);
    this.toolbar = new Toolbar(this);
    this.root = element("div", { className: "ocsviz-timeline" }, this.toolbar.top, this.stage, this.toolbar.bottom);
    parent.append(this.root);
    this.hovered = -1;
    this.paints = 0;
    this.invalidate = () => (this.frame ??= requestAnimationFrame(() => this.paint()));
    listen(this);
    // The size and theme are read only when they change, since reading them makes the browser lay out the page.
    const measureRoom = () => {
      [this.width, this.room, this.theme] = [this.stage.clientWidth, window.innerHeight, readTheme(this.root)];
      this.invalidate();
    };
    measureRoom();
    new ResizeObserver(() => this.root.isConnected && this.stage.clientWidth !== this.width && measureRoom()).observe(this.stage);
    this.root.ontransitionend = measureRoom; // the colours have a transition only so that a new theme fires this
  }

  update(bytes, send) {
    const data = (this.data = decode(bytes, this.data));
    this.send = send;
    this.view?.listeners.delete(this.invalidate);
    this.view = View.shared(data.link, data.workload);
    this.view.listeners.add(this.invalidate);
    this.hovered = -1;
    this.tooltip.hidden = true;
    if (data.player && !this.player) this.root.append((this.player = new Player(this)).root);
    if (data.focus && data.focus.token !== this.view.focusToken) {
      this.view.set({ focusToken: data.focus.token, isolated: -1 });
      this.reveal(data.id.indexOf(data.focus.circuit), data.focus.start, data.focus.end);
    }
    this.paint();
  }

  measure() {
    const height = Math.min(this.data.height, Math.max(SHORTEST, this.room - ROOM_ABOVE));
    this.stage.style.height = `${height}px`;
    return (this.layout = layOut(this.data, this.view, this.width, height));
  }

  /** Zoom to a stretch of time, and bring a circuit's lanes into view at a readable height. */
  reveal(c, from, to, y = SHORTEST / 2) {
    const { data, view } = this;
    view.showPadded(data, from, to);
    const rowOf = (layout) => layout.rows.find((row) => row.lane === data.laneOf(c, row.side));
    if (!rowOf(this.measure()) || !this.layout.shows(c)) view.set({ filters: { cores: "", ports: "", coflows: "" } });
    if (data.focus) view.side = "both";
    if (this.measure().laneHeight < 8) view.laneHeight = 8;
    const layout = this.measure();
    view.set({ scroll: layout.scroll + rowOf(layout).y - y });
  }

  fitCoflow() {
    const { data, view } = this;
    const first = data.coflow.indexOf(view.isolated);
    if (first >= 0) view.showPadded(data, data.start[first], data.completion[view.isolated]);
  }

  paint() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    if (!this.root.isConnected) this.view.listeners.delete(this.invalidate);
    if (this.width < 120) return;
    const { data, view } = this;
    const layout = this.measure();
    paint(sharpContext(this.canvas, layout.width, layout.height), data, view, layout, this.theme);
    this.paintOverlay();
    this.toolbar.update();
    this.player?.paint();
    Object.assign(this.root.dataset, {
      timeline: data.key,
      weightedCct: data.weightedCct,
      circuits: data.count,
      lanes: layout.rows.length,
      laneHeight: layout.laneHeight,
      view: [layout.from, layout.to],
      isolated: data.coflows[view.isolated] ?? "",
      paints: ++this.paints,
    });
  }

  paintOverlay() {
    const { data, view, layout, theme } = this;
    if (layout) paintOverlay(sharpContext(this.overlay, layout.width, layout.height), data, view, layout, theme, this.hovered);
  }
}

export default function mount({ parentElement, data, setTriggerValue }) {
  if (!parentElement.contains(parentElement.ocsvizTimeline?.root ?? null)) parentElement.ocsvizTimeline = new Timeline(parentElement);
  parentElement.ocsvizTimeline.update(data, setTriggerValue);
}
