// The Streamlit component. Streamlit calls this after each run that changes its data.
/** @import { Options } from "./plan.js" */
import { isCurrent, onDrag, subscribe } from "../../live/web/feeds.js";
import { Plan } from "./plan.js";
import { Timeline } from "./timeline.js";

/** @type {WeakMap<HTMLElement, Timeline>} */
const mounted = new WeakMap();

/**
 * @param {object} component
 * @param {HTMLElement} component.parentElement
 * @param {Uint8Array} component.data
 * @param {(name: string, value: unknown) => void} component.setTriggerValue
 */
export default function mount({ parentElement, data, setTriggerValue }) {
  const plan = new Plan(data);
  const options = /** @type {Options} */ (plan.header.options);
  const existing = mounted.get(parentElement);
  const timeline = existing?.root.isConnected ? existing : create(parentElement, plan, options);
  timeline.send = (pick) => setTriggerValue("pick", pick);
  // A run takes longer than a frame, so it can bring a schedule that the slider has left behind.
  if (isCurrent(options.stamp) || timeline !== existing) timeline.receivePage(plan, options);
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
