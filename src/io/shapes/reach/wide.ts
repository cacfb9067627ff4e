// Reach from a matrix: a label in the first column, and a weight in each other cell.

import { fileFault, rowFault } from '../../faults.js';
import { looksMissing } from '../../numbers.js';
import { ABSENT, type Columns, fold, present } from '../../rows/columns.js';
import { holdsRowLabels } from '../../rows/row-columns.js';
import type { RowPlan, Shape } from '../../rows/shape.js';
import { findTerms, offerTerms, withTerms } from '../../rows/terms.js';
import { findTotalColumn, isNamedTotal } from '../../rows/totals.js';
import { quote } from '../../wording.js';
import type { Crossing, Fan } from './grouping.js';
import type { ReachOptions } from './types.js';

const isFraction = (cell: string): boolean => /%$|[.,]\d*[1-9]|^0[.,]0/.test(cell);
const isChance = (cell: string): boolean => /^(0?[.,]\d+|0|1([.,]0+)?|true|false|x)$|%$/i.test(cell);

/** Ticks are no words: they stand for 1. */
const holdsWords = (columns: Columns, column: number): boolean =>
  columns.holdsText(column) && !columns.cells(column).every(isChance);

/**
 * Asks if the rows could as well be those of a matrix: each has a label of its own, and what would be the target is
 * as much a number as the weights are.
 */
export function refuseMatrix(columns: Columns, free: number[], item: number): void {
  const all = [...present(item), ...free];
  const [first, ...cells] =
    all.length > 1 && columns.isUnnamed(all[0]) && columns.holdsText(all[1]) ? all.slice(1) : all;
  const rows = columns.sample.length;
  if (cells.length < 2 || rows === 0 || cells.some((column) => holdsWords(columns, column))) return;
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    columns.cells(column).every((cell) => test(cell) || looksMissing(cell));
  const seconds = columns.cells(cells[0]);
  const areChances = cells.every((column) => holds(column, isChance));
  const isLabelled = columns.isDistinct(first);
  const plausible =
    (isLabelled && seconds.some(isFraction)) ||
    (areChances &&
      (isLabelled || holds(first, isChance)) &&
      (cells.length > 2 || (rows > 2 && columns.names !== null))) ||
    (isLabelled && cells.length > 2 && columns.names !== null && columns.holdsText(first) && rows > 1);
  if (!plausible) return;
  const [rowName, columnName] = [quote(columns.cells(first)[0]), quote(columns.label(cells[0]))];
  const asEdges = { item: columns.choice(first), target: columns.choice(cells[0]) };
  throw fileFault('matrix', (use) =>
    [
      `this looks like a matrix, not a list of edges; use ${use({ wide: 'items-in-rows' })} to choose among its rows, such as ${rowName},`,
      `or ${use({ wide: 'items-in-columns' })} to choose among its columns, such as ${columnName};`,
      `${use(asEdges)} reads it as edges`,
    ].join(' '),
  );
}

/** The column that labels the rows, if any does. */
function findLabels(columns: Columns, chosen: ReachOptions['item'], option: string): number {
  if (chosen !== undefined) return columns.chosen(chosen, option);
  if (columns.isUnnamed(0) && !columns.holdsText(0) && columns.holdsText(1)) return 1;
  if (columns.found.index?.includes(0)) return 0;
  const cells = columns.cells(0);
  if (columns.holdsText(0)) return cells.every(isChance) ? ABSENT : 0;
  if (holdsRowLabels(columns, 0) || /^(id|item|target)$|[ _]id$/.test(fold(columns.name(0)))) return 0;
  // Numbers are labels where they are whole and differ, under a header.
  const areIds = cells.length > 2 && cells.every((cell) => /^\d+$/.test(cell)) && columns.isDistinct(0);
  return areIds && columns.names !== null ? 0 : ABSENT;
}

export function widePlan(
  columns: Columns,
  options: ReachOptions,
  shape: Shape,
  probabilityOf: (weight: number, column: string | number) => number,
): RowPlan<Fan | Crossing> {
  const inRows = options.wide === 'items-in-rows';
  const [rowRole, columnRole] = inRows ? (['item', 'target'] as const) : (['target', 'item'] as const);
  const ignored = columns.listed('ignore');
  const terms = findTerms(columns, ignored);
  if (!inRows && terms.size > 0) {
    const cause = 'each column is an item here, so none can hold the terms of items';
    const [column] = terms.values();
    throw fileFault('term-of-column', `${cause}; give those in a table of their own`, columns.label(column));
  }
  const labelRole = options[rowRole] === undefined ? 'item' : rowRole;
  const label = findLabels(columns, options[labelRole], labelRole);
  const taken = [label, ...terms.values(), ...ignored, ...(columns.found.index ?? [])];
  const isAdded = (column: number): boolean => columns.isAddedCount(column) || columns.isAddedIndex(column);
  const open = columns.all.filter(
    (column) => !taken.includes(column) && !columns.isUnnamed(column) && !isAdded(column),
  );
  const total = findTotalColumn(columns, open);
  const margin = total === undefined ? undefined : columns.name(total);
  if (margin) columns.note('total', `the column ${quote(margin)} was passed over, as it sums up the others`);
  const cells = open.filter((column) => column !== total);
  const names = cells.map((column, at) =>
    (columns.name(column) || `${columns.names ? column + 1 : at + 1}`).normalize(),
  );
  checkCells(columns, cells, names);
  if (inRows) offerTerms(names, 'is a target', columns);
  shape.assign(label, rowRole);
  shape.assign(cells, `${columnRole}s`);
  if (label === ABSENT) shape.remarks = [`the ${rowRole}s are the rows, by number`];

  const chancesOf = (numbers: Float64Array): number[] =>
    names.map((name, at) => (numbers[at] ? probabilityOf(numbers[at], name) : 0));
  const plan = { numbers: cells, texts: present(label), optional: cells, marks: true };
  const labelIn = (texts: string[]): string | undefined => {
    if (label === ABSENT) return undefined;
    if (texts[0] === margin) throw rowFault('total', 'this row sums up the others', undefined, 'delete it');
    return texts[0].normalize();
  };
  if (!inRows)
    return {
      ...plan,
      build: (numbers, texts) => ({ label: labelIn(texts), items: names, chances: chancesOf(numbers) }),
    };
  const build = (numbers: Float64Array, texts: string[]): Fan => {
    const id = labelIn(texts);
    const chances = chancesOf(numbers);
    return {
      id,
      targets: names.filter((_, at) => chances[at] > 0),
      probabilities: chances.filter((chance) => chance > 0),
    };
  };
  return withTerms({ ...plan, build }, terms, columns, shape);
}

function checkCells(columns: Columns, cells: number[], names: string[]): void {
  if (cells.length === 0) throw fileFault('no-column', 'no column is left for the matrix');
  const texts = cells.filter((column) => holdsWords(columns, column));
  if (texts.length > 0) {
    const cause = 'this column of the matrix holds text, not numbers';
    const leftOut = columns.listing('ignore', texts);
    throw fileFault('text-column', (use) => `${cause}; use ${use(leftOut)}`, columns.label(texts[0]));
  }
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw fileFault('same-name', 'two columns have this name; rename one', name);
    seen.add(name);
  }
  const last = names[names.length - 1];
  if (!isNamedTotal(last)) return;
  const cause = `the column ${quote(last)} is named like a total, and was read like the others`;
  columns.note('total', (use) => `${cause}; ${use(columns.listing('ignore', cells.slice(-1)))} leaves it out`);
}
