// Where things are drawn, and how the view moves.
import assert from "node:assert/strict";
import { test } from "node:test";
import { axisFor, ticks } from "../../ocsviz/viewer/web/axis.js";
import { fitText } from "../../ocsviz/viewer/web/dom.js";
import { coreAt } from "../../ocsviz/viewer/web/layout.js";
import { Memory } from "../../ocsviz/viewer/web/memory.js";
import { arrange } from "../../ocsviz/viewer/web/picture.js";
import { NOTHING, targetAt } from "../../ocsviz/viewer/web/pointing.js";
import { noFilters, View } from "../../ocsviz/viewer/web/view.js";
import { BIG, laidOut, load, near, SMALL } from "./support.js";

test("each label on the axis names the instant at its place", () => {
  for (const window of [
    [0, 100],
    [1234.5, 1234.75],
  ]) {
    const layout = laidOut(load("large"), { window });
    const marks = ticks(layout);
    assert.ok(marks.length >= 3);
    for (const { x, label } of marks) {
      const share = (x - layout.left) / (layout.right - layout.left);
      near(Number(label.replaceAll(",", "")), window[0] + share * (window[1] - window[0]));
    }
  }
});

test("the axis stays while the schedule fits and fills half, and else fits it with room to spare", () => {
  const axis = axisFor(null, 0, 100);
  for (const end of [60, 100, 105]) assert.deepEqual(axisFor(axis, 0, end), axis);
  for (const end of [40, 115, 900]) {
    const filled = end / axisFor(axis, 0, end)[1];
    assert.ok(filled > 0.8 && filled < 0.95);
  }
  assert.equal(axisFor(axis, 50, 100)[0], 50);
});

test("rows by weight make the shaded area the weighted CCT", () => {
  const plan = load("large");
  const { coflows, listed, x } = laidOut(plan);
  const area = listed.reduce((sum, m, row) => sum + coflows.rowHeight(row) * (x(plan.completion[m]) - x(0)), 0);
  const heightPerWeight = (coflows.bottom - coflows.top) / plan.weight.reduce((sum, weight) => sum + weight);
  near(area / heightPerWeight / (x(1) - x(0)), plan.header.weightedCct);
});

test("rows go by priority, equally tall unless by weight, without those filtered or partly hidden", () => {
  const { coflows, listed } = laidOut(load("two"), { byWeight: false });
  assert.deepEqual(listed, [SMALL, BIG]);
  near(coflows.rowHeight(0), coflows.rowHeight(1));
  assert.deepEqual(laidOut(load("two"), { filters: { ...noFilters(), coflows: "big" } }).listed, [BIG]);
  assert.deepEqual(laidOut(load("hidden")).listed, [SMALL]);
});

test("both panels fit without scrolling at the paper's size, one above the other", () => {
  const { coflows, ports, bottom } = laidOut(load("large"));
  assert.deepEqual([ports.side, ports.count, ports.visible.length], ["ingress", 48, 48]);
  assert.ok(coflows.bottom < ports.top && ports.lanes.at(-1).y + ports.laneHeight <= bottom);
  assert.equal(laidOut(load("large"), { rows: "ports" }, 580).ports.count, 96);
});

test("the coflows give way to the lanes, unless those would still be mere lines", () => {
  const plan = load("large");
  const tall = ({ top, bottom }) => bottom - top;
  const projector = laidOut(plan, {}, 529);
  assert.ok(projector.ports.laneHeight >= 7 && tall(projector.coflows) >= 50);
  assert.ok(tall(laidOut(plan, {}, 900).coflows) > 200);
  assert.ok(tall(laidOut(plan, {}, 230).coflows) > 80);
});

test("a core alone has the whole height and both sides, and one that has gone leaves all in view", () => {
  const only = (cores) => laidOut(load("large"), { filters: { ...noFilters(), cores } }, 529);
  const { coflows, ports } = only("1");
  assert.deepEqual([coflows, ports.side, ports.visible.length, ports.lanes[0].core], [null, "both", 32, 1]);
  assert.deepEqual([only("7").ports.count, only("7").ports.isCoreAlone], [48, false]);
});

