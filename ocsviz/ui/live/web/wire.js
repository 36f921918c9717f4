// Reading a frame of the live channel. See ../frames.py.

const ALIGNMENT = 8;
/** @param {number} offset */
const aligned = (offset) => Math.ceil(offset / ALIGNMENT) * ALIGNMENT;

/** @param {ArrayBuffer} buffer */
export function readFrame(buffer) {
  const length = new DataView(buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  /** @type {Map<string, import("./feeds.js").Part>} */
  const parts = new Map(Object.entries(header.texts));
  let offset = aligned(4 + length);
  for (const [key, size] of header.lengths) {
    parts.set(key, new Uint8Array(buffer, offset, size));
    offset = aligned(offset + size);
  }
  return { answer: /** @type {{query?: string | null} | null} */ (header.answer), parts };
}
