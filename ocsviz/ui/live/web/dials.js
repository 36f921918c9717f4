// The sliders for δ, K and the rates. A drag is previewed over the live channel, and its last value is an action.
import { element, update } from "../../../viewer/web/dom.js";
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

const areEqual = (/** @type {number[]} */ rates) => rates.every((rate) => rate === rates[0]);

/** A timeline borrows this for its full screen. @param {Dial} dial */
function deltaControl(dial) {
  const control = element("div", { className: "ocsviz-dials dial-delta" }, dial.root);
  control.toggleAttribute("data-delta-control", true);
  return control;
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
    this.deltaAlone = deltaControl(this.secondDelta);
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
    this.allRates = this.rateDial(null);
    /** Whether one slider moves all cores. Sliders that merely meet during a drag stay apart. */
    this.equal = element("input", { type: "checkbox", checked: areEqual(this.rates), onchange: () => this.equalise() });
    const title = "One slider for all cores. Ticking it shares the total rate out evenly.";
    this.equalLabel = element("label", { title }, this.equal, "Equal");
    const heading = element("div", { className: "dial-heading" }, speeds, this.equalLabel);
    const others = element("div", { className: "ocsviz-dials" }, this.coresDial.root, heading, this.rateList);
    this.root = element("div", {}, deltaControl(this.deltaDial), others);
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
      if ("rates" in change) this.takeRates(change.rates);
      else this.delta = change.delta;
      this.commit(change);
    };
    return menu;
  }

  /** @param {number | null} core null for all */
  rateDial(core) {
    const help = "Type MB/ms, or a unit as in 400G. 8x400Gbps sets eight equal cores.";
    const label = core === null ? "Each" : `Core ${core}`;
    const name = `${core === null ? "Each core's" : label} rate (MB/ms)`;
    return this.dial({ label, name, help, least: 1, most: 100, step: 1 }, (value) => {
      if (typeof value === "number") this.rates = this.rates.map((rate, at) => (at === (core ?? at) ? value : rate));
      return { core, rate: value };
    });
  }

  /** Take rates that no single slider gave. @param {number[]} rates */
  takeRates(rates) {
    this.rates = rates;
    this.equal.checked = areEqual(rates);
  }

  equalise() {
    if (!this.equal.checked || areEqual(this.rates)) return this.draw(true);
    const rate = Number(shortest(this.rates.reduce((sum, each) => sum + each) / this.rates.length));
    this.rates = this.rates.map(() => rate);
    this.commit({ core: null, rate });
  }

  /** @param {boolean} atRest */
  draw(atRest) {
    while (this.rateDials.length < this.rates.length) this.rateDials.push(this.rateDial(this.rateDials.length));
    const isOneForAll = this.equal.checked && this.rates.length > 1;
    const shown = isOneForAll ? [this.allRates] : this.rateDials.slice(0, this.rates.length);
    const { children } = this.rateList;
    if (children.length !== shown.length || children[0] !== shown[0].root)
      this.rateList.replaceChildren(...shown.map((dial) => dial.root));
    for (const root of [this.root, this.deltaAlone]) root.toggleAttribute("data-moving", !atRest);
    update(this.equalLabel, { hidden: this.rates.length === 1 });
    for (const dial of [this.deltaDial, this.secondDelta]) dial.show(this.delta, atRest);
    this.coresDial.show(this.rates.length, atRest);
    for (const [core, dial] of shown.entries()) dial.show(this.rates[core], atRest);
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
    this.delta = data.delta;
    if (String(data.rates) !== String(this.rates)) this.takeRates(data.rates);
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
