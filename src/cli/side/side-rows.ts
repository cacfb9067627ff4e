// Files beside the input that hold rows like its own: --reference and --query. And facility's sample.

import { type Item, ReadError, type VectorItem } from '../../io/index.js';
import { counted } from '../../io/wording.js';
import { Inputs } from '../input/inputs.js';
import { itemsOf, type Job, quietItemsOf } from '../job/job.js';
import type { Reading } from '../job/problem.js';
import { InputError } from '../terminal/failure.js';
import { showActivity } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';

export interface SideRows<T extends Item = VectorItem> {
  items: T[];
  /** Bad rows included. */
  rows: number;
  /** The input's columns are put in this order. */
  columns?: string[];
}

/** The reading without what says how a file is laid out, as opposed to what its columns mean. */
export function withDetectedLayout(reading: Reading): Reading {
  const { inputFormat, encoding, delimiter, header, skipLines, quotes, sheet, orient, ...meaning } = reading;
  return { ...meaning, skipBadRows: false };
}

/** Notes on flags that were meant for the input, whose own pass makes them where they apply. */
const OF_THE_INPUT = new Set(['term-column', 'no-column']);

/** Reads with the input's flags, except for those that name a column which this file lacks. */
export async function readLikeInput(
  file: Inputs,
  job: Job,
  check?: (item: Item) => InputError | undefined,
): Promise<SideRows<Item>> {
  for (let reading: Reading = { ...job.reading, keepRows: false }; ; ) {
    const notes: string[] = [];
    let skipped = 0;
    const stream = itemsOf({ ...job, reading }, file.open(), {
      onNote: (note, { code }) => !OF_THE_INPUT.has(code) && notes.push(note),
      onBadRow: () => skipped++,
    });
    const items: Item[] = [];
    try {
      for await (const item of stream) {
        const fault = check?.(item);
        if (!fault) items.push(item);
        else if (reading.skipBadRows) skipped++;
        else throw fault;
      }
    } catch (error) {
      reading = withoutMissingColumn(reading, error);
      continue;
    }
    notes.forEach(say);
    if (skipped > 0) say(`skipped ${counted(skipped, 'bad row')} of ${file.names[0]}`);
    return { items, rows: stream.bookmark.rows, columns: stream.columns };
  }
}

function withoutMissingColumn(reading: Reading, error: unknown): Reading {
  if (!(error instanceof ReadError) || error.option === undefined) throw error;
  const { option, column } = error;
  const given: unknown = Reflect.get(reading, option);
  const rest = Array.isArray(given) ? given.filter((one) => `${one}` !== `${column}`) : undefined;
  if (JSON.stringify(rest) === JSON.stringify(given)) throw error;
  return { ...reading, [option]: rest };
}

/** Why no vector objective could take this row, if that is so. */
function faultOf(item: Item): InputError | undefined {
  const { vector, file, line } = item as VectorItem;
  const fault = (problem: string): InputError => new InputError({ code: 'item', place: { file, line }, problem });
  if (!ArrayBuffer.isView(vector)) return fault('the vector must be dense here, got indices and values');
  const entry = vector.find((one) => !(Math.abs(one) <= 1e100));
  return entry === undefined ? undefined : fault(`each entry must be a number from -1e100 to 1e100, got ${entry}`);
}

async function readVectorRows(file: Inputs, job: Job, flag: string): Promise<SideRows> {
  const read = await showActivity(`reading ${flag}`, () => readLikeInput(file, job, faultOf), file);
  if (read.items.length === 0) throw new InputError(`${file.names[0]} has no rows, and ${flag} needs one`);
  return read as SideRows;
}

export function loadReference(path: string, job: Job): Promise<SideRows> {
  return Inputs.with([path], (file) => readVectorRows(file, job, '--reference'));
}

/** A query is mostly written by another program than the input, so the input's layout is only the second guess. */
export async function loadQuery(path: string, job: Job): Promise<{ vectors: ArrayLike<number>[]; columns?: string[] }> {
  const detected = { ...job, reading: withDetectedLayout(job.reading) };
  const { items, columns } = await Inputs.with([path], (file) =>
    readVectorRows(file, detected, '--query').catch((error) =>
      error instanceof ReadError ? readVectorRows(file, job, '--query') : Promise.reject(error),
    ),
  );
  const vectors = items.map(({ vector }) => vector);
  // NumPy and R write a single vector as a column.
  return vectors[0].length === 1 ? { vectors: [vectors.map(([entry]) => entry)] } : { vectors, columns };
}

/** A uniform sample of the input's rows, by reservoir sampling (Vitter 1985, Algorithm R). */
export async function sampleRows(inputs: Inputs, job: Job, size: number, seed: number): Promise<SideRows> {
  await inputs.makeRereadable();
  const stream = quietItemsOf(job, inputs.open());
  const random = seededRandom(seed);
  const slots: VectorItem[] = [];
  let seen = 0;
  async function fill(): Promise<void> {
    for await (const batch of stream.batches()) {
      for (const item of batch as VectorItem[]) {
        const slot = ++seen <= size ? seen - 1 : Math.floor(random() * seen);
        if (slot < size && !faultOf(item)) slots[slot] = { ...item, vector: item.vector.slice() };
      }
    }
  }
  await showActivity('sampling', fill, inputs);
  const items = slots.filter(Boolean);
  if (seen > size)
    say(`the reference is a sample of ${items.length} of the ${seen} rows; see --reference and --sample`);
  return { items, rows: stream.bookmark.rows, columns: stream.columns };
}

/** Numbers in [0, 1): a counter, scrambled by multiplying and shifting. Stored runs depend on each of them. */
function seededRandom(seed: number): () => number {
  const scramble = (word: number): number => {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  let counter = scramble(seed);
  return () => scramble(++counter) / 2 ** 32;
}
