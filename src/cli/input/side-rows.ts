// Files beside the input that hold rows like its own: --reference, --query and --start. And facility's sample.
import { type Item, inspect, ReadError, type VectorItem } from '../../io/index.js';
import { isWithin, LARGEST } from '../../objectives/shared/checks.js';
import { packItem } from '../../snapshot/items.js';
import { itemsOf, type Job, type Reading, type StatedProblem } from '../job/job.js';
import { inputKindOf } from '../job/objectives.js';
import { InputError } from '../terminal/failure.js';
import { showActivity } from '../terminal/progress.js';
import { counted, say } from '../terminal/terminal.js';
import { Inputs } from './inputs.js';

export interface SideRows<T extends Item = VectorItem> {
  items: T[];
  /** Bad rows included. */
  rows: number;
  /** The input's columns are put in this order. */
  columns?: string[];
}

/** What --rows calls the column that it adds. */
const COUNT_COLUMN = /^(allot_)*count$/i;

/** How a file is laid out, as opposed to what its columns mean. */
const NO_LAYOUT: Reading = {
  inputFormat: undefined,
  encoding: undefined,
  delimiter: undefined,
  header: undefined,
  skipLines: undefined,
  quotes: undefined,
  sheet: undefined,
  orient: undefined,
};

/** Reads with the input's flags, except for those that name a column which this file lacks. */
async function readLikeInput(
  file: Inputs,
  job: Job,
  check?: (item: Item) => InputError | undefined,
): Promise<SideRows<Item>> {
  for (let reading: Reading = { ...job.reading, keepRows: false }; ; ) {
    const notes: string[] = [];
    let skipped = 0;
    const stream = itemsOf({ ...job, reading }, file.open(), {
      // The input's own pass offers the flags for terms.
      onNote: (note, { code }) => code !== 'term-column' && notes.push(note),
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
  const entry = vector.find((one) => !isWithin(one, -LARGEST, LARGEST));
  return entry === undefined ? undefined : fault(`each entry must be a number from -1e100 to 1e100, got ${entry}`);
}

/** The rows of --reference or --query. */
export async function loadVectors(path: string, job: Job, flag: string): Promise<SideRows> {
  const read = await Inputs.with([path], (file) =>
    showActivity(`reading ${flag}`, () => readLikeInput(file, job, faultOf), file),
  );
  if (read.items.length === 0) throw new InputError(`${path} has no rows, and ${flag} needs one`);
  return read as SideRows;
}

/** A query is mostly written by another program than the input, so the input's layout is only the second guess. */
export async function loadQuery(path: string, job: Job): Promise<SideRows> {
  const detected = { ...job, reading: { ...job.reading, ...NO_LAYOUT, skipBadRows: false } };
  return loadVectors(path, detected, '--query').catch((error) =>
    error instanceof ReadError ? loadVectors(path, job, '--query') : Promise.reject(error),
  );
}

/** A uniform sample of the input's rows, by reservoir sampling (Vitter 1985, Algorithm R). */
export async function sampleRows(inputs: Inputs, job: Job, size: number, seed: number): Promise<SideRows> {
  await inputs.makeRereadable();
  // Notes and bad rows are reported by the pass that follows.
  const stream = itemsOf({ ...job, reading: { ...job.reading, keepRows: false } }, inputs.open(), {});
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

export interface Start {
  start: StatedProblem['start'];
  columns?: string[];
}

/** Rows of the input, or what --rows wrote of them. */
export function loadStart(path: string, job: Job, inputs: Inputs): Promise<Start> {
  return Inputs.with([path], async (file) => {
    const detected = { ...job.reading, ...NO_LAYOUT };
    const counts = (await countColumnsOf(file, job, detected)).at(-1);
    // The input may have a column "count" of its own, such as the weight of an edge.
    const isAdded = counts !== undefined && !(await countColumnsOf(inputs, job, job.reading)).includes(counts);
    const reading = isAdded ? { ...detected, countColumn: counts } : job.reading;
    const isVector = inputKindOf(job.problem.objective) === 'vectors';
    const { items, columns } = await readLikeInput(file, { ...job, reading: { ...reading, skipBadRows: false } });
    const start: Start['start'] = items
      .filter(({ count }) => count !== 0)
      // A score would be the same with any allocation, so it is left out.
      .map(({ count = 1, ...item }, at) => [packItem({ ...item, file: '--start', score: 0 }, at), count]);
    say(
      `${path}: ${counted(
        start.reduce((units, [, count]) => units + count, 0),
        'unit',
      )} of ${counted(start.length, 'item')} already in place`,
    );
    return { start, columns: isVector ? columns : undefined };
  });
}

/** In lower case, the one that --rows added last. */
async function countColumnsOf(inputs: Inputs, { problem }: Job, reading: Reading): Promise<string[]> {
  await inputs.makeRereadable();
  const { understood } = await inspect(inputs.open()[0], inputKindOf(problem.objective), { ...reading, limit: 1 });
  const names = understood?.columns.map(({ name }) => name?.toLowerCase() ?? '') ?? [];
  return names.filter((name) => COUNT_COLUMN.test(name)).sort((a, b) => a.length - b.length);
}
