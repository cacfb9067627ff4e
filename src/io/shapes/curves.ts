import { fileFault, rowFault } from '../errors.js';
import { quoteAll, type Words } from '../findings.js';
import { valueWith } from '../numbers.js';
import { readItems } from '../read.js';
import {
  ABSENT,
  findByName,
  findChosen,
  isList,
  keyOf,
  namesAmong,
  numberList,
  present,
  range,
  sampleOf,
} from '../rows/columns.js';
import { holdsLists, numbersInCell, pairsInCell } from '../rows/lists.js';
import { ignoring, isCountColumn, type RowColumns, requireNumbers, splitColumns } from '../rows/row-columns.js';
import { type Columns, cellText, type JsonRecord, labelOf, type Noter, type RowPlan, Shape } from '../rows/shape.js';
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
  return readItems(inputs, options, new CurveShape(options), (rows) => rows);
}

const PARTS = ['max', 'half', 'shape', 'values'];
const CHOICES = ['maxColumn', 'halfColumn', 'shapeColumn'] as const;

/** @internal */
export class CurveShape extends Shape<Built> {
  noun = 'curve';
  readonly headerWords: string[];

  constructor(private readonly options: CurveOptions) {
    super();
    this.headerWords = [
      ...PARTS,
      'points',
      'name',
      'channel',
      'medium',
      'item',
      ...termWords(options),
      ...namesAmong([options.maxColumn, options.halfColumn, options.shapeColumn]),
    ];
  }

  protected planRow(columns: Columns): RowPlan<Built> {
    const ignored = (this.options.ignore ?? []).map((chosen) => findChosen(columns, chosen, 'ignore'));
    const chosen = CHOICES.map((option) => {
      const column = this.options[option];
      return column === undefined ? ABSENT : findChosen(columns, column, option);
    });
    if (new Set(present(...chosen)).size < present(...chosen).length) {
      throw fileFault('same-column', (use) => `${CHOICES.map(use).join(', ')} must be different columns`);
    }
    const named = PARTS.map((name, part) => {
      if ((chosen[part] ?? ABSENT) !== ABSENT) return chosen[part];
      const column = findByName(columns, name);
      return ignored.includes(column) || chosen.includes(column) ? ABSENT : column;
    });
    const claimed = present(...named);
    const split = splitColumns(columns, this.options, { claimed: claimed.length > 0 ? claimed : undefined });
    const data = split.data.filter((column) => !isCountColumn(columns, column));
    const curve = this.planCurve(
      columns,
      { ...split, data },
      named.map((column) => (data.includes(column) ? column : ABSENT)),
    );
    this.entryLabels = curve.numbers.map((column) => labelOf(columns.names, column));
    return withTerms(curve, split.terms, columns, this);
  }

  protected readRecord(record: JsonRecord, note: Noter | undefined): Built | undefined {
    const key = keyOf(record, 'values');
    if (key === undefined || !isList(record[key])) return this.readPoints(record, note);
    this.assign(key, 'values');
    return {
      ...termsOfRecord(record, this.options, this, note),
      values: Array.from(numberList(record[key], 'values')),
    };
  }

  private readPoints(record: JsonRecord, note: Noter | undefined): Built | undefined {
    const key = keyOf(record, 'points');
    const hasFormula = keyOf(record, this.options.maxColumn ?? 'max') !== undefined;
    if (key === undefined || !isList(record[key]) || hasFormula) return undefined;
    this.assign(key, 'points');
    return { ...termsOfRecord(record, this.options, this, note), points: pairsInCell(cellText(record[key]), key) };
  }

