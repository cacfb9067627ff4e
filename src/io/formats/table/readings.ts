// Every way to read the sample, each with a cost: the sum of what it must explain away. A reading is a dialect, a
// number of title rows, and a header or none. The cheapest wins, unless another is about as cheap.

import { looksNumeric } from '../../numbers.js';
import { isWord } from '../../rows/columns.js';
import type { Shape } from '../../rows/shape.js';
import type { ReadOptions } from '../../types.js';
import { commentMarks, filledWidth } from './cells.js';
import { type Dialect, WHITESPACE } from './delimiter.js';
import { paddedStarts } from './padded.js';
import { JUDGED_COLUMNS, Profile } from './profile.js';
import { type Sample, type SampleRow, splitSample } from './sample.js';

export interface Reading {
  dialect: Dialect;
  rows: SampleRow[];
  profile: Profile;
  /** Rows above the table. */
  titles: number;
  hasHeader: boolean;
  cost: number;
}

/** Readings that are closer than this are both plausible. The costs were set against it, on files that tools write. */
export const MARGIN = 1;

const COST = {
  /** If every row had another width than the rest. */
  ragged: 12,
  oneColumn: 2.5,
  tooNarrow: 20,
  /** Spaces are common inside cells, so they part cells only where nothing else does. */
  spacesPartCells: 2,
  commaIsDecimalToo: 5,
  /** Spaces part cells, beside tabs that already do. */
  spacesBesideTabs: 2,
  /** If every row had a bare cell like `[1`, `1 2 3`, `tv ann 5` or `New York`. */
  cutOpen: 4,
  spacedNumbers: 4,
  spacedRow: 2.5,
  spacedWords: 0.25,
  firstTitle: 2,
  furtherTitle: 0.25,
  /** A row that is as full as the table's rows, taken as a title. */
  fullTitle: 1.5,
  /** A row of data, or a row of known names, taken as a title. */
  lostRow: 8,
  titleAsData: 4,
  /** A header with other than the table's width. */
  oddHeader: 0.9,
  /** The most that a clear header speaks for its dialect. */
  clearHeader: -1.5,
};

/** If every row had the delimiter inside a bare cell: the rarer it is in text, the more it must be what parts cells. */
const INSIDE_CELL: Record<string, number> = {
  '\t': 6,
  '\x01': 6,
  '\x1f': 6,
  '│': 6,
  '::': 3,
  ';': 3,
  '|': 2,
  ',': 1.5,
};

/** In order of preference. */
const DELIMITERS = [...Object.keys(INSIDE_CELL), WHITESPACE];

/** Titles are looked for this far down. */
const MOST_TITLES = 40;

/** The cheapest first. Options that are given leave only the readings that obey them. */
export function weighReadings(sample: Sample, options: ReadOptions, shape: Shape): Reading[] {
  const readings = dialectsOf(sample.lines, options).flatMap((dialect) => {
    const rows = splitSample(sample, dialect, commentMarks(options));
    if (rows.length === 0) return [];
    const profile = new Profile(rows, shape.knows);
    // A delimiter that parts nothing is the reading as one column, which is weighed once.
    if (profile.width === 1 && options.delimiter === undefined && rows.some((row) => row.cells.length > 1)) return [];
    const isMixed = dialect.delimiter === WHITESPACE && rows.every(({ line }) => sample.lines[line - 1].includes('\t'));
    return readingsOf({ dialect, rows, profile }, isMixed ? COST.spacesBesideTabs : 0, options, shape);
  });
  return readings.sort((a, b) => a.cost - b.cost);
}

function dialectsOf(lines: string[], { delimiter, quotes = true }: ReadOptions): Dialect[] {
  const occurs = (one: string): boolean =>
    lines.some((line) => (one === WHITESPACE ? /\S[ \t]+\S/.test(line) : line.includes(one)));
  const absent = [',', ';', '\t', '|', '~', '^'].filter((one) => !occurs(one)).slice(0, 1);
  const delimiters = delimiter === undefined ? [...DELIMITERS.filter(occurs), ...absent] : [delimiter];
  const starts = delimiters.includes(WHITESPACE) ? paddedStarts(lines) : undefined;
  return delimiters.map((one) => {
    if (one === WHITESPACE && starts) return { delimiter: one, quotes: false, starts };
    const cut = '|│'.includes(one) ? lines.map((line) => line.trim()).filter((line) => line.includes(one)) : [];
    const framed = cut.length > 0 && cut.every((line) => line.startsWith(one) && line.endsWith(one));
    return { delimiter: one, quotes: quotes && !framed, framed, singleQuotes: quotesSingly(lines, one) };
  });
}

