// Each core's crossbar at one instant: a row per ingress and a column per egress.
import { fitText, sharpContext } from "./util.js";

export const CROSSBAR_HEIGHT = 178;
const NARROWEST = 135;

/** Per core, the circuits that are setting up or sending, and how many flows wait on each pair of ports. */
export function stateAt(data, time) {
  const now = time + Math.abs(time) * 1e-11;
  const cores = data.rates.map(() => ({ setup: [], sending: [], waiting: 0, queues: new Map() }));
  const egresses = data.ports[1].length;
  for (let c = 0; c < data.count; c++) {
    const core = cores[data.core[c]];
    if (data.start[c] <= now) {
      if (data.end[c] > now) (data.start[c] + data.delta > now ? core.setup : core.sending).push(c);
    } else if (data.release[data.coflow[c]] <= now) {
      const pair = data.src[c] * egresses + data.dst[c];
      core.queues.set(pair, (core.queues.get(pair) ?? 0) + 1);
      core.waiting++;
    }
  }
  return cores;
}

export function paintCrossbars(canvas, data, layout, theme, state) {
  const across = Math.max(1, Math.min(layout.cores.length, Math.floor(layout.width / NARROWEST)));
  const context = sharpContext(canvas, layout.width, CROSSBAR_HEIGHT * Math.max(1, Math.ceil(layout.cores.length / across)));
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.textBaseline = "middle";
  for (const [at, core] of layout.cores.entries()) {
    context.save();
    context.translate(Math.round(((at % across) * layout.width) / across), Math.floor(at / across) * CROSSBAR_HEIGHT);
    paintCrossbar(context, data, theme, core, state[core], layout.width / across);
    context.restore();
  }
}

function paintCrossbar(context, data, theme, core, state, width) {
  const [rows, columns] = data.index.used;
  const [rowOf, columnOf] = data.index.used.map((ports) => new Map(ports.map((port, at) => [port, at])));
  const [left, top] = [24, 50];
  const cell = Math.min(30, (width - left - 12) / columns.length, (CROSSBAR_HEIGHT - top - 4) / rows.length);
  const corner = (src, dst) => [left + columnOf.get(dst) * cell, top + rowOf.get(src) * cell];
  const label = (text, x, y, align) => {
    context.textAlign = align;
    context.fillText(text, x, y);
  };

  context.fillStyle = theme.shade(0.9);
  context.font = theme.font(12.5, 600);
  label(`Core ${core}`, 2, 10, "left");
  context.fillStyle = theme.shade(0.72);
  context.font = theme.font(11);
  label(`${state.waiting.toLocaleString("en-US")} waiting`, 52, 10, "left");
  label(`${state.setup.length} setting up, ${state.sending.length} sending`, 2, 26, "left");
  context.font = theme.font(10);
  if (cell >= 11) {
    rows.forEach((port, at) => label(fitText(context, data.ports[0][port], left - 4), left - 4, top + (at + 0.5) * cell, "right"));
    columns.forEach((port, at) => label(fitText(context, data.ports[1][port], cell), left + (at + 0.5) * cell, top - 7, "center"));
  }
  context.fillStyle = theme.shade(0.05);
  context.fillRect(left, top, columns.length * cell, rows.length * cell);

  for (const [pair, count] of state.queues) {
    const [x, y] = corner(Math.floor(pair / data.ports[1].length), pair % data.ports[1].length);
    context.fillStyle = theme.shade(cell >= 14 ? 0.72 : 0.25);
    if (cell >= 14) label(String(count), x + cell / 2, y + cell / 2 + 1, "center");
    else context.fillRect(x + cell * 0.3, y + cell * 0.3, Math.max(0.5, cell * 0.4), Math.max(0.5, cell * 0.4));
  }
  context.lineWidth = Math.min(2.5, Math.max(0.75, cell / 6));
  for (const [circuits, draw] of [[state.setup, "strokeRect"], [state.sending, "fillRect"]]) {
    for (const c of circuits) {
      const [x, y] = corner(data.src[c], data.dst[c]);
      const [inset, side] = [cell > 6 ? cell * 0.1 : 0, Math.max(2, cell * 0.8)];
      context.fillStyle = context.strokeStyle = data.colourOf(data.coflow[c]);
      context[draw](x + inset, y + inset, side, side);
    }
  }
}
