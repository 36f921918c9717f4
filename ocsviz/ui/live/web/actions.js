// What the user does in our components, on its way to the server. See ../../session/actions.py.

/** @typedef {[page: string, count: number]} Taken The last action that a run had taken. */

const page = Math.random().toString(36).slice(2);
let count = 0;
/** The actions that no run has confirmed, oldest first. @type {[count: number, name: string, value: unknown][]} */
let pending = [];
/** The component that carries them. Another session has another key. */
let carrier = { key: "", send: (/** @type {unknown} */ _message) => {} };
let sentWith = "";
let timer = 0;

/** @param {string} name @param {unknown} value @param {number} wait ms for which it may be held back, until `hurry` */
export function act(name, value, wait = 0) {
  pending.push([++count, name, value]);
  if (wait) timer ||= setTimeout(send, wait);
  else send();
}

export const hurry = () => timer && send();

function send() {
  clearTimeout(timer);
  [timer, sentWith] = [0, carrier.key];
  carrier.send({ page, actions: pending });
}

/** Whether a run had taken every action. If not, its data is out of date, and a later run follows. @param {Taken} taken */
export const hasTakenAll = (taken) => !pending.length || (taken[0] === page && taken[1] >= count);

/** @param {Taken} taken @param {typeof carrier} newest */
export function confirm(taken, newest) {
  carrier = newest;
  if (taken[0] === page) pending = pending.filter(([number]) => number > taken[1]);
}

/** Send again what a carrier that has gone may have lost, and tell whether nothing is left to confirm. */
export function catchUp() {
  if (pending.length && sentWith !== carrier.key) send();
  return !pending.length;
}
