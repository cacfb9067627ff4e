// A feature-based function: a concave function of each total (Kirchhoff and Bilmes, "Submodularity for Data Selection
// in Machine Translation", 2014). A gain costs O(the item's entries).
import { AllotError, itemError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Definition, Encoded, Kernel, Model, Objective } from './objective.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE, oneOf } from './shared/checks.js';
import { type Column, KeyedTable, type Row } from './shared/keyed-table.js';
import type { NumberList } from './shared/number-list.js';
import { type Vector, VectorEncoder, type VectorOptions, vectorGetter } from './shared/vectors.js';

export interface SparseVector {
  indices: ArrayLike<number>;
  values: ArrayLike<number>;
}

const CONCAVES = ['sqrt', 'log1p', 'saturate'] as const;
type Concave = (typeof CONCAVES)[number];

export interface FeaturesOptions<T> extends VectorOptions<T, Vector | SparseVector> {
  /** φ: √x (the default), log(1 + x), or x / (1 + x). */
  concave?: Concave;
}

/**
 * Σ φ(the total of each feature). A concave φ rewards features that the allocation still lacks.
 *
 * @example
 * maximize([[4, 0], [3, 0], [0, 1]], { objective: features(), budget: 2 }); // rows 0 and 2
 */
export function features<T = Vector | SparseVector>(options: FeaturesOptions<T> = {}): Objective<T> {
  const concave = oneOf('concave', options.concave, CONCAVES);
  const vectorOf = vectorGetter(options);
  const model = (width: number): Model => ({
    kernel: width > 0 ? 'features' : 'sparseFeatures',
    parameters: [CONCAVES.indexOf(concave)],
    createKernel: () => (width > 0 ? new DenseKernel(concave, width) : new SparseKernel(concave)),
    // x / (1 + x) stays below 1 in each column.
    ceiling: concave === 'saturate' && width > 0 ? () => width : undefined,
  });
  const definition: Definition<T> = {
    name: 'features',
    cap: 1,
    gamma: 1,
    notes: unreadOptions('features', options, ['concave', 'vector']),
    settings: () => ({ concave }),
    createEncoder: (width) => new FeatureEncoder({ vectorOf, signed: false, model }, width),
  };
  return definition;
}

/** The first item decides whether the stream is dense or sparse. A sparse item is its values, then its indices. */
class FeatureEncoder<T> extends VectorEncoder<T> {
  protected override write(vector: unknown, position: number, out: NumberList): void {
    const sparse = typeof vector === 'object' && vector !== null && 'indices' in vector;
    if (sparse) this.writeSparse(vector as SparseVector, position, out);
    else if (this.width !== 0 || !isList(vector)) super.write(vector, position, out);
    else this.writeSparse({ indices: Array.from(vector, (_, at) => at), values: vector as Vector }, position, out);
  }

  protected override entryError(position: number, column: number, entry: unknown): AllotError {
    const error = super.entryError(position, column, entry);
    if (!isWithin(entry, -LARGEST, 0)) return error;
    const advice = '; for signed rows, such as embeddings, use facility';
    return new AllotError('item', error.message + advice, { position, column, problem: error.problem + advice });
  }

  private writeSparse(vector: SparseVector, position: number, out: NumberList): void {
    const ascending = checkSparse(vector, position, this.width ? this.width - 1 : Number.MAX_SAFE_INTEGER);
    const { indices, values } = ascending ? vector : sumRepeats(vector);
    // The sum of an index's repeats may be out of range too.
    if (!ascending) checkSparse({ indices, values }, position, Number.MAX_SAFE_INTEGER);
    this.width ??= 0;
    const length = this.width || 2 * values.length;
    const data = out.reserve(length).fill(0, out.length, out.length + length);
    for (let entry = 0; entry < values.length; entry++) {
      data[out.length + (this.width ? indices[entry] : entry)] = values[entry];
      if (!this.width) data[out.length + values.length + entry] = indices[entry] + 0;
    }
    out.length += length;
  }
}

