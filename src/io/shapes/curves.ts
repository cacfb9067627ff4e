import { fileFault, rowFault } from '../faults.js';
import type { Remedy } from '../findings.js';
import { valueWith } from '../numbers.js';
import { readItems } from '../read.js';
import { ABSENT, type Columns, cellText, type Noter, namesAmong, present, range } from '../rows/columns.js';
import { holdsLists, numbersInCell, pairsInCell } from '../rows/lists.js';
import { fieldOf, isList, type JsonRecord, keyOf, numberList } from '../rows/records.js';
import { type RowColumns, requireNumbers, splitColumns } from '../rows/row-columns.js';
import { type RowPlan, Shape } from '../rows/shape.js';
import {
  hintedOption,
  looksLikeMoney,
  noteMoney,
  offerTerms,
  termsOfRecord,
  termWords,
  withTerms,
} from '../rows/terms.js';
import type { Column, Input, Item, ItemStream, RowOptions, Terms } from '../types.js';
import { quoteAll, type Use, type Words } from '../wording.js';

export interface CurveOptions extends RowOptions {
  /** The columns hold the values of 1, 2, … units, whatever their names. */
  values?: boolean;
  /** Each column holds the value at the number of units that is its name, such as 10, 25 and 100. */
  points?: boolean;
  /** The columns of a curve's numbers. Default `max`, `half` and `shape`. */
  maxColumn?: Column;
  halfColumn?: Column;
  shapeColumn?: Column;
}

type Curve = { max: number; half: number; shape?: number } | { values: number[] } | { points: [number, number][] };

export type CurveItem = Item & Curve;

type Built = Terms & Curve;

/**
 * Reads a response curve from each row, for `curves`.
 *
 * @example
 * const result = await maximizeAsync(readCurves(file), { objective: curves(), budget: 500 });
 */
export function readCurves(inputs: Input | Input[], options: CurveOptions = {}): ItemStream<CurveItem> {
  return readItems(inputs, new CurveShape(options));
}

const PARTS = ['max', 'half', 'shape', 'values'];
const CHOICES = ['maxColumn', 'halfColumn', 'shapeColumn'] as const;

/** @internal */
export class CurveShape extends Shape<Built, CurveOptions> {
  override noun = 'curve';

  constructor(options: CurveOptions) {
    super(options);
    const chosen = namesAmong(CHOICES.map((option) => options[option]));
    this.headerWords = [...PARTS, 'points', 'name', 'channel', 'medium', 'item', ...termWords(options), ...chosen];
  }

  protected override planRow(columns: Columns): RowPlan<Built> {
    const ignored = columns.listed('ignore');
    const chosen = CHOICES.map((option) => columns.chosen(this.options[option], option));
    if (new Set(present(...chosen)).size < present(...chosen).length) {
      throw fileFault('same-column', (use) => `${CHOICES.map(use).join(', ')} must be different columns`);
    }
    const named = PARTS.map((name, part) => {
      if ((chosen[part] ?? ABSENT) !== ABSENT) return chosen[part];
      const column = columns.named(name);
      return ignored.includes(column) || chosen.includes(column) ? ABSENT : column;
    });
    const claimed = present(...named);
    const split = splitColumns(columns, { claimed: claimed.length > 0 ? claimed : undefined });
    const data = split.data.filter((column) => !columns.isAddedCount(column));
    const parts = named.map((column) => (data.includes(column) ? column : ABSENT));
    const curve = this.planCurve(columns, { ...split, data }, parts);
    this.entryLabels = (curve.numbers ?? []).map(columns.label);
    return withTerms(curve, split.terms, columns, this);
  }

  protected override readRecord(record: JsonRecord, note: Noter | undefined): Built | undefined {
    const hasFormula = (): boolean => keyOf(record, this.options.maxColumn ?? 'max') !== undefined;
    const form = ['values', 'points'].find((name) => isList(fieldOf(record, name)));
    if (form === undefined || (form === 'points' && hasFormula())) return undefined;
    const key = keyOf(record, form) as string;
    this.assign(key, form);
    const terms = termsOfRecord(record, this.options, this, note);
    if (form === 'points') return { ...terms, points: pairsInCell(cellText(record[key]), key) };
    return { ...terms, values: Array.from(numberList(record[key], 'values')) };
  }

