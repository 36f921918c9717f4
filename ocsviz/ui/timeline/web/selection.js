// The selected coflow. A click shows at once, in every timeline, and the server hears of it afterwards.

export class Selection {
  /** A coflow's index, or -1. */
  coflow = -1;
  /** What the server said last. */
  #known = -1;
  /** The clicks that the server has not yet confirmed, oldest first. @type {number[]} */
  #sent = [];

  /** @param {number} coflow */
  choose(coflow) {
    this.coflow = coflow;
    this.#sent.push(coflow);
  }

  /** Take the server's selection, unless it predates the latest click. @param {number} coflow */
  receive(coflow) {
    const waiting = this.#sent.length > 0 && coflow !== this.#sent.at(-1);
    const outdated = waiting && (coflow === this.#known || this.#sent.includes(coflow));
    this.#known = coflow;
    if (outdated) return;
    this.coflow = coflow;
    this.#sent = [];
  }
}
