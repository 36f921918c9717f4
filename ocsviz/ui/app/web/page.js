// The script that every screen has. It carries the user's actions, and asks for a run after a lost connection.
import { act, catchUp, confirm, hurry } from "../../live/web/actions.js";
import { keepHistoryTidy } from "./history.js";
import { keepZooms } from "./zoom.js";

const app = /** @type {HTMLElement} */ (document.querySelector("[data-testid=stApp]"));
let wasLost = false;

// Until the server has drawn the page again, it may not know the controls. So page.css holds clicks back.
function watchConnection() {
  if (app.dataset.testConnectionState !== "CONNECTED") wasLost = true;
  else if (wasLost) {
    wasLost = false;
    app.toggleAttribute("data-reconnecting", true);
    act("reconnected", null);
  } else if (app.dataset.testScriptState === "notRunning" && catchUp()) app.removeAttribute("data-reconnecting");
}

const attributeFilter = ["data-test-connection-state", "data-test-script-state"];
new MutationObserver(watchConnection).observe(app, { attributeFilter });
for (const type of ["pointerdown", "keydown"]) addEventListener(type, hurry, true); // before a later action
keepHistoryTidy();

/** A presenter's clicker sends PageDown and PageUp, wherever the focus is. @param {KeyboardEvent} event */
function stepWithClicker(event) {
  const step = { PageDown: 1, PageUp: -1 }[event.key];
  if (!step || !document.querySelector("[data-clicker]")) return;
  event.preventDefault();
  event.stopPropagation();
  act("clicker", step);
}
addEventListener("keydown", stepWithClicker, true);

/** Leave out the invisible joiners of ../../widgets/text.py, so that a copied example works. @param {ClipboardEvent} event */
function copyAsShown(event) {
  const text = String(getSelection());
  if (!text.includes("\u2060")) return;
  event.clipboardData?.setData("text/plain", text.replaceAll("\u2060", ""));
  event.preventDefault();
}
addEventListener("copy", copyAsShown);

/**
 * @param {object} component
 * @param {string} component.key
 * @param {{taken: import("../../live/web/actions.js").Taken, zoom: string}} component.data
 * @param {(name: string, value: unknown) => void} component.setStateValue
 */
export default function mount({ key, data, setStateValue }) {
  confirm(data.taken, { key, send: (message) => setStateValue("sent", message) });
  watchConnection();
  keepZooms(data.zoom);
}
