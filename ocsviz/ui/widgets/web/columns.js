// The columns that the page holds, which a run does not send again. See `_Sent` in ../timeline.py.
import { decode, Plan } from "../../../viewer/web/plan.js";

/** @typedef {Map<string, import("../../../viewer/web/plan.js").Columns[string]>} Held a message's, by their hashes */

// Of each kind. That covers two timelines side by side, each with a message that has crossed a newer one.
const MOST_KEPT = 4;
const LARGE = 500_000; // circuits, from which older messages are not worth their memory

export class Columns {
  /** @type {Held[]} */
  #runs = [];
  /** @type {Held[]} */
  #frames = [];

  /** Read a message. It has no plan if a column is neither in it nor held. @param {Uint8Array} bytes */
  read(bytes) {
    const { header, columns } = decode(bytes);
    /** @type {Held} */
    const own = new Map();
    let isWhole = true;
    for (const [name, digest] of Object.entries(header.digests ?? {})) {
      const column = columns[name] ?? [...this.#runs, ...this.#frames].find((held) => held.has(digest))?.get(digest);
      if (!column) isWhole = false;
      else {
        columns[name] = column;
        own.set(digest, column);
      }
    }
    const kept = header.options ? this.#runs : this.#frames;
    kept.unshift(own);
    kept.splice(header.count < LARGE ? MOST_KEPT : 1);
    return { header, plan: isWhole ? new Plan({ header, columns }) : null };
  }
}
