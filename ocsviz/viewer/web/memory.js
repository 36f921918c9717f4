// What outlives a timeline's element: each link's view, and each workload's selection.
/** @import { Options } from "./plan.js" */
import { View } from "./view.js";

class Selection {
  /** A coflow's index, or -1. */
  coflow = -1;
}

export class Memory {
  #epoch = "";
  /** @type {Map<string, View>} */
  #views = new Map();
  /** @type {Map<string, Selection>} */
  #selections = new Map();
  /** The workload that each timeline drew last, by its key. @type {Map<string, string>} */
  #workloads = new Map();

  /**
   * Note what a timeline is given. A new epoch forgets everything, and a new workload that timeline's view.
   * @param {Pick<Options, "key" | "link" | "epoch">} options @param {string} workload
   */
  note({ key, link, epoch }, workload) {
    if (epoch !== this.#epoch) for (const map of [this.#views, this.#selections, this.#workloads]) map.clear();
    else if ((this.#workloads.get(key) ?? workload) !== workload) this.#views.delete(link);
    this.#epoch = epoch;
    this.#workloads.set(key, workload);
  }

  /** @param {string} link */
  view(link) {
    return kept(this.#views, link, View);
  }

  /** @param {string} workload */
  selection(workload) {
    return kept(this.#selections, workload, Selection);
  }
}

/** @template Value @param {Map<string, Value>} map @param {string} key @param {new () => Value} Kind */
function kept(map, key, Kind) {
  const value = map.get(key) ?? new Kind();
  map.set(key, value);
  return value;
}
