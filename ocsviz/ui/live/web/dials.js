// The sliders for δ, K and the rates. A drag goes over the live channel, and its last value goes to Streamlit.
import { element } from "../../timeline/web/dom.js";
import { Channel } from "./channel.js";
import { Dial } from "./dial.js";
import { dragEnded, dragStarted, isCurrent, onDropped } from "./feeds.js";
import { keepHistoryTidy } from "./history.js";

/**
 * @typedef {object} Data See ../../sidebar/fabric.py.
 * @property {number} delta
 * @property {number[]} rates
 * @property {number[]} spareRates
 * @property {[string, number[]][]} presets
 * @property {number} mostCores
 * @property {string} token
 * @property {string} stamp
 * @property {boolean} live whether the picture follows a drag
 * @property {boolean} settles whether the channel can also take the release, with no Streamlit run
 */
/** @typedef {(name: string, value: unknown) => void} Send */

const channel = new Channel();
const pageId = Math.random().toString(36).slice(2);
let releases = 0;
keepHistoryTidy();

/**
 * The rates of some number of cores. One that comes back has its old rate, and a new one that of the last.
 * @param {number[]} known
 * @param {number} count
 */
export function ratesFor(known, count) {
  return Array.from({ length: count }, (_, core) => known[Math.min(core, known.length - 1)]);
}

class Dials {
  /**
   * @param {Data} data
   * @param {Send} send
   */
  constructor(data, send) {
    this.data = data;
    this.send = send;
    this.delta = data.delta;
    this.rates = data.rates;
    this.spareRates = data.spareRates;
    this.moves = 0;
    this.isMoving = false;
    this.needsRun = false;
    this.hasSettledAlone = false; // the channel took the last release, so no run is on its way
    onDropped(() => {
      this.needsRun = true;
      if (this.hasSettledAlone) this.commit();
    });

    const setUp = "The reconfiguration delay: the time it takes to set up a circuit before it can send.";
    this.deltaDial = this.dial(
      { label: "Delay δ (ms)", name: "Delay δ (ms)", help: setUp, least: 0, most: 40, step: 0.5 },
      (value) => {
        this.delta = value;
      },
    );
    const cores = "The number of optical circuit switches. Each one adds its rate to the total.";
    this.coresDial = this.dial(
      { label: "Cores K", name: "Cores K", help: cores, least: 1, most: data.mostCores, step: 1, whole: true },
      (value) => {
        this.spareRates = [...this.rates, ...this.spareRates.slice(this.rates.length)];
        this.rates = ratesFor(this.spareRates, Math.max(1, Math.min(data.mostCores, Math.round(value))));
      },
    );
    /** @type {Dial[]} */
    this.rateDials = [];
    this.rateList = element("div", { className: "dial-rates" });
    this.presets = this.presetMenu();
    const speeds = element("span", { title: "Each core's speed per port. 1 MB/ms is 1 GB/s." }, "Rates (MB/ms)");
    const heading = element("div", { className: "dial-heading" }, speeds, this.presets);
    this.root = element(
      "div",
      { className: "ocsviz-dials" },
      this.deltaDial.root,
      this.coresDial.root,
      heading,
      this.rateList,
    );
    this.draw(true);
  }

  /**
   * @param {import("./dial.js").Scale} scale
   * @param {(value: number) => void} take
   */
  dial(scale, take) {
    return new Dial(scale, {
      moved: (value) => {
        take(value);
        this.move();
      },
      released: () => this.release(),
      typed: (value) => {
        take(value);
        this.commit();
      },
    });
  }

  presetMenu() {
    const title = "The paper names two of its rate vectors. We assume the others, with the same total of 60.";
    const options = this.data.presets.map(([name]) => new Option(name));
    const menu = element("select", { ariaLabel: "The paper's rates", title }, new Option("Presets"), ...options);
    menu.onchange = () => {
      if (!menu.selectedIndex) return;
      this.rates = this.data.presets[menu.selectedIndex - 1][1];
      menu.selectedIndex = 0;
      this.commit();
    };
    return menu;
  }

  /** @param {number} core */
  rateDial(core) {
    const scale = { label: `Core ${core}`, name: `Core ${core} rate (MB/ms)`, help: "", least: 1, most: 100, step: 1 };
    return this.dial(scale, (value) => {
      this.rates = this.rates.map((rate, at) => (at === core ? value : rate));
    });
  }

  /** @param {boolean} atRest */
  draw(atRest) {
    while (this.rateDials.length > this.rates.length) this.rateDials.pop()?.root.remove();
    while (this.rateDials.length < this.rates.length) {
      const dial = this.rateDial(this.rateDials.length);
      this.rateDials.push(dial);
      this.rateList.append(dial.root);
    }
    this.deltaDial.show(this.delta, atRest);
    this.coresDial.show(this.rates.length, atRest);
    for (const [core, dial] of this.rateDials.entries()) dial.show(this.rates[core], atRest);
  }

  move() {
    if (!this.isMoving && this.data.live) channel.connect(this.data.token);
    this.isMoving = true;
    this.hasSettledAlone = false;
    this.moves++;
    this.root.toggleAttribute("data-moving", true);
    dragStarted();
    if (this.data.live) channel.show({ delta: this.delta, rates: this.rates });
    this.draw(false);
  }

  async release() {
    if (!this.isMoving) return;
    this.isMoving = false;
    const moves = this.moves;
    await channel.drawn();
    if (moves !== this.moves) return;
    const release = this.stamped();
    const query = this.data.settles && !this.needsRun ? await channel.settle(release) : null;
    if (query === null || this.needsRun) {
      // A run makes Streamlit redraw the page, so it starts only once the last frame is on the screen.
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      if (moves === this.moves) this.send("move", release);
    } else if (moves === this.moves) {
      if (query !== location.search.slice(1)) history.pushState({}, "", location.pathname + (query && `?${query}`));
      this.root.toggleAttribute("data-moving", false);
      this.hasSettledAlone = true;
      this.draw(true);
    }
  }

  /** End a move, and return its last value under a new stamp. */
  stamped() {
    const stamp = `${pageId}:${++releases}`;
    dragEnded(stamp);
    this.root.toggleAttribute("data-moving", true);
    this.draw(false);
    return { delta: this.delta, rates: this.rates, spareRates: this.spareRates, stamp };
  }

  commit() {
    this.moves++;
    this.hasSettledAlone = false;
    this.send("move", this.stamped());
  }

  /**
   * @param {Data} data
   * @param {Send} send
   */
  update(data, send) {
    this.data = data;
    this.send = send;
    if (data.live) channel.connect(data.token);
    if (!isCurrent(data.stamp)) return;
    channel.stop();
    this.needsRun = false;
    this.root.toggleAttribute("data-moving", false);
    Object.assign(this, { delta: data.delta, rates: data.rates, spareRates: data.spareRates });
    this.draw(true);
  }
}

/** @type {Dials | undefined} There is one sidebar, so the same sliders serve every screen. */
let dials;

/** @param {{parentElement: HTMLElement, data: Data, setStateValue: Send}} component */
export default function mount({ parentElement, data, setStateValue }) {
  dials ??= new Dials(data, setStateValue);
  if (!parentElement.contains(dials.root)) parentElement.append(dials.root);
  dials.update(data, setStateValue);
}
