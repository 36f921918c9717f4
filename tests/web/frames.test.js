import assert from "node:assert/strict";
import test from "node:test";
import { Frames } from "../../ocsviz/standalone/web/frames.js";
import { bytesOf, near } from "./support.js";

test("a file's frames give back every circuit", () => {
  const schedules = JSON.parse(bytesOf("frames"));
  assert.ok(schedules.length);
  for (const { workload, frame, columns } of schedules) {
    const plan = new Frames(workload).plan(frame);
    assert.equal(plan.count, columns.start.length);
    for (const [name, values] of Object.entries(columns))
      for (const [c, value] of values.entries()) near(plan[name][c], value);
  }
});
