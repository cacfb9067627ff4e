import { type Cell, type Grid, printable, textOf } from './grid.js';

const FORMULA_START = /^\s*[=+\-@＝＋－＠]/;
/** A plus before a whole number is more often that of a telephone number. */
const SIGNED_NUMBER = /^(-|\+(?=\d*[.,]))[\d.,]*\d(e[-+]?\d+)?%?$/i;
/** A spreadsheet may split at semicolons and tabs too. A reader trims blanks, and may take # or % for a comment. */
const NEEDS_QUOTES = /^[#% ]|[";\t\n]|,\s*[=+\-@]| $/;

/** Text that a spreadsheet would run as a formula gets an apostrophe. */
export function toCsv({ header, rows }: Grid, delimiter = ','): string {
  return toCsvLines([header, ...rows], delimiter);
}

export function toCsvLines(rows: Cell[][], delimiter = ','): string {
  return rows.map((row) => `${row.map((cell) => toCell(cell, delimiter)).join(delimiter)}\n`).join('');
}

function toCell(cell: Cell, delimiter: string): string {
  if (typeof cell === 'number') return `${cell}`;
  let text = printable(textOf(cell), '\t\n');
  // Spreadsheets show a cell that starts with an apostrophe as text.
  if (FORMULA_START.test(text) && !SIGNED_NUMBER.test(text)) text = `'${text}`;
  return text.includes(delimiter) || NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
