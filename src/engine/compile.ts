import { byRank, ranks, size } from './binary.generated.js';

/** As in scripts/embed.js, which writes the text. */
const FIRST_DIGIT = 40;
const DIGITS = 87;
const FIRST_MARK = 33;

export function compile(): WebAssembly.Module {
  return new WebAssembly.Module(decode(new TextEncoder().encode(ranks), Uint8Array.from(byRank), size));
}

/** It runs once, mostly in the interpreter, so it decodes in place and calls nothing. */
function decode(codes: Uint8Array<ArrayBuffer>, bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  for (let at = 0, next = 0; at < length; at++) {
    let code = codes[next++];
    if (code < FIRST_DIGIT) code = (code === FIRST_MARK ? DIGITS : 2 * DIGITS) + codes[next++];
    codes[at] = bytes[code - FIRST_DIGIT];
  }
  return codes.subarray(0, length);
}
