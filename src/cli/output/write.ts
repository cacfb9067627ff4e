import { InputError } from '../terminal/failure.js';
import { wantsColor } from '../terminal/terminal.js';
import { allocationGrid, allocationsGrid, stepsGrid } from './columns.js';
import { type Contents, isStandardOutput, writeWhole } from './files.js';
import { type Format, formatOf, isBinary, type OutputFlags, takesStandardOutput } from './format.js';
import { toCsv } from './formats/csv.js';
import { UnfitError } from './formats/grid.js';
import { toJson, toJsonLines } from './formats/json.js';
import { toNpy } from './formats/npy.js';
import { type Sheet, toXlsx } from './formats/xlsx.js';
import { resultRecord } from './json.js';
import type { Report } from './report.js';
import { chosenVectors, delimiterOfRows, rowsGrid, typedRowsGrid } from './rows.js';
import { factsOf, proofOf } from './summary.js';
import { allocationTable, rowsTable } from './table.js';

export { checkOutputName, FORMATS, type OutputFlags } from './format.js';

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

async function show(report: Report, format: Format, flags: OutputFlags): Promise<void> {
  const stream = takesStandardOutput(flags) ? process.stderr : process.stdout;
  try {
    const contents = await RENDERERS[format](report, flags.rows === true, wantsColor(stream));
    if (stream === process.stdout) writeWhole('-', contents);
    else stream.write(contents);
  } catch (error) {
    throw error instanceof UnfitError ? new InputError(`${error.message}; use --format csv`) : error;
  }
}

/** With --rows there is one sheet, so that reading it again needs no --sheet. */
function sheetsOf(report: Report, rows: boolean): Sheet[] {
  if (rows) return [{ name: 'Rows', ...typedRowsGrid(report, false) }];
  const { frontier } = report.result;
  const sheets = [{ name: 'Allocation', ...allocationGrid(report) }];
  if (frontier)
    sheets.push({ name: 'Budgets', ...stepsGrid(frontier) }, { name: 'All allocations', ...allocationsGrid(report) });
  return [
    ...sheets,
    { name: 'Summary', header: ['fact', 'text'], rows: [...factsOf(report), ['Proof', proofOf(report)]] },
  ];
}
