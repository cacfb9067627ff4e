// An item's terms: the one place that finds their columns and checks their values.

import { rowFault } from '../faults.js';
import { currencyOf } from '../numbers.js';
import type { Column, ReadOptions, RowOptions, Terms } from '../types.js';
import { quote } from '../wording.js';
import { ABSENT, type Columns, cellText, fold, type Noter, namesAmong } from './columns.js';
import { type JsonRecord, keyOf, requireKey } from './records.js';
import { type RowPlan, type Shape, toOptional, toOptionalText, toText } from './shape.js';
import { noteTimeUnit, parseTime } from './time.js';

export type Term = keyof Terms;

interface Rule {
  option: keyof RowOptions;
  /** For a number: what it must be, in words and as a test. */
  expects?: [words: string, test: (value: number) => boolean];
  /** Names that suggest the term, without giving a column that role. */
  hints?: RegExp;
}

const isWhole = (value: number): boolean => Number.isInteger(value) && value >= 0;
const WHOLE: Rule['expects'] = ['a whole number from 0', isWhole];

const IN_UNITS: Term[] = ['min', 'cap', 'count'];
const SPENDING = /spend|budget|\p{Sc}/iu;

const RULES: Record<string, Rule> = {
  id: { option: 'id' },
  cap: {
    option: 'capColumn',
    expects: ['a whole number from 0, or "inf"', (value) => isWhole(value) || value === Number.POSITIVE_INFINITY],
  },
  cost: {
    option: 'costColumn',
    expects: ['a number above 0', (value) => value > 0 && Number.isFinite(value)],
    hints: /^((unit|net|gross)[ _]?)?(cost|price)$/,
  },
  min: { option: 'minColumn', expects: WHOLE, hints: /^(min|minimum|floor)$/ },
  group: { option: 'groupColumn', hints: /^group$/ },
  score: { option: 'scoreColumn', expects: ['a finite number', Number.isFinite], hints: /^(score|relevance)$/ },
  count: { option: 'countColumn', expects: WHOLE },
  time: { option: 'timeColumn' },
  use: { option: 'useColumns', expects: ['a number from 0', (value) => value >= 0 && Number.isFinite(value)] },
  per: { option: 'perColumns' },
};

const SINGLE_TERMS: Term[] = ['id', 'cap', 'cost', 'min', 'group', 'score', 'count', 'time'];

/** A limit's term is named with its column, as `use:co2` is. */
const kindOf = (term: Term): string => (term[3] === ':' ? term.slice(0, 3) : term);
const ruleOf = (term: Term): Rule => RULES[kindOf(term)];

export function termsFor({ useColumns, perColumns }: ReadOptions): Term[] {
  if (!useColumns && !perColumns) return SINGLE_TERMS;
  const uses = useColumns?.map((name): Term => `use:${name}`) ?? [];
  return [...SINGLE_TERMS, ...uses, ...(perColumns?.map((name): Term => `per:${name}`) ?? [])];
}

/** The column of each term that has one. */
export type TermColumns = Map<Term, number>;

function chosenFor(term: Term, options: ReadOptions): Column | undefined {
  if (kindOf(term) !== term) return term.slice(4);
  return (options as RowOptions)[ruleOf(term).option] as Column | undefined;
}

/** The names that options give to columns of terms, as words that mark a header. */
export function termWords(options: RowOptions): string[] {
  const ofTerms = termsFor(options).map((term) => chosenFor(term, options));
  return ['id', 'cap', ...namesAmong([...ofTerms, ...(options.ignore ?? []), ...(options.keep ?? [])])];
}

/** The columns that options name, and `cap` by its own name. The id is left to the shape. */
export function findTerms(columns: Columns, ignored: number[] = []): TermColumns {
  const { options } = columns;
  const found: TermColumns = new Map();
  for (const term of termsFor(options)) {
    const chosen = chosenFor(term, options);
    if (chosen !== undefined && term !== 'id') found.set(term, columns.chosen(chosen, ruleOf(term).option));
  }
  const cap = found.has('cap') ? ABSENT : columns.named('cap');
  if (cap !== ABSENT && !ignored.includes(cap) && ![...found.values()].includes(cap)) found.set('cap', cap);
  return found;
}

/** The option that a column's name suggests, unless it is given. */
export function hintedOption(name: string, options: ReadOptions): string | undefined {
  const term = SINGLE_TERMS.find((one) => RULES[one].hints?.test(fold(name)) && chosenFor(one, options) === undefined);
  return term && ruleOf(term).option;
}

/** Offers the options of columns that are named like terms. `fate` says what became of them instead. */
export function offerTerms(names: string[], fate: string, { options, note }: Pick<Columns, 'options' | 'note'>): void {
  for (const name of names) {
    const option = hintedOption(name, options);
    if (!option) continue;
    const offer = `reads it as each item's ${option.replace('Column', '')}`;
    note('term-column', (use) => `the column ${quote(name)} ${fate}; ${use({ [option]: name })} ${offer}`);
  }
}

