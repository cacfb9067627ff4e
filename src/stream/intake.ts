import type { Item } from '../../assembly/model/item.ts';
import type { Batch } from '../engine/engine.js';
import { optionError } from '../errors.js';
import { type Block, type FloatArray, isMatrix, type Matrix, rowOf } from '../matrix.js';
import type { Encoder } from '../objectives/definition.js';
import { copyNumbers, NumberList } from '../objectives/shared/number-list.js';
import type { Settings } from '../problem/settings.js';
import { CAP, isCap, readTerms, type Terms } from '../problem/terms.js';
import { type Kept, keptOf } from './kept.js';

/** Items that can be read by place. */
export type List<T> = readonly T[] | Matrix;

/** A batch should still be in the processor's cache when the engine reads its copy. */
const BATCH_BYTES = 65_536;
const BATCH_ROWS = 256;

export function lengthOf<T>(list: List<T>): number {
  return isMatrix(list) ? list.rows : list.length;
}

/** Cuts a list into batches for the engine. */
export class Intake<T> {
  readonly batch: Batch = {
    rows: 0,
    data: new Float64Array(0),
    ends: undefined,
    caps: 0,
    costs: 1,
    thresholds: undefined,
  };
  /** The stream's index for the batch's first row. */
  firstIndex = 0;
  /** What cut the batch short. It is thrown once the rows before it have been taken. */
  refusal: { error: unknown } | undefined;
  /** Whether the caller cannot get at the list before the result is made. */
  isStable = false;
  /** Whether typed arrays and rows of a matrix may go on unchecked, as the engine checks them. */
  allowsRaw = false;
  /** Each row's terms, if they differ. Otherwise the first holds for all. */
  readonly terms: Terms[] = [];
  termsVary = false;
  private items: readonly T[] = [];
  private matrix: (Matrix & Partial<Block<T>>) | undefined;
  private replayed: Kept<T> | undefined;
  private firstPlace = 0;
  private readonly rows: FloatArray[] = [];
  private readonly numbers = new NumberList();
  private ends = new Int32Array(1);
  private caps = new Float64Array(1);
  private costs = new Float64Array(1);

  constructor(
    private readonly settings: Settings<T>,
    readonly encoder: Encoder<T>,
  ) {
    this.terms.push(this.usualTerms());
  }

  private usualTerms(): Terms {
    const { cap, cost, min } = this.settings;
    const given = (term: unknown, otherwise: number): number => (typeof term === 'number' ? term : otherwise);
    return { cap: given(cap, 0), cost: given(cost, 1), min: given(min, 0), group: null };
  }

  /** Makes a batch of at most `most` items, from the place `from`. */
  load(list: List<T>, from: number, most: number, firstIndex: number): void {
    const { cap, cost, min, groups } = this.settings;
    const matrix = Array.isArray(list) ? undefined : (list as Matrix & Partial<Block<T>>);
    this.matrix = matrix;
    if (!matrix) this.items = list as readonly T[];
    this.replayed = undefined;
    this.firstPlace = from;
    this.firstIndex = firstIndex;
    this.refusal = undefined;
    const ownCap = matrix?.cap;
    if (ownCap !== undefined && !isCap(ownCap)) throw optionError('cap', CAP, ownCap);
    this.termsVary =
      typeof (ownCap ?? cap) === 'function' || typeof cost === 'function' || min !== 0 || groups !== undefined;
    if (!this.termsVary) this.terms[0].cap = ownCap ?? (cap as number);

    if (matrix && this.allowsRaw && this.encoder.rawMinimum?.(matrix.columns, 'itemAt' in matrix) !== undefined) {
      const { data, columns } = matrix;
      const fitting = Math.min(most, Math.ceil(BATCH_BYTES / data.BYTES_PER_ELEMENT / columns));
      const rows = this.termsVary ? this.read(Math.min(fitting, BATCH_ROWS), false) : fitting;
      this.setBatch(rows, data.subarray(from * columns, (from + rows) * columns), undefined);
    } else if (!matrix && this.listRows(from, most)) {
      this.setBatch(this.termsVary ? this.read(this.rows.length, false) : this.rows.length, this.rows, undefined);
    } else {
      // A matrix's first row settles the width, and the rest may then go as they are.
      const rows = this.read(matrix && this.encoder.width === undefined ? 1 : Math.min(most, BATCH_ROWS), true);
      this.setBatch(rows, this.numbers.data, this.ends);
    }
  }

  /** The width of typed arrays that may go on unchecked as items, or else -1. */
  get rawWidth(): number {
    const { width } = this.encoder;
    return this.allowsRaw && width && this.encoder.rawMinimum?.(width) !== undefined ? width : -1;
  }

