// The page's end of the live channel: one move in flight, and only the newest waiting. See ../channel.py.
import { deliver } from "./feeds.js";
import { readFrame } from "./wire.js";

/** @typedef {{delta: number, rates: number[], stamp?: string}} Move */

const SHORTEST_GAP = 10; // ms between moves, which keeps under the server's limit
const PATIENCE = 400; // ms that a release waits for its last frame
const SETTLING_PATIENCE = 2000;

export class Channel {
  constructor() {
    /** @type {WebSocket | null} */
    this.socket = null;
    this.token = "";
    /** @type {Move | null} */
    this.waiting = null;
    this.inFlight = false;
    this.sentAt = 0;
    this.wantsFrames = false;
    /** @type {(() => void) | null} */
    this.whenQuiet = null;
    /** @type {((query: string | null) => void) | null} */
    this.whenSettled = null;
  }

  /**
   * Open the channel unless it is open. If that fails, the sliders simply work on release.
   * @param {string} token
   */
  connect(token) {
    if (this.socket && token === this.token) return;
    this.socket?.close();
    const address = new URL("../../../live", import.meta.url);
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
      this.whenSettled?.(null);
      this.sendNext();
    };
    Object.assign(this, { socket, token, inFlight: false });
  }

  /** @param {Move} move */
  show(move) {
    this.waiting = move;
    this.wantsFrames = true;
    this.sendNext();
  }

  /** Resolves once the last move has been drawn, or at once if there is no channel. */
  drawn() {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE);
      this.whenQuiet = () => {
        clearTimeout(timer);
        resolve(undefined);
      };
      this.sendNext();
    });
  }

  /**
   * Have the server take a release. Resolves with the address's new query, or with null if Streamlit must take it.
   * @param {Move} release
   * @returns {Promise<string | null>}
   */
  settle(release) {
    if (this.inFlight || this.socket?.readyState !== WebSocket.OPEN) return Promise.resolve(null);
    return new Promise((resolve) => {
      this.whenSettled = resolve;
      setTimeout(resolve, SETTLING_PATIENCE, null);
      this.show(release);
    });
  }

  /** The page has caught up with the sliders, so a frame that is still on its way is older than the page. */
  stop() {
    this.waiting = null;
    this.wantsFrames = false;
  }

  sendNext() {
    if (this.inFlight) return;
    const socket = this.socket;
    if (!this.waiting || socket?.readyState !== WebSocket.OPEN) {
      this.whenQuiet?.();
      this.whenQuiet = null;
      return;
    }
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
    const { answer, parts } = readFrame(buffer);
    if (answer) {
      this.inFlight = false;
      this.sendNext(); // the server works on the next move while this one is painted
    }
    if (this.wantsFrames) deliver(parts);
    if (answer?.query !== undefined) this.whenSettled?.(answer.query);
  }
}