export function looksLikeMoney(column: string | number, cells: string[]): boolean {
  return SPENDING.test(`${column}`) || cells.some(currencyOf);
}

/** For a column that is read as units, which is right for money only where a unit costs 1. */
export function noteMoney(column: string | number, cells: string[], note: Noter): void {
  if (!looksLikeMoney(column, cells)) return;
  const cause = `the column ${quote(column)} looks like money, and was read as numbers of units`;
  note('money-term', (use) => `${cause}; unless a unit costs 1, divide it by the price, or use ${use('readSheet')}`);
}

function noteMeasure(term: Term, column: Column, cells: string[], note: Noter): void {
  if (IN_UNITS.includes(term)) noteMoney(column, cells, note);
  if (term === 'time') noteTimeUnit(column, cells, note);
}

/** NaN and '' stand for an empty cell. */
function setTerm(item: Terms, term: Term, value: number | string, column: string | number): void {
  if (value === '' || Number.isNaN(value)) return;
  const { expects } = ruleOf(term);
  if (expects && !expects[1](value as number)) {
    throw rowFault('bad-term', `a ${kindOf(term)} must be ${expects[0]}, got ${value}`, column);
  }
  (item as Record<Term, unknown>)[term] = term === 'time' ? parseTime(`${value}`, column) : value;
}

/** Adds the cells of the terms to a plan, after its own. */
export function withTerms<T extends Terms>(
  plan: RowPlan<T>,
  terms: TermColumns,
  columns: Columns,
  shape: Shape,
): RowPlan<T> {
  if (terms.size === 0) return plan;
  const [numbers, texts, optional] = [plan.numbers, plan.texts, plan.optional].map((own = []) => [...own]);
  const slots = [...terms].map(([term, column]) => {
    noteMeasure(term, columns.label(column), columns.cells(column), columns.note);
    shape.assign(column, kindOf(term));
    const isNumber = ruleOf(term).expects !== undefined;
    const isShared = numbers.includes(column) || texts.includes(column);
    if (term !== 'id' && !isShared) optional.push(column);
    return { term, isNumber, slot: (isNumber ? numbers : texts).push(column) - 1, label: columns.label(column) };
  });
  return {
    ...plan,
    ...{ numbers, texts, optional, time: terms.get('time') },
    build(rowNumbers, rowTexts) {
      const item = plan.build(rowNumbers, rowTexts);
      for (const { term, isNumber, slot, label } of slots) {
        if (term === 'id') item.id = rowTexts[slot];
        else setTerm(item, term, isNumber ? rowNumbers[slot] : rowTexts[slot], label);
      }
      return item;
    },
  };
}

/** Fields that hold a record's id if it has no `id`. */
const ID_FIELDS = ['id', 'Unnamed: 0', 'name', 'item', 'channel', '_id'];

/** The terms of a JSON record that holds lists. Only a cap column must be in every record. */
export function termsOfRecord(record: JsonRecord, options: RowOptions, shape: Shape, note?: Noter): Terms {
  const terms: Terms = { id: undefined, cap: undefined };
  const ignored = options.ignore ? namesAmong(options.ignore) : undefined;
  const byName = (name: string): string | undefined =>
    ignored?.includes(fold(name)) ? undefined : keyOf(record, name);
  for (const term of termsFor(options)) {
    const chosen = chosenFor(term, options);
    let key: string | undefined;
    if (chosen !== undefined) {
      const mayLack = ['min', 'group', 'count', 'per'].includes(kindOf(term));
      key = mayLack ? keyOf(record, chosen) : requireKey(record, chosen, ruleOf(term).option);
      const lacked = kindOf(term) === 'per' ? 'group there' : term;
      if (key === undefined)
        note?.('no-field', `the first record has no field ${quote(chosen)}, so it has no ${lacked}`);
    } else if (term === 'cap') key = byName('cap');
    else if (term === 'id') {
      for (const name of ID_FIELDS) key ??= byName(name);
      if (shape.idField !== undefined) key ??= byName(shape.idField);
    }
    if (key === undefined) continue;
    shape.assign(key, kindOf(term));
    const cell = record[key];
    if (note) noteMeasure(term, key, [cellText(cell)], note);
    if (term === 'id')
      terms.id =
        chosen === undefined && fold(key) !== 'id' ? toOptionalText(cell, key) || undefined : toText(cell, key);
    else if (ruleOf(term).expects) setTerm(terms, term, toOptional(cell, options.decimal ?? 'likelyPoint', key), key);
    else setTerm(terms, term, term === 'time' ? cellText(cell) : toOptionalText(cell, key), key);
  }
  if (note) offerTerms(Object.keys(record), 'is not used', { options, note });
  return terms;
}
