// Cuts lines into cells, by RFC 4180 and what programs write beside it. No CSV library says which cells were quoted,
// and that decides whether their spaces count and whether NA is a name.

import { Fault, fileFault, rowFault } from '../../faults.js';
import { limits } from '../../limits.js';
import type { ReadOptions } from '../../types.js';
import { type Dialect, WHITESPACE } from './delimiter.js';

/** Joins the lines that a quoted cell spans. Blanks around a cell are dropped, and those inside its quotes are kept. */
export class CellSplitter {
  /** The lines of the latest row, if it has spanned several or still does. */
  lines: string[] = [];
  /** The cells of the latest row that were in quotes. */
  quoted: number[] = [];
  private cells: string[] = [];
  /** The text so far of a cell whose quote is open. */
  private open: string | undefined;
  private readonly spaced: boolean;
  private readonly quote: string;

  constructor(private readonly dialect: Dialect) {
    this.spaced = dialect.delimiter === WHITESPACE;
    this.quote = dialect.singleQuotes ? "'" : '"';
  }

  /** Lines taken so far for a row whose quote is still open. */
  get openLines(): number {
    return this.open === undefined ? 0 : this.lines.length;
  }

  /** The cells of the row that this line completes; undefined while a quote is open. */
  push(whole: string): string[] | undefined {
    const { delimiter, framed, starts } = this.dialect;
    const aligned = starts && cutAt(whole, starts);
    if (aligned) return aligned;
    if (starts) throw rowFault('ragged-row', 'the cells are not in line with those above');
    const resumed = this.open;
    this.open = undefined;
    if (resumed === undefined) [this.cells, this.quoted, this.lines] = [[], [], []];
    else this.lines.push(whole);
    const line = framed ? unframed(whole, delimiter) : this.spaced ? whole.trim() : whole;

    let at = resumed === undefined ? this.readCell(line, 0) : this.readQuoted(line, 0, `${resumed}\n`);
    while (at < line.length) {
      if (this.cells.length >= limits.columns) throw tooWide();
      at = this.readCell(line, at + delimiter.length);
    }
    const open = this.open as string | undefined;
    if (open === undefined) return this.cells;
    if (resumed === undefined) this.lines.push(whole);
    if (this.lines.length > limits.quotedLines || open.length > limits.lineBytes) throw unclosedQuote();
    return undefined;
  }

  /** Each of these returns the offset of the delimiter after the cell, or the line's length. */
  private readCell(line: string, from: number): number {
    const start = this.skipBlanks(line, from);
    if (this.dialect.quotes && line[start] === this.quote) {
      const end = this.readQuoted(line, start + 1, '');
      if (end >= 0) return end;
    }
    const end = this.spaced ? endOfWord(line, start) : indexOrEnd(line, this.dialect.delimiter, start);
    const cell = line.slice(start, end).trim();
    this.cells.push(cell === 'NA' && this.dialect.quotesAllText ? '' : cell);
    return end;
  }

  /** -1 if the quote is better taken as a character of a bare cell. */
  private readQuoted(line: string, from: number, before: string): number {
    const { quote } = this;
    let close = line.indexOf(quote, from);
    while (close >= 0 && line[close + 1] === quote) close = line.indexOf(quote, close + 2);
    // Word vectors have a row for the quote itself, and no program breaks a line inside a cell there.
    if (close < 0 && this.spaced) return -1;
    const text = before + line.slice(from, close < 0 ? undefined : close).replaceAll(quote + quote, quote);
    if (close < 0) {
      this.open = text;
      return line.length;
    }
    const end = this.spaced ? close + 1 : this.skipBlanks(line, close + 1);
    if (end === line.length || line.startsWith(this.dialect.delimiter, end) || (this.spaced && line[end] === '\t')) {
      this.quoted.push(this.cells.push(text) - 1);
      return end;
    }
    if (this.lines.length > 0) throw unclosedQuote();
    // Many programs write tab-separated text with no quoting at all.
    if (this.spaced || this.dialect.delimiter === '\t') return -1;
    const cause = 'text follows a closing quote; write a quote inside quotes as ""';
    throw new Fault('bad-quote', (use) => `${cause}, or use ${use('quotes')} to say that there are none`);
  }

