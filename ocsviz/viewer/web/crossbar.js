// Each core's crossbar at one instant: a row per ingress and a column per egress.
/** @import { Pen } from "./dom.js" */
/** @import { CoreState } from "./moment.js" */
/** @import { Scene } from "./timeline.js" */
import { fitText, sharpPen, write } from "./dom.js";
import { figure, matcher } from "./numbers.js";

const HEIGHT = 178;
const NARROWEST = 135;

/** @param {HTMLCanvasElement} canvas @param {Scene} scene @param {CoreState[]} states */
export function paintCrossbars(canvas, scene, states) {
  const { width } = scene.layout;
  const wanted = matcher(scene.view.filters.cores);
  const cores = [...states.keys()].filter((core) => wanted(String(core)));
  const across = Math.max(1, Math.min(cores.length, Math.floor(width / NARROWEST)));
  const pen = sharpPen(canvas, width, HEIGHT * Math.max(1, Math.ceil(cores.length / across)));
  pen.clearRect(0, 0, canvas.width, canvas.height);
  for (const [at, core] of cores.entries()) {
    pen.save();
    pen.translate(Math.round(((at % across) * width) / across), Math.floor(at / across) * HEIGHT);
    paintCrossbar(pen, scene, core, states[core], width / across);
    pen.restore();
  }
}

/** @param {Pen} pen @param {Scene} scene @param {number} core @param {CoreState} state @param {number} width */
function paintCrossbar(pen, { plan, theme, colours }, core, state, width) {
  const [rows, columns] = plan.lanes.used;
  const [rowOf, columnOf] = plan.lanes.used.map((ports) => new Map(ports.map((port, at) => [port, at])));
  const [left, top] = [24, 50];
  const cell = Math.min(30, (width - left - 12) / columns.length, (HEIGHT - top - 4) / rows.length);
  /** @param {number} src @param {number} dst */
  const corner = (src, dst) => [left + (columnOf.get(dst) ?? 0) * cell, top + (rowOf.get(src) ?? 0) * cell];

  pen.fillStyle = theme.shade(0.9);
  pen.font = theme.font(12.5, 600);
  write(pen, `Core ${core}`, 2, 10);
  pen.fillStyle = theme.shade(0.72);
  pen.font = theme.font(11);
  write(pen, `${figure(state.waiting)} waiting`, 52, 10);
  write(pen, `${state.setup.length} setting up, ${state.sending.length} sending`, 2, 26);
  pen.font = theme.font(10);
  if (cell >= 11) {
    for (const [at, port] of rows.entries()) {
      write(pen, fitText(pen, plan.ports[0][port], left - 4), left - 4, top + (at + 0.5) * cell, "right");
    }
    for (const [at, port] of columns.entries()) {
      write(pen, fitText(pen, plan.ports[1][port], cell), left + (at + 0.5) * cell, top - 7, "center");
    }
  }
  pen.fillStyle = theme.shade(0.05);
  pen.fillRect(left, top, columns.length * cell, rows.length * cell);

  pen.fillStyle = theme.shade(cell >= 14 ? 0.72 : 0.25);
  for (const [pair, count] of state.queues) {
    const [x, y] = corner(Math.floor(pair / plan.ports[1].length), pair % plan.ports[1].length);
    if (cell >= 14) write(pen, String(count), x + cell / 2, y + cell / 2 + 1, "center");
    else pen.fillRect(x + cell * 0.3, y + cell * 0.3, Math.max(0.5, cell * 0.4), Math.max(0.5, cell * 0.4));
  }
  pen.lineWidth = Math.min(2.5, Math.max(0.75, cell / 6));
  const [inset, side] = [cell > 6 ? cell * 0.1 : 0, Math.max(2, cell * 0.8)];
  for (const circuits of [state.setup, state.sending]) {
    for (const c of circuits) {
      const [x, y] = corner(plan.src[c], plan.dst[c]);
      pen.fillStyle = pen.strokeStyle = colours.of(plan.coflow[c]);
      pen[circuits === state.setup ? "strokeRect" : "fillRect"](x + inset, y + inset, side, side);
    }
  }
}
