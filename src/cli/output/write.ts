import { toCsv, toCsvLines } from '../../io/writers/csv.js';
import { type Grid, UnfitError } from '../../io/writers/grid.js';
import { toXlsx, type Worksheet } from '../../io/writers/xlsx.js';
import { type Contents, isStandardOutput, writeWhole } from '../destinations.js';
import {
  type Format,
  formatByName,
  formatOf,
  isBinary,
  isSeries,
  type OutputFlags,
  redraws,
  takesStandardOutput,
} from '../flags/format.js';
import { InputError } from '../terminal/failure.js';
import { showFrame, wantsColor } from '../terminal/terminal.js';
import { allocationGrid, allocationsGrid, resultRecord, stepsGrid } from './columns.js';
import { toJson, toJsonLines } from './formats/json.js';
import { toNpy } from './formats/npy.js';
import type { Report } from './report.js';
import { chosenVectors, delimiterOfRows, rowsGrid, typedRowsGrid } from './rows.js';
import { factsOf, proofOf } from './summary.js';
import { allocationTable, rowsTable } from './table.js';

type Renderer = (report: Report, rows: boolean, color: boolean) => Contents | Promise<Contents>;

const RENDERERS: Record<Format, Renderer> = {
  table: (report, rows, color) => (rows ? rowsTable(report, rowsGrid(report), color) : allocationTable(report, color)),
  csv: (report, rows) => (rows ? toCsv(rowsGrid(report), delimiterOfRows(report)) : toCsv(allocationsGrid(report))),
  json: (report, rows) => toJson(resultRecord(report, rows), 2),
  jsonl: (report, rows) => toJsonLines(rows ? typedRowsGrid(report, true) : allocationsGrid(report)),
  xlsx: (report, rows) => toXlsx(sheetsOf(report, rows)),
  npy: (report) => toNpy(chosenVectors(report)),
};

export async function writeReport(report: Report, flags: OutputFlags): Promise<void> {
  const { output = '-', rows = false } = flags;
  const format = formatOf(flags);
  // A partial result must not replace a complete one.
  if (report.partial || isStandardOutput(output)) {
    return show(report, isBinary(format) && !isStandardOutput(output) ? 'csv' : format, flags);
  }
  try {
    writeWhole(output, await RENDERERS[format](report, rows, false));
  } catch (error) {
    if (!(error instanceof UnfitError)) throw error;
    // The work is done, and should not be lost to the choice of a format.
    await show(report, 'csv', flags);
    throw new InputError(`cannot write ${output}: ${error.message}; the result is printed as CSV instead`);
  }
}

/** The file of --members, which has a line for each row of the input. Text is kept as bytes, off the heap. */
export async function contentsOfParts(path: string, parts: AsyncIterable<Grid>): Promise<Contents> {
  const format = formatByName(path) ?? 'csv';
  const pieces: Uint8Array[] = [];
  const sheet: Worksheet = { name: 'Members', header: [], rows: [] };
  for await (const part of parts) {
    const isFirst = pieces.length === 0;
    if (format === 'xlsx') Object.assign(sheet, { header: part.header, rows: sheet.rows.concat(part.rows) });
    else if (format === 'csv') pieces.push(Buffer.from(toCsvLines(isFirst ? [part.header, ...part.rows] : part.rows)));
    else pieces.push(Buffer.from(toJsonLines(part)));
  }
  return format === 'xlsx' ? toXlsx([sheet]) : Buffer.concat(pieces);
}

async function show(report: Report, format: Format, flags: OutputFlags): Promise<void> {
  const stream = takesStandardOutput(flags) ? process.stderr : process.stdout;
  try {
    const rows = flags.rows === true;
    const contents =
      isSeries(flags) && format === 'json'
        ? toJson(resultRecord(report, rows))
        : await RENDERERS[format](report, rows, wantsColor(stream));
    if (report.isInterim && redraws(flags)) return showFrame(`${contents}`);
    showFrame('');
    if (report.isInterim && format === 'table') writeWhole('-', `${contents}\n`);
    else if (stream === process.stdout) writeWhole('-', contents);
    else stream.write(contents);
  } catch (error) {
    throw error instanceof UnfitError ? new InputError(`${error.message}; use --format csv`) : error;
  }
}

/** With --rows there is one sheet, so that reading it again needs no --sheet. */
function sheetsOf(report: Report, rows: boolean): Worksheet[] {
  if (rows) return [{ name: 'Rows', ...typedRowsGrid(report, false) }];
  const { frontier } = report.result;
  const sheets = [{ name: 'Allocation', ...allocationGrid(report) }];
  if (frontier)
    sheets.push({ name: 'Budgets', ...stepsGrid(frontier) }, { name: 'All allocations', ...allocationsGrid(report) });
  const proof = proofOf(report);
  const facts = [...factsOf(report), ...(proof ? [['Proof', proof]] : [])];
  return [...sheets, { name: 'Summary', header: ['fact', 'text'], rows: facts }];
}
