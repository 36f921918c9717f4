// Resolves once the page is at rest: every run that it asked for has ended, and all that the run sent is drawn.
async () => {
  const RERUN = (11 << 3) | 2; // the first byte of a BackMsg that asks for a run
  const [RUN_BEGINS, RUN_ENDS, ENDED_EARLY] = [4, 6, 2]; // two fields of a ForwardMsg, and a value of the second

  /** The top-level fields of a protocol buffer that holds only numbers and blocks, by number. */
  const fieldsOf = (bytes) => {
    const fields = new Map();
    let at = 0;
    const number = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const [tag, value] = [number(), number()];
      fields.set(tag >> 3, value);
      if ((tag & 7) === 2) at += value;
    }
    return fields;
  };

  if (!window.runs) {
    const runs = { asked: 0, phase: "ended" };
    window.runs = runs;
    const hear = (event) => {
      const fields = fieldsOf(new Uint8Array(event.data));
      if (fields.has(RUN_BEGINS)) runs.phase = "begun";
      if (runs.phase === "begun" && fields.has(RUN_ENDS) && fields.get(RUN_ENDS) !== ENDED_EARLY) runs.phase = "ended";
    };
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (data) {
      if (this.url.endsWith("/stream") && data[0] === RERUN) {
        this.addEventListener("message", hear);
        Object.assign(runs, { asked: runs.asked + 1, phase: "asked" });
      }
      send.call(this, data);
    };
  }

  const BUSY = "[data-moving], [data-reconnecting], [data-testid=stSkeleton], [data-testid=stMain] [data-stale=true]";
  const MOUNTED = ".ocsviz-dials, .ocsviz-grid, .ocsviz-timeline, .ocsviz-live"; // their modules load after the run has ended
  const isAtRest = () =>
    window.runs.phase === "ended" &&
    document.querySelector("[data-test-script-state=notRunning]") &&
    !document.querySelector(BUSY) &&
    [...document.querySelectorAll("[data-testid^=stBidiComponent]:has(style)")].every((each) => each.querySelector(MOUNTED));
  // Streamlit reports a widget's change a task or two after the event, so rest must last for a few frames.
  const deadline = performance.now() + 100_000;
  for (let frames = 0; frames < 4; frames = isAtRest() ? frames + 1 : 0) {
    if (performance.now() > deadline) throw new Error(`The page did not come to rest: its last run has ${window.runs.phase}.`);
    await new Promise(requestAnimationFrame);
  }
  return window.runs.asked;
};
