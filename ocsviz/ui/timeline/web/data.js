// Decodes the bytes from payload.py, and indexes the circuits by lane. A lane is one port of one core.

export const LIT = 1;
export const FAULTY = 2;
export const SELECTED = 4;
export const HIDDEN = 8;

export function decode(bytes, previous) {
  const { buffer } = new Uint8Array(bytes); // a copy, so that the columns are aligned
  const length = new DataView(buffer).getUint32(0, true);
  const data = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  let offset = 4 + length;
  const take = (names, Kind, count) => {
    for (const name of names) {
      data[name] = new Kind(buffer, offset, count);
      offset += count * Kind.BYTES_PER_ELEMENT;
    }
  };
  take(["weight", "release", "completion", "rank"], Float64Array, data.coflows.length);
  take(["start", "end"], Float64Array, data.count);
  take(["size"], Float32Array, data.count);
  take(["id", "coflow"], Uint32Array, data.count);
  take(["src", "dst"], Uint16Array, data.count);
  take(["core", "flags"], Uint8Array, data.count);

  const ingresses = data.ports[0].length;
  data.perCore = ingresses + data.ports[1].length;
  data.lane = (core, side, port) => core * data.perCore + side * ingresses + port;
  data.laneOf = (c, side) => data.lane(data.core[c], side, side ? data.dst[c] : data.src[c]);
  data.colourOf = (coflow) => data.colours[coflow % data.colours.length];
  data.origin = Math.min(0, data.start[0] ?? 0);
  data.span = Math.max(data.span, data.origin + 1e-9);
  data.anyLit = data.flags.some((flags) => flags & LIT);
  data.index = previous?.plan === data.plan ? previous.index : buildIndex(data);
  return data;
}

/** Lane l's circuits are circuits[first[l]..first[l + 1]], by start. `reach` is the latest end so far. */
function buildIndex(data) {
  const lanes = data.perCore * data.rates.length;
  const first = new Uint32Array(lanes + 1);
  for (let c = 0; c < data.count; c++) for (let side = 0; side < 2; side++) first[data.laneOf(c, side) + 1]++;
  const used = [0, 1].map((side) => usedPorts(data, side, first));
  for (let lane = 0; lane < lanes; lane++) first[lane + 1] += first[lane];

  const next = first.slice();
  const circuits = new Uint32Array(2 * data.count);
  const reach = new Float64Array(2 * data.count);
  // Circuits that overlap share their lane: tier 1 is its upper half and tier 2 its lower, per side.
  const tier = new Uint8Array(2 * data.count);
  const holder = new Uint32Array(lanes);
  for (let c = 0; c < data.count; c++) {
    for (let side = 0; side < 2; side++) {
      const lane = data.laneOf(c, side);
      const at = next[lane]++;
      const before = at > first[lane] ? reach[at - 1] : -Infinity;
      if (before > data.start[c] + 1e-10 * Math.abs(before)) {
        const other = 2 * holder[lane] + side;
        tier[other] ||= 1;
        tier[2 * c + side] = 3 - tier[other];
      }
      if (data.end[c] > before) holder[lane] = c;
      circuits[at] = c;
      reach[at] = Math.max(before, data.end[c]);
    }
  }
  return { first, circuits, reach, tier, used, busy: busyProfile(data) };
}

/** The ports that carry anything, in natural order. A few idle ones stay, to keep the picture regular. */
function usedPorts(data, side, counts) {
  const labels = data.ports[side];
  const all = labels.map((_, port) => port);
  const used = all.filter((port) => data.rates.some((_, core) => counts[data.lane(core, side, port) + 1]));
  const ports = all.length <= 16 ? all : used;
  if (labels.every((label) => Number.isFinite(Number(label)))) return ports;
  const { compare } = new Intl.Collator("en", { numeric: true });
  return ports.sort((a, b) => compare(labels[a], labels[b]));
}

/** How many circuits are up in each of some equal steps from the origin to the last end. */
function busyProfile(data) {
  const steps = 600;
  const until = data.end.reduce((a, b) => Math.max(a, b), data.origin + 1e-9);
  const step = (time) => Math.floor(((time - data.origin) / (until - data.origin)) * steps);
  const counts = new Float64Array(steps + 2);
  for (let c = 0; c < data.count; c++) {
    counts[step(data.start[c])]++;
    counts[Math.max(step(data.end[c]), step(data.start[c]) + 1)]--;
  }
  for (let at = 1; at < steps; at++) counts[at] += counts[at - 1];
  return { until, counts: counts.subarray(0, steps) };
}
