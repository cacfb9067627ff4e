import { Problem, quote, quoteAll } from '../errors.js';
import { parseNumber } from '../numbers.js';
import { readItems } from '../read.js';
import type { Input, Item, ItemStream, RowOptions } from '../types.js';
import {
  ABSENT,
  fieldOf,
  findByName,
  idAndCapOf,
  namesAmong,
  numberList,
  present,
  type RowColumns,
  requireNumbers,
  splitColumns,
  toCap,
} from './columns.js';
import { type Columns, labelOf, type Plan, type Shape } from './shape.js';

export interface CurveOptions extends RowOptions {
  /** The columns hold the values of 1, 2, … units, whatever their names. */
  values?: boolean;
}

type Curve = { max: number; half: number; shape?: number } | { values: number[] };

export type CurveItem = Item & Curve;

type Built = Pick<Item, 'id' | 'cap'> & Curve;

/**
 * Reads a response curve from each row, for `curves`.
 *
 * @example
 * const result = await maximizeAsync(readCurves(file), { objective: curves(), budget: 500 });
 */
export function readCurves(inputs: Input | Input[], options: CurveOptions = {}): ItemStream<CurveItem> {
  const chosen = namesAmong([options.id, options.capColumn, ...(options.ignore ?? [])]);
  const shape: Shape<Built> = {
    headerWords: ['id', 'cap', 'name', 'max', 'half', 'shape', 'values', 'channel', 'item', ...chosen],
    plan(columns) {
      const split = splitColumns(columns, options);
      const curve = planCurve(columns, split, options);
      shape.entryLabels = curve.numbers.map((column) => labelOf(columns.names, column));
      return withIdAndCap(curve, columns, split);
    },
    fromRecord(record) {
      const values = fieldOf(record, 'values');
      if (!Array.isArray(values)) return undefined;
      return { ...idAndCapOf(record, options), values: numberList(values, 'values') };
    },
  };
  return readItems(inputs, options, shape, (rows) => rows);
}

function withIdAndCap(curve: Plan<Curve>, { names }: Columns, { id, cap }: RowColumns): Plan<Built> {
  return {
    numbers: curve.numbers.concat(present(cap)),
    texts: curve.texts.concat(present(id)),
    optional: curve.optional.concat(present(cap)),
    build: (numbers, texts) => ({
      id: id === ABSENT ? undefined : texts[curve.texts.length],
      cap: cap === ABSENT ? undefined : toCap(numbers[curve.numbers.length], labelOf(names, cap)),
      ...curve.build(numbers, texts),
    }),
  };
}

function planCurve(columns: Columns, { id, data }: RowColumns, options: CurveOptions): Plan<Curve> {
  const { names } = columns;
  const [max, half, shape, list] = ['max', 'half', 'shape', 'values']
    .map((name) => findByName(columns, name))
    .map((column) => (data.includes(column) ? column : ABSENT));
  const passOverAllBut = (...used: number[]): void => {
    const unused = data.filter((column) => !used.includes(column)).map((column) => labelOf(names, column));
    const advice = id === ABSENT ? '; --id takes one as the id' : '';
    if (unused.length > 0) columns.note(`columns not used: ${quoteAll(unused)}${advice}`);
  };

  if (list !== ABSENT && (max === ABSENT || options.values)) {
    passOverAllBut(list);
    return listPlan(list);
  }
  if (options.values && names) requireEvenSteps(data.map((column) => names[column]));
  if (options.values || (names && countsFromOne(data.map((column) => names[column])))) return tablePlan(columns, data);
  if (max !== ABSENT && half !== ABSENT) {
    passOverAllBut(max, half, shape);
    return formulaPlan(max, half, shape);
  }
  if (!names && (data.length === 2 || data.length === 3)) {
    requireNumbers(columns, data);
    columns.note('with no header, the numbers were taken as max, half and shape; --values reads a table of values');
    return formulaPlan(data[0], data[1], data[2] ?? ABSENT);
  }
  const found = names ? quoteAll(names) : `${data.length} columns with no header`;
  throw new Problem(
    `a curve needs "max" and "half", got ${found}; use --values if these are the values of 1, 2, … units`,
  );
}

/** Names that are amounts, such as 100, 200, 300, must be those of 1, 2, 3 units. */
function requireEvenSteps(names: string[]): void {
  const amounts = names.map((name) => Number(name || Number.NaN));
  if (amounts.some(Number.isNaN)) return;
  const odd = amounts.findIndex((amount, at) => amount === 0 || Math.abs(amount / amounts[0] - (at + 1)) > 1e-9);
  if (odd < 0) return;
  const advice = amounts[odd] === 0 ? `leave this one out with --ignore ${quote(names[odd])}` : 'give them even steps';
  const problem = `the columns must be the values of 1, 2, … units, and their names say otherwise; ${advice}`;
  throw new Problem(`${problem}, or rename them`, names[odd], { fatal: true });
}

/** 1, 2, 3 or v1, v2, v3. */
function countsFromOne(names: string[]): boolean {
  return names.length > 0 && names.every((name, at) => Number(/^\D*(\d+)\D*$/.exec(name)?.[1]) === at + 1);
}

function formulaPlan(max: number, half: number, shape: number): Plan<Curve> {
  return {
    numbers: present(max, half, shape),
    texts: [],
    optional: present(shape),
    build(numbers) {
      const curve = { max: numbers[0], half: numbers[1] };
      return shape === ABSENT || Number.isNaN(numbers[2]) ? curve : { ...curve, shape: numbers[2] };
    },
  };
}

/** A column for each count of units. A short table leaves its last cells empty. */
function tablePlan(columns: Columns, data: number[]): Plan<Curve> {
  requireNumbers(columns, data);
  return {
    numbers: data,
    texts: [],
    optional: data.slice(1),
    build(numbers) {
      const values = Array.from(numbers.subarray(0, data.length));
      while (Number.isNaN(values.at(-1))) values.pop();
      const gap = values.findIndex(Number.isNaN);
      if (gap < 0) return { values };
      const problem = 'the cell is empty, and a later one is not; fill it in, or use --skip-bad-rows';
      throw new Problem(problem, labelOf(columns.names, data[gap]));
    },
  };
}

/** All values in one cell: `[5, 8, 9]`, `5 8 9` or `5;8;9`. */
function listPlan(column: number): Plan<Curve> {
  return {
    numbers: [],
    texts: [column],
    optional: [],
    build(_, [cell]) {
      const list = cell.replace(/^\[\s*|\s*\]$/g, '');
      // Where something else parts the entries, a comma is a decimal mark.
      const entries = list.split(/[;|]|[^,\s]\s+\d/.test(list) ? /\s*[;|]\s*|\s+/ : /\s*,\s*/);
      return { values: entries.map((entry) => parseNumber(entry, 'likelyPoint', 'values')) };
    },
  };
}
