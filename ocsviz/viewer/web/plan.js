// A schedule, decoded from the bytes of payload.py. Circuits are sorted by start, and `c` is a place in that order.
import { coflowActivity } from "./activity.js";
import { unpack } from "./framing.js";
import { busyProfile, indexLanes } from "./lanes.js";
import { extremes } from "./numbers.js";

export const LIT = 1;
export const FAULTY = 2;
export const SELECTED = 4;
export const HIDDEN = 8;

/** @typedef {"ports" | "coflows" | "both"} Rows */
/**
 * How the page wants the timeline. `Look` and `Marks` in ../drawing.py explain most.
 * @typedef {object} Options
 * @property {string} key
 * @property {string} link
 * @property {string} epoch a new one forgets every zoom and filter
 * @property {string | null} plan the schedule's fingerprint, if the page wants to know which circuit is clicked
 * @property {number} height
 * @property {number} margin
 * @property {Rows} rows
 * @property {boolean} by_weight
 * @property {"ingress" | "egress" | "both" | null} side
 * @property {string} ghost_name
 * @property {boolean} scored whether the weighted CCT may be stated; an infeasible schedule has none
 * @property {number | null} span
 * @property {{token: string, start: number, end: number, circuit: number} | null} focus
 * @property {number | null} now
 * @property {"picture" | "crossbars" | null} player
 * @property {string | null} point_at
 * @property {boolean} compact
 * @property {boolean} follows whether the schedule follows δ, as a pinned or uploaded one does not
 * @property {{is_on: boolean, can_undo: boolean, can_redo: boolean, can_leave: boolean, can_reset: boolean} | null} editing
 * @property {number} selectedCoflow
 */
/**
 * @typedef {object} Header
 * @property {string} workload
 * @property {number} count
 * @property {number[]} rates
 * @property {number} delta
 * @property {boolean} keepsCircuits
 * @property {number} zero the instant from which the columns count time
 * @property {string} title
 * @property {"priority" | "order of completion"} rankedBy what the coflows' ranks stand for
 * @property {number} weightedCct
 * @property {number | null} ghostWeightedCct
 * @property {string[]} coflows
 * @property {string[][]} ports the ingress ports' labels, and the egress ports'
 * @property {{hues: string[], ramp: string[], violation: string}} palette
 * @property {Record<string, keyof typeof KINDS>} kinds the type of each column
 * @property {Record<string, string>} [digests] each column's hash, also of those that the page is taken to hold
 * @property {Options | null} options null in a frame of a drag
 */

const KINDS = {
  float64: Float64Array,
  float32: Float32Array,
  uint32: Uint32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
};

/** @typedef {Record<string, InstanceType<(typeof KINDS)[keyof typeof KINDS]>>} Columns */

/** @param {Uint8Array} bytes */
export function decode(bytes) {
  /** @type {{header: Header, parts: Map<string, Uint8Array>}} */
  const { header, parts } = unpack(bytes);
  /** @type {Columns} */
  const columns = {};
  for (const [name, { buffer, byteOffset, length }] of parts) {
    const Kind = KINDS[header.kinds[name]];
    columns[name] = new Kind(/** @type {ArrayBuffer} */ (buffer), byteOffset, length / Kind.BYTES_PER_ELEMENT);
  }
  return { header, columns };
}

export class Plan {
  /** @type {ReturnType<typeof indexLanes> | undefined} */
  #lanes;
  /** @type {ReturnType<typeof coflowActivity> | undefined} */
  #activity;
  /** @type {ReturnType<typeof busyProfile> | undefined} */
  #busy;

  /** @param {Uint8Array | {header: Header, columns: Columns}} source */
  constructor(source) {
    const { header, columns } = source instanceof Uint8Array ? decode(source) : source;
    const { count } = header;
    this.header = header;
    this.count = count;
    this.coflows = header.coflows;
    this.ports = header.ports;
    this.rates = header.rates;

    // Per coflow.
    this.weight = columns.weight;
    this.release = columns.release;
    this.completion = columns.completion;
    this.rank = columns.rank;
    /** Each coflow's CCT in the other schedule, or NaN. */
    this.ghostCct = columns.ghostCct ?? new Float64Array(this.coflows.length).fill(Number.NaN);

    // Per circuit. A column of one value stands for that value throughout.
    const { setup, flags } = columns;
    this.start = columns.start;
    this.end = columns.end;
    /** When set-up ends and transfer begins. */
    this.ready = new Float64Array(count);
    for (let c = 0; c < count; c++) this.ready[c] = this.start[c] + setup[setup.length > 1 ? c : 0];
    this.size = columns.size;
    this.coflow = new Uint32Array(columns.coflow);
    this.src = new Uint16Array(columns.src);
    this.dst = new Uint16Array(columns.dst);
    this.core = columns.core;
    this.flags = flags?.length > 1 ? flags : new Uint8Array(count).fill(flags?.[0] ?? 0);
    /** Each circuit's index in the server's schedule. Empty in a frame of a drag. */
    this.id = columns.id ?? new Uint32Array();
    /** The flags that some circuit has. */
    this.anyFlags = 0;
    for (const each of flags ?? []) this.anyFlags |= each;

    /** The first arrival or start. */
    this.origin = Math.min(extremes(this.release)[0], count ? this.start[0] : Infinity);
    /** The last completion. */
    this.finish = extremes(this.completion)[1];
    /** The last completion, here or in the other schedule. */
    this.reach = Math.max(this.finish, extremes(this.coflows.map((_, m) => this.ghostCompletion(m)))[1]);
  }

  /** @param {number} m */
  cct(m) {
    return this.completion[m] - this.release[m];
  }

  /** @param {number} m */
  ghostCompletion(m) {
    return this.release[m] + this.ghostCct[m];
  }

  /**
   * A lane is one port of one core. Side 0 is ingress, and side 1 egress.
   * @param {number} core @param {number} side @param {number} port
   */
  lane(core, side, port) {
    const ingresses = this.ports[0].length;
    return core * (ingresses + this.ports[1].length) + side * ingresses + port;
  }

  /** @param {number} c @param {number} side */
  laneOf(c, side) {
    return this.lane(this.core[c], side, side ? this.dst[c] : this.src[c]);
  }

  /** All the circuits of a circuit's flow. @param {number} c */
  piecesOf(c) {
    const { coflow, src, dst } = this;
    const pieces = [];
    for (let other = 0; c >= 0 && other < this.count; other++)
      if (coflow[other] === coflow[c] && src[other] === src[c] && dst[other] === dst[c]) pieces.push(other);
    return pieces;
  }

  get lanes() {
    this.#lanes ??= indexLanes(this);
    return this.#lanes;
  }

  get busy() {
    this.#busy ??= busyProfile(this);
    return this.#busy;
  }

  get activity() {
    this.#activity ??= coflowActivity(this);
    return this.#activity;
  }
}
