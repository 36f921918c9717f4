import assert from "node:assert/strict";
import test from "node:test";
import { retime, withTimes } from "../../ocsviz/viewer/web/retime.js";
import { bytesOf, load, near } from "./support.js";

const SINGLE = 1e-6; // sizes reach the browser in single precision

test("the preview of a move is what the server then makes of it", () => {
  const moves = JSON.parse(bytesOf("moves"));
  assert.ok(moves.length);
  for (const [at, { move, end, cost }] of moves.entries()) {
    const plan = load(`move${at}`);
    const { times } = retime(plan, { c: plan.id.indexOf(move[0]), core: move[1], before: plan.id.indexOf(move[2]) });
    for (const [c, id] of plan.id.entries()) near(times.end[c], end[id], SINGLE);
    near(withTimes(plan, times).header.weightedCct, cost, SINGLE);
  }
});
