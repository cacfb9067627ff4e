// Any item may be the last, so a window holds its latest arrivals whatever they are worth, on two pages that take turns.
import { type FloatArray, isMatrix } from '../matrix.js';
import type { Terms } from '../problem/terms.js';
import { copyOf, itemAsItCame } from '../stream/copies.js';
import type { Loose } from '../stream/holdings.js';
import type { Intake, List } from '../stream/intake.js';
import { itemOf } from './lists.js';

/** `copy` is as in `Kept`. Without `numbers` it must be encoded again. */
export type Arrival<T> = Loose<T> & { time: number; copy?: T; numbers?: Float64Array };
type Entry<T> = Omit<Arrival<T>, 'index' | 'time'> & { isEncoded?: boolean };

export class Page<T> {
  length = 0;
  readonly indices: Float64Array;
  readonly times: Float64Array;
  /** A plain row is only copied into `rows`, as most are never read. Its entry is the caller's array, if it has one. */
  private readonly entries: (Entry<T> | FloatArray | undefined)[];
  private rows: FloatArray | undefined;
  private terms!: Terms;
  /** Those of any other item, if they are of one width. */
  private numbers: Float64Array | undefined;

  constructor(readonly size: number) {
    this.indices = new Float64Array(size);
    this.times = new Float64Array(size).fill(Number.NEGATIVE_INFINITY);
    this.entries = new Array(size).fill(undefined);
  }

  /** Whether `numbers` are plain rows, in which case they have been copied. */
  private copies(numbers: unknown, width: number, intake: Intake<T>): numbers is FloatArray {
    if (!(numbers instanceof Float32Array || numbers instanceof Float64Array) || intake.termsVary) return false;
    if (!this.rows && width === intake.rawWidth) {
      this.rows = new (numbers instanceof Float32Array ? Float32Array : Float64Array)(this.size * width);
      this.terms = { ...intake.termsOf(0) };
    }
    const { rows } = this;
    if (rows?.length !== this.size * width || rows.BYTES_PER_ELEMENT !== numbers.BYTES_PER_ELEMENT) return false;
    rows.set(numbers, this.length * width);
    return true;
  }

  put(entry: Page<T>['entries'][number], index: number, time: number): void {
    this.indices[this.length] = index;
    this.times[this.length] = time;
    this.entries[this.length++] = entry;
  }

  /** The item is in the intake's batch. */
  add(item: T, index: number, time: number, intake: Intake<T>, mayChange = true): void {
    if (mayChange && this.copies(item, (item as FloatArray)?.length, intake)) {
      this.put(item, index, time);
      return;
    }
    const { data, ends } = intake.batch;
    const row = index - intake.firstIndex;
    const { width = 0 } = intake.encoder;
    const isRow =
      mayChange && ArrayBuffer.isView(item) && intake.rawWidth > 0 && (item as unknown as FloatArray).length === width;
    const [start, end] = ends ? [row > 0 ? ends[row - 1] : 0, ends[row]] : [row * width, (row + 1) * width];
    const numbers = (isRow ? item : (data as FloatArray).subarray(start, end)) as Float64Array;
    this.numbers ??= new Float64Array(this.size * width);
    if (width > 0) this.numbers.set(numbers, this.length * width);
    const stored = intake.encoder.toStore?.(numbers);
    const copy = mayChange ? copyOf(item) : undefined;
    const terms = { ...intake.termsOf(row) };
    this.put({ terms, item, stored: stored?.length ? stored : undefined, copy, isEncoded: width > 0 }, index, time);
  }

  /** The list's items from the index `from` up to `to`. Its first has the index `first`. */
  addAll(list: List<T>, first: number, from: number, to: number, intake: Intake<T>, times?: readonly number[]): void {
    const plain = isMatrix(list) && !('itemAt' in list) ? list : undefined;
    const rows = plain?.data.subarray((from - first) * plain.columns, (to - first) * plain.columns);
    const isCopied = plain && this.copies(rows, plain.columns, intake);
    for (let index = from; index < to; index++) {
      const time = times ? times[index - first] : index;
      if (isCopied) this.put(undefined, index, time);
      else if (plain) this.add((itemOf(list, index - first) as FloatArray).slice() as T, index, time, intake, false);
      else this.add(itemOf(list, index - first), index, time, intake, !isMatrix(list));
    }
  }

  /** The index of its first arrival that counts. */
  firstAfter(cutoff: number): number {
    const at = this.times.subarray(0, this.length).findIndex((time) => time > cutoff);
    return this.indices[at] ?? Number.POSITIVE_INFINITY;
  }

  countAfter(cutoff: number): number {
    let count = 0;
    for (let at = 0; at < this.length; at++) if (this.times[at] > cutoff) count++;
    return count;
  }

  private sliceOf<Numbers extends FloatArray>(all: Numbers | undefined, at: number): Numbers {
    const width = (all?.length ?? 0) / this.size;
    return all?.slice(at * width, (at + 1) * width) as Numbers;
  }

  /** They are apart from the page, which may go on. */
  arrivals(cutoff: number, isWanted?: (index: number, time: number) => boolean): Arrival<T>[] {
    const { indices, times, entries, terms } = this;
    const arrivals: Arrival<T>[] = [];
    for (let at = 0; at < this.length; at++) {
      const [index, time, entry] = [indices[at], times[at], entries[at]];
      if (time <= cutoff || isWanted?.(index, time) === false) continue;
      if (entry && !ArrayBuffer.isView(entry)) {
        arrivals.push({ ...entry, index, time, numbers: entry.isEncoded ? this.sliceOf(this.numbers, at) : undefined });
      } else {
        const row = this.sliceOf(this.rows, at) as T;
        arrivals.push({ index, time, terms, item: (entry as T) ?? row, copy: entry && row });
      }
    }
    return arrivals;
  }
}

export function asItCame<T>(arrival: Arrival<T>): Arrival<T> {
  const item = itemAsItCame(arrival);
  return Object.is(item, arrival.item) ? arrival : { ...arrival, item, copy: undefined };
}

export class Recent<T> {
  earlier = new Page<T>(0);
  /** The latest time among the arrivals that it no longer has. */
  forgotten = Number.NEGATIVE_INFINITY;

  constructor(public page: Page<T>) {}

  get isFull(): boolean {
    return this.page.length === this.page.size;
  }

  get pages(): Page<T>[] {
    return [this.earlier, this.page];
  }

  turn(size: number): void {
    const { earlier, page } = this;
    for (let at = 0; at < earlier.length; at++) this.forgotten = Math.max(this.forgotten, earlier.times[at]);
    earlier.length = 0;
    this.earlier = page;
    this.page = earlier.size === size ? earlier : new Page(size);
  }
}
