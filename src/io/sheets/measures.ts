// A sheet as rows of measures: things to pick from, or trials to run.
import { Fault } from '../faults.js';
import { numbersInCell } from '../rows/lists.js';
import { MANY_MEASURES } from './evidence.js';
import { itemOf, rowsByName } from './rows.js';
import { type Column, holdsLists, type Table } from './table.js';
import type { SheetContents } from './types.js';

/** A measure whose range is this many times the usual one would decide alone. */
const LOPSIDED = 10;
/** Rows spread evenly over d measures from 0 to 1 are about 0.4 √d apart. Such rows should hardly be alike. */
const BANDWIDTH_BY_ROOT = 0.25;

/** One number for each row that counts. */
type Measure = number[];

function boundsOf(measure: Measure): { low: number; range: number } {
  const [low, high] = [Math.min, Math.max].map((extreme) => measure.reduce((a, b) => extreme(a, b)));
  return { low, range: high - low };
}

/** It runs from `from` to 1. One that never varies is 1. */
function rescaled(measure: Measure, from: number): Measure {
  const { low, range } = boundsOf(measure);
  return measure.map((value) => from + (1 - from) * (range ? (value - low) / range : 1));
}

/** A list gives a measure for each entry. Words give one for each option, or one of −1 and 1 for two. */
function measuresIn(table: Table, column: Column): Measure[] {
  const cells = table.rows.map((row) => `${column.cells[row]}`);
  if (table.holdsNumbers(column)) return [table.rows.map((row) => column.values[row])];
  if (!holdsLists(column)) {
    const options = [...new Set(cells)];
    if (options.length === 2) return [cells.map((cell) => (cell === options[1] ? 1 : -1))];
    return options.map((option) => cells.map((cell) => Number(cell === option)));
  }
  const lists = table.rows.map((row, at) => {
    try {
      return numbersInCell(cells[at], column.label);
    } catch (error) {
      throw error instanceof Fault ? table.located(error, row) : error;
    }
  });
  const odd = lists.findIndex(({ length }) => length !== lists[0].length);
  if (odd >= 0)
    throw table.refusal('ragged-row', `the lists above have ${lists[0].length} entries`, table.rows[odd], column);
  return lists[0].map((_, entry) => lists.map((list) => list[entry]));
}

export function readSheetMeasures(table: Table, isDesign: boolean): SheetContents {
  const columns = table.withRole('measure');
  if (columns.length === 0) throw table.refusal('no-column', (use) => `no column is a measure; see ${use('roles')}`);
  const stated = columns.map((column) => measuresIn(table, column));
  let measures = stated.flat();
  const bounds = measures.map(boundsOf);
  const isNarrow = measures.length < MANY_MEASURES;
  const mayRescale = table.options.rescale !== false && !columns.some(holdsLists);
  const noteChange = (change: string): void =>
    table.note('rescaled', (use) => `${change}; ${use({ rescale: false })} uses the numbers as they are`);
  let bandwidth: number | undefined;

  if (isDesign) {
    const isCoded =
      columns.every((column) => table.holdsNumbers(column)) && measures.flat().every((value) => Math.abs(value) <= 1);
    if (mayRescale && isNarrow && !isCoded) {
      measures = stated.flatMap((some) => (some.length === 1 ? [rescaled(some[0], -1)] : some));
      if (!bounds.some(({ range }) => range === 0)) measures.push(table.rows.map(() => 1));
      noteChange('each factor is coded from −1 to 1, beside a baseline');
    }
  } else {
    const ranges = bounds.map(({ range }) => range).sort((a, b) => a - b);
    const isLopsided = ranges[ranges.length - 1] > LOPSIDED * ranges[ranges.length >> 1];
    const isScaled = bounds.every(({ low, range }) => low >= 0 && low + range <= 1);
    const rescales = mayRescale && !isScaled && (isNarrow || isLopsided);
    if (rescales) {
      measures = measures.map((measure) => rescaled(measure, 0));
      noteChange('each measure is scaled from 0 to 1, so that all count alike');
    }
    if (rescales || (isScaled && isNarrow))
      bandwidth = Number((BANDWIDTH_BY_ROOT * Math.sqrt(measures.length)).toPrecision(2));
  }

  const names = table.withRole('name');
  const byName = rowsByName(table);
  const items = table.rows.map((row, at) => {
    const settings = (): string => columns.map(({ label, cells }) => `${label} ${cells[row]}`).join(', ');
    const name = names.length > 0 ? table.textAt(row, names) : `${row + 1}`;
    const distinct = byName.get(name)?.[0] === row ? name : `${name} (row ${row + 1})`;
    const id = names.length === 0 && isDesign && isNarrow ? `${name}: ${settings()}` : distinct;
    return { ...itemOf(table, id, [row]), vector: Float64Array.from(measures, (measure) => measure[at]) };
  });
  return { items, bandwidth };
}
