// The numbers and words that the timeline shows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { colouring } from "../../ocsviz/viewer/web/colours.js";
import { areaCaptions, facts } from "../../ocsviz/viewer/web/facts.js";
import { coflowsAt, coresAt, nextEvent } from "../../ocsviz/viewer/web/moment.js";
import { figure, matcher } from "../../ocsviz/viewer/web/numbers.js";
import { Plan } from "../../ocsviz/viewer/web/plan.js";
import { BIG, bytesOf, load, SMALL } from "./support.js";

const ofCircuit = (plan, circuit) => facts(plan, { coflow: plan.coflow[circuit], circuit }, "pinned");
const ofCoflow = (plan, coflow) => facts(plan, { coflow, circuit: -1 }, "pinned");

test("bytes decode at any offset, sorted by start", () => {
  const plan = new Plan(new Uint8Array([0, 0, 0, ...bytesOf("two")]).subarray(3));
  assert.deepEqual([...plan.start], [1, 5, 6, 20]);
  assert.deepEqual([...plan.size], [20, 100, 40, 80]);
});

test("a circuit's transfer time is its size over the rate, without δ", () => {
  assert.deepEqual(ofCircuit(load("two"), 2), [
    "big: 1 → 0",
    "40 MB on core 1",
    "6 to 10 ms",
    "set-up 2 ms, transfer 2 ms",
    "CCT 26 ms, weight 1, priority 2 of 2",
  ]);
});

test("a kept circuit has no set-up, in the tooltip, the crossbar and its coflow's row", () => {
  const plan = load("kept");
  assert.equal(ofCircuit(plan, 2)[3], "no set-up, transfer 0.5 ms");
  const [{ setup, sending }] = coresAt(plan, 6.25);
  assert.deepEqual([setup, sending], [[1], [2]]);
  assert.deepEqual(plan.activity.split(1), { waits: 5, setsUp: 1.5, sends: 1.5 });
});

test("a coflow's time divides into waiting, setting up and sending, with overlaps counted once", () => {
  assert.deepEqual(ofCoflow(load("two"), BIG), [
    "big: 220 MB",
    "CCT 26 ms, weight 1, priority 2 of 2",
    "waits 8 ms, sets up 4 ms, sends 14 ms",
    "last circuit: 1 → 1 on core 1",
  ]);
  assert.equal(ofCoflow(load("two"), SMALL)[1], "CCT 4 ms, weight 3, priority 1 of 2");
});

test("ghosts are matched by label, and the axis makes room for them", () => {
  const plan = load("ghost");
  assert.equal(ofCoflow(plan, SMALL).at(-1), "36 ms sooner than pinned (CCT 40 ms)");
  assert.equal(ofCoflow(plan, BIG).length, 4);
  assert.deepEqual([plan.finish, plan.reach], [26, 41]);
});

test("the area is called the weighted CCT only when it is", () => {
  const caption = (byWeight, all) => areaCaptions(load("ghost"), { byWeight, all, ghostName: "pinned" }).join();
  assert.match(caption(true, true), /weighted CCT = 38 ms \(pinned: 123 ms\)/);
  assert.doesNotMatch(caption(true, false) + caption(false, true), /area/);
});

test("a schedule at clock times counts from its first arrival", () => {
  const plan = load("epoch");
  assert.deepEqual([plan.header.zero, plan.origin, plan.finish], [1.7e12, 0, 26]);
  assert.deepEqual(ofCircuit(plan, 2), ofCircuit(load("two"), 2));
});

test("stepping visits every start, end of set-up and end, both ways", () => {
  const plan = load("two");
  const instants = [0, 1, 3, 5, 6, 7, 8, 10, 17, 20, 22, 26];
  assert.deepEqual(
    instants.map((time) => nextEvent(plan, time, 1)),
    [...instants.slice(1), Infinity],
  );
  assert.equal(nextEvent(plan, 8, -1), 7);
});

test("at an instant, a flow waits only once it has arrived, and a port is free when its circuit ends", () => {
  const counts = (time) =>
    coresAt(load("two"), time).map(({ waiting, setup, sending }) => [waiting, setup.length, sending.length].join(" "));
  assert.deepEqual(counts(0), ["1 0 0", "2 0 0"]);
  assert.deepEqual(counts(5), ["0 1 0", "2 0 0"]);
  assert.deepEqual(counts(7), ["0 0 1", "1 1 0"]);
});

test("a coflow's progress is the share of its data that has crossed", () => {
  assert.deepEqual(coflowsAt(load("two"), 9), [
    { share: (2 * 10 + 1 * 20) / 220, arrived: true, complete: false },
    { share: 1, arrived: true, complete: true },
  ]);
  assert.equal(coflowsAt(load("two"), 0.5)[SMALL].arrived, false);
});

test("each ramp runs from the least to the greatest, and its key says so", () => {
  const plan = load("two");
  const scales = { size: ["20 MB", "66.3 MB", "220 MB"], wait: ["0 ms", "4 ms", "8 ms"], priority: ["1", "2", "2"] };
  for (const [by, scale] of Object.entries(scales)) {
    const colours = colouring(plan, by);
    assert.deepEqual(colours.scale, scale);
    assert.deepEqual([colours.entry[SMALL], colours.entry[BIG]], [0, colours.table.length - 1]);
  }
  assert.deepEqual([colouring(plan, null).by, colouring(load("large"), null).by], ["coflow", "priority"]);
});

test("a filter takes names and ranges", () => {
  const labels = ["1", "3", "4", "7", "rack-a", "rack"];
  assert.deepEqual(labels.filter(matcher("0-3, 7 rack-a")), ["1", "3", "7", "rack-a"]);
  assert.deepEqual(labels.filter(matcher(" ")), labels);
});

test("a half is rounded as the figures above the timeline round it", () => {
  assert.deepEqual([figure(1162.5, 4), figure(1163.5, 4)], ["1,162", "1,164"]);
});
