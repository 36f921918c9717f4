// What the rest of the page knows of the sliders: frames as they arrive, and when a drag starts and ends.

/** @typedef {Uint8Array | string} Part */

/** @type {Map<string, {element: Element, callback: (part: any) => void}>} */
const feeds = new Map();
/** @type {Map<Element, (dragging: boolean) => void>} */
const watchers = new Map();
let dragging = false;
let lastStamp = "";
let whenDropped = () => {};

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

/**
 * Whether data from a Streamlit run, which carries `live.stamp()`, is as new as what the sliders show.
 * Older data is dropped by the caller, so the sliders are told: it may hold something that no frame has.
 * @param {string} stamp
 */
export function isCurrent(stamp) {
  const current = !dragging && (lastStamp === "" || stamp === lastStamp);
  if (!current) whenDropped();
  return current;
}

/** @param {() => void} callback Called when data from a Streamlit run is dropped as too old. */
export function onDropped(callback) {
  whenDropped = callback;
}

/** @param {Map<string, Part>} parts */
export function deliver(parts) {
  for (const [key, part] of parts) {
    const feed = feeds.get(key);
    if (feed?.element.isConnected) feed.callback(part);
    else feeds.delete(key);
  }
}

export function dragStarted() {
  announce(true);
}

/** @param {string} stamp The name under which the drag's last value goes to the server. */
export function dragEnded(stamp) {
  lastStamp = stamp;
  announce(false);
}

/** @param {boolean} now */
function announce(now) {
  if (dragging === now) return;
  dragging = now;
  for (const [element, callback] of watchers) if (element.isConnected) callback(now);
}
