// The format is described at https://math.nist.gov/MatrixMarket/formats.html

import { fileFault } from '../../faults.js';
import type { Collector } from '../../rows/collector.js';
import type { Chunks } from '../../sources/bytes.js';
import { quote } from '../../wording.js';
import { eachLine, plainNumber } from '../lines.js';
import { checkEntries, type Entries, readEntries } from './entries.js';

const BANNER =
  /^%%matrixmarket matrix (coordinate|array) (real|double|(?:unsigned-)?integer|pattern) (general|symmetric|skew-symmetric)$/;

/** Entries come in any order, most often by column, so the matrix is read whole before its first row is used. */
export async function* readMatrixMarket(chunks: Chunks, collector: Collector): AsyncIterable<void> {
  let banner: string[] | undefined;
  let matrix: MatrixBuilder | undefined;
  yield* eachLine(chunks, collector, (words) => {
    if (!banner) {
      banner = BANNER.exec(words.join(' ').toLowerCase())?.slice(1);
      if (!banner)
        throw fileFault('format', `only matrices of real numbers are read, got ${quote(words.slice(1).join(' '))}`);
    } else if (words[0].startsWith('%')) return;
    else if (matrix) matrix.add(words);
    else matrix = new MatrixBuilder(banner, words);
  });
  if (!matrix) throw fileFault('damaged', 'the file is cut off before its line of sizes; save it again');
  yield* readEntries(matrix.finish(), collector);
}

class MatrixBuilder {
  private readonly height: number;
  private readonly width: number;
  private readonly announced: number;
  private readonly isArray: boolean;
  private readonly wordCount: number;
  /** What an entry is multiplied by across the diagonal; 0 if both sides are stored. */
  private readonly mirror: number;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  private seen = 0;
  private held = 0;
  /** The next place in an array, which is stored by column. */
  private next: [row: number, column: number];

  constructor([layout, field, symmetry]: string[], sizes: string[]) {
    this.isArray = layout === 'array';
    this.wordCount = this.isArray ? 1 : field === 'pattern' ? 2 : 3;
    this.mirror = symmetry === 'general' ? 0 : symmetry === 'symmetric' ? 1 : -1;
    const [height, width, count] = sizes.map(Number);
    const isSound = sizes.length === (this.isArray ? 2 : 3) && sizes.every((size) => /^\d+$/.test(size));
    if (!isSound || width >= 2 ** 31 || (this.mirror && height !== width)) {
      throw fileFault('damaged', `expected the sizes of a ${symmetry} matrix, got ${quote(sizes.join(' '))}`);
    }
    [this.height, this.width] = [height, width];
    this.announced = !this.isArray ? count : this.mirror ? (height * (height + this.mirror)) / 2 : height * width;
    const room = this.announced * (this.mirror ? 2 : 1);
    checkEntries(Math.max(room, height));
    [this.rows, this.columns, this.values] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
    this.next = [this.mirror < 0 ? 1 : 0, 0];
  }

  add(words: string[]): void {
    if (++this.seen > this.announced)
      throw fileFault('damaged', `there are more than the ${this.announced} entries announced`);
    if (words.length !== this.wordCount) {
      throw fileFault('damaged', `an entry must have ${this.wordCount} numbers, got ${quote(words.join(' '))}`);
    }
    const [row, column] = this.isArray
      ? this.next
      : [this.index(words[0], this.height), this.index(words[1], this.width)];
    const value = this.wordCount === 2 ? 1 : this.number(words[this.wordCount - 1]);
    this.put(row, column, value);
    if (this.mirror && row !== column) this.put(column, row, this.mirror * value);
    const top = this.mirror === 0 ? 0 : column + (this.mirror < 0 ? 2 : 1);
    if (this.isArray) this.next = row + 1 < this.height ? [row + 1, column] : [top, column + 1];
  }

  finish(): Entries {
    const { height, width, seen, announced, held } = this;
    if (seen < announced)
      throw fileFault('damaged', `the file is cut off: it has ${seen} of ${announced} entries; save it again`);
    const [rows, columns, values] = [this.rows, this.columns, this.values].map((all) => all.subarray(0, held));
    return { height, width, rows, columns, values };
  }

  private index(word: string, size: number): number {
    const index = Number(word);
    if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1;
    throw fileFault('damaged', `expected a row or column from 1 to ${size}, got ${quote(word)}`);
  }

  /** A value that is not finite makes its row a bad one, which can be skipped. */
  private number(word: string): number {
    if (/^[+-]?(nan|inf|infinity)$/i.test(word)) return Number.NaN;
    try {
      return plainNumber(word);
    } catch {
      throw fileFault('not-a-number', `${quote(word)} is not a number; mend it`);
    }
  }

  private put(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.rows[this.held] = row;
    this.columns[this.held] = column;
    this.values[this.held++] = value;
  }
}
