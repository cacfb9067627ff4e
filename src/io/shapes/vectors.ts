import { Fault, fileFault } from '../faults.js';
import { limits } from '../limits.js';
import { readItems } from '../read.js';
import { ABSENT, type Columns, fold, type Noter, namesAmong } from '../rows/columns.js';
import { holdsBareLists, holdsNumberLists, numbersInCell, parseJson } from '../rows/lists.js';
import { fieldOf, isList, type JsonRecord, keyOf, numberList, requireKey, whichOne } from '../rows/records.js';
import { type RowColumns, requireNumbers, splitColumns, startsWithOddWholes } from '../rows/row-columns.js';
import { type RowPlan, Shape } from '../rows/shape.js';
import { offerTerms, termsOfRecord, termWords, withTerms } from '../rows/terms.js';
import { findTotalColumn } from '../rows/totals.js';
import type { Input, Item, ItemStream, Origin, RowOptions } from '../types.js';
import { quote, quoteAll, type Use, type Words } from '../wording.js';

export interface VectorOptions extends RowOptions {
  /** The field or column that holds the whole vector. Default: the only list of numbers, if there is one. */
  vector?: string;
  /** The names of the vector's entries, in the order wanted. Default: those of the first header. */
  columns?: string[];
}

type AnyVector = Float64Array | { indices: number[]; values: number[] };

/** A vector is sparse only if the input gave it so. Where that may be, say so in `V`. */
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
  return readItems<Built, VectorItem<V>>(inputs, new VectorShape(options));
}

/** Vectors are cut from shared buffers, since a buffer for each row is slow. One retained row keeps a whole buffer. */
const SLAB_BYTES = 2 ** 13;

/** Whole numbers under these names are seldom measurements. */
const NO_MEASURE = /^(target|category|date|day|time|timestamp|year|zip|(.*[ _.-])id|(allot_)*count)$/;

const VECTOR_NAME = /vec|emb|features/i;

/** @internal */
export class VectorShape extends Shape<Built, VectorOptions> {
  override noun = 'vector';
  override readonly listField = 'vector';
  private slab = new ArrayBuffer(0);
  private slabUsed = 0;

  constructor(options: VectorOptions) {
    super(options);
    this.headerWords = ['name', 'label', ...termWords(options), ...namesAmong([options.vector])];
    this.entryNames = options.columns;
  }

  protected override planRow(columns: Columns): RowPlan<Built> {
    const lists = this.findLists(columns);
    const split = splitColumns(columns, { claimed: lists, known: this.entryNames });
    const plan = lists ? this.listPlan(columns, lists, split) : this.cellsPlan(columns, split);
    return withTerms(plan, split.terms, columns, this);
  }

  /** A column for each entry. */
  private cellsPlan(columns: Columns, split: RowColumns): RowPlan<Built> {
    const uncounted = split.data.filter((column) => !this.holdsAddedCounts(columns, column));
    const data = this.withoutTotal(columns, uncounted);
    if (data.length === 0) throw fileFault('no-column', 'no column is left for the vector');
    requireNumbers(columns, { ...split, data });
    const entries = this.inKnownOrder(columns, data);
    const { length } = entries;
    this.checkLength(length);
    this.entryLabels = entries.map(columns.label);
    this.assign(entries, 'vector');
    this.noteDoubtful(columns, split, entries);
    return {
      numbers: entries,
      vectorLength: length,
      build: (numbers) => ({ id: undefined, cap: undefined, vector: this.copy(numbers, length) }),
    };
  }

  private withoutTotal(columns: Columns, data: number[]): number[] {
    const total = findTotalColumn(columns, data);
    if (total === undefined || columns.listed('keep').includes(total)) return data;
    if (this.entryNames?.includes(columns.name(total))) return data;
    columns.passOver('total', total, ', as it sums up the others');
    return data.filter((column) => column !== total);
  }

  /** Chosen rows are written out with their counts. A column of ones, or one that earlier rows lack, is no entry. */
  private holdsAddedCounts(columns: Columns, column: number): boolean {
    if (!columns.isAddedCount(column) || columns.width === 1 || columns.listed('keep').includes(column)) return false;
    const name = columns.name(column);
    if (this.entryNames) return !this.entryNames.includes(name);
    const cells = columns.cells(column);
    const isAdded = name !== 'count' || (cells.length > 0 && cells.every((cell) => cell === '1'));
    if (isAdded) columns.passOver('count-column', column, ' as the count of chosen rows');
    return isAdded;
  }

  private noteDoubtful(columns: Columns, { terms }: RowColumns, entries: number[]): void {
    offerTerms(entries.map(columns.name), 'is part of the vector', columns);
    if (entries.length < 2) return;
    const isLabel = (column: number): boolean =>
      (NO_MEASURE.test(fold(columns.name(column))) && columns.holdsWholeNumbers(column)) ||
      (column === 0 && (columns.countsRows(0) || startsWithOddWholes(columns)));
    const doubtful = entries.filter((column) => isLabel(column) && !columns.listed('keep').includes(column));
    if (doubtful.length === 0 || doubtful.length === entries.length) return;
    const labels = quoteAll(doubtful.map(columns.label));
    const [subject, it] =
      doubtful.length === 1
        ? [`column ${labels} looks like a label or index, and is`, 'it']
        : [`columns ${labels} look like labels, and are`, 'them'];
    const leftOut = (use: Use): string => `${use(columns.listing('ignore', doubtful))} leaves ${it} out`;
    const asId = (use: Use): string =>
      doubtful.length > 1 || terms.has('id')
        ? ''
        : `, and ${use({ id: columns.choice(doubtful[0]) })} takes it as the id`;
    columns.note('label-column', (use) => `${subject} part of the vector; ${leftOut(use)}${asId(use)}`);
  }

