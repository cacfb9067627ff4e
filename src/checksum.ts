let tables: Int32Array | undefined;

/** Entry 256·k + b is the remainder of the byte b followed by k zero bytes. */
function remainderOf(entry: number): number {
  let remainder = entry & 255;
  for (let bit = 8 * (entry >> 8); bit >= -7; bit--) remainder = (remainder & 1 ? 0xedb88320 : 0) ^ (remainder >>> 1);
  return remainder;
}

/** Four bytes a step, whose look-ups do not wait for each other. */
function crcOf(bytes: DataView, table: Int32Array): number {
  const { byteLength } = bytes;
  let crc = -1;
  let at = 0;
  for (; at + 4 <= byteLength; at += 4) {
    crc ^= bytes.getInt32(at, true);
    crc =
      table[768 + (crc & 255)] ^
      table[512 + ((crc >>> 8) & 255)] ^
      table[256 + ((crc >>> 16) & 255)] ^
      table[crc >>> 24];
  }
  for (; at < byteLength; at++) crc = table[(crc ^ bytes.getUint8(at)) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** The CRC-32 that gzip uses, as eight hex digits, of a typed array's bytes or of text in UTF-8. */
export function checksum(content: string | ArrayBufferView): string {
  const { buffer, byteOffset, byteLength } = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  tables ??= Int32Array.from({ length: 1024 }, (_, entry) => remainderOf(entry));
  return (crcOf(new DataView(buffer, byteOffset, byteLength), tables) >>> 0).toString(16).padStart(8, '0');
}
