// The sliders for δ, K and the rates. A drag is previewed over the live channel, and its last value is an action.
import { element } from "../../../viewer/web/dom.js";
import { act } from "./actions.js";
import { Channel } from "./channel.js";
import { Dial, shortest } from "./dial.js";
import { isCurrent, setDragging } from "./feeds.js";

/**
 * @typedef {object} Data See ../../sidebar/fabric.py.
 * @property {number} delta
 * @property {number[]} rates
 * @property {[string, number[]][]} presets
 * @property {[string, number][]} switches
 * @property {string} caveat
 * @property {number} mostCores
 * @property {string} token
 * @property {import("./actions.js").Taken} taken
 * @property {boolean} isDeltaAlone
 * @property {boolean} live whether the picture follows a drag
 */

const channel = new Channel();

/** A δ too small for its box in ms gets a unit. @param {number} ms */
function deltaWords(ms) {
  if (ms === 0 || ms >= 0.1) return shortest(ms);
  return ms < 0.001 ? `${shortest(ms * 1e6)} ns` : `${shortest(ms * 1000)} µs`;
}

class Dials {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.delta = data.delta;
    this.rates = data.rates;
    this.ratesAtRest = data.rates;
    /** What the slider that is held has changed. @type {object | null} */
    this.held = null;

    const setUp =
      "The reconfiguration delay: the time it takes to set up a circuit before it can send. Type ms, or a unit as in 20us.";
    const scale = {
      label: "Delay δ (ms)",
      name: "Delay δ (ms)",
      help: setUp,
      least: 0,
      most: 40,
      step: 0.5,
      words: deltaWords,
    };
    const takeDelta = (/** @type {number | string} */ value) => {
      if (typeof value === "number") this.delta = value;
      return { delta: value };
    };
    this.deltaDial = this.dial(scale, takeDelta);
    this.deltaDial.box.before(this.presetMenu());
    this.secondDelta = this.dial(scale, takeDelta);
    this.deltaAlone = element("div", { className: "ocsviz-dials" }, this.secondDelta.root);
    const switches = "The number of optical circuit switches. Each one adds its rate to the total.";
    this.coresDial = this.dial(
      { label: "Cores K", name: "Cores K", help: switches, least: 1, most: data.mostCores, step: 1, whole: true },
      (value) => {
        // A new core has the last one's rate. The server does the same, to the rates from before the drag.
        if (!this.held) this.ratesAtRest = this.rates;
        const known = this.ratesAtRest;
        const cores = Math.max(1, Math.min(data.mostCores, Math.round(Number(value))));
        this.rates = Array.from({ length: cores }, (_, core) => known[Math.min(core, known.length - 1)]);
        return { cores };
      },
    );
    /** @type {Dial[]} */
    this.rateDials = [];
    this.rateList = element("div", { className: "dial-rates" });
    const speeds = element("span", { title: "Each core's speed per port. 1 MB/ms is 1 GB/s." }, "Rates (MB/ms)");
    const heading = element("div", { className: "dial-heading" }, speeds);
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
   * @param {(value: number | string) => object} take Takes a value, and returns that change alone, for the server.
   */
  dial(scale, take) {
    return new Dial(scale, {
      moved: (value) => this.move(take(value)),
      released: () => this.held && this.commit(this.held),
      typed: (value) => this.commit(take(value)),
    });
  }

  presetMenu() {
    const { switches, presets, caveat } = this.data;
    const group = (/** @type {string} */ label, /** @type {[string, unknown][]} */ rows) =>
      element("optgroup", { label }, ...rows.map(([name]) => new Option(name)));
    const rates = group("Rates. The paper names two, and we assume the others", presets);
    const deltas = group("The δ of real switches", switches);
    deltas.append(...caveat.split(/(?<=\.) /).map((line) => element("option", { disabled: true }, line)));
    const ariaLabel = "The paper's rates, and real switches";
    const menu = element("select", { ariaLabel, title: ariaLabel }, new Option("Presets"), rates, deltas);
    const changes = [...presets.map(([, rates]) => ({ rates })), ...switches.map(([, delta]) => ({ delta }))];
    menu.onchange = () => {
      const change = changes[menu.selectedIndex - 1];
      menu.selectedIndex = 0;
      if (!change) return;
      Object.assign(this, change);
      this.commit(change);
    };
    return menu;
  }

  /** @param {number} core */
  rateDial(core) {
    const help = "Type MB/ms, or a unit as in 400 Gb/s.";
    const scale = { label: `Core ${core}`, name: `Core ${core} rate (MB/ms)`, help, least: 1, most: 100, step: 1 };
    return this.dial(scale, (value) => {
      if (typeof value === "number") this.rates = this.rates.map((rate, at) => (at === core ? value : rate));
      return { core, rate: value };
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
    this.root.toggleAttribute("data-moving", !atRest);
    this.deltaAlone.toggleAttribute("data-moving", !atRest);
    for (const dial of [this.deltaDial, this.secondDelta]) dial.show(this.delta, atRest);
    this.coresDial.show(this.rates.length, atRest);
    for (const [core, dial] of this.rateDials.entries()) dial.show(this.rates[core], atRest);
  }

  /** @param {object} change */
  move(change) {
    if (!this.held && this.data.live) channel.connect(this.data.token);
    this.held = change;
    setDragging(true);
    if (this.data.live) channel.show({ delta: this.delta, rates: this.rates });
    this.draw(false);
  }

  /** @param {object} change */
  commit(change) {
    this.held = null;
    act("dials", change, channel.inFlight ? 80 : 0); // a run would compete with the frame that is on its way
    setDragging(false);
    this.draw(false);
  }

  /** @param {Data} data */
  update(data) {
    this.data = data;
    if (data.live) channel.connect(data.token);
    if (!isCurrent(data.taken)) return;
    channel.stop();
    Object.assign(this, { delta: data.delta, rates: data.rates });
    this.draw(true);
  }
}

/** @type {Dials | undefined} There is one sidebar, so the same sliders serve every screen. */
let dials;

/** @param {{parentElement: HTMLElement, data: Data}} component */
export default function mount({ parentElement, data }) {
  dials ??= new Dials(data);
  const root = data.isDeltaAlone ? dials.deltaAlone : dials.root;
  if (!parentElement.contains(root)) parentElement.append(root);
  dials.update(data);
}
