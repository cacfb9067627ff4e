// Reads a table as channels and the audiences that they reach.
import type { Reading } from '../../model/settings.js';
import { Obstacle } from '../wording.js';
import { type Draft, type Found, TERMS } from './draft.js';
import { writeOutAmounts } from './money.js';
import { AUDIENCES, CHANNELS, RETURNS, roleOf } from './names.js';
import { type Column, isDistinct, numbersOf, type Table } from './table.js';

const largestOf = (amounts: number[]): number => amounts.reduce((most, amount) => Math.max(most, amount), 0);

/** The rows that are named as a column of prices or sizes would be. */
const rowsWith = ({ texts: [names] }: Table, roles: readonly string[]): number[] =>
  names?.cells.flatMap((cell, row) => (roles.includes(`${roleOf(`${cell}`)}`) ? row : [])) ?? [];

export function isMatrix(table: Table): boolean {
  const { texts, numbers, isNamed } = table;
  const isList = texts.length > 1 && numbers.length < 3 && !texts.some(isDistinct);
  return isNamed && texts.length > 0 && numbers.length > 1 && !isList;
}

export function holdsShares(table: Table): boolean {
  return rowsWith(table, [...TERMS, 'size']).length > 0 || table.amounts.every((amount) => amount >= 0 && amount <= 1);
}

function hasChannelsInColumns(table: Table): boolean {
  if (rowsWith(table, TERMS).length > 0 || table.find('size')) return true;
  if (rowsWith(table, ['size']).length > 0 || table.find('costColumn')) return false;
  const [names] = table.texts;
  const lean = (words: unknown[]): number =>
    words.filter((word) => CHANNELS.test(`${word}`)).length - words.filter((word) => AUDIENCES.test(`${word}`)).length;
  return lean(table.numbers.map(({ name }) => name)) > lean([names.name, ...names.cells]);
}

function transpose(draft: Draft): void {
  const { table } = draft;
  const [names] = table.texts;
  const columns = table.columns.filter((column) => table.numbers.includes(column) || column.role === 'size');
  const rows = columns.map(({ name, cells }) => [name, ...cells]);
  draft.rearrange(table.with(['Channel', ...names.cells.map(String)], rows), 'Each column is read as a channel.');
}

/** Takes a row of audience sizes out of the table. Numbers of people then become shares of them. */
function takeSizes(draft: Draft): Record<string, number> | undefined {
  const { table } = draft;
  const [row] = rowsWith(table, ['size']);
  if (row === undefined) return undefined;
  const unsized = table.numbers.find(({ values }) => !(values[row] > 0));
  if (unsized) throw new Obstacle({ text: `The size of “${unsized.name}” must be a number above 0.` });
  const sizes = Object.fromEntries(table.numbers.map(({ name, values }) => [name.normalize(), values[row]]));
  const rest = table.with(table.header, table.rows.toSpliced(row, 1));
  draft.rearrange(rest, `“${table.texts[0].cells[row]}” gives the size of each audience.`);
  if (largestOf(rest.amounts) <= 100) return sizes;
  const columns = rest.columns.map((column) => {
    if (!rest.numbers.includes(column)) return column;
    const size = sizes[column.name.normalize()];
    return { name: column.name, cells: column.values.map((people, at) => people / size || column.cells[at]) };
  });
  draft.rearrange(rest.withColumns(columns), 'The other numbers are people, and are turned into shares.');
  return sizes;
}

function scaleOf(draft: Draft, amounts: number[]): number | undefined {
  const largest = largestOf(amounts);
  if (largest <= 1 || largest > 100) return undefined;
  draft.caution('The numbers are read as percentages: 12 means 12% of that audience.');
  return 0.01;
}

function readList(draft: Draft): Found {
  const { table } = draft;
  const { texts, numbers } = table;
  const terms = termsOf(table);
  const size = table.find('size');
  const share = numbers.find(({ name }) => /%|percent|share|reach/i.test(name));
  const scale = share && scaleOf(draft, share.values.filter(Number.isFinite));
  const weight = share ?? (Object.keys(terms).length > 0 || size ? numbers[0] : undefined);
  const item = texts.find(({ name }) => CHANNELS.test(name));
  const target = texts.find((column) => column !== item && AUDIENCES.test(column.name));
  const named = item && target && { item: item.number, target: target.number };
  return { reading: { ...named, ...terms, weight: weight?.number, scale }, sizeColumn: size?.number };
}

/** There are no curves here, so a plain "Max" is a limit, unless it holds shares. */
function termsOf(table: Table): Reading {
  const max = table.find('maxColumn');
  const isLimit = max && !RETURNS.test(max.name) && !max.values.some((value) => value > 0 && value < 1);
  return { ...(isLimit && { capColumn: max.number }), ...table.roles(...TERMS) };
}

/** Any column of percentages would pass for an audience. */
function questionAudiences(draft: Draft, audiences: Column[]): void {
  const odd = audiences.filter(({ name }) => !AUDIENCES.test(name));
  if (odd.length === 0 || 2 * odd.length >= audiences.length) return;
  const remedies = odd.map(({ name }) => ({ ignore: [name] }));
  draft.caution(`Also read as audiences: ${odd.map(({ name }) => `“${name}”`).join(', ')}.`, remedies);
}

export function readReach(draft: Draft): Found {
  draft.dropTotals();
  writeOutAmounts(draft);
  if (!isMatrix(draft.table)) return readList(draft);
  let inColumns = hasChannelsInColumns(draft.table);
  const countsPeople = draft.table.find('size') && largestOf(draft.table.amounts) > 100;
  if (inColumns && draft.mayRearrange && (countsPeople || rowsWith(draft.table, TERMS).length > 0)) {
    transpose(draft);
    inColumns = false;
  }
  const sizes = draft.mayRearrange ? takeSizes(draft) : undefined;
  const { names, groups } = draft.findNames();
  const { table } = draft;
  const { numbers, columns } = table;
  const scale = scaleOf(draft, table.amounts);
  const size = table.find('size');
  if (!size && !sizes && !table.find('costColumn')) {
    const [channel, audience] = inColumns ? [numbers[0].name, names?.cells[0]] : [names?.cells[0], numbers[0].name];
    const text = `“${channel}” is read as a channel, and “${audience}” as an audience. If it is the other way round:`;
    const urgent = !CHANNELS.test(`${channel}`) || !AUDIENCES.test(`${audience}`);
    draft.remarks.push({ text, remedies: [{ wide: inColumns ? 'items-in-rows' : 'items-in-columns' }], urgent });
  }
  const label = names === columns[0] ? undefined : names?.number;
  const roles = inColumns ? { target: label } : { item: label, ...termsOf(table), groupColumn: groups?.number };
  const used = [...Object.values(roles), ...numbersOf([names, ...numbers])];
  const unused = columns.filter(({ number }) => !used.includes(number));
  const leftOut = unused.filter((column) => column.numeric && column !== size).map(({ name }) => `“${name}”`);
  if (leftOut.length > 0) draft.caution(`Left out, as neither a channel nor an audience: ${leftOut.join(', ')}.`);
  if (!inColumns) questionAudiences(draft, numbers);
  const wide = inColumns ? 'items-in-columns' : 'items-in-rows';
  return { reading: { wide, ...roles, scale, ignore: numbersOf(unused) }, sizeColumn: size?.number, sizes };
}
