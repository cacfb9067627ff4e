import type { Batch } from '../engines/engine.js';
import { type FloatArray, isMatrix, type Matrix, rowOf } from '../matrix.js';
import type { Encoder } from '../objectives/objective.js';
import { NumberList } from '../objectives/shared/number-list.js';
import { capOf, type Settings } from '../problem/settings.js';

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
  batch: Batch = { rows: 0, data: new Float64Array(0), ends: undefined, caps: 0, costs: 1 };
  /** The stream's index for the batch's first row. */
  firstIndex = 0;
  /** What cut the batch short. It is thrown once the rows before it have been taken. */
  refusal: { error: unknown } | undefined;
  private items: readonly T[] = [];
  private matrix: Matrix | undefined;
  private firstPlace = 0;
  private readonly numbers = new NumberList();
  private ends = new Int32Array(1);
  private caps = new Float64Array(1);

  constructor(
    private readonly settings: Settings<T>,
    readonly encoder: Encoder<T>,
  ) {}

  /** Makes a batch of at most `most` items, from the place `from`. */
  load(list: List<T>, from: number, most: number, firstIndex: number): void {
    const { cap } = this.settings;
    const matrix = Array.isArray(list) ? undefined : (list as Matrix);
    this.matrix = matrix;
    if (!matrix) this.items = list as readonly T[];
    this.firstPlace = from;
    this.firstIndex = firstIndex;
    this.refusal = undefined;

    if (matrix && typeof cap === 'number' && this.encoder.rawMinimum?.(matrix.columns) !== undefined) {
      const { data, columns } = matrix;
      const rows = Math.min(most, Math.ceil(BATCH_BYTES / data.BYTES_PER_ELEMENT / columns));
      this.setBatch(rows, data.subarray(from * columns, (from + rows) * columns), undefined, cap);
    } else {
      // A matrix's first row settles the width, and the rest may then go as they are.
      this.encode(matrix && this.encoder.width === undefined ? 1 : Math.min(most, BATCH_ROWS));
    }
  }

  private encode(most: number): void {
    if (most > this.ends.length) {
      this.ends = new Int32Array(BATCH_ROWS);
      this.caps = new Float64Array(BATCH_ROWS);
    }
    const { settings, encoder, numbers, ends, caps, firstIndex } = this;
    const capVaries = typeof settings.cap === 'function';
    let rows = 0;
    numbers.length = 0;
    try {
      for (; rows < most && numbers.length < BATCH_BYTES / 8; rows++) {
        const item = this.itemAt(firstIndex + rows);
        if (capVaries) caps[rows] = capOf(settings, item, firstIndex + rows);
        encoder.encode(item, firstIndex + rows, numbers);
        ends[rows] = numbers.length;
      }
    } catch (error) {
      this.refusal = { error };
    }
    this.setBatch(rows, numbers.data, ends, capVaries ? caps : (settings.cap as number));
  }

  private setBatch(rows: number, data: FloatArray, ends: Int32Array | undefined, caps: Batch['caps']): void {
    const { batch } = this;
    batch.rows = rows;
    batch.data = data;
    batch.ends = ends;
    batch.caps = caps;
  }

  /** Whether items are views into the caller's matrix. */
  get givesViews(): boolean {
    return this.matrix !== undefined;
  }

  itemAt(index: number): T {
    const place = this.firstPlace + index - this.firstIndex;
    return this.matrix ? (rowOf(this.matrix, place) as T) : this.items[place];
  }

  capAt(index: number): number {
    const { caps } = this.batch;
    return typeof caps === 'number' ? caps : caps[index - this.firstIndex];
  }

  /** The item's numbers, valid until the next call. For a row that the engine refused, this throws the reason. */
  encodeOne(item: T, index: number): Float64Array {
    this.numbers.length = 0;
    this.encoder.encode(item, index, this.numbers);
    return this.numbers.data.subarray(0, this.numbers.length);
  }

  /** Lets go of the caller's list. */
  unload(): void {
    this.items = [];
    this.matrix = undefined;
    this.batch.data = this.numbers.data;
  }
}
