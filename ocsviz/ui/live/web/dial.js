// One slider, with a box for an exact value. Its range and step go by tens to suit the value.
import { element } from "../../../viewer/web/dom.js";

/** @typedef {{label: string, name: string, help: string, least: number, most: number, step: number, whole?: boolean, words?: (value: number) => string}} Scale */
/** @typedef {{moved: (value: number) => void, released: () => void, typed: (value: number | string) => void}} Listener Text has a unit, which the server reads. */

const MOVING_KEYS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "PageUp", "PageDown", "Home", "End"];

/** Text for a number, to as many digits as its box has room for. @param {number} value */
export const shortest = (value) => String(Number(value.toPrecision(6)));

/**
 * Return the power of ten by which to stretch a scale, so that a value lies well inside it. One that is among the
 * scale's own stops needs none.
 * @param {Scale} scale @param {number} value
 */
export function fittingPower({ least, most, step, whole }, value) {
  if (whole || (value >= least && value <= most && Number.isInteger(value / step))) return 0;
  return Math.ceil(Math.log10(value / (0.9 * most)));
}

export class Dial {
  /**
   * @param {Scale} scale
   * @param {Listener} listener
   */
  constructor(scale, listener) {
    this.scale = scale;
    this.value = Number.NaN;
    this.power = 0;
    /** The last value that the slider itself gave. */
    this.dragged = Number.NaN;
    this.slider = element("input", { type: "range", role: "slider", step: String(scale.step), ariaLabel: scale.name });
    this.box = element("input", {
      type: "text",
      role: "spinbutton",
      ariaLabel: `${scale.name}, exact`,
      title: scale.help,
    });
    this.root = element(
      "div",
      { className: "dial" },
      element("span", { title: scale.help }, scale.label),
      this.slider,
      this.box,
    );

    let isHeld = false;
    const release = () => {
      isHeld = false;
      listener.released();
    };
    this.slider.oninput = () => {
      this.dragged = this.slider.valueAsNumber;
      listener.moved(this.dragged);
    };
    // The end is heard on the window, since the slider loses pointer and focus if another screen is drawn meanwhile.
    const holdUntil = (/** @type {string[]} */ ...types) => {
      isHeld = true;
      for (const type of types) addEventListener(type, release, { once: true, capture: true });
    };
    this.slider.onpointerdown = () => holdUntil("pointerup", "pointercancel");
    this.slider.onkeydown = ({ key }) => {
      if (MOVING_KEYS.includes(key)) holdUntil("keyup");
    };
    this.slider.onchange = () => isHeld || release(); // a screen reader moves it without pointer or key
    this.slider.onblur = release;
    this.box.onchange = () => {
      const text = this.box.value.trim();
      if (text && Number.isFinite(Number(text))) listener.typed(Number(text));
      else if (text && !scale.whole) listener.typed(text);
      else this.box.value = this.words(this.value);
    };
    this.box.onkeydown = (event) => {
      const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!sign) return;
      event.preventDefault();
      listener.typed(Math.max(Number(this.slider.min), Number(shortest(this.value + sign * Number(this.slider.step)))));
    };
  }

  /** @param {number} value */
  words(value) {
    return (this.scale.words ?? shortest)(value);
  }

  /**
   * @param {number} value
   * @param {boolean} atRest The ends change only between drags, or the thumb would run from the pointer.
   */
  show(value, atRest) {
    const { slider, box, scale } = this;
    if (atRest || !slider.max) {
      // A drag keeps its scale, unless it ends at the top of a fine one: that is the way back out.
      if (value !== this.dragged) this.power = fittingPower(scale, value);
      else if (this.power < 0 && value >= Number(slider.max)) this.power += 1;
      const stretched = (/** @type {number} */ stop) => shortest(stop * 10 ** this.power);
      [slider.min, slider.max, slider.step] = [scale.least, scale.most, scale.step].map(stretched);
    }
    slider.value = String(value);
    slider.ariaValueText = box.ariaValueText = this.words(value);
    box.ariaValueNow = String(value);
    slider.style.setProperty(
      "--share",
      `${(100 * (value - Number(slider.min))) / (Number(slider.max) - Number(slider.min))}%`,
    );
    if (value !== this.value || document.activeElement !== box) box.value = this.words(value);
    this.value = value;
  }
}