/** SQL puts every text in single quotes. An apostrophe at the start of some cells is no such thing. */
function quotesSingly(lines: string[], delimiter: string): boolean {
  const filled = lines.filter((line) => line.trim() !== '');
  if (!filled[0]?.includes("'")) return false;
  const isLiteral = (cell: string): boolean => cell === "'" || !isWord(cell);
  return (
    filled.every((line) =>
      line
        .replace(/(?:'[^']*')+/g, "'")
        .split(delimiter)
        .every((cell) => isLiteral(cell.trim())),
    ) && filled.every((line) => line.split("'").length % 2 === 1)
  );
}

type Split = Pick<Reading, 'dialect' | 'rows' | 'profile'>;

function readingsOf(split: Split, extra: number, options: ReadOptions, shape: Shape): Reading[] {
  const { rows } = split;
  // Whoever counted the lines above the table has said where it starts.
  const top = topRows(split, options.skipLines === undefined ? MOST_TITLES : 0, options.header);
  const base = extra + dialectCost(split, rows.slice(Math.min(top.length - 1, rows.length - 1)), options, shape);
  const readings: Reading[] = [];
  let above = 0;
  for (const [titles, row] of top.entries()) {
    const below = top.slice(titles + 1).reduce((sum, { asData }) => sum + asData, 0);
    if (options.header !== false)
      readings.push({ ...split, titles, hasHeader: true, cost: base + above + row.asHeader + below });
    if (options.header !== true)
      readings.push({ ...split, titles, hasHeader: false, cost: base + above + row.asData + below });
    above += row.asTitle + (titles === 0 ? COST.firstTitle : COST.furtherTitle);
  }
  return readings;
}

interface RowCosts {
  asTitle: number;
  asHeader: number;
  asData: number;
}

/** The rows that may be above the data, and the first that is not. */
function topRows(split: Split, mostTitles: number, header: boolean | undefined): RowCosts[] {
  const top: RowCosts[] = [];
  for (let index = 0; index < Math.min(split.rows.length, mostTitles + 1); index++) {
    const costs = rowCosts(split, index, header);
    top.push(costs);
    const next = index + 1 < split.rows.length && top.length === 1 && costs.asData === 0;
    // One more is looked at below a first row of data, in case that was a title with a number in it.
    if (costs.asData === 0 && !(next && split.profile.numberColumns.length > 0)) break;
    // With no numbers, nothing tells a second header from data.
    if (split.profile.numberColumns.length === 0 && split.profile.isFull(split.rows[index].cells)) break;
  }
  return top;
}

function rowCosts(split: Split, index: number, header: boolean | undefined): RowCosts {
  const { rows, profile } = split;
  const { cells, isBroken } = rows[index];
  if (isBroken) return { asTitle: COST.lostRow, asHeader: COST.lostRow, asData: 0 };
  const isShort = cells.length === profile.width - 1 && lacksLabelName(split, index);
  if (
    profile.isFull(cells) &&
    !isShort &&
    cells.length >= Math.min(profile.width, filledWidth(rows.at(-1)?.cells ?? []))
  ) {
    const evidence = profile.headerEvidence(index);
    const isLost = evidence < 0 || header === false || profile.hasKnownName(cells);
    const repeatsItself =
      cells.length > 2 && cells.slice(0, JUDGED_COLUMNS).some((cell, at) => cell !== '' && cell === cells[at + 1]);
    return {
      asTitle: isLost ? COST.lostRow : repeatsItself || evidence === 0 ? 0 : COST.fullTitle,
      asHeader: evidence > 0 ? Math.max(COST.clearHeader, -evidence / 4) : -evidence,
      // Below a header, a row of words is a bad row, and will be reported as one.
      asData: Math.max(0, index > 0 ? Math.min(evidence, COST.titleAsData) : evidence),
    };
  }
  if (isShort) return { asTitle: 0, asHeader: 0, asData: COST.titleAsData };
  // Cut at its spaces, any title with a year in it resembles data.
  if (profile.resemblesData(index) && !profile.standsApart(index, split.dialect.delimiter !== WHITESPACE))
    return { asTitle: COST.lostRow, asHeader: COST.lostRow, asData: 0 };
  const names = cells.filter((cell) => cell !== '');
  const mayName = names.length > 1 && names.every(isWord) && rows[index + 1]?.line === rows[index].lastLine + 1;
  const isOdd =
    mayName &&
    (split.dialect.delimiter !== WHITESPACE || (profile.hasKnownName(cells) && cells.length > profile.width - 1));
  return {
    asTitle: 0,
    asHeader: isOdd || header ? COST.oddHeader * (isOdd ? 1 : 4) : COST.lostRow,
    asData: COST.titleAsData,
  };
}

/** R, and pandas when it prints, leave out the name of the column of row labels. */
export function lacksLabelName({ dialect, rows, profile }: Split, index: number): boolean {
  const [header, ...below] = rows.slice(index);
  if (header.cells.length !== profile.width - 1 || below.length === 0) return false;
  if (below[0].line !== header.lastLine + 1) return false;
  const isAllQuoted = header.quoted.length === header.cells.length || header.cells.every(isWord);
  if (isAllQuoted && [header, ...below].every((row) => row.quoted[0] === 0)) return true;
  if (!header.cells.some(isWord)) return false;
  if (header.cells.length < 2 || (dialect.delimiter !== WHITESPACE && dialect.delimiter !== '\t')) return false;
  if (profile.headerEvidence(index + 1) > 0) return false;
  const labels = below.map((row) => row.cells[0]);
  const counts = [0, 1].some((from) => labels.every((label, at) => label === `${from + at}`));
  if (counts) return true;
  const areNames = header.cells.every(isWord) && !/^id$/i.test(header.cells[0]);
  return areNames && labels.every(isWord) && new Set(labels).size === labels.length;
}

function dialectCost({ dialect, profile }: Split, body: SampleRow[], options: ReadOptions, shape: Shape): number {
  const { width } = profile;
  const { delimiter } = dialect;
  let sum = 0;
  for (const row of body) {
    if (row.cells.length !== width && filledWidth(row.cells) !== width) sum += COST.ragged;
    // No shape is a column of words.
    if (width === 1 && isWord(row.cells[0]) && !/^[[{]/.test(row.cells[0])) sum += COST.ragged;
    const bare = row.cells.slice(0, JUDGED_COLUMNS).filter((_, at) => !row.quoted.includes(at));
    if (!dialect.starts) sum += Math.max(0, ...bare.map((cell) => cellCost(cell, delimiter)));
    else if (bare.some((cell) => / {2}|(^| )[|│]( |$)/.test(cell))) sum += COST.spacedNumbers;
  }
  const isCutAtMark =
    delimiter === ',' && options.decimal === ',' && width > 1 && body.every((row) => row.quoted.length === 0);
  return (
    sum / body.length +
    (width === 1 ? COST.oneColumn : 0) +
    (width < shape.leastWidth ? COST.tooNarrow : 0) +
    (delimiter === WHITESPACE && !dialect.starts ? COST.spacesPartCells : 0) +
    (isCutAtMark ? COST.commaIsDecimalToo : 0) +
    (delimiter === ',' && mayBeCutInNumbers(body) ? COST.spacesPartCells : 0)
  );
}

/** `ann 3,25`. "Store 3" needs its number to be a name, and words that all differ do not. */
function mayBeCutInNumbers(body: SampleRow[]): boolean {
  const words = body.map(({ cells, quoted }) =>
    quoted.length === 0 && /^\d+$/.test(cells[1]) ? /^(\S+) [\d.]+$/.exec(cells[0])?.[1] : undefined,
  );
  return body.length > 1 && !words.includes(undefined) && new Set(words).size === words.length;
}

/** How much a bare cell looks like several, or like a part of one. */
function cellCost(whole: string, delimiter: string): number {
  if (/^[[{].*[\]}]$/s.test(whole)) return 0;
  const cell = whole.slice(0, 200);
  if (/^[[{][-\d'"]|\s"[^"]*$/.test(cell)) return COST.cutOpen;
  if (!/[\s\p{Cc}│:;|,]/u.test(cell) || (looksNumeric(cell) && !/^,|,$/.test(cell))) return 0;
  const inside = Object.keys(INSIDE_CELL).filter((other) => other !== delimiter && cell.includes(other));
  return Math.max(spacesCost(cell), ...inside.map((other) => INSIDE_CELL[other]));
}

function spacesCost(cell: string): number {
  const pieces = cell.split(/ +/);
  if (pieces.length === 1) return 0;
  const numbers = pieces.filter(looksNumeric).length;
  if (numbers === pieces.length || numbers > 2) return COST.spacedNumbers;
  const endsInNumber = pieces.length > 2 && looksNumeric(pieces[pieces.length - 1]);
  return endsInNumber || (numbers > 0 && cell.includes('  ')) ? COST.spacedRow : COST.spacedWords;
}
