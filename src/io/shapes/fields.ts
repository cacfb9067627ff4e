import { fileFault, rowFault } from '../faults.js';
import { withSuffix } from '../numbers.js';
import { readItems } from '../read.js';
import { ABSENT, type Columns, cellText, fold } from '../rows/columns.js';
import { holdsRowLabels } from '../rows/row-columns.js';
import { type RowPlan, Shape, toNumber, toOptional } from '../rows/shape.js';
import type { Input, ItemStream, Origin, ReadOptions } from '../types.js';
import { quote, quoteAll } from '../wording.js';

export interface Field {
  /** A `key` is text that no two rows share. A `whole` number is from 0, or "inf". An `amount` is a number, or one such as 20k. */
  type: 'key' | 'text' | 'number' | 'whole' | 'amount';
  /** Its column must exist, and none of its cells may be empty. */
  required?: boolean;
  /** The name of its column, if that is not the field's. */
  column?: string;
}

/** By the lower-case name of their column. With no header, the required ones are the columns, in this order. */
export type Fields = Record<string, Field>;

export type TableRow<F extends Fields = Fields> = Origin & {
  [Name in keyof F]?: F[Name]['type'] extends 'key' | 'text'
    ? string
    : F[Name]['type'] extends 'number' | 'whole' | 'amount'
      ? number
      : string | number;
};

/**
 * Reads a table of named fields, such as prices by id.
 *
 * @example
 * for await (const { id, cost } of readTable(file, { id: { type: 'key' }, cost: { type: 'number' } })) prices.set(id, cost);
 */
export function readTable<const F extends Fields>(
  inputs: Input | Input[],
  fields: F,
  options: ReadOptions = {},
): ItemStream<TableRow<F>> {
  return readItems<Values, TableRow<F>>(inputs, new FieldShape(fields, options));
}

type Values = Record<string, string | number>;

const isNumeric = ({ type }: Field): boolean => type !== 'key' && type !== 'text';

function amountReader({ required }: Field): typeof toNumber {
  const read = required ? toNumber : toOptional;
  return (cell, style, column) => withSuffix(cellText(cell).trim(), (bare) => read(bare, style, column));
}

class FieldShape extends Shape<Values> {
  private readonly keys = new Set<string>();

  constructor(
    private readonly fields: Fields,
    options: ReadOptions,
  ) {
    super(options);
    this.headerWords = Object.entries(fields).map(([name, { column = name }]) => fold(column));
  }

  override restart(): void {
    this.keys.clear();
  }

  protected override planRow(columns: Columns): RowPlan<Values> {
    const plan = { numbers: [] as number[], texts: [] as number[], optional: [] as number[] };
    const readers = new Map<number, typeof toNumber>();
    const slots = [...this.findColumns(columns)].map(([name, column]) => {
      const field = this.fields[name];
      this.assign(column, name);
      if (!field.required && field.type !== 'key') plan.optional.push(column);
      if (field.type === 'amount') readers.set(column, amountReader(field));
      const slot = (isNumeric(field) ? plan.numbers : plan.texts).push(column) - 1;
      return { name, field, slot, label: columns.label(column) };
    });
    const key = slots.find(({ field }) => field.type === 'key');
    return {
      ...plan,
      readers,
      build: (numbers, texts) => {
        const row: Values = {};
        for (const { name, field, slot, label } of slots) {
          const value = isNumeric(field) ? checked(numbers[slot], field, label) : texts[slot].normalize();
          if (value !== '' && !Number.isNaN(value)) row[name] = value;
        }
        if (key) this.claim(`${row[key.name]}`, key.label);
        return row;
      },
    };
  }

  private claim(key: string, column: string | number): void {
    if (this.keys.has(key))
      throw fileFault('same-key', `${quote(key)} is in an earlier row too; keep one of them`, column);
    this.keys.add(key);
  }

  /** Names come first. A key or a required field that no name gives takes the first free column that suits it. */
  private findColumns(columns: Columns): Map<string, number> {
    const entries = Object.entries(this.fields);
    const found = new Map(entries.map(([name, { column = name }]) => [name, columns.named(column)]));
    let free = columns.all.filter((column) => ![...found.values()].includes(column));
    const unnamed = entries.filter(
      ([name, { required, type }]) => found.get(name) === ABSENT && (required || type === 'key'),
    );
    if (free.length > unnamed.length)
      free = free.filter((column) => !holdsRowLabels(columns, column) || columns.holdsText(column));
    for (const [at, [name, field]] of unnamed.entries()) {
      const stillNeeded = unnamed.slice(at + 1).filter(([, { required }]) => required).length;
      const mayBeKey = !columns.names || (columns.holdsText(free[0]) && columns.isDistinct(free[0]));
      if (!field.required && (free.length <= stillNeeded || !mayBeKey)) continue;
      const suits = free.findIndex((column) => !isNumeric(field) || !columns.holdsText(column));
      if (suits < 0) throw this.lacks(columns, quote(name));
      found.set(name, free.splice(suits, 1)[0]);
      if (columns.names && (free.length > stillNeeded || !field.required)) {
        const column = quote(columns.label(found.get(name) as number));
        columns.note('guessed-role', `the column ${column} was taken as the ${name}`);
      }
    }
    for (const [name, column] of found) if (column === ABSENT) found.delete(name);
    const values = entries.filter(([, { type }]) => type !== 'key').map(([name]) => name);
    if (values.length > 0 && !values.some((name) => found.has(name)))
      throw this.lacks(columns, `named one of ${quoteAll(values)}`);
    if (free.length > 0) columns.note('unused-columns', `columns not used: ${quoteAll(free.map(columns.label))}`);
    return found;
  }

  private lacks({ names }: Columns, wanted: string): Error {
    const found = names ? quoteAll(names) : 'no header';
    return fileFault('no-column', `the table needs a column ${wanted}, and has ${found}`);
  }
}

function checked(value: number, { type }: Field, column: string | number): number {
  const fits = type === 'whole' ? value >= 0 && Math.floor(value) === value : Number.isFinite(value);
  if (fits || Number.isNaN(value)) return value;
  const expected = type === 'whole' ? 'a whole number from 0' : 'a finite number';
  throw rowFault('not-a-number', `expected ${expected}, got ${value}`, column);
}
