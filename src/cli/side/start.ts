// --start: what is already in place, as rows like the input's or as ids of its items.

import { type ColumnUse, type Item, inspect } from '../../io/index.js';
import { counted } from '../../io/wording.js';
import { Inputs } from '../input/inputs.js';
import { type Job, quietItemsOf } from '../job/job.js';
import { inputKindOf } from '../job/objectives.js';
import { packItem } from '../job/packed.js';
import type { Reading, StatedProblem } from '../job/problem.js';
import { InputError } from '../terminal/failure.js';
import { showActivity } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';
import { readLikeInput, withDetectedLayout } from './side-rows.js';
import { readSideTable } from './side-tables.js';

/** The columns of a result that was written without --rows, or as JSON. */
const RESULT_COLUMNS = /^(id|count|gain|index|group|cost|spent|nextrate|members|weight|rows|budget|value)$/;

/** From here on a promising row takes about a millisecond, and thousands of rows are promising. */
const SLOW_RBF_START = 1000;

export async function loadStart(path: string, job: Job, inputs: Inputs): Promise<StatedProblem['start']> {
  await inputs.makeRereadable();
  const items = await Inputs.with([path], async (file) => {
    const own = await columnsOf(inputs, job, job.reading);
    const names = (await columnsOf(file, job, withDetectedLayout(job.reading))).map(nameOf);
    const idColumn = idColumnOf(names, own);
    if (idColumn === undefined) return asRows(file, names, own, job, inputs);
    if (names.includes('budget')) throw new InputError(`${path} holds a plan for each of --budgets; --start takes one`);
    return byId(file, idColumn, job, inputs);
  });
  const placed = items.filter(({ count }) => count !== 0);
  const units = placed.reduce((total, { count = 1 }) => total + count, 0);
  say(`${path}: ${counted(units, 'unit')} of ${counted(placed.length, 'item')} already in place`);
  if (job.problem.kernel === 'rbf' && placed.length >= SLOW_RBF_START) {
    const cause = 'with --kernel rbf, the time for a row grows with the square of the items in place';
    say(`this will be slow: ${cause}; --kernel cosine or a sample of ${path} is quicker`);
  }
  // A score would be the same with any allocation, so it is left out.
  return placed.map(({ count = 1, ...item }) => [packItem({ ...item, file: '--start', score: 0 }), count]);
}

async function columnsOf(inputs: Inputs, { problem }: Job, reading: Reading): Promise<ColumnUse[]> {
  const { objective, scale, probability } = problem;
  const options = { ...reading, scale, probability, limit: 1 };
  return (await inspect(inputs.open()[0], inputKindOf(objective), options)).understood?.columns ?? [];
}

function nameOf({ name }: ColumnUse): string {
  return name?.toLowerCase() ?? '';
}

/** Undefined unless the file only names items, and lacks the data that the input has for them. */
function idColumnOf(names: string[], own: ColumnUse[]): string | undefined {
  const ownIds = own.filter(({ role }) => role === 'id' || role === 'item').map(nameOf);
  const idColumn = [...ownIds, 'id'].find((name) => name !== '' && names.includes(name));
  const data = own.filter(({ role }) => /^(targets?|vector)$/.test(role)).map(nameOf);
  const hasData = data.length > 0 && data.every((name) => names.includes(name));
  return !hasData && names.every((name) => name === idColumn || RESULT_COLUMNS.test(name)) ? idColumn : undefined;
}

async function asRows(file: Inputs, names: string[], own: ColumnUse[], job: Job, inputs: Inputs): Promise<Item[]> {
  // --rows adds these, and puts "allot_" before a name that the input has already.
  const [countColumn, index] = ['count', 'index'].map((added) =>
    names.find((name) => name.replace(/^(allot_)*/, '') === added && !own.some((column) => nameOf(column) === name)),
  );
  const ignore = index === undefined ? job.reading.ignore : [...(job.reading.ignore ?? []), index];
  const layout = countColumn === undefined ? job.reading : withDetectedLayout(job.reading);
  const columns = inputKindOf(job.problem.objective) === 'vectors' ? await entryNamesOf(job, inputs) : undefined;
  const reading = { ...layout, countColumn, ignore, columns, skipBadRows: false };
  return (await readLikeInput(file, { ...job, reading })).items;
}

async function entryNamesOf(job: Job, inputs: Inputs): Promise<string[] | undefined> {
  const stream = quietItemsOf(job, inputs.open());
  for await (const _ of stream) break;
  return stream.columns;
}

async function byId(file: Inputs, idColumn: string, job: Job, inputs: Inputs): Promise<Item[]> {
  const fields = { [idColumn]: { type: 'key', required: true }, count: { type: 'whole' } } as const;
  const rows = await readSideTable(file, fields, job.reading, { takesAnyColumns: true });
  const wanted = new Map(rows.map((row) => [`${row[idColumn]}`, row]));
  const found: Item[] = [];
  async function search(): Promise<void> {
    for await (const batch of quietItemsOf(job, inputs.open()).batches()) {
      for (const item of batch) {
        const id = item.id?.normalize() ?? `${item.number}`;
        if (wanted.has(id)) found.push({ ...item, count: wanted.get(id)?.count as number | undefined });
        wanted.delete(id);
      }
      if (wanted.size === 0) return;
    }
  }
  await showActivity('finding --start', search, inputs);
  for (const [id, { line }] of wanted) {
    const problem = `the id ${JSON.stringify(id)} matches no item of the input; for items from elsewhere, give their rows`;
    throw new InputError({ code: 'unmatched-id', place: { file: file.names[0], line }, problem });
  }
  return found;
}
