// Chooses among the readings of a sample, or asks, and makes a layout of the one chosen.

import { Fault, fileFault } from '../../faults.js';
import type { Remedy } from '../../findings.js';
import { currencyOf, looksNumeric, type NumberStyle, provenMark } from '../../numbers.js';
import type { Collector } from '../../rows/collector.js';
import { hasMoreWords, isWord, labelOf, range } from '../../rows/columns.js';
import type { ReadOptions } from '../../types.js';
import { counted, quote, quoteAll, type Use, type Words } from '../../wording.js';
import { filledWidth, isEllipsis, shortened } from './cells.js';
import { type Dialect, isDelimiter, WHITESPACE } from './delimiter.js';
import { countsFromZero } from './evidence.js';
import { lacksLabelName, MARGIN, type Reading, weighReadings } from './readings.js';
import { type Sample, type SampleRow, splitRow } from './sample.js';

/** All that the top of a table says about reading its rows. It holds from any row on. */
export interface TableLayout {
  dialect: Dialect;
  names: string[] | null;
  width: number;
  /** Lines above the header, or above the first row if there is none. */
  start: number;
  /** Lines above the first row of data. */
  linesAbove: number;
  /** Columns in which the first rows have more words than numbers. */
  textColumns: Set<number>;
  /** The rows of the sample that are data. */
  body: SampleRow[];
}

