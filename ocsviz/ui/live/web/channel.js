// The page's end of the live channel: one move in flight, and only the newest waiting. See ../channel.py.
import { unpack } from "../../../viewer/web/framing.js";
import { deliver } from "./feeds.js";

/** @typedef {{delta: number, rates: number[]}} Move */

const SHORTEST_GAP = 10; // ms between moves, which keeps under the server's limit

export class Channel {
  /** @type {WebSocket | null} */
  socket = null;
  token = "";
  /** @type {Move | null} */
  waiting = null;
  inFlight = false;
  sentAt = 0;
  wantsFrames = false;

  /**
   * Open the channel unless it is open. If that fails, the sliders simply work on release.
   * @param {string} token
   */
  connect(token) {
    if (this.socket && token === this.token) return;
    this.socket?.close();
    const address = new URL("../../../../live", import.meta.url);
    address.protocol = address.protocol.replace("http", "ws");
    const socket = new WebSocket(address);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      socket.send(JSON.stringify(token));
      this.sendNext();
    };
    socket.onmessage = (event) => this.receive(event.data);
    socket.onclose = () => {
      if (this.socket !== socket) return;
      this.socket = null;
      this.inFlight = false;
    };
    Object.assign(this, { socket, token, inFlight: false });
  }

  /** @param {Move} move */
  show(move) {
    this.waiting = move;
    this.wantsFrames = true;
    this.sendNext();
  }

  /** The page has caught up with the sliders, so a frame that is still on its way is older than the page. */
  stop() {
    this.waiting = null;
    this.wantsFrames = false;
  }

  sendNext() {
    const socket = this.socket;
    if (this.inFlight || !this.waiting || socket?.readyState !== WebSocket.OPEN) return;
    this.inFlight = true;
    const send = () => {
      this.sentAt = performance.now();
      if (this.waiting && socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(this.waiting));
      else this.inFlight = false;
      this.waiting = null;
    };
    const early = this.sentAt + SHORTEST_GAP - performance.now();
    if (early > 0) setTimeout(send, early);
    else send();
  }

  /** @param {ArrayBuffer} buffer */
  receive(buffer) {
    const { header, parts } = unpack(new Uint8Array(buffer));
    if (!header.later) {
      this.inFlight = false;
      this.sendNext(); // the server works on the next move while this one is painted
    }
    if (this.wantsFrames) deliver([...parts, ...Object.entries(header.texts)]);
  }
}
