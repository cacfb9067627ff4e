import type { RowBuilder } from '../../rows/shape.js';
import { CR, decode, LF } from '../../sources/text.js';
import { type Dialect, WHITESPACE } from './delimiter.js';
import { longQuotient } from './long-number.js';

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
const LOWER_E = 101;
/** With `CASE_BIT`, an opening square bracket is this too. */
const OPEN_BRACE = 123;
const CASE_BIT = 32;
const NO_BYTE = -1;

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** Up to this length, joining characters beats a call to `TextDecoder`, and V8 makes a flat string of them. */
const SHORT_TEXT = 12;

/** In `slots`, a number's place counts up from 0, and a text's place down from `FIRST_TEXT`. */
const UNUSED = -1;
const FIRST_TEXT = -2;

export const NOT_PLAIN = -1;

/**
 * The fast path: reads a row of plain numbers and simple text straight from its bytes, with no string for each cell.
 * It gives up on anything else, and the row then goes through `CellSplitter` and `RowBuilder`, which define the meaning.
 */
export class PlainRowScanner {
  /** Not if a column has two roles, since a cell has one slot here, nor for tables that are drawn. */
  readonly isUsable: boolean;
  private readonly quote: number;
  private readonly bareNaIsEmpty: boolean;
  private readonly slots: Int32Array;
  private readonly delimiter: number;
  private readonly spaced: boolean;
  private readonly mark: number;
  private readonly numbers: Float64Array;
  private readonly texts: string[];
  /** The row from `rowStart` as text, made only if a number needs `Number`. */
  private rowText = '';
  private rowStart = -1;

  /** `mark` is the decimal mark, or `''` if fractions need a closer look. */
  constructor(
    builder: Pick<RowBuilder, 'plan' | 'numbers' | 'texts'>,
    width: number,
    { delimiter, quotes, singleQuotes, framed, starts, quotesAllText }: Dialect,
    mark: string,
  ) {
    this.slots = new Int32Array(width).fill(UNUSED);
    for (const [slot, column] of builder.plan.numbers.entries()) this.slots[column] = slot;
    for (const [slot, column] of builder.plan.texts.entries()) this.slots[column] = FIRST_TEXT - slot;
    const hasSlots =
      this.slots.filter((slot) => slot !== UNUSED).length === builder.numbers.length + builder.texts.length;
    this.isUsable = hasSlots && !framed && !starts && !singleQuotes && delimiter.length === 1 && delimiter < '\x7f';
    this.quote = quotes ? QUOTE : NO_BYTE;
    this.bareNaIsEmpty = quotesAllText === true;
    this.delimiter = delimiter.charCodeAt(0);
    this.spaced = delimiter === WHITESPACE;
    this.mark = mark === '' || mark === delimiter ? NO_BYTE : mark.charCodeAt(0);
    this.numbers = builder.numbers;
    this.texts = builder.texts;
  }

  /** Fills the builder's arrays from the line at `start`, and returns the offset of its line end or `NOT_PLAIN`. */
  scan(bytes: Uint8Array, start: number): number {
    const { slots, delimiter, spaced } = this;
    this.rowStart = -1;
    let at = this.skipBlanks(bytes, start);
    for (let column = 0; ; ) {
      const slot = slots[column];
      const end = slot >= 0 ? this.scanNumberCell(bytes, at, slot) : this.scanText(bytes, at, slot);
      if (end === NOT_PLAIN) return NOT_PLAIN;
      at = end;
      if (++column === slots.length) break;
      if (bytes[at] === delimiter && bytes[at + 1] > SPACE) {
        at++;
        continue;
      }
      at = this.skipBlanks(bytes, at);
      if (spaced ? at === end : bytes[at++] !== delimiter) return NOT_PLAIN;
      at = this.skipBlanks(bytes, at);
    }
    while (bytes[at] === delimiter || bytes[at] === SPACE) at++;
    return bytes[at] === LF || bytes[at] === CR ? at : NOT_PLAIN;
  }

  private skipBlanks(bytes: Uint8Array, from: number): number {
    let at = from;
    while (bytes[at] === SPACE || (this.spaced && bytes[at] === TAB)) at++;
    return at;
  }

