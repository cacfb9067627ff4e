let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? 0xedb88320 ^ (remainder >>> 1) : remainder >>> 1;
  return remainder;
}

/** The CRC-32 that gzip uses, as eight hex digits, of a typed array's bytes or of text in UTF-8. */
export function checksum(content: string | ArrayBufferView): string {
  const view = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return (~crc >>> 0).toString(16).padStart(8, '0');
}
