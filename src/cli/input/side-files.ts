// Inputs that define the objective: facility's reference rows and reach's target weights.
import { ReadError, readVectors, type VectorItem } from '../../io/index.js';
import { type Job, type PackedRows, packRows, type Reading } from '../job/job.js';
import { InputError } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';
import { Inputs } from './inputs.js';

export interface Reference {
  rows: PackedRows;
  /** The input's columns are put in this order. */
  columns?: string[];
}

/** The file is read with the input's flags, except for those that name a column which it lacks. */
export async function loadReference(path: string, reading: Reading): Promise<Reference> {
  const inputs = new Inputs([path]);
  await inputs.makeRereadable();
  try {
    for (let settings: Reading = { ...reading, keepRows: false }; ; ) {
      const notes: string[] = [];
      const stream = readVectors(inputs.open(), { ...settings, onNote: (note) => notes.push(note) });
      const rows: Float64Array[] = [];
      try {
        for await (const item of stream) rows.push(dense(item));
      } catch (error) {
        settings = withoutMissingColumn(settings, error);
        continue;
      }
      if (rows.length === 0) throw new InputError(`${path}: the reference has no rows`);
      notes.forEach(say);
      return { rows: packRows(rows), columns: stream.columns };
    }
  } finally {
    await inputs.close();
  }
}

function withoutMissingColumn(reading: Reading, error: unknown): Reading {
  if (!(error instanceof ReadError) || error.option === undefined) throw error;
  if (error.option !== 'ignore') return { ...reading, [error.option]: undefined };
  return { ...reading, ignore: reading.ignore?.filter((column) => column !== error.column) };
}

/** A uniform sample of the input's rows, by reservoir sampling. Undefined if there are none. */
export async function sampleReference(
  inputs: Inputs,
  { reading }: Job,
  size: number,
  seed: number,
): Promise<Reference | undefined> {
  await inputs.makeRereadable();
  // Notes and bad rows are reported by the pass that follows.
  const stream = readVectors(inputs.open(), {
    ...reading,
    keepRows: false,
    onBadRow: reading.skipBadRows ? () => undefined : undefined,
  });
  const random = seededRandom(seed);
  const rows: Float64Array[] = [];
  let seen = 0;
  for await (const batch of stream.batches()) {
    for (const item of batch) {
      const slot = ++seen <= size ? seen - 1 : Math.floor(random() * seen);
      if (slot < size) rows[slot] = dense(item).slice();
    }
  }
  if (seen > size) say(`the reference is a sample of ${size} of the ${seen} rows; see --reference and --sample`);
  return seen > 0 ? { rows: packRows(rows), columns: stream.columns } : undefined;
}

/** Numbers in [0, 1): a counter, scrambled by multiplying and shifting. */
function seededRandom(seed: number): () => number {
  const scramble = (word: number): number => {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  let counter = scramble(seed);
  return () => scramble(++counter) / 2 ** 32;
}

function dense({ vector, file, line }: VectorItem): Float64Array {
  if (vector instanceof Float64Array) return vector;
  throw new InputError(`${file}, line ${line}: facility needs dense vectors, got indices and values`);
}

/** Two columns: a target, and what reaching it is worth. */
export async function loadWeights(path: string, { encoding, decimal, comments }: Reading): Promise<[string, number][]> {
  const stream = readVectors(new Inputs([path]).open(), { id: 1, encoding, decimal, comments, onNote: say });
  const weights = new Map<string, number>();
  for await (const item of stream) {
    const { vector } = item;
    const id = `${item.id}`.normalize();
    const fail = (problem: string): InputError => new InputError(`${stream.locate(item)}: ${problem}`);
    if (!(vector instanceof Float64Array) || vector.length !== 1) throw fail('expected a target and one weight');
    if (vector[0] < 0) throw fail(`a weight must be 0 or more, got ${vector[0]}`);
    if (weights.has(id)) throw fail(`the target ${JSON.stringify(id)} already has a weight`);
    weights.set(id, vector[0]);
  }
  return [...weights];
}