/** Undefined if the lines hold no rows. */
export function detectLayout(whole: Sample, given: ReadOptions, collector: Collector): TableLayout | undefined {
  const declared = /^"?sep=([\t -~])/i.exec(whole.lines[0] ?? '')?.[1];
  const sample = declared ? { ...whole, lines: whole.lines.with(0, '') } : whole;
  const options = { ...given, delimiter: given.delimiter ?? declared };
  const { delimiter } = options;
  if (delimiter !== undefined && !isDelimiter(delimiter)) {
    const cause = `${quote(delimiter)} cannot be the delimiter`;
    throw new Fault('delimiter', (use) => `${cause}; set another with ${use('delimiter')}`, { line: 1 });
  }
  if (sample.lines[0]?.includes('\x1e')) {
    const cause = 'the rows end in the record separator of ASCII, not in line ends';
    throw new Fault('format', `${cause}; export them as CSV`, { line: 1 });
  }
  const [best, ...others] = weighReadings(sample, options, collector.shape);
  if (!best) {
    if (options.comments !== '' && sample.lines.some((line) => /^\s*[#%]/.test(line))) {
      collector.note('comments', (use) => `all lines are comments; see ${use({ comments: '' })}`);
    }
    return undefined;
  }
  // Before any question, so that the rows can be shown beside it.
  collector.preview = best.rows.slice(best.titles).map((row) => row.cells);
  const commented =
    best.hasHeader && best.profile.headerEvidence(best.titles) >= MARGIN
      ? undefined
      : headerInComment(sample, best, options);
  const rival = others.find(
    (other) =>
      other.cost < best.cost + MARGIN && !isSame(best, other) && !(commented && other.dialect === best.dialect),
  );
  if (rival) throw question(best, rival, sample);
  noteGuesses(best, sample, options, collector);
  const layout = frameOf(best, commented);
  requireAllColumns(layout);
  return { ...layout, linesAbove: Math.max(layout.linesAbove, options.skipLines ?? 0, declared ? 1 : 0) };
}

/** What is wrong with every row is a fault of the table, which no skipping of rows can mend. */
function requireAllColumns({ names, width, body, start }: TableLayout): void {
  if (body.length < 2) return;
  if (range(width).some((column) => body.every(({ cells }) => isEllipsis(cells[column] ?? '')))) throw shortened();
  const widths = new Set(body.map(({ cells }) => filledWidth(cells)));
  const [cells] = widths;
  if (!names || widths.size > 1 || cells <= width) return;
  const cause = `the header has ${counted(width, 'name')}, and the rows have ${cells} cells`;
  const advice = 'name every column, row labels too, and quote cells that hold the delimiter';
  throw new Fault('ragged-row', `${cause}; ${advice}`, { fatal: true, line: start + 1 });
}

function isSame(a: Reading, b: Reading): boolean {
  if (a.hasHeader !== b.hasHeader || a.rows.length - a.titles !== b.rows.length - b.titles) return false;
  return a.rows.slice(a.titles).every(({ cells }, at) => {
    const other = b.rows[b.titles + at].cells;
    return cells.length === other.length && cells.every((cell, column) => cell === other[column]);
  });
}

/** Names the first thing in which two readings differ. */
function question(best: Reading, rival: Reading, { lines }: Sample): Fault {
  const [first, other] = [best, rival].map(({ rows, titles }) => rows[titles]);
  const ask = (code: string, line: number, words: Words): Fault => new Fault(code, words, { fatal: true, line });
  if (best.dialect !== rival.dialect) {
    const { line } = best.rows[best.rows.length - 1];
    const cut = ({ dialect }: Reading): string => quoteAll(splitRow(lines, line - 1, dialect).cells);
    const offer = (one: Reading, use: Use): string => `${cut(one)} with ${use({ delimiter: one.dialect.delimiter })}`;
    return ask(
      'which-delimiter',
      line,
      (use) => `this row is ${offer(best, use)}, and ${offer(rival, use)}; say which`,
    );
  }
  if (first === other) {
    const cause = `${quoteAll(first.cells)} may be a header or data; say which with`;
    return ask('which-header', first.line, (use) => `${cause} ${use({ header: true })} or ${use({ header: false })}`);
  }
  const offer = ({ rows, titles, hasHeader }: Reading, use: Use): string =>
    `at ${quoteAll(rows[titles].cells)} (${use({ skipLines: rows[titles].line - 1, header: hasHeader })})`;
  const words: Words = (use) => `the table may start ${offer(best, use)} or ${offer(rival, use)}; say which`;
  return ask('which-start', Math.min(first.line, other.line), words);
}

/** A header with less evidence than this is a guess. */
const SURE = 3;
/** In a table that was typed, a first row of 0, 1 is no surprise. */
const FEW_ROWS = 3;

function noteGuesses(reading: Reading, sample: Sample, options: ReadOptions, { note }: Collector): void {
  const { dialect, rows, titles, hasHeader, profile } = reading;
  if (titles > 0) {
    const passed = `passed over ${counted(titles, 'row')} above the table, from ${quote(sample.lines[rows[0].line - 1])}`;
    note('title', (use) => `${passed}; ${use('skipLines')} says where it starts`, rows[0].line);
  }
  const { cells, line } = rows[titles];
  if (options.header !== undefined || rows.length === titles + 1) return;
  const guess = (code: string, fate: string, remedy: Remedy, otherwise: string): void =>
    note(code, (use) => `${quoteAll(cells)} was ${fate}; ${use(remedy)} ${otherwise}`, line);
  if (hasHeader) {
    const isSure = !profile.isFull(cells) || profile.headerEvidence(titles) >= SURE;
    if (!isSure) guess('guessed-header', 'taken as the header', { header: false }, 'reads it as data');
    return;
  }
  const numerals = cells.filter(looksNumeric);
  if (dialect.delimiter !== WHITESPACE && numerals.length > 1 && countsFromZero(numerals) && rows.length > FEW_ROWS) {
    guess('guessed-header', 'read as a row', { header: true }, 'reads it as the header');
  }
  if (sample.isWhole && options.skipLines === undefined && statesSize(cells, rows.slice(titles + 1))) {
    guess('size-line', 'read as a row, and may be the size of the table', { skipLines: line }, 'passes it over');
  }
}

/** Many files of graphs start with their counts of nodes and of edges. */
function statesSize(cells: string[], below: SampleRow[]): boolean {
  const nodes = new Set(below.flatMap((row) => row.cells.slice(0, 2)));
  const largest = Math.max(...[...nodes].map(Number));
  const [first, last, count] = [cells[0], cells.at(-1), `${below.length}`];
  const isOfGraph = cells.length <= 3 && last === count && [nodes.size, largest, largest + 1].includes(Number(first));
  const isOfMatrix = cells.length === 2 && first === count && last === '2';
  return below.length > 2 && cells.length > 1 && (isOfGraph || isOfMatrix);
}

/** NumPy writes the names in a comment right above the table, and a name such as "% of budget" starts like one. */
function headerInComment({ lines }: Sample, reading: Reading, options: ReadOptions): SampleRow | undefined {
  const { dialect, rows, titles, profile } = reading;
  if (options.header === false || options.comments !== undefined) return undefined;
  const above = lines.slice(0, rows[titles].line - 1).findLastIndex((line) => line.trim() !== '');
  const line = lines[above]?.trimStart() ?? '';
  if (!/^(#|%(?!%))/.test(line)) return undefined;
  const bare = splitRow([line.slice(1)], 0, dialect);
  const isOfName =
    /^(%|# of )/.test(line) && dialect.delimiter !== WHITESPACE && !profile.hasKnownName(bare.cells.slice(0, 1));
  const { cells, quoted } = isOfName ? splitRow([line], 0, dialect) : bare;
  if (cells.length !== profile.width) return undefined;
  const over = profile.numberColumns.map((column) => cells[column]);
  const isKnown = profile.hasKnownName(cells) && !cells.some(looksNumeric);
  const standsOut =
    dialect.delimiter !== WHITESPACE && cells.length > 1 && over.some(isWord) && !over.some(looksNumeric);
  return isKnown || standsOut ? { cells, quoted, line: above + 1, lastLine: above + 1 } : undefined;
}

function frameOf(reading: Reading, commented: SampleRow | undefined): TableLayout {
  const { rows, titles, profile } = reading;
  const header = commented ?? (reading.hasHeader ? rows[titles] : undefined);
  let body = rows.slice(header && !commented ? titles + 1 : titles);
  let names = header?.cells;
  let linesAbove = header?.lastLine ?? rows[titles - 1]?.lastLine ?? 0;
  if (names && !commented && lacksLabelName(reading, titles)) names = ['', ...names];
  // Under several rows of names, pandas gives that of the index a row of its own.
  if (names?.[0] === '' && titles > 0 && body.length > 1 && filledWidth(body[0].cells) === 1) {
    [names, linesAbove, body] = [names.with(0, body[0].cells[0]), body[0].lastLine, body.slice(1)];
  }
  // Columns at the end with neither a name nor values come from a delimiter after the last cell.
  const regular = body.filter((row) => row.cells.length === (names?.length ?? profile.width));
  const width = Math.max(1, filledWidth(names ?? []), ...regular.map((row) => filledWidth(row.cells)));
  const cells = body.map((row) => row.cells);
  const textColumns = new Set(range(width).filter((column) => hasMoreWords(cells, column)));
  const dialect = { ...reading.dialect, quotesAllText: quotesEveryText(header, body, textColumns) };
  const start = (header ?? rows[titles]).line - 1;
  return { dialect, names: names?.slice(0, width) ?? null, width, start, linesAbove, textColumns, body };
}

function quotesEveryText(header: SampleRow | undefined, body: SampleRow[], textColumns: Set<number>): boolean {
  if (!header || header.quoted.length < header.cells.length) return false;
  const isQuoted = ({ cells, quoted }: SampleRow): boolean =>
    [...textColumns].every((at) => cells[at] === 'NA' || quoted.includes(at));
  return body.every(isQuoted);
}

/** Only the columns that are read as numbers count: an id such as 1.2 says nothing about decimal marks. */
export function detectStyle(
  { dialect, names, body }: TableLayout,
  columns: number[],
  options: ReadOptions,
  { note }: Collector,
): NumberStyle {
  const byColumn = columns.map((column) => body.map((row) => row.cells[column] ?? ''));
  for (const [at, cells] of byColumn.entries()) {
    const currencies = new Set(cells.flatMap((cell) => (/^[\d.-]*$/.test(cell) ? [] : (currencyOf(cell) ?? []))));
    if (currencies.size < 2) continue;
    const cause = `the amounts are in ${quoteAll([...currencies])}; convert them to one currency`;
    throw fileFault('currencies', cause, labelOf(names, columns[at]));
  }
  const cells = body.flatMap((row) => columns.map((column) => row.cells[column] ?? ''));
  const mark = options.decimal ?? provenMark(cells);
  if (mark) return mark;
  // Semicolons part the cells where commas are decimal marks, and commas where they are not.
  if (dialect.delimiter === ';') return 'unknown';
  // No program writes 3.000 for three beside a plain 900.
  const partsThousands = (some: string[]): boolean =>
    some.some((cell) => /\.\d\d0\b/.test(cell)) && some.some((cell) => /^\D*[1-9]\d*\D*$/.test(cell));
  if (dialect.delimiter !== ',') return byColumn.some(partsThousands) ? 'unknown' : 'likelyPoint';
  if (cells.some((cell) => cell.includes(',') && looksNumeric(cell))) {
    const taken = 'commas in numbers were taken to part thousands';
    note('thousands', (use) => `${taken}; ${use({ decimal: ',' })} reads them as decimal marks`);
  }
  return '.';
}
