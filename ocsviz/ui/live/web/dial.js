// One slider, with a box for an exact value. A typed value beyond the slider's ends stretches it.
import { element } from "../../../viewer/web/dom.js";

/** @typedef {{label: string, name: string, help: string, least: number, most: number, step: number, whole?: boolean}} Scale */
/** @typedef {{moved: (value: number) => void, released: () => void, typed: (value: number) => void}} Listener */

const MOVING_KEYS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "PageUp", "PageDown", "Home", "End"];

/** Text for a number, to as many digits as its box has room for. @param {number} value */
export const shortest = (value) => String(Number(value.toPrecision(6)));

export class Dial {
  /**
   * @param {Scale} scale
   * @param {Listener} listener
   */
  constructor(scale, listener) {
    this.scale = scale;
    this.value = Number.NaN;
    this.slider = element("input", { type: "range", role: "slider", step: String(scale.step), ariaLabel: scale.name });
    this.box = element("input", { type: "number", step: scale.whole ? "1" : "any", ariaLabel: `${scale.name}, exact` });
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
    this.slider.oninput = () => listener.moved(this.slider.valueAsNumber);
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
      if (Number.isFinite(this.box.valueAsNumber)) listener.typed(this.box.valueAsNumber);
      else this.box.value = shortest(this.value);
    };
  }

  /**
   * @param {number} value
   * @param {boolean} atRest The ends change only between drags, or the thumb would run from the pointer.
   */
  show(value, atRest) {
    const { slider, box, scale } = this;
    if (atRest || !slider.max) {
      slider.min = String(Math.min(scale.least, value));
      slider.max = String(Math.max(scale.most, value));
    }
    slider.value = String(value);
    slider.ariaValueText = shortest(value);
    slider.style.setProperty(
      "--share",
      `${(100 * (value - Number(slider.min))) / (Number(slider.max) - Number(slider.min))}%`,
    );
    if (value !== this.value || document.activeElement !== box) box.value = shortest(value);
    this.value = value;
  }
}
