// Writes the core as text; src/engine/compile.ts reads it back. Base64 would shift equal runs of bytes against
// each other, so that gzip misses them, and come out a third larger.

/** Printable ASCII from `(` to `~`. */
const FIRST_DIGIT = 40;
const DIGITS = 87;

/** A byte is written as its rank by frequency: one digit for the commonest, and for the others a mark and a digit. */
export function embeddingOf(bytes) {
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((first, second) => counts[second] - counts[first]);
  const codes = [];
  for (const [rank, byte] of byRank.entries()) {
    codes[byte] = ['', '!', '#'][Math.floor(rank / DIGITS)] + String.fromCharCode(FIRST_DIGIT + (rank % DIGITS));
  }
  return [
    `export const size: number = ${bytes.length};`,
    `export const byRank: number[] = [${byRank}];`,
    `export const ranks: string = ${JSON.stringify(Array.from(bytes, (byte) => codes[byte]).join(''))};\n`,
  ].join('\n');
}