/** Returns whether the indices ascend, and so cannot repeat. */
function checkSparse({ indices, values }: SparseVector, position: number, lastIndex: number): boolean {
  if (!isList(indices)) throw itemError(position, 'indices', 'an array of whole numbers', indices);
  if (!isList(values) || values.length !== indices.length) {
    throw itemError(position, 'values', `an array of ${indices.length}, one for each index`, values);
  }
  let ascending = true;
  for (let entry = 0; entry < indices.length; entry++) {
    const column = indices[entry];
    if (!Number.isInteger(column) || !isWithin(column, 0, lastIndex)) {
      throw itemError(position, `indices[${entry}]`, `a whole number from 0 to ${lastIndex}`, column);
    }
    if (!isWithin(values[entry], 0, LARGEST)) {
      throw itemError(position, `column ${column}`, NOT_NEGATIVE, values[entry], column);
    }
    ascending &&= entry === 0 || indices[entry - 1] < column;
  }
  return ascending;
}

function sumRepeats({ indices, values }: SparseVector): SparseVector {
  const sums = new Map<number, number>();
  for (let at = 0; at < indices.length; at++) sums.set(indices[at], (sums.get(indices[at]) ?? 0) + values[at]);
  return { indices: [...sums.keys()], values: [...sums.values()] };
}

/** Σ φ(total + count·x) − φ(total). `roots` holds √total. */
function concaveGain(
  concave: Concave,
  { totals, roots }: Totals,
  item: Encoded,
  length: number,
  count: number,
): number {
  const { data, start } = item;
  let gain = 0;
  if (concave === 'sqrt') {
    for (let at = 0; at < length; at++) gain += Math.sqrt(totals[at] + count * data[start + at]) - roots[at];
  } else if (concave === 'saturate') {
    for (let at = 0; at < length; at++) {
      const added = count * data[start + at];
      gain += added / ((1 + totals[at]) * (1 + totals[at] + added));
    }
  } else {
    // One logarithm of a product does for many. The product is kept less 1, so that tiny terms survive.
    let excess = 0;
    for (let at = 0; at < length; at++) {
      const growth = (count * data[start + at]) / (1 + totals[at]);
      excess = excess * (1 + growth) + growth;
      // A growth is at most 1e112, an entry times a budget, so the next product stays finite.
      if (excess > 1e150) {
        gain += Math.log1p(excess);
        excess = 0;
      }
    }
    gain += Math.log1p(excess);
  }
  return gain;
}

interface Totals {
  totals: Float64Array;
  roots: Float64Array;
}

function zeroTotals(length: number): Totals {
  return { totals: new Float64Array(length), roots: new Float64Array(length) };
}

class DenseKernel implements Kernel<Totals> {
  private item!: Encoded;

  constructor(
    private readonly concave: Concave,
    private readonly width: number,
  ) {}

  createState(): Totals {
    return zeroTotals(this.width);
  }

  select(item: Encoded): void {
    this.item = item;
  }

  gain(state: Totals, _held: number, count: number): number {
    return concaveGain(this.concave, state, this.item, this.width, count);
  }

  add({ totals, roots }: Totals, _held: number, count: number): void {
    const { data, start } = this.item;
    for (let at = 0; at < this.width; at++) {
      totals[at] += count * data[start + at];
      roots[at] = Math.sqrt(totals[at]);
    }
  }
}

class SparseKernel implements Kernel<Column> {
  private readonly table = new KeyedTable(0);
  private item!: Encoded;
  private entries = 0;
  private readonly rows: Row[] = [];
  private gathered = zeroTotals(0);

  constructor(private readonly concave: Concave) {}

  createState(): Column {
    return this.table.openColumn();
  }

  dropState(state: Column): void {
    this.table.closeColumn(state);
  }

  select(item: Encoded): void {
    const entries = item.length / 2;
    this.item = item;
    this.entries = entries;
    if (entries > this.gathered.totals.length) this.gathered = zeroTotals(2 * entries);
    for (let at = 0; at < entries; at++) this.rows[at] = this.table.find(item.data[item.start + entries + at]);
  }

  gain({ slot }: Column, _held: number, count: number): number {
    const { totals, roots } = this.gathered;
    for (let at = 0; at < this.entries; at++) {
      totals[at] = this.rows[at].cells[slot];
      roots[at] = Math.sqrt(totals[at]);
    }
    return concaveGain(this.concave, this.gathered, this.item, this.entries, count);
  }

  add(state: Column, _held: number, count: number): void {
    const { data, start } = this.item;
    for (let at = 0; at < this.entries; at++) {
      const total = this.rows[at].cells[state.slot] + count * data[start + at];
      this.rows[at] = this.table.write(state, data[start + this.entries + at], total);
    }
  }
}
