// Tables beside the input: --items, --groups, --limits and --weights.

import { type Fields, type Finding, ReadError, readTable, type StatedLimit } from '../../io/index.js';
import { inDigits } from '../../io/wording.js';
import { printable } from '../../io/writers/grid.js';
import { spellReadOption } from '../flags/spelling.js';
import { Inputs } from '../input/inputs.js';
import type { ItemTable, LimitTerm, Term } from '../job/item-table.js';
import type { Reading, StatedProblem } from '../job/problem.js';
import { sha256 } from '../stored/stored.js';
import { InputError } from '../terminal/failure.js';
import { showActivity } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';

type Row = Record<string, string | number | undefined> & { line: number };

interface Leeway {
  mayLackHeader?: boolean;
  /** Columns beside the fields get no note. */
  takesAnyColumns?: boolean;
  /** For a table in which a misspelt name would give the rows another meaning. */
  refusesOtherColumns?: boolean;
}

/**
 * The input's flags for text always hold. Those for its layout may not suit this file, so they are the second guess;
 * but --no-header is the first, as a row that is wrongly taken for a header goes unseen.
 */
export async function readSideTable(
  file: Inputs,
  fields: Fields,
  reading: Reading,
  leeway: Leeway = {},
): Promise<Row[]> {
  const { encoding, decimal, comments, header, delimiter, skipLines, quotes, sheet } = reading;
  const layouts: Reading[] = [{}, { header }, { header, delimiter, skipLines, quotes, sheet }];
  if (header === false && leeway.mayLackHeader) layouts.unshift({ header });
  const errors: ReadError[] = [];
  for (const layout of layouts) {
    const notes: string[] = [];
    const onNote = (note: string, { code }: Finding): void => {
      if (leeway.refusesOtherColumns && code === 'unused-columns') {
        throw new InputError(`${note}; its columns may be ${Object.keys(fields).join(', ')}`);
      }
      if (!(leeway.takesAnyColumns && code === 'unused-columns')) notes.push(note);
    };
    const options = { encoding, decimal, comments, ...layout, spell: spellReadOption, onNote };
    const stream = readTable(file.open(), fields, options);
    const rows: Row[] = [];
    const readAll = async (): Promise<void> => {
      for await (const batch of stream.batches()) for (const row of batch) rows.push(row as Row);
    };
    try {
      await showActivity(`reading ${printable(file.names[0])}`, readAll, file);
      notes.forEach(say);
      return rows;
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      errors.push(error);
    }
  }
  // No row of such a table is ever skipped, so that is not advised.
  const [{ code, place, reason }] = errors;
  throw new InputError({ code, place, problem: reason });
}

function loadSideTable(path: string, fields: Fields, reading: Reading, leeway?: Leeway): Promise<Row[]> {
  return Inputs.with([path], (file) => readSideTable(file, fields, reading, leeway));
}

function rowError(file: string, { line }: Row, problem: string): InputError {
  return new InputError({ code: 'side-table', place: { file, line }, problem });
}

function tableOf(flag: ItemTable['flag'], file: string, rows: Row[], names: (Term | LimitTerm)[]): ItemTable {
  const hasIds = rows.some(({ id }) => id !== undefined);
  const nameless = hasIds ? rows.find(({ id }) => id === undefined) : undefined;
  if (nameless) throw rowError(file, nameless, 'this row has no id');
  const ids = hasIds ? rows.map(({ id }) => `${id}`) : undefined;
  const stated = names.filter((name) => rows.some((row) => row[name] !== undefined));
  if (stated.length === 0) throw new InputError(`${file} gives no ${names.join(', ')} for any item`);
  const terms = Object.fromEntries(stated.map((name) => [name, rows.map((row) => row[name] ?? null)]));
  return { flag, file, hash: sha256(JSON.stringify([ids, terms])), lines: rows.map(({ line }) => line), ids, terms };
}

const ITEM_FIELDS = {
  id: { type: 'key' },
  cost: { type: 'number' },
  min: { type: 'whole' },
  cap: { type: 'whole' },
  group: { type: 'text' },
  score: { type: 'number' },
} as const;

