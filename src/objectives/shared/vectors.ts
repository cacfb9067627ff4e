import { AllotError, itemError } from '../../errors.js';
import type { Encoder, Model } from '../definition.js';
import type { VectorOptions } from '../objective.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE, requireFunction } from './checks.js';
import { NumberList } from './number-list.js';

export function vectorGetter<T, V>({ vector }: VectorOptions<T, V>): ((item: T) => V) | undefined {
  if (vector !== undefined) requireFunction('vector', vector);
  return vector;
}

/** Views of so many rows of one width. */
export function rowsOf(numbers: Float64Array, rows: number): Float64Array[] {
  const width = numbers.length / rows;
  return Array.from({ length: rows }, (_, row) => numbers.subarray(row * width, (row + 1) * width));
}

/** Checks and copies dense vectors of one length. */
export class VectorReader<T> {
  protected readonly minimum: number;

  constructor(
    protected readonly vectorOf: ((item: T) => unknown) | undefined,
    signed: boolean,
    public width?: number,
  ) {
    this.minimum = signed ? -LARGEST : 0;
  }

  encode(item: T, position: number, out: NumberList): void {
    const { vectorOf } = this;
    this.write(vectorOf ? vectorOf(item) : item, position, out);
  }

  /** For items that stand in an option. A fault is that option's, and `name` is what it calls an item. */
  readAll(items: Iterable<T>, option: string, name: string): Float64Array[] {
    const out = new NumberList();
    let rows = 0;
    try {
      for (const item of items) this.encode(item, rows++, out);
    } catch (error) {
      if (!(error instanceof AllotError) || error.code !== 'item') throw error;
      throw new AllotError('option', error.message.replace(/^item/, name), { option, column: error.column });
    }
    return rowsOf(out.data.slice(0, out.length), rows);
  }

  protected write(vector: unknown, position: number, out: NumberList): void {
    if (!isList(vector) || vector.length === 0) {
      throw itemError(position, 'the vector', 'an array of numbers (for records, pass the vector option)', vector);
    }
    const { length } = vector;
    if (length !== (this.width ?? length)) throw itemError(position, "the vector's length", `${this.width}`, length);

    const data = out.reserve(length);
    const start = out.length;
    for (let column = 0; column < length; column++) {
      const entry = vector[column];
      if (!isWithin(entry, this.minimum, LARGEST)) throw this.entryError(position, column, entry);
      data[start + column] = entry;
    }
    out.length += length;
    this.width = length;
  }

  protected entryError(position: number, column: number, entry: unknown): AllotError {
    const expected = this.minimum < 0 ? 'a number from -1e100 to 1e100' : NOT_NEGATIVE;
    return itemError(position, `column ${column}`, expected, entry, column);
  }
}

export interface VectorRules<T> {
  vectorOf: ((item: T) => unknown) | undefined;
  /** Whether entries may be negative. */
  signed: boolean;
  model(width: number): Model;
}

export class VectorEncoder<T> extends VectorReader<T> implements Encoder<T> {
  constructor(
    private readonly rules: VectorRules<T>,
    width: number | undefined,
  ) {
    super(rules.vectorOf, rules.signed, width);
  }

  rawMinimum(columns: number, rowsAreVectors?: boolean): number | undefined {
    return columns === this.width && (rowsAreVectors || !this.vectorOf) ? this.minimum : undefined;
  }

  /** Whether `other` gives every item the same numbers. */
  readsAs(other: unknown): boolean {
    return other instanceof VectorEncoder && other.vectorOf === this.vectorOf && other.width === this.width;
  }

  model(_itemAt: (index: number) => T): Model {
    return this.rules.model(this.width ?? 0);
  }
}
