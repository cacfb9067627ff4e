// For the shapes that make an item of each row: which column is the id, and which are no data at all.
import { fileFault } from '../errors.js';
import { quote } from '../findings.js';
import type { Column, RowOptions } from '../types.js';
import { ABSENT, choiceOf, findByName, findChosen, fold, range, sampleOf } from './columns.js';
import { holdsLists } from './lists.js';
import { type Columns, labelOf } from './shape.js';
import { findTerms, type TermColumns } from './terms.js';

/** What pandas, R and Arrow call a column of row labels that had no name. */
const NO_NAME = /^(#|unnamed: \d+|\.\.\.1|__index_level_\d+__)$/;
/** These may also be data, so their values must bear the name out. */
const INDEX_NAME = /^(index|idx|level_0|row|row[ _]?(id|num|number|names?)|no\.?|nr\.?)$/;
const ID_NAME =
  /(^|[ _.-])(id|ID|Id)$|[a-z](Id|ID)$|^(id|ID)[ _]|^(user|item|product|customer|doc)id$|^(sku|SKU|uid|uuid)$/;
/** What a classifier is to predict, or how its rows are split. */
const CLASS_NAME = /^(labels?|class|class_id|cluster|fold|split)$/;
/** 20240131, or seconds since 1970, would dwarf every measurement. */
const DATE_NAME = /^(date|datetime|time|timestamp|created_at)$/;
const LABEL_NAME = /^(name|channel|item|title|label|key|word)$/;

export const LONGEST_ID = 80;

export function isNameOfIds(name: string): boolean {
  return ID_NAME.test(name) || INDEX_NAME.test(fold(name)) || /(^|[ _])name$/.test(fold(name));
}

export function isUnnamed({ names }: Columns, column: number): boolean {
  return (
    names !== null &&
    names.length > 1 &&
    (NO_NAME.test(fold(names[column])) || (column === 0 && names[0].trim() === ''))
  );
}

/** 0, 1, 2, … or 1, 2, 3, … in at least three rows. */
export function countsRows(columns: Columns, column: number): boolean {
  const cells = sampleOf(columns, column);
  const first = Number(cells[0]);
  return cells.length >= 3 && (first === 0 || first === 1) && cells.every((cell, at) => cell === `${first + at}`);
}

export function isDistinct(columns: Columns, column: number): boolean {
  const cells = sampleOf(columns, column);
  return new Set(cells).size === cells.length;
}

export function holdsWholeNumbers(columns: Columns, column: number): boolean {
  const cells = sampleOf(columns, column);
  return cells.length > 0 && cells.every((cell) => /^-?\d+$/.test(cell));
}

/** A data frame's index, as it is written out. R reads one back under the name X. */
export function holdsRowLabels(columns: Columns, column: number): boolean {
  const name = columns.names?.[column];
  if (name === undefined || columns.width < 2) return false;
  if (isUnnamed(columns, column)) return true;
  if (/^X(\.\d)?$/.test(name)) return column > 0 && isUnnamed(columns, 0) && countsRows(columns, column);
  if (isAddedIndex(columns, column)) return true;
  return column < 3 && INDEX_NAME.test(fold(name)) && holdsWholeNumbers(columns, column) && isDistinct(columns, column);
}

/** 007 is an id, unless other columns pad their numbers too. */
function startsWithPaddedIds(columns: Columns): boolean {
  const isPadded = (column: number): boolean => sampleOf(columns, column).some((cell) => /^0\d+$/.test(cell));
  return isPadded(0) && !range(columns.width).slice(1).some(isPadded);
}

/** With no names to go by: whole numbers that all differ, beside columns that all hold fractions. */
export function startsWithOddWholes(columns: Columns): boolean {
  const { names, width, sample = [] } = columns;
  if (names || sample.length < 4 || !holdsWholeNumbers(columns, 0) || !isDistinct(columns, 0)) return false;
  return range(Math.min(width, 64)).every((column) => column === 0 || !holdsWholeNumbers(columns, column));
}

/** Those are an index if they are 0, 1, 2, … in any order. */
function startsWithIndex(columns: Columns): boolean {
  const cells = sampleOf(columns, 0);
  const isText = typeof columns.sample?.[0]?.[0] === 'string';
  return (
    isText && startsWithOddWholes(columns) && cells.every((cell) => cell[0] !== '-' && Number(cell) < cells.length)
  );
}

export interface RowColumns {
  terms: TermColumns;
  /** What is left when the terms, row labels and the ignored columns are taken out. */
  data: number[];
}

export interface Needs {
  /** Columns that the shape has found by name. The rest are then free to name the item, wherever they stand. */
  claimed?: number[];
  /** Columns that earlier rows have as data. */
  known?: string[];
}

export function splitColumns(columns: Columns, options: RowOptions, { claimed, known = [] }: Needs = {}): RowColumns {
  const ignored = new Set((options.ignore ?? []).map((chosen) => findChosen(columns, chosen, 'ignore')));
  const terms = findTerms(columns, options, ignored);
  let id = options.id === undefined ? findByName(columns, 'id') : findChosen(columns, options.id, 'id');
  if (options.id === undefined && ignored.has(id)) id = ABSENT;
  const taken = new Set([id, ...ignored, ...terms.values()]);
  const free = range(columns.width).filter((column) => !taken.has(column));
  const kept = (options.keep ?? []).map((chosen) => findChosen(columns, chosen, 'keep'));
  const knownNames = new Set(known.map(fold));
  const open = free.filter(
    (column) =>
      !claimed?.includes(column) &&
      !kept.includes(column) &&
      !(columns.names && knownNames.has(fold(columns.names[column]))),
  );
  const labels = open.filter(
    (column) => columns.index?.includes(column) || holdsRowLabels(columns, column) || holdsNumberedIds(columns, column),
  );

  if (id === ABSENT && free.length > 1) {
    id = guessId(columns, open, labels, claimed !== undefined);
    if (id !== ABSENT && (!columns.names?.[id] || !columns.holdsText(id))) {
      const column = `column ${quote(labelOf(columns.names, id))}`;
      columns.note(
        'guessed-id',
        (use) =>
          `${column} was taken as the id; ${use('id')} chooses another${claimed || columns.holdsText(id) ? '' : `, and ${use(keeping(columns, options, id))} reads it as data`}`,
      );
    }
  }
  const classes = claimed
    ? []
    : open.filter(
        (column) => CLASS_NAME.test(fold(columns.names?.[column] ?? '')) && holdsWholeNumbers(columns, column),
      );
  const others = [...new Set([...labels, ...classes])].filter((column) => column !== id);
  // Where nothing else is left, they are the data.
  const passed = free.some((column) => column !== id && !others.includes(column))
    ? others
    : others.filter((column) => isUnnamed(columns, column));
  for (const column of passed) {
    const why = isUnnamed(columns, column)
      ? `${column + 1} has no name, and was passed over as row labels`
      : `${quote(columns.names?.[column])} was passed over as an index or label`;
    columns.note(
      'row-labels',
      (use) =>
        `column ${why}${claimed || columns.holdsText(column) ? '' : `; ${use(keeping(columns, options, column))} reads it as data`}`,
    );
  }
  if (id !== ABSENT) terms.set('id', id);
  return { terms, data: free.filter((column) => column !== id && !passed.includes(column)) };
}

function holdsNumberedIds(columns: Columns, column: number): boolean {
  const isDated = DATE_NAME.test(fold(columns.names?.[column] ?? ''));
  if (isDated) return holdsWholeNumbers(columns, column) && sampleOf(columns, column).every((cell) => cell.length >= 8);
  return (
    ID_NAME.test(columns.names?.[column] ?? '') && holdsWholeNumbers(columns, column) && isDistinct(columns, column)
  );
}

/** Names before numbers. Among data that is not named, only the first column can be an id that nobody pointed to. */
function guessId(columns: Columns, open: number[], labels: number[], anywhere: boolean): number {
  const { names } = columns;
  if (!names)
    return open[0] === 0 &&
      !holdsLists(columns, 0) &&
      (columns.holdsText(0) || startsWithPaddedIds(columns) || startsWithIndex(columns))
      ? 0
      : ABSENT;
  const first = open.find((column) => !labels.includes(column));
  const texts = open.filter((column) => columns.holdsText(column) && !holdsLists(columns, column));
  const distinct = texts.filter(
    (column) => isDistinct(columns, column) && sampleOf(columns, column).length === (columns.sample?.length ?? 0),
  );
  const isAtEdge = (column: number): boolean =>
    column === first || (texts.length === 1 && column === open.at(-1) && (columns.sample?.length ?? 0) > 2);
  return (
    texts.find((column) => labels.includes(column)) ??
    distinct.find((column) => ID_NAME.test(names[column]) || LABEL_NAME.test(fold(names[column]))) ??
    labels.find((column) => ID_NAME.test(names[column])) ??
    distinct.find((column) => (anywhere || isAtEdge(column)) && !holdsProse(columns, column)) ??
    labels[0] ??
    ABSENT
  );
}

/** A passage beside its embedding is no name. */
function holdsProse(columns: Columns, column: number): boolean {
  return sampleOf(columns, column).some((cell) => cell.length > LONGEST_ID);
}

/** The value of `ignore` that leaves out these columns too. */
export function ignoring(columns: Columns, options: RowOptions, more: number[]): { ignore: Column[] } {
  return { ignore: [...(options.ignore ?? []), ...more.map((column) => choiceOf(columns, column))] };
}

export function keeping(columns: Columns, options: RowOptions, column: number): { keep: Column[] } {
  return { keep: [...(options.keep ?? []), choiceOf(columns, column)] };
}

/** Refuses columns of text once, with the options that settle it, and not row by row. */
export function requireNumbers(columns: Columns, { terms, data }: RowColumns, options: RowOptions): void {
  const [first, ...others] = data.filter((at) => columns.holdsText(at));
  if (first === undefined) return;
  const asId = { id: choiceOf(columns, first), ...(others.length > 0 && ignoring(columns, options, others)) };
  const leftOut = ignoring(columns, options, [first, ...others]);
  const cause = 'this column holds text, not numbers';
  const label = labelOf(columns.names, first);
  if (others.length + 1 === data.length) {
    throw fileFault(
      'text-column',
      (use) =>
        `${cause}, and so do all others${columns.isDelimited ? `; if numbers are among them, set ${use('delimiter')}` : ''}`,
      label,
    );
  }
  throw fileFault(
    'text-column',
    (use) => `${cause}; use ${terms.has('id') ? '' : `${use(asId)} or `}${use(leftOut)}`,
    label,
  );
}

/** Whether a column is named as the one is that is added to chosen rows when they are written out. */
export function isCountColumn(columns: Columns, column: number | undefined): boolean {
  if (column !== columns.width - 1 || !/^(allot_)*count$/.test(columns.names?.[column] ?? '')) return false;
  return !columns.sample || holdsWholeNumbers(columns, column);
}

/** Their places in the input may be written before their counts. */
export function isAddedIndex(columns: Columns, column: number): boolean {
  return /^(allot_)*index$/.test(columns.names?.[column] ?? '') && isCountColumn(columns, column + 1);
}
