import { fileFault } from '../../faults.js';
import type { Ranges } from '../../parts.js';
import type { Collector } from '../../rows/collector.js';
import type { Chunks } from '../../sources/bytes.js';
import type { ZipEntry } from '../../sources/zip.js';
import { quote, quoteAll } from '../../wording.js';
import { chooseByName } from '../choice.js';
import { readDelimited } from '../table/table.js';
import { type Book, openBook } from './book.js';
import type { Cell } from './merged.js';
import { placeOf, readSheet, type Sheet } from './sheet.js';

const CHUNK_CHARACTERS = 2 ** 16;
/** Such as 1,500, which is a thousand times more in one country than in another. */
const AMBIGUOUS_NUMBER = /^\P{L}?\s?[1-9]\d{0,2}[.,]\d{3}\s?\P{L}?$/u;

/** A sheet is read as delimited text, a line for each row, so that titles, headers and totals are found as in any table. */
export async function* readWorkbook(file: Ranges, entries: ZipEntry[], collector: Collector): AsyncIterable<void> {
  collector.format = 'xlsx';
  collector.unit = 'row';
  const book = await openBook(file, entries);
  const sheet = await chooseSheet(book, collector);
  const recalculate = book.isManual ? 'set calculation to automatic' : 'recalculate it';
  const mend = `open the workbook in a spreadsheet program, ${recalculate} and save it`;
  if (sheet.uncomputed) {
    collector.note('formula', `formulas such as that in ${sheet.uncomputed} have no saved result; ${mend}`);
  } else if (book.isManual && sheet.computed) {
    const cause = `calculation is manual, so results such as that in ${sheet.computed} may be old`;
    collector.note('formula', `${cause}; ${mend}`);
  }
  if (sheet.hidesCells) collector.note('hidden-cells', 'hidden rows and columns were read like the others');
  const { options } = collector;
  const { decimal = '.', comments = '' } = options;
  const lines = linesOf(sheet, options.decimal, collector);
  yield* readDelimited(lines, collector, { delimiter: '\t', decimal, comments, quotes: true });
}

async function chooseSheet(book: Book, collector: Collector): Promise<Sheet> {
  const wanted = collector.options.sheet;
  const names = book.sheets.map(({ name }) => name);
  collector.layout.sheets = book.sheets.filter(({ path }) => path).map(({ name }) => name);
  const candidates =
    wanted === undefined
      ? book.sheets.filter(({ path, hidden }) => path && !hidden)
      : [book.sheets[chooseByName(names, wanted, 'sheet')]];

  for (const [at, { name, path }] of candidates.entries()) {
    if (!path) throw fileFault('sheet', `the sheet ${quote(name)} is a chart, not a table`);
    const sheet = await readSheet(book, path);
    const others = candidates.slice(at + 1).map((other) => other.name);
    if (sheet.columns.length === 0 && others.length > 0) continue;
    collector.layout.sheet = name;
    if (others.length > 0) {
      const read = `the sheet ${quote(name)} was read, and not ${quoteAll(others)}`;
      collector.note('sheet', (use) => `${read}; ${use({ sheet: others[0] })} chooses another`);
    }
    return sheet;
  }
  throw fileFault('sheet', (use) => `no sheet is visible; name one of ${quoteAll(names)} with ${use('sheet')}`);
}

async function* linesOf({ rows, columns }: Sheet, decimal: string | undefined, collector: Collector): Chunks {
  let doubts = decimal === undefined;
  function textOf(cell: Cell | undefined, row: number, column: number): string {
    if (typeof cell === 'number') return `${cell}`.replace('.', decimal ?? '.');
    if (cell === undefined) return '';
    if (doubts && AMBIGUOUS_NUMBER.test(cell)) {
      doubts = false;
      const text = `${placeOf(row, column)} holds ${quote(cell)} as text, which is read with a decimal point`;
      collector.note('decimal', (use) => `${text}; ${use({ decimal: ',' })} reads such text with a decimal comma`);
    }
    // A line break in a cell only wraps it, and would put the lines out of step with the rows.
    const line = cell.replace(/[\t\r\n]+/g, ' ').trim();
    return line.includes('"') ? `"${line.replaceAll('"', '""')}"` : line;
  }

  const encoder = new TextEncoder();
  let text = '';
  for (const [row, cells] of rows.entries()) {
    text += `${cells ? columns.map((column) => textOf(cells[column], row, column)).join('\t') : ''}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield encoder.encode(text);
    text = '';
  }
  yield encoder.encode(text);
}
