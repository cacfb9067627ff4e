import type { Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import { printable } from '../terminal/terminal.js';
import { type Grid, idOf } from './report.js';

const FORMULA_START = /^\s*[=+\-@＝＋－＠]/;
const NEGATIVE_NUMBER = /^-[\d.,]*\d(e[-+]?\d+)?%?$/i;

export function allocationCsv({ allocation }: Result<Item>): string {
  const rows = allocation.map(({ item, count, gain }) => [idOf(item), `${count}`, `${gain}`]);
  return toCsv({ header: ['id', 'count', 'gain'], rows }, ',');
}

export function toCsv({ header, rows }: Grid, delimiter: string): string {
  return [header, ...rows].map((row) => `${row.map((cell) => toCell(cell, delimiter)).join(delimiter)}\n`).join('');
}

function toCell(raw: string, delimiter: string): string {
  let text = printable(raw, '\t\n');
  // Spreadsheets show a cell that starts with an apostrophe as text.
  if (FORMULA_START.test(text) && !NEGATIVE_NUMBER.test(text)) text = `'${text}`;
  // A spreadsheet may split at semicolons and tabs too, and a leading # or % may be taken for a comment.
  const needsQuotes = text.includes(delimiter) || /^[#%]|[";\t\n]|,\s*[=+\-@]/.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}
