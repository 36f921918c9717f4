// What the rest of the page knows of the sliders: frames as they arrive, and when a drag starts and ends.
import { hasTakenAll } from "./actions.js";

/** @typedef {Uint8Array | string} Part */

/** @type {Map<string, {element: Element, callback: (part: any) => void}>} */
const feeds = new Map();
/** @type {Map<Element, (dragging: boolean) => void>} */
const watchers = new Map();
let dragging = false;

/**
 * Get each frame's part for a key, while an element is on the page. A later call for the key replaces this one.
 * @param {string} key
 * @param {Element} element
 * @param {(part: any) => void} callback
 */
export function subscribe(key, element, callback) {
  feeds.set(key, { element, callback });
}

/**
 * Hear when a drag starts (true) and ends (false), while an element is on the page.
 * @param {Element} element
 * @param {(dragging: boolean) => void} callback
 */
export function onDrag(element, callback) {
  for (const known of watchers.keys()) if (!known.isConnected) watchers.delete(known);
  watchers.set(element, callback);
}

/** Whether data from a Streamlit run is as new as what the user has done. @param {import("./actions.js").Taken} taken */
export const isCurrent = (taken) => !dragging && hasTakenAll(taken);

/** @param {[key: string, part: Part][]} parts */
export function deliver(parts) {
  for (const [key, part] of parts) {
    const feed = feeds.get(key);
    if (feed?.element.isConnected) feed.callback(part);
    else feeds.delete(key);
  }
}

/** @param {boolean} now */
export function setDragging(now) {
  if (dragging === now) return;
  dragging = now;
  for (const [element, callback] of watchers) if (element.isConnected) callback(now);
}
