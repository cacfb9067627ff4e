// Reach from a matrix: a label in the first column, and a weight in each other cell.
import { fileFault, rowFault } from '../../errors.js';
import { quote } from '../../findings.js';
import { looksMissing } from '../../numbers.js';
import { ABSENT, choiceOf, findChosen, fold, present, range, sampleOf } from '../../rows/columns.js';
import {
  holdsRowLabels,
  ignoring,
  isAddedIndex,
  isCountColumn,
  isDistinct,
  isUnnamed,
} from '../../rows/row-columns.js';
import { type Columns, labelOf, type RowPlan, type Shape } from '../../rows/shape.js';
import { findTerms, offerTerms, withTerms } from '../../rows/terms.js';
import { findTotalColumn, isNamedTotal } from '../../rows/totals.js';
import type { Crossing, Fan, ReachOptions } from './types.js';

const isFraction = (cell: string): boolean => /%$|[.,]\d*[1-9]|^0[.,]0/.test(cell);
const isChance = (cell: string): boolean => /^(0?[.,]\d+|0|1([.,]0+)?|true|false|x)$|%$/i.test(cell);

/**
 * Asks if the rows could as well be those of a matrix: each has a label of its own, and what would be the target is
 * as much a number as the weights are.
 */
export function refuseMatrix(columns: Columns, free: number[], item: number): void {
  const all = [...present(item), ...free];
  const [first, ...cells] =
    all.length > 1 && isUnnamed(columns, all[0]) && columns.holdsText(all[1]) ? all.slice(1) : all;
  const rows = columns.sample?.length ?? 0;
  if (
    cells.length < 2 ||
    rows === 0 ||
    cells.some((column) => columns.holdsText(column) && !sampleOf(columns, column).every(isChance))
  )
    return;
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    sampleOf(columns, column).every((cell) => test(cell) || looksMissing(cell));
  const seconds = sampleOf(columns, cells[0]);
  const areChances = cells.every((column) => holds(column, isChance));
  const isLabelled = isDistinct(columns, first);
  const plausible =
    (isLabelled && seconds.some(isFraction)) ||
    (areChances &&
      (isLabelled || holds(first, isChance)) &&
      (cells.length > 2 || (rows > 2 && columns.names !== null))) ||
    (isLabelled && cells.length > 2 && columns.names !== null && columns.holdsText(first) && rows > 1);
  if (!plausible) return;
  const [rowName, columnName] = [quote(sampleOf(columns, first)[0]), quote(labelOf(columns.names, cells[0]))];
  const asEdges = { item: choiceOf(columns, first), target: choiceOf(columns, cells[0]) };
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
  if (chosen !== undefined) return findChosen(columns, chosen, option);
  if (isUnnamed(columns, 0) && !columns.holdsText(0) && columns.holdsText(1)) return 1;
  if (columns.index?.includes(0)) return 0;
  const cells = sampleOf(columns, 0);
  if (columns.holdsText(0)) return cells.every(isChance) ? ABSENT : 0;
  if (holdsRowLabels(columns, 0) || /^(id|item|target)$|[ _]id$/.test(fold(columns.names?.[0] ?? ''))) return 0;
  // Numbers are labels where they are whole and differ, under a header.
  const areIds = cells.length > 2 && cells.every((cell) => /^\d+$/.test(cell)) && isDistinct(columns, 0);
  return areIds && columns.names !== null ? 0 : ABSENT;
}

export function widePlan(
  columns: Columns,
  options: ReachOptions,
  shape: Shape<unknown>,
  probabilityOf: (weight: number, column: string | number) => number,
): RowPlan<Fan | Crossing> {
  const inRows = options.wide === 'items-in-rows';
  const [rowRole, columnRole] = inRows ? (['item', 'target'] as const) : (['target', 'item'] as const);
  const ignored = (options.ignore ?? []).map((chosen) => findChosen(columns, chosen, 'ignore'));
  const terms = findTerms(columns, options, new Set(ignored));
  if (!inRows && terms.size > 0) {
    const label = labelOf(columns.names, [...terms.values()][0]);
    throw fileFault(
      'term-of-column',
      'each column is an item here, so none can hold the terms of items; give those in a table of their own',
      label,
    );
  }
  const label =
    options[rowRole] === undefined
      ? findLabels(columns, options.item, 'item')
      : findLabels(columns, options[rowRole], rowRole);
  const taken = [label, ...terms.values(), ...ignored, ...(columns.index ?? [])];
  const open = range(columns.width).filter(
    (column) =>
      !taken.includes(column) &&
      !isUnnamed(columns, column) &&
      !isCountColumn(columns, column) &&
      !isAddedIndex(columns, column),
  );
  const total = findTotalColumn(columns, open);
  if (total !== undefined)
    columns.note(
      'total',
      `the column ${quote(labelOf(columns.names, total))} was passed over, as it sums up the others`,
    );
  const cells = open.filter((column) => column !== total);
  const names = cells.map((column, at) =>
    (columns.names?.[column] || `${columns.names ? column + 1 : at + 1}`).normalize(),
  );
  checkCells(columns, cells, names, options);
  if (inRows) offerTerms(names, 'is a target', options, columns.note);
  shape.assign(label, rowRole);
  for (const column of cells) shape.assign(column, `${columnRole}s`);
  if (label === ABSENT) shape.remarks = [`the ${rowRole}s are the rows, by number`];

  const chancesOf = (numbers: Float64Array): number[] =>
    names.map((name, at) => (numbers[at] ? probabilityOf(numbers[at], name) : 0));
  const plan = { numbers: cells, texts: present(label), optional: cells, marks: true };
  const margin = total === undefined ? undefined : columns.names?.[total];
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

function checkCells(columns: Columns, cells: number[], names: string[], options: ReachOptions): void {
  if (cells.length === 0) throw fileFault('no-column', 'no column is left for the matrix');
  const texts = cells.filter((column) => columns.holdsText(column) && !sampleOf(columns, column).every(isChance));
  if (texts.length > 0) {
    const cause = 'this column of the matrix holds text, not numbers';
    throw fileFault(
      'text-column',
      (use) => `${cause}; use ${use(ignoring(columns, options, texts))}`,
      labelOf(columns.names, texts[0]),
    );
  }
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw fileFault('same-name', 'two columns have this name; rename one', name);
    seen.add(name);
  }
  const last = names[names.length - 1];
  if (isNamedTotal(last))
    columns.note(
      'total',
      (use) =>
        `the column ${quote(last)} is named like a total, and was read like the others; ${use(ignoring(columns, options, cells.slice(-1)))} leaves it out`,
    );
}