  /** Lists the leading items that are such arrays, all of one type. Returns whether there are any. */
  private listRows(from: number, most: number): boolean {
    const { items, rows, rawWidth } = this;
    const Row = items[from] instanceof Float32Array ? Float32Array : Float64Array;
    const end = from + Math.min(most, BATCH_ROWS, Math.ceil(BATCH_BYTES / Row.BYTES_PER_ELEMENT / rawWidth));
    let count = 0;
    for (let place = from; place < end; place++) {
      const item = items[place];
      if (!(item instanceof Row) || item.length !== rawWidth) break;
      rows[count++] = item;
    }
    if (rows.length !== count) rows.length = count;
    return count > 0;
  }

  /** Stands for `load`, where one item goes to the engine by itself, on the usual terms. */
  point(one: readonly T[], index: number): void {
    this.items = one;
    this.firstIndex = index;
  }

  /** Makes a batch of an item that was read before. */
  replay(kept: Kept<T>): void {
    const numbers = kept.numbers as Float64Array;
    this.replayed = kept;
    this.firstIndex = kept.index;
    this.refusal = undefined;
    this.termsVary = false;
    this.terms[0] = { ...kept.terms };
    this.ends[0] = numbers.length;
    this.setBatch(1, numbers, this.ends);
  }

  /** Returns how many rows were sound. */
  private read(most: number, encodes: boolean): number {
    if (most > this.ends.length) {
      this.ends = new Int32Array(BATCH_ROWS);
      this.caps = new Float64Array(BATCH_ROWS);
      this.costs = new Float64Array(BATCH_ROWS);
    }
    const { settings, encoder, numbers, ends, terms, firstIndex, termsVary } = this;
    while (termsVary && terms.length < most) terms.push(this.usualTerms());
    let rows = 0;
    numbers.length = 0;
    try {
      for (; rows < most && numbers.length < BATCH_BYTES / 8; rows++) {
        const item = this.itemAt(firstIndex + rows);
        if (termsVary) {
          readTerms(settings, item, firstIndex + rows, terms[rows], this.matrix?.cap);
          this.caps[rows] = terms[rows].cap;
          this.costs[rows] = terms[rows].cost;
        }
        if (encodes) encoder.encode(item, firstIndex + rows, numbers);
        ends[rows] = numbers.length;
      }
    } catch (error) {
      this.refusal = { error };
    }
    return rows;
  }

  private setBatch(rows: number, data: Batch['data'], ends: Int32Array | undefined): void {
    const { batch, termsVary } = this;
    batch.rows = rows;
    batch.data = data;
    batch.ends = ends;
    batch.caps = termsVary ? this.caps : this.terms[0].cap;
    batch.costs = termsVary ? this.costs : this.terms[0].cost;
  }

  itemAt(index: number): T {
    const { matrix, replayed } = this;
    if (replayed) return replayed.item;
    const place = this.firstPlace + index - this.firstIndex;
    if (!matrix) return this.items[place];
    return matrix.itemAt ? matrix.itemAt(place) : (rowOf(matrix, place) as T);
  }

  /** Valid until the next batch. */
  termsOf(row: number): Terms {
    return this.terms[this.termsVary ? row : 0];
  }

  /** Where a row's numbers end in the batch, and those of the next begin. */
  private endOf(row: number): number {
    const { ends } = this.batch;
    return row < 0 ? 0 : ends ? ends[row] : (row + 1) * (this.encoder.width as number);
  }

  /** The row gets no unit, whatever its terms say. */
  withhold(row: number): void {
    if (this.termsVary) this.caps[row] = 0;
    else this.batch.caps = 0;
  }

  /** An item that outlives the batch: in the engine if it has a handle, and else with its numbers. */
  keep(index: number, handle?: Item): Kept<T> {
    const { matrix, replayed, isStable } = this;
    if (replayed) return handle === undefined ? replayed : { ...replayed, handle, numbers: undefined };
    const row = index - this.firstIndex;
    const given = this.itemAt(index);
    const item = matrix && !matrix.itemAt && !isStable ? ((given as FloatArray).slice() as T) : given;
    const numbers =
      handle === undefined
        ? copyNumbers((this.batch.data as FloatArray).subarray(this.endOf(row - 1), this.endOf(row)))
        : undefined;
    return keptOf({ index, terms: { ...this.termsOf(row) }, item, handle, numbers }, !matrix && !isStable);
  }

  /** For a row that went on unchecked, this throws the reason why it is refused. */
  check(index: number): void {
    this.encoder.encode(this.itemAt(index), index, new NumberList());
  }

  /** Lets go of the caller's list. */
  unload(): void {
    this.items = [];
    this.rows.length = 0;
    this.matrix = undefined;
    this.replayed = undefined;
    this.batch.data = this.numbers.data;
  }
}
