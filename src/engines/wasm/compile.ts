import { byRank, ranks, size } from './binary.generated.js';

/** As in scripts/embed.js, which writes the text. */
const FIRST_DIGIT = 40;
const DIGITS = 87;
const FIRST_MARK = 33;

export function compile(): WebAssembly.Module {
  const bytes = new Uint8Array(size);
  for (let at = 0, next = 0; at < bytes.length; at++) {
    let code = ranks.charCodeAt(next++);
    if (code < FIRST_DIGIT) code = (code === FIRST_MARK ? DIGITS : 2 * DIGITS) + ranks.charCodeAt(next++);
    bytes[at] = byRank[code - FIRST_DIGIT];
  }
  return new WebAssembly.Module(bytes);
}
