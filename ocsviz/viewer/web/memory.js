// What outlives a timeline's element: each link's view.
/** @import { Options } from "./plan.js" */
import { View } from "./view.js";

export class Memory {
  #epoch = "";
  /** @type {Map<string, View>} */
  #views = new Map();
  /** The workload that each timeline drew last, by its key. @type {Map<string, string>} */
  #workloads = new Map();

  /**
   * Note what a timeline is given. A new epoch forgets everything, and a new workload that timeline's view.
   * @param {Pick<Options, "key" | "link" | "epoch">} options @param {string} workload
   */
  note({ key, link, epoch }, workload) {
    if (epoch !== this.#epoch) for (const map of [this.#views, this.#workloads]) map.clear();
    else if ((this.#workloads.get(key) ?? workload) !== workload) this.#views.delete(link);
    this.#epoch = epoch;
    this.#workloads.set(key, workload);
  }

  /** @param {string} link */
  view(link) {
    const view = this.#views.get(link) ?? new View();
    this.#views.set(link, view);
    return view;
  }
}
