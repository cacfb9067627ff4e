// Which format the flags ask for.
import { extname } from 'node:path';
import { isStandardOutput } from '../destinations.js';
import { UsageError } from '../terminal/failure.js';
import { isTerminal } from '../terminal/terminal.js';
import type { ObjectiveName } from './subcommands.js';

export const FORMATS = ['table', 'csv', 'json', 'jsonl', 'xlsx', 'npy'] as const;
export type Format = (typeof FORMATS)[number];

export interface OutputFlags {
  format?: Format;
  output?: string;
  rows?: boolean;
  index?: boolean;
  members?: string;
  snapshot?: string;
  every?: string;
}

const BY_EXTENSION: Record<string, Format | undefined> = {
  '.csv': 'csv',
  '.json': 'json',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.xlsx': 'xlsx',
  '.npy': 'npy',
};

/** A file with one of these names would not hold what its name says. */
const OTHER_FORMATS = /\.(npz|parquet|arrow|feather|xls|ods|gz|zip)$/i;

export function formatByName(path: string): Format | undefined {
  return BY_EXTENSION[extname(path).toLowerCase()];
}

/** Whether results follow one another on standard output. In a file, each replaces the last. */
export function isSeries({ every, output = '-' }: OutputFlags): boolean {
  return every !== undefined && isStandardOutput(output);
}

export function formatOf(flags: OutputFlags): Format {
  const { format, output = '-', rows } = flags;
  if (isSeries(flags)) return format === 'jsonl' ? 'json' : (format ?? (isTerminal(process.stdout) ? 'table' : 'json'));
  return format ?? formatByName(output) ?? (rows ? 'csv' : 'table');
}

export function redraws(flags: OutputFlags): boolean {
  return isSeries(flags) && formatOf(flags) === 'table' && isTerminal(process.stdout);
}

export function isBinary(format: Format): boolean {
  return format === 'xlsx' || format === 'npy';
}

/** Refuses, before any work is done, output that cannot be written. */
export function checkOutputName(flags: OutputFlags, objective?: ObjectiveName): void {
  const { output = '-', members } = flags;
  const format = formatOf(flags);
  const endings = 'end the name in .csv, .json, .jsonl or .xlsx';
  if (flags.format === undefined && OTHER_FORMATS.test(output)) {
    throw new UsageError(`--output cannot write ${extname(output)}; ${endings}, or give --format`);
  }
  if (members !== undefined && (OTHER_FORMATS.test(members) || /\.(npy|json)$/i.test(members))) {
    throw new UsageError(`--members cannot write ${extname(members)}; end the name in .csv, .jsonl or .xlsx`);
  }
  if (isSeries(flags) && format !== 'table' && format !== 'json') {
    throw new UsageError(
      `--every cannot write one result after another as ${format}; use json, or name a file with --output`,
    );
  }
  if (format === 'npy') checkNpy(flags, objective);
  if (isBinary(format) && isStandardOutput(output) && (process.stdout.isTTY || takesStandardOutput(flags))) {
    throw new UsageError(`--format ${format} is not text; name a file with --output`);
  }
}

function checkNpy({ rows, index }: OutputFlags, objective?: ObjectiveName): void {
  if (objective === 'reach' || objective === 'curves' || objective === 'lines') {
    throw new UsageError(`a .npy file holds vectors, and the items of ${objective} are none; write .csv or .jsonl`);
  }
  if (!rows) throw new UsageError('a .npy file holds the chosen vectors, so it needs --rows');
  if (index) throw new UsageError('a .npy file has no column for --index; write .csv or .jsonl');
}

/** Whether another file of the run is written there. */
export function takesStandardOutput({ snapshot, members }: OutputFlags): boolean {
  return [snapshot, members].some((path) => path !== undefined && isStandardOutput(path));
}
