// Bars are written straight into pixels, so their cost follows the canvas's size and not their number.
/** @import { Rgb } from "./colours.js" */
/** @import { Pen, Theme } from "./dom.js" */
/** @import { Layout, Panel } from "./layout.js" */
import { mix, pixel } from "./colours.js";
import { pixelRatio } from "./dom.js";

/** How strong the bars are that a selection leaves out. */
export const DIMMED = 0.25;

/** The image of each panel is used again while its size holds. @type {Map<string, ImageData>} */
const images = new Map();

/** A panel's area for bars, in device pixels. */
export class Raster {
  /** @param {Layout} layout @param {Panel} panel @param {Theme} theme */
  constructor(layout, panel, theme) {
    this.ratio = pixelRatio();
    this.left = Math.round(layout.left * this.ratio);
    this.top = Math.round(panel.top * this.ratio);
    this.width = Math.max(1, Math.round(layout.right * this.ratio) - this.left);
    this.height = Math.max(1, Math.round(panel.bottom * this.ratio) - this.top);
    this.from = layout.from;
    /** Pixels per ms. */
    this.scale = this.width / (layout.to - layout.from);
    const last = images.get(panel.name);
    const fits = last?.width === this.width && last.height === this.height;
    this.image = fits ? last : new ImageData(this.width, this.height);
    images.set(panel.name, this.image);
    this.pixels = new Uint32Array(this.image.data.buffer).fill(pixel(theme.paper));
  }

  /** The column of an instant, which may lie outside the image. @param {number} time */
  place(time) {
    return Math.round((time - this.from) * this.scale);
  }

  /** The line of a height on the canvas. @param {number} y */
  line(y) {
    return Math.round(y * this.ratio) - this.top;
  }

  /** @param {Pen} pen */
  draw(pen) {
    pen.putImageData(this.image, this.left, this.top);
  }
}

/** @param {Uint32Array} line @param {number} colour @param {number} from @param {number} to */
export function fill(line, colour, from, to) {
  for (let x = Math.max(0, from), stop = Math.min(line.length, to); x < stop; x++) line[x] = colour;
}

/** A colour's pixels for set-up and for transfer. @param {Rgb} colour @param {Theme} theme */
export function shades(colour, theme, strength = 1) {
  const tint = (/** @type {number} */ share) => pixel(mix(theme.paper, colour, share * strength));
  return { setup: tint(theme.dark ? 0.58 : 0.5), transfer: tint(1) };
}