  private planCurve(columns: Columns, split: RowColumns, [max, half, shape, list]: number[]): RowPlan<Built> {
    const { options } = this;
    const { names } = columns;
    const { data } = split;
    if (options.points) {
      this.assign(data, 'points');
      return pointsPlan(columns, data);
    }
    if (list !== ABSENT && (max === ABSENT || options.values)) {
      this.takeOnly(columns, split, { values: list });
      return listPlan(list, (cell) => ({ values: numbersInCell(cell, 'values', options.decimal) }));
    }
    if (options.values || (max === ABSENT && countsFromOne(data.map(columns.name)))) {
      if (options.values) requireEvenSteps(columns, data);
      if (data.length === 0) throw fileFault('no-column', 'no column is left for the values');
      requireNumbers(columns, split);
      this.assign(data, 'values');
      offerTerms(data.map(columns.name), 'is one of the values', columns);
      return tablePlan(columns, data);
    }
    if (max !== ABSENT && half !== ABSENT) {
      this.takeOnly(columns, split, { max, half, shape });
      if (split.terms.has('cost')) noteMoney(columns.label(half), columns.cells(half), columns.note);
      return formulaPlan(max, half, shape);
    }
    const pairs = columns.named('points');
    if (data.includes(pairs) && holdsLists(columns, pairs)) {
      this.takeOnly(columns, split, { points: pairs });
      return listPlan(pairs, (cell) => ({ points: pairsInCell(cell, 'points') }));
    }
    if (!names && (data.length === 2 || data.length === 3)) {
      requireNumbers(columns, split);
      this.takeOnly(columns, split, { max: data[0], half: data[1], shape: data[2] ?? ABSENT });
      const taken = 'with no header, the numbers were taken as max, half and shape';
      columns.note('guessed-role', (use) => `${taken}; ${use({ values: true })} reads a table of values`);
      return formulaPlan(data[0], data[1], data[2] ?? ABSENT);
    }
    throw noCurve(columns, data);
  }

  private takeOnly(columns: Columns, { terms, data }: RowColumns, roles: Record<string, number>): void {
    const { note } = columns;
    for (const [role, column] of Object.entries(roles)) this.assign(column, role);
    const unused = data.filter((column) => !Object.values(roles).includes(column));
    const labels = unused.map(columns.label);
    const numbers = unused.filter(
      (at) => !columns.holdsText(at) && (!columns.found.sample || columns.cells(at).length > 0),
    );
    const isMoney = (column: number): boolean =>
      hintedOption(columns.name(column), this.options) !== 'costColumn' &&
      looksLikeMoney(columns.label(column), columns.cells(column));
    // Prices and floors are about units, so the offer would mislead for a sheet in money.
    const inMoney = present(roles.half ?? ABSENT, ...numbers).some(isMoney);
    const isHinted = (label: string | number): boolean => Boolean(hintedOption(`${label}`, this.options));
    if (!inMoney) offerTerms(labels.map(String), 'is not used', columns);
    else if (labels.some(isHinted))
      note('term-column', (use) => `the sheet seems to be in money, so its prices and limits need ${use('readSheet')}`);
    if (numbers.length > 0) {
      const cause = `columns of numbers were left out: ${quoteAll(numbers.map(columns.label))}`;
      note('unused-numbers', (use) => `${cause}; ${use('readSheet')} reads prices and limits, and asks about the rest`);
    }
    const others = labels.filter((label) => !isHinted(label));
    const asId = (use: Use): string => (terms.has('id') ? '' : `; ${use('id')} takes one as the id`);
    if (others.length > 0) note('unused-columns', (use) => `columns not used: ${quoteAll(others)}${asId(use)}`);
  }
}

function noCurve(columns: Columns, data: number[]): Error {
  const { names, options } = columns;
  const found = names ? quoteAll(names) : `${data.length} columns with no header`;
  const hinted = data.map(columns.name).map((name) => [hintedOption(name, options), name]);
  const terms: Remedy = Object.fromEntries(hinted.filter(([option]) => option));
  const texts = data.filter((at) => columns.holdsText(at) && !Object.values(terms).includes(columns.name(at)));
  const besides = { ...terms, ...(texts.length > 0 && columns.listing('ignore', texts)) };
  const needs = `a curve needs "max" and "half", got ${found}`;
  if (texts.length === data.length) return fileFault('no-curve', needs);
  // Advice that does not suit the table would lead to a result that looks sound.
  const labels = data.filter((column) => !texts.includes(column)).map(columns.label);
  const others = labels.filter((label) => !Object.values(terms).includes(`${label}`));
  const isMoney = others.some((label) => /\p{L}/u.test(`${label}`) && looksLikeMoney(label, []));
  if (others.every((label) => unitsIn(label, options) >= 0) && names && others.length > 0) {
    const asUnits = (use: Use): string =>
      `use ${use({ points: true, ...besides })} if those names are numbers of units`;
    return fileFault('no-curve', (use) => `${needs}; ${asUnits(use)}, or ${use('readSheet')} if they are money`);
  }
  const asValues = { values: true, ...besides };
  const mayBeValues = others.length > 2 || others.every((label) => /\d/.test(`${label}`));
  return fileFault('no-curve', (use) => {
    const byName = `; choose them with ${use('maxColumn')} and ${use('halfColumn')}`;
    const byLevel = mayBeValues && !isMoney ? `, or use ${use(asValues)} if these are the values of 1, 2, … units` : '';
    return `${needs}${isMoney ? '' : byName}${byLevel}; ${use('readSheet')} reads a sheet in money, points or a history`;
  });
}

