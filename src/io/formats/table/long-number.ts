// Programs write doubles with 17 digits, more than a double holds exactly. Two doubles hold them, and need no string.
const ZERO = 48;
/** The head stops growing here, while it is still exact. */
const FULL_HEAD = 1e14;
const LARGEST_TAIL_SCALE = 1e7;
const SPLITTER = 2 ** 27 + 1;
/** Far above the relative error of the correction. */
const DOUBT = 2 ** -40;

/** a·b less its rounded `product`, exactly, by Dekker's splitting. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/**
 * The digits from `start` to `end`, passing over the decimal mark, divided by a power of ten that a double holds.
 * It is rounded as `Number` would, or NaN if there are over 22 digits or the rounding is too close to call.
 */
export function longQuotient(bytes: Uint8Array, start: number, end: number, power: number): number {
  let head = 0;
  let tail = 0;
  let scale = 1;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) continue;
    if (head < FULL_HEAD) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      scale *= 10;
    }
  }
  if (scale > LARGEST_TAIL_SCALE) return Number.NaN;

  const high = head * scale;
  const low = productError(head, scale, high) + tail;
  const quotient = high / power;
  const back = quotient * power;
  const correction = (high - back - productError(quotient, power, back) + low) / power;
  const rounded = quotient + correction * (1 - DOUBT);
  return rounded === quotient + correction * (1 + DOUBT) ? rounded : Number.NaN;
}
