// Small helpers for numbers, colours and elements. Text from files only ever becomes textContent.

export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** The first index in low..high for which `reached` is true, or high. */
export function search(low, high, reached) {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const formats = [];

/** A number with thousands separators, rounded to some significant digits but never above units. */
export function figure(value, digits = 6) {
  const kept = Math.abs(value) >= 10 ** digits ? 0 : digits;
  formats[kept] ??= new Intl.NumberFormat("en-US", kept ? { maximumSignificantDigits: kept } : { maximumFractionDigits: 0 });
  return formats[kept].format(value);
}

export const coflowName = (label) => (/^\d+$/.test(label) ? `coflow ${label}` : label);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function button(text, title, onclick) {
  return element("button", { type: "button", textContent: text, title, ariaLabel: title, onclick });
}

export function rgb(colour) {
  if (colour.startsWith("#")) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return colour.match(/[\d.]+/g).slice(0, 3).map(Number);
}

export const mix = (from, to, share) => from.map((value, at) => Math.round(value + (to[at] - value) * share));
export const css = (colour) => `rgb(${colour})`;
export const pixel = ([r, g, b]) => (0xff000000 | (b << 16) | (g << 8) | r) >>> 0;

/** Size a canvas to whole device pixels, and return its context scaled to CSS pixels. */
export function sharpContext(canvas, width, height) {
  const ratio = window.devicePixelRatio || 1;
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
    Object.assign(canvas.style, { width: `${across / ratio}px`, height: `${down / ratio}px` });
  }
  const context = canvas.getContext("2d");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  return context;
}

export function readTheme(root) {
  const { color, backgroundColor, fontFamily } = getComputedStyle(root);
  const [ink, paper] = [rgb(color || "#000000"), rgb(backgroundColor || "#ffffff")];
  return { ink, paper, shade: (share) => css(mix(paper, ink, share)), font: (size, weight = 400) => `${weight} ${size}px ${fontFamily}` };
}

export function fitText(context, text, room) {
  let shown = text.slice(0, 60);
  while (shown.length > 1 && context.measureText(shown).width > room) shown = `${shown.slice(0, -2)}…`;
  return shown;
}