  private scanNumberCell(bytes: Uint8Array, start: number, slot: number): number {
    if (bytes[start] !== this.quote) return this.scanNumber(bytes, start, slot);
    const end = this.scanNumber(bytes, start + 1, slot);
    return end !== NOT_PLAIN && bytes[end] === QUOTE ? end + 1 : NOT_PLAIN;
  }

  private scanNumber(bytes: Uint8Array, start: number, slot: number): number {
    const negative = bytes[start] === MINUS;
    const first = negative ? start + 1 : start;
    let at = first;
    let digits = 0;
    let exponent = 0;
    let byte = bytes[at];
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
    if (at === first) return NOT_PLAIN;
    if (byte === this.mark) {
      const fraction = ++at;
      for (byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
      exponent = fraction - at;
    }
    const digitsEnd = at;
    if ((byte | CASE_BIT) === LOWER_E) {
      const sign = bytes[++at];
      if (sign === MINUS || sign === PLUS) at++;
      const from = at;
      let power = 0;
      for (byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) power = power * 10 + (byte - ZERO);
      if (at === from || at - from > 4) return NOT_PLAIN;
      exponent += sign === MINUS ? -power : power;
    }

    // One operation on two exact doubles rounds as `Number` does.
    let size = Number.NaN;
    if (exponent >= -22 && exponent <= 22) {
      if (digits <= Number.MAX_SAFE_INTEGER)
        size = exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent];
      else if (exponent <= 0) size = longQuotient(bytes, first, digitsEnd, POWERS[-exponent]);
    }
    if (Number.isNaN(size)) size = this.slowNumber(bytes, first, at);
    this.numbers[slot] = negative ? -size : size;
    return size < Number.POSITIVE_INFINITY ? at : NOT_PLAIN;
  }

  private slowNumber(bytes: Uint8Array, start: number, end: number): number {
    if (this.rowStart < 0 || end > this.rowStart + this.rowText.length) {
      // Offsets in the text match those in the bytes as long as these are ASCII.
      let stop = end;
      while (bytes[stop] < 128 && bytes[stop] !== LF && bytes[stop] !== CR) stop++;
      this.rowText = decode(bytes.subarray(start, stop));
      this.rowStart = start;
    }
    const text = this.rowText.slice(start - this.rowStart, end - this.rowStart);
    return Number(this.mark === COMMA ? text.replace(',', '.') : text);
  }

  private scanText(bytes: Uint8Array, start: number, slot: number): number {
    const quoted = bytes[start] === this.quote;
    // A list may hold spaces.
    if (this.spaced && (bytes[start] | CASE_BIT) === OPEN_BRACE) return NOT_PLAIN;
    const first = quoted ? start + 1 : start;
    const stop = quoted ? QUOTE : this.delimiter;
    const otherStop = this.spaced && !quoted ? TAB : stop;
    let at = first;
    let allBits = 0;
    for (let byte = bytes[at]; byte !== stop && byte !== otherStop && byte !== LF && byte !== CR; byte = bytes[++at]) {
      if (byte === QUOTE) return NOT_PLAIN;
      allBits |= byte;
    }
    if (quoted ? bytes[at] !== QUOTE : at === first && this.spaced) return NOT_PLAIN;
    if (slot !== UNUSED) {
      const whole = textOf(bytes, first, at, allBits < 128);
      const text = whole.trim();
      if (text === '' || (this.bareNaIsEmpty && text === 'NA')) return NOT_PLAIN;
      this.texts[FIRST_TEXT - slot] = quoted ? whole : text;
    }
    return quoted ? at + 1 : at;
  }
}

/** Empty if the bytes are not UTF-8. */
function textOf(bytes: Uint8Array, start: number, end: number, ascii: boolean): string {
  if (ascii && end - start <= SHORT_TEXT) {
    let text = '';
    for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
    return text;
  }
  let legacy = false;
  const text = decode(bytes.subarray(start, end), () => {
    legacy = true;
  });
  return legacy ? '' : text;
}
