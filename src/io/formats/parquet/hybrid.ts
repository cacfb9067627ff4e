import { damaged } from '../../faults.js';

/**
 * Reads small whole numbers that are stored as runs, each either of one repeated number or of packed bits:
 * https://parquet.apache.org/docs/file-format/data-pages/encodings/. Unlike hyparquet's decoder, it can stop anywhere.
 */
export class Hybrid {
  private at = 0;
  /** Bits of the byte at `at` that are used up. */
  private shift = 0;
  /** The number that the open run repeats, or -1 if it is packed. */
  private repeated = -1;

  /** `left` counts the numbers in the open run. It is given for packed bits with no head. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly width: number,
    private left = 0,
  ) {
    if (width > 32) throw damaged();
    if (width === 0) [this.repeated, this.left] = [0, 2 ** 31 - 1];
  }

  /** Passes over the next numbers if one run says that they all are `number`. */
  skips(number: number, count: number): boolean {
    while (this.left === 0) this.openRun();
    if (this.repeated !== number || this.left < count) return false;
    this.left -= count;
    return true;
  }

  /** Fills `into` with the next numbers. */
  read<Numbers extends Int32Array | Uint8Array>(into: Numbers): Numbers {
    for (let start = 0; start < into.length; ) {
      while (this.left === 0) this.openRun();
      const end = Math.min(into.length, start + this.left);
      if (this.repeated < 0) this.unpack(into, start, end);
      else into.fill(this.repeated, start, end);
      this.left -= end - start;
      start = end;
    }
    return into;
  }

  private openRun(): void {
    let head = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = this.nextByte();
      head += (byte & 127) * scale;
    }
    if (!(head < 2 ** 32)) throw damaged();
    const isPacked = (head & 1) === 1;
    this.left = (head >>> 1) * (isPacked ? 8 : 1);
    this.repeated = isPacked ? -1 : 0;
    if (!isPacked) for (let bit = 0; bit < this.width; bit += 8) this.repeated += this.nextByte() * (1 << bit);
  }

  private nextByte(): number {
    if (this.at >= this.bytes.length) throw damaged('a page has too few values');
    return this.bytes[this.at++];
  }

  private unpack(into: Int32Array | Uint8Array, start: number, end: number): void {
    const { bytes, width } = this;
    let { at, shift } = this;
    if ((bytes.length - at) * 8 - shift < (end - start) * width) throw damaged('a page has too few values');
    const mask = -1 >>> (32 - width);
    for (let place = start; place < end; place++) {
      let number = bytes[at] >> shift;
      for (let held = 8 - shift; held < width; held += 8) number |= bytes[++at] << held;
      into[place] = number & mask;
      shift = (shift + width) & 7;
      if (shift === 0) at++;
    }
    this.at = at;
    this.shift = shift;
  }
}
