// A piece of HTML from the server, which follows a drag. The server escapes users' text in it.
import { act } from "./actions.js";
import { feeds, isCurrent } from "./feeds.js";

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/** @param {{parentElement: HTMLElement, data: {key: string, html: string, taken: import("./actions.js").Taken}}} component */
export default function mount({ parentElement, data }) {
  const known = parentElement.querySelector(".ocsviz-live");
  const root =
    known ?? parentElement.appendChild(Object.assign(document.createElement("div"), { className: "ocsviz-live" }));
  const show = (/** @type {string} */ html) => {
    if (shown.get(root) === html) return;
    shown.set(root, html);
    const focused = root.contains(document.activeElement) && document.activeElement?.getAttribute("data-choice");
    const wasOpen = root.querySelector("details")?.open;
    root.innerHTML = html;
    if (wasOpen) root.querySelector("details")?.toggleAttribute("open", true);
    if (focused)
      /** @type {HTMLElement | null} */ (root.querySelector(`[data-choice="${CSS.escape(focused)}"]`))?.focus();
  };
  parentElement.onclick = (event) => {
    const choice = /** @type {Element} */ (event.target).closest("[data-choice]")?.getAttribute("data-choice");
    if (choice) act(data.key, choice);
  };
  feeds.set(data.key, { element: root, onFrame: show });
  if (isCurrent(data.taken) || !known) show(data.html);
}