/** Names that are amounts, such as 100, 200, 300, must be those of 1, 2, 3 units. */
function requireEvenSteps(columns: Columns, data: number[]): void {
  const amounts = data.map((column) => Number(columns.name(column) || Number.NaN));
  if (amounts.some(Number.isNaN)) return;
  const odd = amounts.findIndex((amount, at) => amount === 0 || Math.abs(amount / amounts[0] - (at + 1)) > 1e-9);
  if (odd < 0) return;
  const cause = 'the columns must be the values of 1, 2, … units, and their names say otherwise';
  const advice = (use: Use): string =>
    amounts[odd] === 0
      ? `leave this one out with ${use(columns.listing('ignore', [data[odd]]))}`
      : `use ${use('points')} in place of ${use('values')} if they are numbers of units, or give them even steps`;
  throw fileFault('uneven-steps', (use) => `${cause}; ${advice(use)}, or rename them`, columns.name(data[odd]));
}

/** NaN unless a column's name is a plain number. */
function unitsIn(name: string | number, { decimal = '.' }: CurveOptions): number {
  return typeof name === 'string' && /^[\d\s.,]+(e[-+]?\d+)?$/i.test(name)
    ? valueWith(decimal, name.trim())
    : Number.NaN;
}

/** 1, 2, 3 or v1, v2, v3. */
function countsFromOne(names: string[]): boolean {
  return names.length > 0 && names.every((name, at) => Number(/^\D*(\d+)\D*$/.exec(name)?.[1]) === at + 1);
}

function formulaPlan(max: number, half: number, shape: number): RowPlan<Built> {
  return {
    numbers: present(max, half, shape),
    optional: present(shape),
    build(numbers) {
      const curve = { id: undefined, cap: undefined, max: numbers[0], half: numbers[1] };
      return shape === ABSENT || Number.isNaN(numbers[2]) ? curve : { ...curve, shape: numbers[2] };
    },
  };
}

/** A column for each count of units. A short table leaves its last cells empty. */
function tablePlan(columns: Columns, data: number[]): RowPlan<Built> {
  return {
    numbers: data,
    optional: data.slice(1),
    build(numbers) {
      const values = Array.from(numbers.subarray(0, data.length));
      while (Number.isNaN(values.at(-1))) values.pop();
      const gap = values.findIndex(Number.isNaN);
      if (gap < 0) return { id: undefined, cap: undefined, values };
      const cause = 'the cell has no number, and a later one has';
      throw rowFault('empty-cell', cause, columns.label(data[gap]), 'fill it in');
    },
  };
}

/** A column for each number of units, in any order. An empty cell is no point. */
function pointsPlan(columns: Columns, data: number[]): RowPlan<Built> {
  const { options } = columns;
  const labels = data.map(columns.label);
  const levels = labels.map((label) => unitsIn(label, options));
  // "1.000" may be a thousand.
  const odd = levels.findIndex(
    (units, at) => !(units >= 0) || (!options.decimal && /^[1-9]\d{0,2}\.\d{3}$/.test(`${labels[at]}`)),
  );
  if (odd >= 0) {
    const words: Words = (use) =>
      `with ${use('points')}, a column's name must be a plain number of units; rename it, or use ${use(columns.listing('ignore', [data[odd]]))}`;
    throw fileFault('no-curve', words, labels[odd]);
  }
  const order = range(data.length).sort((a, b) => levels[a] - levels[b]);
  return {
    numbers: order.map((at) => data[at]),
    optional: data,
    build(numbers) {
      const points = order.map((at, place): [number, number] => [levels[at], numbers[place]]);
      return { id: undefined, cap: undefined, points: points.filter(([, value]) => !Number.isNaN(value)) };
    },
  };
}

function listPlan(column: number, curveIn: (cell: string) => Curve): RowPlan<Built> {
  return { texts: [column], build: (_, [cell]) => ({ id: undefined, cap: undefined, ...curveIn(cell) }) };
}
