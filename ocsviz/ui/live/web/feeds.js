// What the rest of the page knows of the sliders: frames as they arrive, and when a drag starts and ends.
import { hasTakenAll } from "./actions.js";

/** @typedef {{element: Element, onFrame: (part: any) => void, onDrag?: (dragging: boolean) => void}} Feed */

/** Each feed by its key. One counts while its element is on the page. @type {Map<string, Feed>} */
export const feeds = new Map();
let dragging = false;

/** Whether data from a Streamlit run is as new as what the user has done. @param {import("./actions.js").Taken} taken */
export const isCurrent = (taken) => !dragging && hasTakenAll(taken);

/** @param {[key: string, part: Uint8Array | string][]} parts */
export function deliver(parts) {
  for (const [key, part] of parts) feeds.get(key)?.onFrame(part);
}

/** @param {boolean} now */
export function setDragging(now) {
  if (dragging === now) return;
  dragging = now;
  for (const [key, { element, onDrag }] of feeds) {
    if (element.isConnected) onDrag?.(now);
    else feeds.delete(key);
  }
}
