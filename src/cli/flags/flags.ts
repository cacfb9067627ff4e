// The flags that several subcommands share.
import { Option } from 'commander';
import type { Algorithm } from '../../index.js';
import * as value from './flag-values.js';

const MAX_BUDGET = 1e12;
const MAX_THREADS = 256;
const MAX_SHARDS = 4096;

const ALGORITHMS: Record<string, Algorithm> = {
  auto: 'auto',
  shortlist: 'shortlist',
  greedy: 'greedy',
  'two-pass': 'twoPass',
  'one-pass': 'onePass',
  'one-pass-low-memory': 'onePassLowMemory',
};

export function flag<T>(names: string, description: string, parse?: (text: string, earlier: T) => T): Option {
  const option = new Option(names, description);
  return parse ? option.argParser(parse) : option;
}

export function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(`${heading}:`));
}

export function budgetFlags(defaultCap: string): Option[] {
  return [
    flag(
      '-b, --budget <units>',
      'units to hand out (required)',
      value.wholeNumber(0, MAX_BUDGET),
    ).makeOptionMandatory(),
    flag('-c, --cap <units>', `most units of one item, or inf (default: ${defaultCap})`, value.cap),
  ];
}

export function rowFlags(): Option[] {
  return [
    flag('--id <column>', 'the ids (default: "id", or else the row\'s number)'),
    flag('--ignore <columns>', 'columns to leave out, with commas between them', value.list),
  ];
}

export function inputFlags(): Option[] {
  return [
    flag('--cap-column <column>', 'each item\'s own cap (default: "cap")'),
    flag('--skip-bad-rows', 'skip rows that cannot be used, and report their count'),
    flag('--header', 'the first row names the columns'),
    flag('--no-header', 'the first row is data'),
    flag('--skip-lines <count>', 'lines above the table', value.wholeNumber(0)),
    flag('--delimiter <character>', 'a character, tab or space', value.delimiter),
    flag('--decimal <mark>', 'point or comma', value.oneOf({ point: '.', comma: ',' })),
    flag('--comments <marks>', 'what starts a comment line, or none (default: #%)', value.comments),
    flag('--encoding <name>', 'for text that is not Unicode or Windows-1252', value.encoding),
    flag('--input-format <format>', 'table, json or npy', value.oneOf({ table: 'table', json: 'json', npy: 'npy' })),
  ];
}

export function outputFlags(): Option[] {
  return group('Output', [
    flag('-f, --format <format>', 'default: table, or as --output or --rows suggest').choices(['table', 'csv', 'json']),
    flag('-o, --output <file>', 'write the result to a file, whole or not at all', value.path),
    flag('--rows', 'write the chosen input rows with their counts'),
  ]);
}

export function engineFlag(): Option {
  return flag('--engine <name>', 'what does the arithmetic').choices(['auto', 'wasm', 'ts']);
}

export function workersFlag(description: string): Option {
  return flag('--workers <count>', description, value.wholeNumber(1, MAX_THREADS));
}

export function runFlags(): Option[] {
  const saving = ['checkpoint', 'snapshot'];
  const epsilon = value.number('a number between 0 and 1', (given) => given > 0 && given < 1);
  const gamma = value.number('a number above 0, up to 1', (given) => given > 0 && given <= 1);
  const seconds = value.number('a number of seconds', (given) => given >= 0);
  return [
    ...group('Algorithm', [
      flag('--algorithm <name>', Object.keys(ALGORITHMS).join(', '), value.oneOf(ALGORITHMS)).default('auto'),
      flag('--epsilon <number>', 'smaller is slower and proves more (default: 0.1)', epsilon),
      flag('--gamma <number>', "a lower bound on the DR ratio (default: the objective's)", gamma),
      engineFlag(),
    ]),
    ...group('Long runs and shards', [
      flag('--checkpoint <file>', 'save the run here, and resume from here', value.path),
      flag('--checkpoint-every <seconds>', 'time between saves', seconds).default(10),
      flag('--snapshot <file>', 'save the finished run for "allot merge"', value.path),
      workersFlag('solve shards of the input on this many threads').conflicts([...saving, 'redis']),
      flag('--redis <url>', 'have "allot worker" solve them, on any machines').conflicts(saving),
      flag(
        '--shards <count>',
        'cut the files into about this many (default: by their size)',
        value.wholeNumber(1, MAX_SHARDS),
      ).conflicts(saving),
    ]),
  ];
}
