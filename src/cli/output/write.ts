import { extname } from 'node:path';
import { UsageError } from '../terminal/failure.js';
import { wantsColor } from '../terminal/terminal.js';
import { allocationCsv, toCsv } from './csv.js';
import { isStandardOutput, writeWhole } from './files.js';
import { toJson } from './json.js';
import type { Report } from './report.js';
import { chosenRows, delimiterOfRows } from './rows.js';
import { allocationTable, rowsTable } from './table.js';

type Format = 'table' | 'csv' | 'json';

export interface OutputFlags {
  format?: Format;
  output?: string;
  rows?: boolean;
  snapshot?: string;
}

const FORMAT_BY_EXTENSION: Record<string, Format | undefined> = { '.csv': 'csv', '.json': 'json' };

/** A file with one of these names would not hold what its name says. */
const OTHER_FORMATS = /\.(jsonl|ndjson|npy|parquet|xlsx?|gz)$/i;

export function checkOutputName({ format, output = '-' }: OutputFlags): void {
  if (format !== undefined || !OTHER_FORMATS.test(output)) return;
  throw new UsageError(`--output cannot write ${extname(output)}; end the name in .csv or .json, or give --format`);
}

export function writeReport(
  report: Report,
  { format: chosen, output = '-', rows = false, snapshot }: OutputFlags,
): void {
  const format = chosen ?? FORMAT_BY_EXTENSION[extname(output).toLowerCase()] ?? (rows ? 'csv' : 'table');
  // A partial result must not replace a complete one.
  if (!report.partial && !isStandardOutput(output)) writeWhole(output, render(report, format, rows, false));
  else if (snapshot === undefined || !isStandardOutput(snapshot))
    writeWhole('-', render(report, format, rows, wantsColor(process.stdout)));
  else process.stderr.write(render(report, format, rows, wantsColor(process.stderr)));
}

function render(report: Report, format: Format, rows: boolean, color: boolean): string {
  const { result } = report;
  if (format === 'json') return toJson(report, rows);
  if (format === 'csv') return rows ? toCsv(chosenRows(result), delimiterOfRows(result)) : allocationCsv(result);
  return rows ? rowsTable(report, chosenRows(result), color) : allocationTable(report, color);
}