  private skipBlanks(line: string, from: number): number {
    let at = from;
    while (line[at] === ' ' || line[at] === '\ufeff' || (line[at] === '\t' && this.dialect.delimiter !== '\t')) at++;
    return at;
  }
}

function indexOrEnd(line: string, text: string, from: number): number {
  const at = line.indexOf(text, from);
  return at < 0 ? line.length : at;
}

const CLOSERS: Record<string, string | undefined> = { '{': '}', '[': ']' };

/** A list or a dictionary that ends the line is one cell, whatever spaces it holds. */
function endOfWord(line: string, start: number): number {
  if (start > 0 && line.at(-1) === CLOSERS[line[start]]) return line.length;
  let at = start;
  while (at < line.length && line[at] !== ' ' && line[at] !== '\t') at++;
  return at;
}

/** The cells of a padded line; undefined if one reaches into the next. */
export function cutAt(line: string, starts: number[]): string[] | undefined {
  const characters = [...line];
  if (starts.some((start) => (characters[start - 1] ?? ' ') !== ' ')) return undefined;
  return [0, ...starts].map((start, at) => characters.slice(start, starts[at]).join('').trim());
}

function unframed(line: string, delimiter: string): string {
  const text = line.trim();
  return text.slice(text.startsWith(delimiter) ? 1 : 0, text.endsWith(delimiter) ? -1 : undefined);
}

/** Fatal, since the quote may have swallowed any number of good rows. */
export function unclosedQuote(code = 'open-quote'): Fault {
  const cause = 'a quote opens in this row and is not closed; close or remove it';
  return fileFault(code, (use) => `${cause}, or use ${use({ quotes: false })} if it is part of the text`);
}

function tooWide(): Fault {
  return fileFault('limit', `the row has more than the limit of ${limits.columns} cells`);
}

/** The width of a row without the empty cells at its end. */
export function filledWidth(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export const commentMarks = ({ comments = '#%' }: ReadOptions): string => comments;

export function isComment(line: string, marks: string): boolean {
  const first = line.trimStart()[0];
  return first !== undefined && marks.includes(first);
}

const RULE = /^[\s\-=+|:,;\u2500-\u257f]+$/;
const STROKE = /--|==|[─═━]{2}|:-|\|\s*-\s*\|/;
const ROW_COUNT = /^\s*(\(\d+ rows?( affected)?\)|\[\d+ rows x \d+ columns\]|\d+ rows? in set.*)\s*$/;
/** DuckDB and R's tibbles print the type of each column under its name. */
const TYPES =
  /^(?:│ *(?:varchar|double|float|boolean|date|timestamp|u?int\d+|decimal\(\d+,\d+\))(?:\[\d*\])? *)+│$|^(?: +<[a-z]{3,4}>)+ *$/;
const CODE_FENCE = /^```[a-z]*\s*$/;
const BOXED_COUNT = /^[│ ] *\d+ rows +(\d+ columns *)?│?$/;
const OTHER_DECORATIONS = [ROW_COUNT, BOXED_COUNT, TYPES, CODE_FENCE];

/** The rules, fences, types and count of rows that database shells and Markdown draw around a table. */
export function isDecoration(line: string): boolean {
  return (RULE.test(line) && STROKE.test(line)) || OTHER_DECORATIONS.some((pattern) => pattern.test(line));
}

const ELLIPSIS = /^(\.{2,3}|[…·⋮])$/;

/** What is printed in place of the rows or columns that did not fit on the screen. */
export function isEllipsis(cell: string): boolean {
  return cell.length <= 3 && ELLIPSIS.test(cell);
}

/** Fatal, since skipping the gap would hide that most of the table is missing. */
export function shortened(): Fault {
  return fileFault('cut-table', 'the table was shortened when it was printed; save all of it, as CSV');
}
