// The Streamlit component. Streamlit calls this after each run that changes its data.
/** @import { Options } from "../../../viewer/web/plan.js" */
/** @import { Taken } from "../../live/web/actions.js" */
import { Timeline } from "../../../viewer/web/timeline.js";
import { act } from "../../live/web/actions.js";
import { feeds, isCurrent } from "../../live/web/feeds.js";
import { Columns } from "./columns.js";

/** @type {WeakMap<HTMLElement, Timeline>} */
const mounted = new WeakMap();
const columns = new Columns();

/** @param {{parentElement: HTMLElement, data: Uint8Array}} component */
export default function mount({ parentElement, data }) {
  const { header, plan } = columns.read(data);
  const options = /** @type {Options & {taken: Taken}} */ (header.options);
  const existing = mounted.get(parentElement);
  if (!plan) {
    if (isCurrent(options.taken)) act(`${options.key}:lacks`, null); // otherwise another run is on its way
    return;
  }
  const timeline = existing?.root.isConnected ? existing : new Timeline(parentElement, plan, options);
  mounted.set(parentElement, timeline);
  timeline.send = (pick) => act(options.key, pick);
  timeline.editor.send = (edit) => act(`${options.key}:edit`, { workload: timeline.plan.header.workload, edit });
  // A run takes longer than a frame, so it can bring a schedule that the slider has left behind.
  if (isCurrent(options.taken) || timeline !== existing) timeline.receivePage(plan, options);
  feeds.set(options.key, {
    element: timeline.root,
    onFrame: (frame) => {
      const { plan } = columns.read(frame);
      if (plan) timeline.receiveFrame(plan);
    },
    onDrag: (dragging) => timeline.setDragging(dragging),
  });
}
