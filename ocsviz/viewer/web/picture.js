// A tiny network at one instant: sending servers, the cores with their ports, receiving servers, and each coflow's progress.
/** @import { Pen } from "./dom.js" */
/** @import { Plan } from "./plan.js" */
/** @import { Scene } from "./timeline.js" */
import { css } from "./colours.js";
import { firstThatFits, fitText, sharpPen, write } from "./dom.js";
import { coflowsAt, phaseAt, sentShare } from "./moment.js";
import { clamp, coflowName, figure } from "./numbers.js";
import { HIDDEN } from "./plan.js";

/** @typedef {{x: number, y: number, width: number, height: number}} Box */
/** @typedef {ReturnType<typeof arrange>} Places */

const [MARGIN, HEADINGS, CORE_HEADING, BETWEEN_CORES, LIST_ROW] = [5, 26, 17, 6, 20];
const [LEAST_PORT, LEAST_SERVER, TALLEST_SERVER] = [11, 28, 46];
const USUAL_ENTRY = 230;
const DOT_SPACING = 15; // pixels between the dots of data, which move further along a faster core
const DOT_TRAVEL = 900; // pixels that they move on the fastest core while the cursor crosses the timeline

/**
 * Where the parts go. The picture grows past the height wanted if its ports or servers need that.
 * @param {Plan} plan @param {number} width @param {number} wanted
 */
export function arrange(plan, width, wanted) {
  const ports = plan.lanes.used;
  const [cores, most] = [plan.rates.length, Math.max(ports[0].length, ports[1].length)];
  const listColumns = clamp(Math.round(width / USUAL_ENTRY), 1, plan.coflows.length);
  const listHeight = Math.ceil(plan.coflows.length / listColumns) * LIST_ROW;
  const least = Math.max(
    CORE_HEADING + most * LEAST_SERVER,
    cores * (CORE_HEADING + BETWEEN_CORES + most * LEAST_PORT),
  );
  const room = Math.max(least, wanted - HEADINGS - listHeight - 4 * MARGIN);
  const serverWidth = clamp(width * 0.22, 64, 120);
  const coreLeft = MARGIN + serverWidth + width * 0.1;
  const coreHeight = (room + BETWEEN_CORES) / cores - BETWEEN_CORES;

  /** @param {number} k @returns {Box} */
  const core = (k) => {
    const y = HEADINGS + k * (coreHeight + BETWEEN_CORES);
    return { x: coreLeft, y, width: width - 2 * coreLeft, height: coreHeight };
  };
  /** The height of a port's place in a column that spans a box, under the core's heading. @param {Box} box */
  const level = (box, /** @type {number} */ side, /** @type {number} */ port) =>
    box.y + CORE_HEADING + ((ports[side].indexOf(port) + 0.5) / ports[side].length) * (box.height - CORE_HEADING);
  return {
    ports,
    core,
    height: HEADINGS + room + listHeight + 4 * MARGIN,
    room,
    portRadius: clamp((coreHeight - CORE_HEADING) / most / 2 - 1.5, 3.5, 9),
    /** @param {number} k @param {number} side @param {number} port */
    port: (k, side, port) => ({ x: side ? width - coreLeft : coreLeft, y: level(core(k), side, port) }),
    /** @param {number} side @param {number} port @returns {Box} */
    server(side, port) {
      const height = Math.min(TALLEST_SERVER, (room - CORE_HEADING) / ports[side].length - 3);
      const y = level({ ...core(0), height: room }, side, port) - height / 2;
      return { x: side ? width - MARGIN - serverWidth : MARGIN, y, width: serverWidth, height };
    },
    list: { x: MARGIN, y: HEADINGS + room + 3 * MARGIN, width: width - 2 * MARGIN, height: listHeight },
    listColumns,
  };
}

/** @param {HTMLCanvasElement} canvas @param {Scene} scene @param {number} width @param {number} time */
export function paintPicture(canvas, scene, width, time) {
  const places = arrange(scene.plan, width, scene.layout.height);
  const pen = sharpPen(canvas, width, places.height);
  pen.clearRect(0, 0, width + 1, places.height + 1);
  paintNetwork(pen, scene, places);
  paintRing(pen, scene, places);
  paintCircuits(pen, scene, places, time);
  paintPorts(pen, scene, places);
  for (const side of [0, 1]) paintServers(pen, scene, places, side, time);
  paintProgress(pen, scene, places, time);
}

/** @param {Pen} pen @param {Box} box @param {string} fill @param {string} stroke */
function roundBox(pen, { x, y, width, height }, fill, stroke, radius = 6) {
  Object.assign(pen, { fillStyle: fill, strokeStyle: stroke });
  pen.beginPath();
  pen.roundRect(x, y, width, height, radius);
  pen.fill();
  pen.stroke();
}

