// Every flag, once: how Commander takes it, where its value goes, and so how messages spell it.

import type { Algorithm } from '../../index.js';
import { INPUT_FORMATS } from '../../io/index.js';
import * as value from './flag-values.js';
import { FORMATS } from './format.js';
import { OBJECTIVES } from './subcommands.js';

export interface Flag {
  /** As --help shows it, such as `-b, --budget <units>`. */
  usage: string;
  help: string;
  /**
   * Into the job's `problem` or `reading` as it is; into `problem` once the `file` that it names has been read; or
   * nowhere, as it steers the `command` and leaves the result alone.
   */
  to: 'problem' | 'reading' | 'file' | 'command';
  /** The library's or the readers' name for it, if that is not the flag's. */
  option?: string;
  parse?: (text: string, earlier: never) => unknown;
  /** It may be given several times, and its value is the list of those. */
  repeats?: true;
  choices?: readonly string[];
  /** What Commander fills in. */
  preset?: unknown;
  /** What holds without the flag, where the library cannot tell. */
  implied?: unknown;
  /** The library never sees the value, so the command must hold it against that of a stored run. */
  hiddenFromLibrary?: true;
  conflicts?: readonly string[];
}

export type Sections = Record<string, Record<string, Flag>>;

const MAX_SHARDS = 4096;

const SAVING = ['checkpoint', 'snapshot'];
const IN_SHARDS = ['snapshot', 'workers', 'redis', 'shards'];

export const ALGORITHM_NAMES: Record<string, Algorithm> = {
  auto: 'auto',
  shortlist: 'shortlist',
  greedy: 'greedy',
  'two-pass': 'twoPass',
  'one-pass': 'onePass',
  'one-pass-low-memory': 'onePassLowMemory',
};

function flag(to: Flag['to']): (usage: string, help: string, more?: Partial<Flag>) => Flag {
  return (usage, help, more) => ({ usage, help, to, ...more });
}

const [problem, reading, command] = (['problem', 'reading', 'command'] as const).map(flag);
const file = (usage: string, help: string, more?: Partial<Flag>): Flag =>
  flag('file')(usage, help, { parse: value.path, ...more });

const PROBLEM = {
  budget: problem('-b, --budget <amount>', 'units or money, such as 20k, or a share such as 10% (required)', {
    parse: value.budget,
  }),
  budgets: problem('--budgets <amounts>', 'several in its place, such as 100,200,400: value against budget', {
    parse: value.budgets,
    conflicts: ['budget', 'targetValue'],
  }),
  targetValue: problem('--target-value <value>', 'spend as little as reaches this value', {
    option: 'target',
    parse: value.positiveAmount,
  }),
  minRate: problem('--min-rate <rate>', 'buy nothing that returns less for each unit of cost', { parse: value.rate }),
  minAverageRate: problem('--min-average-rate <rate>', 'the whole must return this for each unit of cost', {
    hiddenFromLibrary: true,
    parse: value.rate,
  }),
  cap: problem('-c, --cap <units>', 'most units of one item, or inf', { hiddenFromLibrary: true, parse: value.cap }),
  start: file('--start <file>', "what is already in place: an earlier result, or rows like the input's"),
  distinct: problem('--distinct', 'equal vectors count as one item'),
};

const TERMS = {
  costColumn: reading('--cost-column <column>', 'what one unit of each item costs; the budget is then money'),
  minColumn: reading('--min-column <column>', 'the fewest units of each item'),
  capColumn: reading('--cap-column <column>', 'each item\'s own cap (default: "cap")', { implied: 'cap' }),
  groupColumn: reading('--group-column <column>', "each item's group"),
  items: file('--items <file>', 'a table of id and any of cost, min, cap, group, score', { hiddenFromLibrary: true }),
  groupMin: problem('--group-min <amount>', 'the least that each group gets', { parse: value.amount }),
  groupMax: problem('--group-max <amount>', 'the most that each group gets', { parse: value.amount }),
  groups: file('--groups <file>', 'a table of group, min and max'),
  limit: problem('--limit <column=max>', 'a second resource: what one unit uses, and the most in all', {
    hiddenFromLibrary: true,
    parse: value.limit,
    repeats: true,
  }),
  onePer: problem('--one-per <column>', 'at most one unit for each word of this column', {
    hiddenFromLibrary: true,
    repeats: true,
  }),
  limits: file('--limits <file>', 'any limits: a table of use, per, group, min and max', { hiddenFromLibrary: true }),
};