  /** The column that holds whole vectors, or the two that hold a sparse one. */
  private findLists(columns: Columns): number[] | undefined {
    const { vector } = this.options;
    if (vector !== undefined) {
      const isThere = columns.named(vector) !== ABSENT || /^\d+$/.test(vector);
      if (isThere) return [columns.chosen(vector, 'vector')];
      columns.note('no-column', (use) => `${use('vector')} asks for the column ${quote(vector)}, and there is none`);
    }
    const ignored = columns.listed('ignore');
    const open = columns.all.filter((column) => !ignored.includes(column));
    const hasNoNumbers = open.every((column) => columns.holdsText(column));
    const mayBeBare = (column: number): boolean => hasNoNumbers || VECTOR_NAME.test(columns.name(column));
    const lists = open.filter(
      (column) => holdsNumberLists(columns, column) || (mayBeBare(column) && holdsBareLists(columns, column)),
    );
    if (lists.length < 2) return lists.length === 1 ? lists : undefined;
    const sparse = ['indices', 'values'].map((name) => columns.named(name));
    if (sparse.every((column) => lists.includes(column))) return sparse;
    throw whichOne('vector', 'vector', lists.map(columns.choice).map(String));
  }

  private listPlan(columns: Columns, lists: number[], { data }: RowColumns): RowPlan<Built> {
    const label = columns.label(lists[0]);
    this.assign(lists, 'vector');
    offerTerms(data.map(columns.name), 'is not used', columns);
    const read = ([cell, values]: string[]): unknown => {
      if (lists.length === 2) return { indices: numbersInCell(cell, label), values: numbersInCell(values, 'values') };
      return /^\{\s*"/.test(cell) ? parseJson(cell) : numbersInCell(cell, label, this.options.decimal);
    };
    return {
      texts: lists,
      build: (_, texts) => ({ id: undefined, cap: undefined, vector: this.vectorOf(read(texts), `${label}`) }),
    };
  }

  protected override readRecord(record: JsonRecord, note: Noter | undefined): Built | undefined {
    const found = this.findVector(record);
    if (!found) return undefined;
    const [field, value] = found;
    this.vectorField = field;
    const item = termsOfRecord(record, this.options, this, note) as Built;
    this.assign(keyOf(record, field) ?? field.split('.')[0], 'vector');
    if (value === record) this.assign('indices', 'vector');
    item.vector = this.vectorOf(value, field);
    return item;
  }

  private findVector(record: JsonRecord): [field: string, value: unknown] | undefined {
    const { vector: chosen } = this.options;
    if (chosen !== undefined) {
      const value = nestedField(record, chosen);
      return [chosen, typeof value === 'string' ? numbersInCell(value, chosen) : value];
    }
    if (isSparse(record)) return ['values', record];
    const ignored = namesAmong(this.options.ignore ?? []);
    const fields = Object.keys(record).filter((key) => holdsVector(record[key]) && !ignored.includes(fold(key)));
    if (fields.length > 1) throw whichOne('vector', 'vector', fields);
    return fields.length === 1 ? [fields[0], record[fields[0]]] : undefined;
  }

  private vectorOf(value: unknown, field: string): AnyVector {
    if (isSparse(value)) {
      return {
        indices: numberList(fieldOf(value, 'indices'), 'indices'),
        values: numberList(fieldOf(value, 'values'), 'values'),
      };
    }
    const numbers = numberList(value, field);
    this.checkLength(numbers.length, field);
    return new Float64Array(numbers);
  }

  /** Files may order their columns differently; entries go by name. */
  private inKnownOrder(columns: Columns, data: number[]): number[] {
    const { names } = columns;
    if (!names) return data;
    this.entryNames ??= data.map((column) => names[column]);
    const wanted = this.entryNames.map(fold);
    const found = data.map((column) => fold(names[column]));
    if (found.length === wanted.length && found.every((name, at) => name === wanted[at])) return data;

    const unused = new Map(found.map((name, at) => [name, data[at]]));
    const ordered = wanted.map((name, at) => {
      const column = unused.get(name);
      if (column === undefined) {
        const cause = 'this column is missing, and earlier rows have it';
        throw new Fault('other-columns', cause, { column: this.entryNames?.[at] });
      }
      unused.delete(name);
      return column;
    });
    if (ordered.length === data.length) return ordered;
    const [extra = data[0]] = unused.values();
    const words: Words = (use) =>
      `earlier rows lack this column; delete it, or give all rows one that ${use('ignore')} names`;
    throw new Fault('other-columns', words, { column: columns.label(extra) });
  }

  private checkLength(length: number, column?: string): void {
    if (length === 0 || length > limits.columns) {
      throw new Fault('limit', `a vector must have from 1 to ${limits.columns} entries, got ${length}`, { column });
    }
    if (this.entryCount === 0 && column !== undefined) this.remarks = [`${length} entries each`];
    this.entryCount ||= length;
    if (length === this.entryCount) return;
    const cause = `the vector has ${length} entries, and earlier ones have ${this.entryCount}`;
    throw new Fault('other-length', cause, { column });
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
  if (typeof inner !== 'object' || inner === null) return record[requireKey(record, path, 'vector')];
  return nestedField(inner as JsonRecord, path.slice(dot + 1));
}

function isSparse(value: unknown): value is JsonRecord {
  if (typeof value !== 'object' || value === null || isList(value)) return false;
  return isList(fieldOf(value as JsonRecord, 'indices')) && isList(fieldOf(value as JsonRecord, 'values'));
}

function holdsVector(value: unknown): boolean {
  return isList(value) ? value.some((entry) => typeof entry === 'number') : isSparse(value);
}
