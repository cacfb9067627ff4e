import { extname } from 'node:path';
import { writeWhole } from '../files.js';
import { wantsColor } from '../terminal.js';
import { allocationCsv, toCsv } from './csv.js';
import { toJson } from './json.js';
import type { Report } from './report.js';
import { chosenRows, delimiterOfRows } from './rows.js';
import { allocationTable, rowsTable } from './table.js';

type Format = 'table' | 'csv' | 'json';

export interface OutputFlags {
  format?: Format;
  output?: string;
  rows?: boolean;
}

const FORMAT_BY_EXTENSION: Record<string, Format | undefined> = { '.csv': 'csv', '.json': 'json' };

export function writeReport(report: Report, { format: chosen, output = '-', rows = false }: OutputFlags): void {
  const format = chosen ?? FORMAT_BY_EXTENSION[extname(output).toLowerCase()] ?? (rows ? 'csv' : 'table');
  // A partial result must not replace a complete one.
  if (output === '-' || output === '/dev/stdout' || report.partial)
    process.stdout.write(render(report, format, rows, wantsColor(process.stdout)));
  else writeWhole(output, render(report, format, rows, false));
}

function render(report: Report, format: Format, rows: boolean, color: boolean): string {
  const { result } = report;
  if (format === 'json') return toJson(report, rows);
  if (format === 'csv') return rows ? toCsv(chosenRows(result), delimiterOfRows(result)) : allocationCsv(result);
  return rows ? rowsTable(report, chosenRows(result), color) : allocationTable(report, color);
}