const OBJECTIVE = {
  scale: problem('--scale <factor>', 'the probability is the weight times this (default: 1)', {
    hiddenFromLibrary: true,
    parse: value.positive,
    implied: 1,
  }),
  probability: problem('--probability <p>', 'one probability for every edge; 1 is maximum coverage', {
    hiddenFromLibrary: true,
    parse: value.number('a number from 0 to 1', (given) => given >= 0 && given <= 1),
    conflicts: ['scale', 'weight'],
  }),
  atLeast: problem('--at-least <times>', 'a target counts once reached this often (default: 1)', {
    parse: value.wholeNumber(1),
  }),
  weights: file('--weights <file>', 'what each target or row is worth (default: 1)', { hiddenFromLibrary: true }),
  concave: problem('--concave <name>', 'how a feature levels off (default: sqrt)', {
    choices: ['sqrt', 'log1p', 'saturate'],
  }),
  reference: file('--reference <file>', 'the rows to represent (default: all of the input)'),
  sample: command('--sample <rows>', 'represent only a sample of this size (default with --seed: 2000)', {
    parse: value.wholeNumber(1),
    conflicts: ['reference'],
  }),
  seed: command('--seed <number>', 'the seed of that sample (default: 0)', {
    parse: value.wholeNumber(0, 2 ** 32 - 1),
    conflicts: ['reference'],
  }),
  similarity: problem('--similarity <name>', 'default: cosine', { choices: ['cosine', 'rbf', 'precomputed'] }),
  kernel: problem('--kernel <name>', 'default: cosine', { choices: ['cosine', 'rbf', 'linear'] }),
  bandwidth: problem('--bandwidth <number>', 'the width of rbf (default: 1)', { parse: value.positive }),
  prior: problem('--prior <variance>', 'of each coefficient (default: 1)', { parse: value.positive }),
  noise: problem('--noise <variance>', 'the noise of one unit (default: 1)', { parse: value.positive }),
  criterion: problem('--criterion <letter>', 'A lowers the total variance (default), D its determinant', {
    parse: (text) => value.oneOf({ A: 'A', D: 'D' })(text.toUpperCase()),
  }),
  scoreColumn: reading('--score-column <column>', "add each item's score to the value"),
  query: file('--query <file>', "add each item's cosine to this vector", {
    hiddenFromLibrary: true,
    conflicts: ['scoreColumn'],
  }),
  scoreWeight: problem('--score-weight <factor>', 'the weight of that score or cosine (default: 1)', {
    parse: value.positive,
  }),
};

const INPUT = {
  item: reading('--item <column>', 'by name or from 1 (default: the first)'),
  target: reading('--target <column>', 'by name or from 1 (default: the second)'),
  weight: reading('--weight <column>', 'by name or from 1 (default: the third, if any)'),
  grouped: reading('--grouped', "an item's rows are adjacent, so stream them"),
  wide: reading('--wide <layout>', 'the input is a matrix of items and targets', {
    choices: ['items-in-rows', 'items-in-columns'],
  }),
  id: reading('--id <column>', 'the ids (default: "id", or else the row\'s number)', { implied: 'id' }),
  ignore: reading('--ignore <columns>', 'columns to leave out, with commas between them', { parse: value.list }),
  keep: reading('--keep <columns>', 'columns that hold data, though they look like an index or a label', {
    parse: value.list,
  }),
  maxColumn: reading('--max-column <column>', 'the value at which a curve levels off (default: "max")'),
  halfColumn: reading('--half-column <column>', 'the units that give half of that (default: "half")'),
  shapeColumn: reading('--shape-column <column>', 'above 1 for an S-curve (default: "shape")'),
  values: reading('--values', 'the columns are the values of 1, 2, … units'),
  points: reading('--points', 'each column is the value at the units in its name, such as 10, 25, 100', {
    conflicts: ['values', 'maxColumn', 'halfColumn', 'shapeColumn'],
  }),
  vector: reading('--vector <field>', 'the field or column that holds the whole vector'),
  skipBadRows: reading('--skip-bad-rows', 'skip rows that cannot be used, and report their count'),
  header: reading('--header', 'the first row names the columns'),
  noHeader: command('--no-header', 'the first row is data'),
  skipLines: reading('--skip-lines <count>', 'lines above the table', { parse: value.wholeNumber(0) }),
  delimiter: reading('--delimiter <character>', 'a character, tab or space', { parse: value.delimiter }),
  decimal: reading('--decimal <mark>', 'point or comma', { parse: value.oneOf({ point: '.', comma: ',' }) }),
  comments: reading('--comments <marks>', 'what starts a comment line, or none (default: #%)', {
    parse: value.comments,
    implied: '#%',
  }),
  quotes: reading('--quotes', 'cells may be quoted'),
  noQuotes: command('--no-quotes', 'a quote is a character like any other'),
  encoding: reading('--encoding <name>', 'for text that is not Unicode or Windows-1252', { parse: value.encoding }),
  sheet: reading('--sheet <name>', 'the sheet of a workbook or the array of a .npz, by name or from 1'),
  orient: reading('--orient <layout>', 'the keys of a JSON table: its rows (index) or its columns', {
    choices: ['index', 'columns'],
  }),
  inputFormat: reading('--input-format <format>', 'default: by the first bytes', { choices: INPUT_FORMATS }),
};

const OUTPUT = {
  format: command('-f, --format <format>', 'default: table, or as --output or --rows suggest', { choices: FORMATS }),
  output: command('-o, --output <file>', 'write the result to a file, whole or not at all', { parse: value.path }),
  rows: reading('--rows', 'write the chosen input rows with their counts', { option: 'keepRows' }),
  index: command('--index', "add each item's place in the input, from 0"),
  members: command('--members <file>', 'write which chosen row stands for each row', { parse: value.path }),
};

