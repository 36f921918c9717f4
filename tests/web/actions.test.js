import assert from "node:assert/strict";
import { test } from "node:test";
import { act, catchUp, confirm, hasTakenAll } from "../../ocsviz/ui/live/web/actions.js";

test("an action is sent until a run confirms it, and only that run's data is current", () => {
  const sent = [];
  const carrier = (key) => ({ key, send: ({ page, actions }) => sent.push({ key, page, actions: [...actions] }) });
  confirm(["", 0], carrier("first"));
  act("dials", 1);
  act("dials", 2);
  const { page } = sent[0];
  assert.deepEqual(
    [0, 1, 2].map((count) => hasTakenAll([page, count])),
    [false, false, true],
  );
  assert.equal(hasTakenAll(["another page", 2]), false);

  confirm([page, 1], carrier("first"));
  assert.deepEqual([catchUp(), sent.length], [false, 2]); // the second is still on its way
  confirm(["", 0], carrier("after a restart"));
  catchUp();
  assert.deepEqual(sent.at(-1), { key: "after a restart", page, actions: [[2, "dials", 2]] });
  confirm([page, 2], carrier("after a restart"));
  assert.deepEqual([catchUp(), sent.length], [true, 3]);
});