/** Ring the part that the lesson is about. @param {Pen} pen @param {Scene} scene @param {Places} places */
function paintRing(pen, { options, theme }, { core, server, ports, room, list }) {
  /** @param {number} x @param {number} width @returns {Box} */
  const column = (x, width) => ({ x: x - 4, y: 2, width: width + 8, height: HEADINGS + room + 3 });
  const [cores, sender, receiver] = [core(0), server(0, ports[0][0]), server(1, ports[1][0])];
  /** @type {Record<string, Box>} */
  const parts = {
    senders: column(sender.x, sender.width),
    receivers: column(receiver.x, receiver.width),
    ingress: column(cores.x - 22, 44),
    egress: column(cores.x + cores.width - 22, 44),
    core: column(cores.x - 22, cores.width + 44),
    coflows: { x: list.x - 4, y: list.y - 3, width: list.width + 8, height: list.height + 6 },
  };
  const part = parts[options.point_at ?? ""];
  pen.lineWidth = 2;
  if (part) roundBox(pen, part, "transparent", theme.shade(0.8), 9);
  pen.lineWidth = 1;
}

/**
 * Add to the path the fibre between a server and its port on a core, from left to right.
 * @param {Pen} pen @param {Places} places @param {number} core @param {number} side @param {number} port
 */
function traceFibre(pen, places, core, side, port) {
  const box = places.server(side, port);
  const server = { x: side ? box.x : box.x + box.width, y: box.y + box.height / 2 };
  const [from, to] = side ? [places.port(core, side, port), server] : [server, places.port(core, side, port)];
  const middle = (from.x + to.x) / 2;
  pen.lineTo(from.x, from.y);
  pen.bezierCurveTo(middle, from.y, middle, to.y, to.x, to.y);
}

/** @param {Pen} pen @param {Scene} scene @param {Places} places */
function paintNetwork(pen, { plan, theme }, places) {
  for (const [k, rate] of plan.rates.entries()) {
    const box = places.core(k);
    pen.strokeStyle = theme.shade(0.16);
    for (const [side, ports] of places.ports.entries()) {
      for (const port of ports) {
        pen.beginPath();
        traceFibre(pen, places, k, side, port);
        pen.stroke();
      }
    }
    roundBox(pen, box, theme.shade(0.06), theme.shade(0.25));
    pen.font = theme.font(11.5);
    pen.fillStyle = theme.shade(0.8);
    const name = firstThatFits(pen, [`Core ${k} · ${figure(rate, 4)} MB/ms`, `Core ${k}`], box.width - 12);
    write(pen, name, box.x + box.width / 2, box.y + 10, "center");
  }
  pen.font = theme.font(12, 600);
  pen.fillStyle = theme.shade(0.9);
  for (const [side, ports] of places.ports.entries()) {
    const box = places.server(side, ports[0]);
    const wordings = side ? ["Receiving servers", "Receivers"] : ["Sending servers", "Senders"];
    write(pen, firstThatFits(pen, wordings, box.width + 8), box.x + box.width / 2, HEADINGS / 2 + 1, "center");
    write(pen, side ? "egress" : "ingress", places.port(0, side, ports[0]).x, HEADINGS / 2 + 1, "center");
  }
}

/**
 * A circuit is dashed while it is set up, and then solid from server to server, with data moving along it.
 * @param {Pen} pen @param {Scene} scene @param {Places} places @param {number} time
 */
function paintCircuits(pen, { plan, colours, layout }, places, time) {
  pen.save();
  pen.lineCap = "round";
  for (let c = 0; c < plan.count; c++) {
    const [phase, k] = [phaseAt(plan, c, time), plan.core[c]];
    if (phase !== "setting up" && phase !== "sending") continue;
    if (plan.flags[c] & HIDDEN && time <= plan.origin) continue; // who starts first may be the lesson's question
    Object.assign(pen, { strokeStyle: colours.of(plan.coflow[c]), lineWidth: 2.5, lineDashOffset: 0 });
    pen.beginPath();
    if (phase === "setting up") {
      for (const { x, y } of [places.port(k, 0, plan.src[c]), places.port(k, 1, plan.dst[c])]) pen.lineTo(x, y);
      pen.setLineDash([4, 7]);
      pen.stroke();
      continue;
    }
    traceFibre(pen, places, k, 0, plan.src[c]);
    traceFibre(pen, places, k, 1, plan.dst[c]);
    pen.setLineDash([]);
    pen.stroke();
    const travelled = ((time - plan.ready[c]) / (layout.to - layout.from)) * (plan.rates[k] / Math.max(...plan.rates));
    Object.assign(pen, { lineWidth: 7, lineDashOffset: -travelled * DOT_TRAVEL });
    pen.setLineDash([0, DOT_SPACING]);
    pen.stroke();
  }
  pen.restore();
}

