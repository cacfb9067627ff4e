// For the shapes that make an item of each row: which column is the id, and which are no data at all.

import { fileFault } from '../faults.js';
import { quote, type Use } from '../wording.js';
import { ABSENT, type Columns, fold, range } from './columns.js';
import { holdsLists } from './lists.js';
import { findTerms, type TermColumns } from './terms.js';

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

/** A data frame's index, as it is written out. R reads one back under the name X. */
export function holdsRowLabels(columns: Columns, column: number): boolean {
  const name = columns.names?.[column];
  if (name === undefined || columns.width < 2) return false;
  if (columns.isUnnamed(column)) return true;
  if (/^X(\.\d)?$/.test(name)) return column > 0 && columns.isUnnamed(0) && columns.countsRows(column);
  if (columns.isAddedIndex(column)) return true;
  return column < 3 && INDEX_NAME.test(fold(name)) && columns.holdsWholeNumbers(column) && columns.isDistinct(column);
}

/** 007 is an id, unless other columns pad their numbers too. */
function startsWithPaddedIds(columns: Columns): boolean {
  const isPadded = (column: number): boolean => columns.cells(column).some((cell) => /^0\d+$/.test(cell));
  return isPadded(0) && !columns.all.slice(1).some(isPadded);
}

/** With no names to go by: whole numbers that all differ, beside columns that all hold fractions. */
export function startsWithOddWholes(columns: Columns): boolean {
  const { names, width, sample } = columns;
  if (names || sample.length < 4 || !columns.holdsWholeNumbers(0) || !columns.isDistinct(0)) return false;
  return range(Math.min(width, 64)).every((column) => column === 0 || !columns.holdsWholeNumbers(column));
}

/** Those are an index if they are 0, 1, 2, … in any order. */
function startsWithIndex(columns: Columns): boolean {
  const cells = columns.cells(0);
  const isText = typeof columns.sample[0]?.[0] === 'string';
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

export function splitColumns(columns: Columns, { claimed, known = [] }: Needs = {}): RowColumns {
  const ignored = columns.listed('ignore');
  const terms = findTerms(columns, ignored);
  const { id: chosen } = columns.options;
  let id = chosen === undefined ? columns.named('id') : columns.chosen(chosen, 'id');
  if (chosen === undefined && ignored.includes(id)) id = ABSENT;
  const taken = new Set([id, ...ignored, ...terms.values()]);
  const free = columns.all.filter((column) => !taken.has(column));
  const kept = columns.listed('keep');
  const knownNames = new Set(columns.names ? known.map(fold) : []);
  const open = free.filter(
    (at) => !claimed?.includes(at) && !kept.includes(at) && !knownNames.has(fold(columns.name(at))),
  );
  const labels = open.filter(
    (column) =>
      columns.found.index?.includes(column) || holdsRowLabels(columns, column) || holdsNumberedIds(columns, column),
  );

  const asData = (column: number, use: Use, joint: string): string =>
    claimed || columns.holdsText(column) ? '' : `${joint} ${use(columns.listing('keep', [column]))} reads it as data`;

  if (id === ABSENT && free.length > 1) {
    id = guessId(columns, open, labels, claimed !== undefined);
    if (id !== ABSENT && (!columns.name(id) || !columns.holdsText(id))) {
      const taken = `column ${quote(columns.label(id))} was taken as the id`;
      columns.note('guessed-id', (use) => `${taken}; ${use('id')} chooses another${asData(id, use, ', and')}`);
    }
  }
  const isClass = (at: number): boolean => CLASS_NAME.test(fold(columns.name(at))) && columns.holdsWholeNumbers(at);
  const classes = claimed ? [] : open.filter(isClass);
  const others = [...new Set([...labels, ...classes])].filter((column) => column !== id);
  // Where nothing else is left, they are the data.
  const passed = free.some((column) => column !== id && !others.includes(column))
    ? others
    : others.filter((column) => columns.isUnnamed(column));
  for (const column of passed) {
    const why = columns.isUnnamed(column)
      ? `${column + 1} has no name, and was passed over as row labels`
      : `${quote(columns.names?.[column])} was passed over as an index or label`;
    columns.note('row-labels', (use) => `column ${why}${asData(column, use, ';')}`);
  }
  if (id !== ABSENT) terms.set('id', id);
  return { terms, data: free.filter((column) => column !== id && !passed.includes(column)) };
}

function holdsNumberedIds(columns: Columns, column: number): boolean {
  const name = columns.name(column);
  const isDated = DATE_NAME.test(fold(name));
  if (!(isDated || ID_NAME.test(name)) || !columns.holdsWholeNumbers(column)) return false;
  return isDated ? columns.cells(column).every((cell) => cell.length >= 8) : columns.isDistinct(column);
}

/** Names before numbers. Among data that is not named, only the first column can be an id that nobody pointed to. */
function guessId(columns: Columns, open: number[], labels: number[], anywhere: boolean): number {
  const { names } = columns;
  if (!names) {
    if (open[0] !== 0 || holdsLists(columns, 0)) return ABSENT;
    return columns.holdsText(0) || startsWithPaddedIds(columns) || startsWithIndex(columns) ? 0 : ABSENT;
  }
  const first = open.find((column) => !labels.includes(column));
  const texts = open.filter((column) => columns.holdsText(column) && !holdsLists(columns, column));
  const distinct = texts.filter(
    (column) => columns.isDistinct(column) && columns.cells(column).length === columns.sample.length,
  );
  const isAtEdge = (column: number): boolean =>
    column === first || (texts.length === 1 && column === open.at(-1) && columns.sample.length > 2);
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
  return columns.cells(column).some((cell) => cell.length > LONGEST_ID);
}

/** Refuses columns of text once, with the options that settle it, and not row by row. */
export function requireNumbers(columns: Columns, { terms, data }: RowColumns): void {
  const [first, ...others] = data.filter((at) => columns.holdsText(at));
  if (first === undefined) return;
  const asId = { id: columns.choice(first), ...(others.length > 0 && columns.listing('ignore', others)) };
  const leftOut = columns.listing('ignore', [first, ...others]);
  function advice(use: Use): string {
    if (others.length + 1 < data.length) return `; use ${terms.has('id') ? '' : `${use(asId)} or `}${use(leftOut)}`;
    return `, and so do all others${columns.found.isDelimited ? `; if numbers are among them, set ${use('delimiter')}` : ''}`;
  }
  throw fileFault('text-column', (use) => `this column holds text, not numbers${advice(use)}`, columns.label(first));
}
