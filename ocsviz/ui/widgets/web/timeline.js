// The Streamlit component. Streamlit calls this after each run that changes its data.
/** @import { Options } from "../../../viewer/web/plan.js" */
/** @import { Taken } from "../../live/web/actions.js" */
import { Plan } from "../../../viewer/web/plan.js";
import { Timeline } from "../../../viewer/web/timeline.js";
import { act } from "../../live/web/actions.js";
import { isCurrent, onDrag, subscribe } from "../../live/web/feeds.js";

/** @type {WeakMap<HTMLElement, Timeline>} */
const mounted = new WeakMap();

/** @param {{parentElement: HTMLElement, data: Uint8Array}} component */
export default function mount({ parentElement, data }) {
  const plan = new Plan(data);
  const options = /** @type {Options & {taken: Taken}} */ (plan.header.options);
  const existing = mounted.get(parentElement);
  const timeline = existing?.root.isConnected ? existing : create(parentElement, plan, options);
  timeline.send = (pick) => act(options.key, pick);
  // A run takes longer than a frame, so it can bring a schedule that the slider has left behind.
  if (isCurrent(options.taken) || timeline !== existing) timeline.receivePage(plan, options);
  subscribe(options.key, timeline.root, (frame) => {
    if (frame instanceof Uint8Array) timeline.receiveFrame(new Plan(frame));
  });
}

/** @param {HTMLElement} parent @param {Plan} plan @param {Options} options */
function create(parent, plan, options) {
  const timeline = new Timeline(parent, plan, options);
  mounted.set(parent, timeline);
  onDrag(timeline.root, (dragging) => timeline.setDragging(dragging));
  return timeline;
}
