// The Streamlit component. Streamlit calls this after each run that changes its data.
/** @import { Options } from "../../../viewer/web/plan.js" */
/** @import { Taken } from "../../live/web/actions.js" */
import { Plan } from "../../../viewer/web/plan.js";
import { Timeline } from "../../../viewer/web/timeline.js";
import { act } from "../../live/web/actions.js";
import { feeds, isCurrent } from "../../live/web/feeds.js";

/** @type {WeakMap<HTMLElement, Timeline>} */
const mounted = new WeakMap();

/** @param {{parentElement: HTMLElement, data: Uint8Array}} component */
export default function mount({ parentElement, data }) {
  const plan = new Plan(data);
  const options = /** @type {Options & {taken: Taken}} */ (plan.header.options);
  const existing = mounted.get(parentElement);
  const timeline = existing?.root.isConnected ? existing : new Timeline(parentElement, plan, options);
  mounted.set(parentElement, timeline);
  timeline.send = (pick) => act(options.key, pick);
  timeline.editor.send = (edit) => act(`${options.key}:edit`, { workload: timeline.plan.header.workload, edit });
  // A run takes longer than a frame, so it can bring a schedule that the slider has left behind.
  if (isCurrent(options.taken) || timeline !== existing) timeline.receivePage(plan, options);
  feeds.set(options.key, {
    element: timeline.root,
    onFrame: (frame) => timeline.receiveFrame(new Plan(frame)),
    onDrag: (dragging) => timeline.setDragging(dragging),
  });
}