/** @param {Pen} pen @param {Scene} scene @param {Places} places */
function paintPorts(pen, { plan, theme }, places) {
  const radius = places.portRadius;
  pen.font = theme.font(10.5);
  for (const k of plan.rates.keys()) {
    for (const [side, ports] of places.ports.entries()) {
      for (const port of ports) {
        const { x, y } = places.port(k, side, port);
        const box = { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
        roundBox(pen, box, css(theme.paper), theme.shade(0.55), radius);
        pen.fillStyle = theme.shade(0.85);
        if (radius >= 6) write(pen, firstThatFits(pen, [plan.ports[side][port]], 2 * radius), x, y + 0.5, "center");
      }
    }
  }
}

/**
 * A server has a slot for each flow, as wide as its data. A sender's slots empty as a receiver's fill.
 * @param {Pen} pen @param {Scene} scene @param {Places} places @param {number} side @param {number} time
 */
function paintServers(pen, { plan, theme, colours }, places, side, time) {
  const circuits = [...plan.start.keys()];
  /** @param {number} end @param {number} port */
  const flowsOf = (end, port) => circuits.filter((c) => (end ? plan.dst : plan.src)[c] === port);
  const total = (/** @type {number[]} */ flows) => flows.reduce((sum, c) => sum + plan.size[c], 0);
  const all = places.ports.flatMap((ports, end) => ports.map((port) => flowsOf(end, port)));
  const [mostData, mostFlows] = [Math.max(...all.map(total)), Math.max(...all.map(({ length }) => length))];
  for (const port of places.ports[side]) {
    const box = places.server(side, port);
    roundBox(pen, box, css(theme.paper), theme.shade(0.45));
    const label = plan.ports[side][port];
    pen.font = theme.font(11);
    pen.fillStyle = theme.shade(0.8);
    write(pen, fitText(pen, /^\d+$/.test(label) ? `server ${label}` : label, box.width - 10), box.x + 6, box.y + 9);
    const room = box.width - 10;
    const least = Math.min(7, room / 2 / mostFlows); // so that a mouse shows beside an elephant
    const [y, height] = [box.y + Math.min(19, box.height - 8), Math.max(5, box.height - 24)];
    let x = box.x + 6;
    for (const c of flowsOf(side, port)) {
      const slot = least + (plan.size[c] / mostData) * (room - least * mostFlows);
      const [sent, wide] = [sentShare(plan, c, time), Math.max(1, slot - 2)];
      if (phaseAt(plan, c, time) !== "not arrived") {
        Object.assign(pen, { fillStyle: colours.of(plan.coflow[c]), globalAlpha: 0.16 });
        pen.fillRect(x, y, wide, height);
        pen.globalAlpha = 1;
        pen.fillRect(side ? x : x + wide * sent, y, wide * (side ? sent : 1 - sent), height);
      }
      x += slot;
    }
  }
}

/** @param {Pen} pen @param {Scene} scene @param {Places} places @param {number} time */
function paintProgress(pen, { plan, theme, colours }, { list, listColumns }, time) {
  const width = Math.min(300, list.width / listColumns);
  const [barLeft, barWidth] = [width * 0.3, width * 0.22];
  for (const [m, { share, arrived, complete }] of coflowsAt(plan, time).entries()) {
    const x = list.x + (m % listColumns) * width;
    const y = list.y + (Math.floor(m / listColumns) + 0.5) * LIST_ROW;
    Object.assign(pen, { fillStyle: colours.of(m), globalAlpha: 0.25 });
    pen.fillRect(x + barLeft, y - 5, barWidth, 10);
    pen.globalAlpha = 1;
    pen.fillRect(x + barLeft, y - 5, Math.max(3, barWidth * share), 10);
    pen.font = theme.font(12, complete ? 600 : 400);
    pen.fillStyle = theme.shade(0.9);
    write(pen, fitText(pen, coflowName(plan.coflows[m]), barLeft - 6), x + barLeft - 6, y, "right");
    const progress = arrived ? `${Math.floor(100 * share)}% sent` : "not here yet";
    const [cct, left] = [`${figure(plan.cct(m), 4)} ms`, barLeft + barWidth + 6];
    write(pen, complete ? firstThatFits(pen, [`✓ CCT ${cct}`], width - left) || `✓ ${cct}` : progress, x + left, y);
  }
}