const INSPECTION = {
  as: command('--as <objective>', 'show only how this subcommand reads the file', { choices: OBJECTIVES }),
  json: command('--json', 'write it as data'),
};

const LIVE = {
  window: problem('--window <extent>', 'only the latest items count: a number of them, or a time such as 15m', {
    hiddenFromLibrary: true,
    parse: value.extent,
    conflicts: [...IN_SHARDS, 'passes', 'members'],
  }),
  timeColumn: reading('--time-column <column>', "each item's time for --window (default: when it arrives)"),
  every: command('--every <extent>', 'give a result after each such number of items, or time such as 5s', {
    parse: value.extent,
    conflicts: [...IN_SHARDS, 'passes', 'members'],
  }),
};

const ALGORITHM = {
  algorithm: problem('--algorithm <name>', Object.keys(ALGORITHM_NAMES).join(', '), {
    parse: value.oneOf(ALGORITHM_NAMES),
    preset: 'auto',
  }),
  effort: problem('--effort <number>', 'scales the search for a better result; 0 has none (default: 1)', {
    parse: value.notNegative,
  }),
  passes: problem('--passes <count>', 'read the input up to this often, to improve and prove (default: 1)', {
    parse: value.wholeNumber(1),
  }),
  epsilon: problem('--epsilon <number>', 'smaller is slower and proves more (default: 0.1)', {
    parse: value.number('a number between 0 and 1', (given) => given > 0 && given < 1),
  }),
  gamma: problem('--gamma <number>', "a lower bound on the DR ratio (default: the objective's)", {
    parse: value.number('a number above 0, up to 1', (given) => given > 0 && given <= 1),
  }),
  engine: command('--engine <name>', 'what does the arithmetic', { choices: ['auto', 'wasm', 'ts'] }),
};

const LONG_RUNS = {
  checkpoint: command('--checkpoint <file>', 'save the run here, and resume from here', { parse: value.path }),
  checkpointEvery: command('--checkpoint-every <seconds>', 'time between saves', {
    parse: value.number('a number of seconds', (given) => given >= 0),
    preset: 10,
  }),
  snapshot: command('--snapshot <file>', 'save the finished run for "allot merge"', { parse: value.path }),
  workers: command('--workers <count>', 'solve shards of the input on this many threads', {
    parse: value.threads,
    conflicts: [...SAVING, 'redis'],
  }),
  redis: command('--redis <url>', 'have "allot worker" solve them, on any machines', { conflicts: SAVING }),
  shards: command('--shards <count>', 'cut the files into about this many (default: by their size)', {
    parse: value.wholeNumber(1, MAX_SHARDS),
    conflicts: SAVING,
  }),
};

/** Under the headings of --help. */
export const SECTIONS: Sections = {
  Inspection: INSPECTION,
  Problem: PROBLEM,
  'Prices and limits': TERMS,
  Objective: OBJECTIVE,
  'Input (the layout is detected; these settle what is not)': INPUT,
  'Live streams': LIVE,
  Output: OUTPUT,
  Algorithm: ALGORITHM,
  'Long runs and shards': LONG_RUNS,
};

/** By the name under which Commander gives the value. */
export const FLAGS: Record<string, Flag> = Object.assign({}, ...Object.values(SECTIONS));

/** Plain text has no columns, and its items no terms. */
const OF_LINES = ['budget', 'encoding', 'window', 'every', 'format', 'output', 'algorithm', 'effort', 'engine'];
const OF_MERGE = ['format', 'output', 'rows', 'index', 'engine'];
const OF_ROWS = ['id', 'keep'];
const OF_VECTORS = [...OF_ROWS, 'distinct', 'query', 'vector', 'members'];

/** An objective's subcommand has these, and every flag that is in none of the lists. */
const OWN_FLAGS: Record<string, string[]> = {
  reach: ['scale', 'probability', 'atLeast', 'weights', 'item', 'target', 'weight', 'grouped', 'wide'],
  curves: [...OF_ROWS, 'maxColumn', 'halfColumn', 'shapeColumn', 'values', 'points'],
  features: [...OF_VECTORS, 'concave'],
  facility: [...OF_VECTORS, 'weights', 'reference', 'sample', 'seed', 'similarity', 'bandwidth'],
  diversity: [...OF_VECTORS, 'kernel', 'bandwidth', 'noise'],
  design: [...OF_VECTORS, 'prior', 'noise', 'criterion'],
  inspect: ['as', 'json', 'scale', 'probability'],
};

export function isFlagOf(command: string, name: string): boolean {
  if (command === 'lines') return OF_LINES.includes(name);
  if (command === 'merge') return OF_MERGE.includes(name);
  if (OWN_FLAGS[command].includes(name)) return true;
  // It takes every flag that changes how a file is read.
  if (command === 'inspect') return name in INPUT || (FLAGS[name].to === 'reading' && !(name in OUTPUT));
  return !Object.values(OWN_FLAGS).some((names) => names.includes(name));
}