test("a core is found at its heading and its ports' names, and not among its circuits", () => {
  const layout = laidOut(load("large"), {}, 529);
  const { y } = layout.ports.headings[2];
  const found = [
    coreAt(layout, 300, y + 5),
    coreAt(layout, 5, y - 9),
    coreAt(layout, 300, y - 9),
    coreAt(layout, 5, 60),
  ];
  assert.deepEqual(found, [2, 1, -1, -1]);
});

test("a label is cut between characters", () => {
  const pen = { measureText: (text) => ({ width: text.length }) };
  const cut = (text, room) => fitText(pen, text, room);
  assert.deepEqual([cut("abcd", 4), cut("abcde", 4), cut("a😀😀😀b", 6)], ["abcd", "ab…e", "a😀…b"]);
  assert.deepEqual([cut("ab👩\u200d🔬cd", 7), cut("🇫🇷🇩🇪🇮🇹", 8), cut("a👍🏽bbc", 7)], ["ab…cd", "🇫🇷…", "a👍🏽…c"]);
});

test("the pointer finds a circuit in both its lanes, and a coflow in its row", () => {
  const plan = load("two");
  const layout = laidOut(plan, { side: "both" });
  const inLane = (core, side, port, time) => {
    const { y } = layout.ports.lanes.find((lane) => lane.core === core && lane.side === side && lane.port === port);
    return targetAt(plan, layout, layout.x(time), y + 2);
  };
  assert.deepEqual([inLane(1, 0, 1, 8).circuit, inLane(1, 1, 0, 8).circuit, inLane(1, 0, 1, 21).circuit], [2, 2, 3]);
  assert.deepEqual(inLane(1, 0, 1, 15), NOTHING);
  const inRow = (row, time) => targetAt(plan, layout, layout.x(time), layout.coflows.rowTop(row) + 2).coflow;
  assert.deepEqual([inRow(0, 3), inRow(0, 15), inRow(1, 15)], [SMALL, -1, BIG]);
});

test("circuits that overlap by 1 ms share their lane, also at clock times", () => {
  assert.deepEqual([...load("clash").lanes.half], [1, 0, 2, 0]);
  assert.ok(load("large").lanes.half.every((half) => half === 0));
});

test("a zoom keeps the instant under the pointer, and stays on the axis", () => {
  const view = Object.assign(new View(), { axis: [0, 100] });
  view.zoom(4, 0.2);
  assert.deepEqual(view.range, [15, 40]);
  view.pan(10);
  assert.deepEqual(view.range, [75, 100]);
  view.fit(0, 30);
  near(view.range[1] - view.range[0], 25);
  near(view.range[1], view.whole[1]);
  view.zoom(0.1);
  assert.equal(view.window, null);
});

test("a view lasts until its workload or the epoch changes", () => {
  const memory = new Memory();
  const viewAfter = (key, epoch, workload) => {
    memory.note({ key, link: "pair", epoch }, workload);
    return memory.view("pair");
  };
  const first = viewAfter("left", "0", "a");
  assert.equal(viewAfter("right", "0", "b"), first);
  assert.equal(viewAfter("left", "0", "a"), first);
  const second = viewAfter("left", "0", "c");
  assert.notEqual(second, first);
  assert.notEqual(viewAfter("left", "1", "c"), second);
});

test("the picture keeps servers, cores and the list apart, even on a phone", () => {
  const places = arrange(load("two"), 320, 100);
  const [upper, lower, core] = [places.server(0, 0), places.server(0, 1), places.core(1)];
  assert.ok(upper.y + upper.height < lower.y && upper.x + upper.width < core.x);
  assert.ok(core.x + core.width < places.server(1, 0).x && core.y + core.height < places.list.y);
  assert.ok(places.list.y + places.list.height <= places.height);
});