  private planCurve(columns: Columns, split: RowColumns, [max, half, shape, list]: number[]): RowPlan<Built> {
    const { options } = this;
    const { names } = columns;
    const { data } = split;
    if (options.points) {
      for (const column of data) this.assign(column, 'points');
      return pointsPlan(columns, data, options);
    }
    if (list !== ABSENT && (max === ABSENT || options.values)) {
      this.takeOnly(columns, split, { values: list });
      return listPlan(list, (cell) => ({ values: numbersInCell(cell, 'values', options.decimal) }));
    }
    if (options.values || (max === ABSENT && names && countsFromOne(data.map((column) => names[column])))) {
      if (options.values) requireEvenSteps(columns, data, options);
      if (data.length === 0) throw fileFault('no-column', 'no column is left for the values');
      requireNumbers(columns, split, options);
      for (const column of data) this.assign(column, 'values');
      if (names)
        offerTerms(
          data.map((column) => names[column]),
          'is one of the values',
          options,
          columns.note,
        );
      return tablePlan(columns, data);
    }
    if (max !== ABSENT && half !== ABSENT) {
      this.takeOnly(columns, split, { max, half, shape });
      if (split.terms.has('cost')) noteMoney(labelOf(names, half), sampleOf(columns, half), columns.note);
      return formulaPlan(max, half, shape);
    }
    const pairs = findByName(columns, 'points');
    if (data.includes(pairs) && holdsLists(columns, pairs)) {
      this.takeOnly(columns, split, { points: pairs });
      return listPlan(pairs, (cell) => ({ points: pairsInCell(cell, 'points') }));
    }
    if (!names && (data.length === 2 || data.length === 3)) {
      requireNumbers(columns, split, options);
      this.takeOnly(columns, split, { max: data[0], half: data[1], shape: data[2] ?? ABSENT });
      const taken = 'with no header, the numbers were taken as max, half and shape';
      columns.note('guessed-role', (use) => `${taken}; ${use({ values: true })} reads a table of values`);
      return formulaPlan(data[0], data[1], data[2] ?? ABSENT);
    }
    throw noCurve(columns, data, options);
  }

  private takeOnly(columns: Columns, { terms, data }: RowColumns, roles: Record<string, number>): void {
    const { names, note } = columns;
    for (const [role, column] of Object.entries(roles)) this.assign(column, role);
    const unused = data.filter((column) => !Object.values(roles).includes(column));
    const labelsOf = (some: number[]): (string | number)[] => some.map((column) => labelOf(names, column));
    const numbers = unused.filter(
      (column) => !columns.holdsText(column) && (!columns.sample || sampleOf(columns, column).length > 0),
    );
    const isPrice = (column: number): boolean =>
      hintedOption(`${labelOf(names, column)}`, this.options) === 'costColumn';
    // Prices and floors are about units, so the offer would mislead for a sheet in money.
    const inMoney = [roles.half, ...numbers].some(
      (column) =>
        column !== undefined &&
        column !== ABSENT &&
        !isPrice(column) &&
        looksLikeMoney(labelOf(names, column), sampleOf(columns, column)),
    );
    const isHinted = (label: string | number): boolean => Boolean(hintedOption(`${label}`, this.options));
    if (!inMoney) offerTerms(labelsOf(unused).map(String), 'is not used', this.options, note);
    else if (labelsOf(unused).some(isHinted))
      note('term-column', (use) => `the sheet seems to be in money, so its prices and limits need ${use('readSheet')}`);
    if (numbers.length > 0) {
      const cause = `columns of numbers were left out: ${quoteAll(labelsOf(numbers))}`;
      note('unused-numbers', (use) => `${cause}; ${use('readSheet')} reads prices and limits, and asks about the rest`);
    }
    const others = labelsOf(unused).filter((label) => !isHinted(label));
    if (others.length === 0) return;
    note(
      'unused-columns',
      (use) => `columns not used: ${quoteAll(others)}${terms.has('id') ? '' : `; ${use('id')} takes one as the id`}`,
    );
  }
}

