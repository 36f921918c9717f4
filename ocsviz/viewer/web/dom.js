// Small helpers for elements and canvases. Text from files only ever becomes textContent.
import { css, mix, rgb } from "./colours.js";

/** @typedef {ReturnType<typeof readTheme>} Theme */
/** @typedef {CanvasRenderingContext2D} Pen */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** @param {string} text @param {string} title @param {() => void} onclick */
export function button(text, title, onclick) {
  return element("button", { type: "button", textContent: text, title, ariaLabel: title, onclick });
}

/**
 * Set the properties that differ. Writing an equal one can still make the browser lay out the page again.
 * @template {object} Target
 * @param {Target} target @param {Partial<Target>} properties
 */
export function update(target, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (Reflect.get(target, name) !== value) Reflect.set(target, name, value);
  }
}

export const pixelRatio = () => window.devicePixelRatio || 1;

/**
 * Size a canvas to whole device pixels, and return its context scaled to CSS pixels.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height
 */
export function sharpPen(canvas, width, height, alpha = true) {
  const ratio = pixelRatio();
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
    Object.assign(canvas.style, { width: `${across / ratio}px`, height: `${down / ratio}px` });
  }
  const pen = /** @type {Pen} */ (canvas.getContext("2d", { alpha }));
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.textBaseline = "middle";
  return pen;
}

/** @param {HTMLElement} root */
export function readTheme(root) {
  const { color, backgroundColor, fontFamily, accentColor } = getComputedStyle(root);
  const [ink, paper] = [rgb(color || "#000000"), rgb(backgroundColor || "#ffffff")];
  return {
    ink,
    paper,
    accent: accentColor,
    dark: paper[1] < 128,
    /** A grey, from the background at 0 to the text's colour at 1. @param {number} share */
    shade: (share) => css(mix(paper, ink, share)),
    /** @param {number} size */
    font: (size, weight = 400) => `${weight} ${size}px ${fontFamily}`,
  };
}

/** @param {Pen} pen @param {string} text @param {number} x @param {number} y @param {CanvasTextAlign} align */
export function write(pen, text, x, y, align = "left") {
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

// A character as a reader sees it: a flag, or one with its accents and modifiers and all that is joined to it.
const CHARACTER = /\p{RI}{2}|.(?:[\p{M}\p{Emoji_Modifier}\u{E0020}-\u{E007F}]|\u200d.)*/gsu;

/** Leave out a text's middle until it fits, since names often differ at their ends. @param {Pen} pen @param {string} text @param {number} room */
export function fitText(pen, text, room) {
  const characters = text.match(CHARACTER) ?? [];
  let shown = text;
  for (let count = Math.min(characters.length - 1, 60); count > 0 && pen.measureText(shown).width > room; count--)
    shown = characters.toSpliced(Math.ceil(count / 2), characters.length - count, "…").join("");
  return shown;
}

/**
 * The first of some wordings that fits, or "".
 * @param {Pen} pen @param {string[]} wordings @param {number} room
 */
export const firstThatFits = (pen, wordings, room) => wordings.find((text) => pen.measureText(text).width < room) ?? "";

/**
 * Draw inside a rectangle only.
 * @param {Pen} pen @param {number} x @param {number} y @param {number} width @param {number} height
 * @param {() => void} draw
 */
export function clipped(pen, x, y, width, height, draw) {
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  draw();
  pen.restore();
}

/**
 * Write a name in bold, and after it the first of some remarks that fits. Returns where that ends.
 * @param {Pen} pen @param {Theme} theme @param {string} name @param {string[]} remarks
 * @param {number} y @param {number} width
 */
export function writeHeading(pen, theme, name, remarks, y, width) {
  pen.font = theme.font(12.5, 600);
  pen.fillStyle = theme.shade(0.9);
  write(pen, name, 2, y + 1);
  const x = pen.measureText(name).width + 10;
  pen.font = theme.font(12);
  pen.fillStyle = theme.shade(0.7);
  const remark = firstThatFits(pen, remarks, width - x);
  write(pen, remark, x, y + 1);
  return x + pen.measureText(remark).width;
}
