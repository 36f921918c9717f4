// A JSON header and named runs of bytes, as ../framing.py packs them.

const ALIGNMENT = 8;

/** @param {Uint8Array} message @returns {{header: any, parts: Map<string, Uint8Array>}} */
export function unpack(message) {
  const bytes = message.byteOffset % ALIGNMENT ? new Uint8Array(message) : message;
  let end = 4 + new DataView(bytes.buffer).getUint32(bytes.byteOffset, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, end)));
  const parts = new Map();
  for (const [name, length] of header.parts) {
    const start = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
    end = start + length;
    parts.set(name, bytes.subarray(start, end));
  }
  return { header, parts };
}
