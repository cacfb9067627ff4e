import { Problem, quote, quoteAll } from '../errors.js';
import { limits } from '../limits.js';
import { readItems } from '../read.js';
import type { Input, Item, ItemStream, Origin, RowOptions } from '../types.js';
import {
  ABSENT,
  fieldOf,
  fold,
  idAndCapOf,
  namesAmong,
  numberList,
  present,
  requireField,
  requireNumbers,
  splitColumns,
  toCap,
} from './columns.js';
import { type Columns, type JsonRecord, labelOf, type Plan, type Shape } from './shape.js';

export interface VectorOptions extends RowOptions {
  /** The field of a JSON record that holds its vector. Default: its only list of numbers. */
  vector?: string;
  /** The names of the vector's entries, in the order wanted. Default: those of the first header. */
  columns?: string[];
}

type AnyVector = Float64Array | { indices: number[]; values: number[] };

/** A vector is sparse only if a JSON record gave it so. Where that may be, say so in `V`. */
export interface VectorItem<V extends AnyVector = Float64Array> extends Item {
  vector: V;
}

type Built = Omit<VectorItem<AnyVector>, keyof Origin>;

/**
 * Reads a vector from each row, for `features`, `facility`, `diversity` and `design`.
 *
 * @example
 * const objective = features({ vector: (item) => item.vector });
 * const result = await maximizeAsync(readVectors(file), { objective, budget: 100 });
 */
export function readVectors<V extends AnyVector = Float64Array>(
  inputs: Input | Input[],
  options: VectorOptions = {},
): ItemStream<VectorItem<V>> {
  return readItems(inputs, options, new VectorShape(options), (rows) => rows as AsyncIterable<VectorItem<V>[]>);
}

/** Vectors are cut from shared buffers, since a buffer for each row is slow. One retained row keeps a whole buffer. */
const SLAB_BYTES = 2 ** 13;

class VectorShape implements Shape<Built> {
  readonly headerWords: string[];
  entryNames: string[] | undefined;
  entryLabels: (string | number)[] | undefined;
  private length: number | undefined;
  private slab = new ArrayBuffer(0);
  private slabUsed = 0;

  constructor(private readonly options: VectorOptions) {
    const chosen = namesAmong([options.id, options.capColumn, ...(options.ignore ?? [])]);
    this.headerWords = ['id', 'cap', 'name', 'label', ...chosen];
    this.entryNames = options.columns;
  }

  plan(columns: Columns): Plan<Built> {
    const { id, cap, data } = splitColumns(columns, this.options);
    if (data.length === 0) throw new Problem('no column is left for the vector', undefined, { fatal: true });
    requireNumbers(columns, data);
    const entries = this.inKnownOrder(columns, data);
    const { length } = entries;
    this.checkLength(length);
    this.entryLabels = entries.map((column) => labelOf(columns.names, column));
    const capLabel = labelOf(columns.names, cap);
    return {
      numbers: entries.concat(present(cap)),
      texts: present(id),
      optional: present(cap),
      build: (numbers, texts) => ({
        id: id === ABSENT ? undefined : texts[0],
        cap: cap === ABSENT ? undefined : toCap(numbers[length], capLabel),
        vector: this.copy(numbers, length),
      }),
    };
  }

  fromRecord(record: JsonRecord): Built | undefined {
    const { vector: chosen } = this.options;
    if (chosen !== undefined) return this.item(record, nestedField(record, chosen), chosen);
    if (isSparse(record)) return this.item(record, record, 'values');
    const ignored = namesAmong(this.options.ignore ?? []);
    const fields = Object.keys(record).filter((key) => holdsVector(record[key]) && !ignored.includes(fold(key)));
    if (fields.length === 0) return undefined;
    if (fields.length === 1) return this.item(record, record[fields[0]], fields[0]);
    throw new Problem(`${quoteAll(fields)} could each be the vector; choose with --vector`, undefined, { fatal: true });
  }

  private item(record: JsonRecord, value: unknown, field: string): Built {
    const { id, cap } = idAndCapOf(record, this.options);
    if (isSparse(value)) {
      const indices = numberList(fieldOf(value, 'indices'), 'indices');
      return { id, cap, vector: { indices, values: numberList(fieldOf(value, 'values'), 'values') } };
    }
    const numbers = numberList(value, field);
    this.checkLength(numbers.length, field);
    return { id, cap, vector: Float64Array.from(numbers) };
  }

  /** Files may order their columns differently; entries go by name. */
  private inKnownOrder({ names }: Columns, data: number[]): number[] {
    if (!names) return data;
    this.entryNames ??= data.map((column) => names[column]);
    const wanted = this.entryNames.map(fold);
    const found = data.map((column) => fold(names[column]));
    if (found.length === wanted.length && found.every((name, at) => name === wanted[at])) return data;

    const unused = new Map(found.map((name, at) => [name, data[at]]));
    const ordered = wanted.map((name, at) => {
      const column = unused.get(name);
      if (column === undefined)
        throw new Problem('this column is missing, and earlier rows have it', this.entryNames?.[at]);
      unused.delete(name);
      return column;
    });
    if (ordered.length === data.length) return ordered;
    const [column = data[0]] = unused.values();
    const extra = labelOf(names, column);
    throw new Problem(`earlier rows lack this column; leave it out with --ignore ${quote(extra)}`, extra);
  }

  private checkLength(length: number, field?: string): void {
    if (length === 0 || length > limits.columns) {
      throw new Problem(`a vector must have from 1 to ${limits.columns} entries, got ${length}`, field);
    }
    this.length ??= length;
    if (length === this.length) return;
    throw new Problem(`the vector has ${length} entries, and earlier ones have ${this.length}`, field);
  }

  private copy(numbers: Float64Array, length: number): Float64Array {
    const bytes = length * Float64Array.BYTES_PER_ELEMENT;
    if (this.slabUsed + bytes > this.slab.byteLength) {
      this.slab = new ArrayBuffer(Math.max(SLAB_BYTES, bytes));
      this.slabUsed = 0;
    }
    const vector = new Float64Array(this.slab, this.slabUsed, length);
    this.slabUsed += bytes;
    vector.set(numbers.length === length ? numbers : numbers.subarray(0, length));
    return vector;
  }
}

/** `data.embedding` is a field of a field, unless a field has that very name. */
function nestedField(record: JsonRecord, path: string): unknown {
  const dot = path.indexOf('.');
  const inner = dot > 0 && fieldOf(record, path) === undefined ? fieldOf(record, path.slice(0, dot)) : undefined;
  if (typeof inner !== 'object' || inner === null) return requireField(record, path, 'vector');
  return nestedField(inner as JsonRecord, path.slice(dot + 1));
}

function isSparse(value: unknown): value is JsonRecord {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return ['indices', 'values'].every((name) => Array.isArray(fieldOf(value as JsonRecord, name)));
}

function holdsVector(value: unknown): boolean {
  return Array.isArray(value) ? value.some((entry) => typeof entry === 'number') : isSparse(value);
}