function noCurve(columns: Columns, data: number[], options: CurveOptions): Error {
  const { names } = columns;
  const found = names ? quoteAll(names) : `${data.length} columns with no header`;
  const terms = Object.fromEntries(
    data.flatMap((column) => {
      const option = names && hintedOption(names[column], options);
      return option ? [[option, names[column]]] : [];
    }),
  );
  const texts = data.filter(
    (column) => columns.holdsText(column) && !Object.values(terms).includes(names?.[column] ?? ''),
  );
  const besides = { ...terms, ...(texts.length > 0 && ignoring(columns, options, texts)) };
  const needs = `a curve needs "max" and "half", got ${found}`;
  if (texts.length === data.length) return fileFault('no-curve', needs);
  // Advice that does not suit the table would lead to a result that looks sound.
  const labels = data.filter((column) => !texts.includes(column)).map((column) => labelOf(names, column));
  const others = labels.filter((label) => !Object.values(terms).includes(`${label}`));
  const isMoney = others.some((label) => /\p{L}/u.test(`${label}`) && looksLikeMoney(label, []));
  if (others.every((label) => unitsIn(label, options) >= 0) && names && others.length > 0) {
    return fileFault(
      'no-curve',
      (use) =>
        `${needs}; use ${use({ points: true, ...besides })} if those names are numbers of units, or ${use('readSheet')} if they are money`,
    );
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
function requireEvenSteps(columns: Columns, data: number[], options: CurveOptions): void {
  const amounts = data.map((column) => Number(columns.names?.[column] || Number.NaN));
  if (amounts.some(Number.isNaN)) return;
  const odd = amounts.findIndex((amount, at) => amount === 0 || Math.abs(amount / amounts[0] - (at + 1)) > 1e-9);
  if (odd < 0) return;
  const cause = 'the columns must be the values of 1, 2, … units, and their names say otherwise';
  throw fileFault(
    'uneven-steps',
    (use) =>
      `${cause}; ${amounts[odd] === 0 ? `leave this one out with ${use(ignoring(columns, options, [data[odd]]))}` : `use ${use('points')} in place of ${use('values')} if they are numbers of units, or give them even steps`}, or rename them`,
    columns.names?.[data[odd]],
  );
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
    texts: [],
    optional: present(shape),
    build(numbers) {
      const curve = { id: undefined, cap: undefined, max: numbers[0], half: numbers[1] };
      return shape === ABSENT || Number.isNaN(numbers[2]) ? curve : { ...curve, shape: numbers[2] };
    },
  };
}

/** A column for each count of units. A short table leaves its last cells empty. */
function tablePlan({ names }: Columns, data: number[]): RowPlan<Built> {
  return {
    numbers: data,
    texts: [],
    optional: data.slice(1),
    build(numbers) {
      const values = Array.from(numbers.subarray(0, data.length));
      while (Number.isNaN(values.at(-1))) values.pop();
      const gap = values.findIndex(Number.isNaN);
      if (gap < 0) return { id: undefined, cap: undefined, values };
      throw rowFault(
        'empty-cell',
        'the cell is empty, and a later one is not',
        labelOf(names, data[gap]),
        'fill it in',
      );
    },
  };
}

/** A column for each number of units, in any order. An empty cell is no point. */
function pointsPlan(columns: Columns, data: number[], options: CurveOptions): RowPlan<Built> {
  const labels = data.map((column) => labelOf(columns.names, column));
  const levels = labels.map((label) => unitsIn(label, options));
  // "1.000" may be a thousand.
  const odd = levels.findIndex(
    (units, at) => !(units >= 0) || (!options.decimal && /^[1-9]\d{0,2}\.\d{3}$/.test(`${labels[at]}`)),
  );
  if (odd >= 0) {
    const words: Words = (use) =>
      `with ${use('points')}, a column's name must be a plain number of units; rename it, or use ${use(ignoring(columns, options, [data[odd]]))}`;
    throw fileFault('no-curve', words, labels[odd]);
  }
  const order = range(data.length).sort((a, b) => levels[a] - levels[b]);
  return {
    numbers: order.map((at) => data[at]),
    texts: [],
    optional: data,
    build(numbers) {
      const points = order.map((at, place): [number, number] => [levels[at], numbers[place]]);
      return { id: undefined, cap: undefined, points: points.filter(([, value]) => !Number.isNaN(value)) };
    },
  };
}

function listPlan(column: number, curveIn: (cell: string) => Curve): RowPlan<Built> {
  return {
    numbers: [],
    texts: [column],
    optional: [],
    build: (_, [cell]) => ({ id: undefined, cap: undefined, ...curveIn(cell) }),
  };
}
