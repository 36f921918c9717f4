// One entry in the browser's history for each thing that the user does, so that Back always does something.
// Streamlit adds one for a change of screen, and another each time that the address's query is written.

export function keepHistoryTidy() {
  const push = history.pushState.bind(history);
  let hasActed = false;
  const note = (/** @type {Event} */ { type }) => {
    hasActed = type !== "popstate"; // a late reply must not wipe out the way forward
  };
  for (const type of ["pointerdown", "pointerup", "click", "keydown", "keyup", "change", "drop", "popstate"])
    addEventListener(type, note, true);
  history.pushState = (state, unused, url) => {
    if (hasActed) push(state, unused, url);
    else history.replaceState(state, unused, url);
    hasActed = false;
  };
}
