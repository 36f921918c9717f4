// Schedules for the tests. test_javascript.py makes them, and has the table of circuits behind "two".
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { layOut } from "../../ocsviz/viewer/web/layout.js";
import { Plan } from "../../ocsviz/viewer/web/plan.js";
import { View } from "../../ocsviz/viewer/web/view.js";

export const [BIG, SMALL] = [0, 1];
export const bytesOf = (name) => readFileSync(join(process.env.OCSVIZ_PAYLOADS, name));
export const load = (name) => new Plan(bytesOf(name));

export function laidOut(plan, choices = {}, height = 400) {
  const view = Object.assign(new View(), choices);
  view.fit(plan.origin, plan.reach);
  return layOut(plan, { rows: "both", by_weight: true }, view, 800, height);
}

export function near(actual, expected, share = 1e-9) {
  assert.ok(Math.abs(actual - expected) <= share * Math.abs(expected), `${actual} is not ${expected}`);
}