/** It may also have the columns that limits name. */
export async function loadItemTable(path: string, reading: Reading, ofLimits: LimitTerm[]): Promise<ItemTable> {
  const fields: Fields = { ...ITEM_FIELDS };
  for (const term of ofLimits)
    fields[term] = { type: term.startsWith('use') ? 'number' : 'text', column: term.slice(4) };
  const rows = await loadSideTable(path, fields, reading);
  for (const row of rows) {
    const { id, cost, min, cap, score } = row as { id?: string } & Partial<Record<Term, number>>;
    const of = id === undefined ? '' : ` of ${JSON.stringify(id)}`;
    const fail = (problem: string): InputError => rowError(path, row, problem);
    if (cost !== undefined && cost <= 0) throw fail(`the cost${of} must be above 0, got ${cost}`);
    if (score !== undefined && score < 0) throw fail(`the score${of} must be 0 or more, got ${score}`);
    const negative = ofLimits.find((term) => term.startsWith('use') && (row[term] as number) < 0);
    if (negative) throw fail(`the ${negative.slice(4)}${of} must be 0 or more, got ${row[negative]}`);
    if (min !== undefined && cap !== undefined && min > cap) {
      throw fail(`the min${of} is ${min}, which is ${min - cap} above its cap of ${cap}`);
    }
  }
  return tableOf('items', path, rows, ['cost', 'min', 'cap', 'group', 'score', ...ofLimits]);
}

const GROUP_FIELDS = {
  group: { type: 'key', required: true },
  min: { type: 'amount' },
  max: { type: 'amount' },
} as const;

/** `what` is the group or the limit that the row bounds. */
function boundsIn(path: string, row: Row, what: string): { min?: number; max?: number } {
  const { min, max } = row as { min?: number; max?: number };
  if ((min ?? 0) < 0 || (max ?? 0) < 0) throw rowError(path, row, `${what} has a limit below 0`);
  if (min === undefined || max === undefined || min <= max) return { min, max };
  const fault = `has a min of ${inDigits(min)}, which is ${inDigits(min - max)} above its max of ${inDigits(max)}`;
  throw rowError(path, row, `${what} ${fault}`);
}

export async function loadGroups(path: string, reading: Reading): Promise<NonNullable<StatedProblem['groups']>> {
  const rows = await loadSideTable(path, GROUP_FIELDS, reading);
  if (rows.every(({ min, max }) => (min ?? max) === undefined))
    throw new InputError(`${path} gives no min or max for any group`);
  return rows.map((row) => {
    const { min = null, max = null } = boundsIn(path, row, `the group ${JSON.stringify(row.group)}`);
    return [`${row.group}`, min, max];
  });
}

const LIMIT_FIELDS = {
  name: { type: 'text' },
  use: { type: 'text' },
  per: { type: 'text' },
  group: { type: 'text' },
  min: { type: 'amount' },
  max: { type: 'amount' },
} as const;

export async function loadLimits(path: string, reading: Reading): Promise<StatedLimit[]> {
  const rows = await loadSideTable(path, LIMIT_FIELDS, reading, { refusesOtherColumns: true });
  if (rows.length === 0) throw new InputError(`${path} has no limits`);
  return rows.map((row) => {
    const { name, use, per, group } = row as Record<string, string | undefined>;
    const { min, max } = boundsIn(path, row, 'this row');
    if ((min ?? max) === undefined) throw rowError(path, row, 'this row has no min and no max');
    if (group !== undefined && per === undefined) {
      throw rowError(path, row, `the group ${JSON.stringify(group)} needs the name of its column, under "per"`);
    }
    // A data frame writes 1.0 in a column with empty cells.
    return { name, use: Number(use) === 1 ? 1 : use, per, group, min, max };
  });
}

async function readWeights(path: string, key: Fields, reading: Reading): Promise<Row[]> {
  const rows = await loadSideTable(path, { ...key, weight: { type: 'number', required: true } }, reading, {
    mayLackHeader: true,
  });
  const negative = rows.find(({ weight }) => (weight as number) < 0);
  if (negative) throw rowError(path, negative, `a weight must be 0 or more, got ${negative.weight}`);
  return rows;
}

/** For reach: a target, and what reaching it is worth. */
export async function loadTargetWeights(path: string, reading: Reading): Promise<[string, number][]> {
  const rows = await readWeights(path, { target: { type: 'key', required: true } }, reading);
  return rows.map(({ target, weight }) => [`${target}`, weight as number]);
}

/** For facility: how much each row counts, by id or by row. */
export async function loadRowWeights(path: string, reading: Reading): Promise<ItemTable> {
  return tableOf('weights', path, await readWeights(path, { id: { type: 'key' } }, reading), ['weight']);
}
