// Reads a table as rows of measures: things to pick from, or trials to run.
import type { Reading } from '../../model/settings.js';
import { type Draft, type Found, MANY_MEASURES, TERMS } from './draft.js';
import { type Column, isDistinct, numbersOf, type Table } from './table.js';

/** A measure whose range is this many times the usual one would decide alone. */
const LOPSIDED = 10;
/** Rows spread evenly over d measures from 0 to 1 are about 0.4 √d apart. Such rows should hardly be alike. */
const BANDWIDTH_BY_ROOT = 0.25;

/** "Size", "Min" or "Type" may well be a measure here, and so may "Price" in a wide table. */
function termsOf(table: Table): Reading {
  const isStated = (role: (typeof TERMS)[number]): boolean =>
    role === 'costColumn' || /units$|^cap$|^group$/i.test(table.find(role)?.name ?? '');
  return table.numbers.length < MANY_MEASURES ? table.roles(...TERMS.filter(isStated)) : {};
}

function measuresOf(table: Table): Column[] {
  const terms = Object.values(termsOf(table));
  return table.columns.filter(
    ({ number, numeric, role }) => numeric && role !== 'serial' && role !== 'aside' && !terms.includes(number),
  );
}

function boundsOf({ values }: Column): { low: number; range: number } {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return { low: sorted[0], range: sorted[sorted.length - 1] - sorted[0] };
}

/** Each measure runs from `from` to 1. One that never varies is 1. */
function rescaled(table: Table, from: number): Table {
  const measures = measuresOf(table);
  return table.withColumns(
    table.columns.map((column) => {
      if (!measures.includes(column)) return column;
      const { low, range } = boundsOf(column);
      const scaled = (value: number): number =>
        Number((from + (1 - from) * (range ? (value - low) / range : 1)).toFixed(6));
      const cells = column.values.map((value, row) => (Number.isNaN(value) ? column.cells[row] : scaled(value)));
      return { name: column.name, cells };
    }),
  );
}

function readingOf(draft: Draft, names: Column | undefined, groups?: Column): Reading {
  const { table } = draft;
  const roles = { id: names?.number, groupColumn: groups?.number, ...termsOf(table) };
  const price = table.find('costColumn');
  if (roles.costColumn) draft.caution(`“${price?.name}” is read as what each row costs, so the budget is money.`);
  const used = [...Object.values(roles), ...numbersOf(measuresOf(table))];
  return { ...roles, ignore: numbersOf(table.columns).filter((column) => !used.includes(column)) };
}

/** Embeddings, pictures and lists of numbers are left to the readers. */
const isPlain = (table: Table): boolean =>
  table.isNamed && measuresOf(table).length > 0 && !table.texts.some(({ cells }) => `${cells[0]}`.startsWith('['));

export function readSubset(draft: Draft): Found {
  if (!isPlain(draft.table)) return { reading: {} };
  const isNarrow = measuresOf(draft.table).length < MANY_MEASURES;
  if (isNarrow) draft.dropTotals();
  const bounds = measuresOf(draft.table).map(boundsOf);
  const ranges = bounds.map(({ range }) => range).sort((a, b) => a - b);
  const isLopsided = ranges[ranges.length - 1] > LOPSIDED * ranges[ranges.length >> 1];
  const isScaled = bounds.every(({ low, range }) => low >= 0 && low + range <= 1);
  const rescales = !isScaled && (isNarrow || isLopsided);
  if (rescales && draft.mayRearrange) {
    draft.rearrange(rescaled(draft.table, 0), 'Each measure is scaled from 0 to 1, so that all count alike.');
  } else if (rescales) draft.caution('The measures are used as they are, so those with large numbers count the most.');
  const { names, groups } = draft.findNames();
  const byDistance = rescales ? draft.mayRearrange : isNarrow;
  const bandwidth = byDistance ? Number((BANDWIDTH_BY_ROOT * Math.sqrt(bounds.length)).toPrecision(2)) : undefined;
  return { reading: readingOf(draft, names, groups), bandwidth };
}

/** As designs are coded: −1 to 1 for a setting, a column for each option in words, and 1 for the baseline. */
function codeFactors(draft: Draft): void {
  const worded = draft.table.texts.filter((column) => !isDistinct(column));
  const isCoded = measuresOf(draft.table).every(({ values }) => values.every((value) => !(Math.abs(value) > 1)));
  if (isCoded && worded.length === 0) return;
  const table = rescaled(draft.table, -1);
  const options = worded.flatMap(({ name, cells }) => {
    const all = [...new Set(cells)];
    return all.slice(all.length === 2 ? 1 : 0).map((option) => ({
      name: `${name}: ${option}`,
      cells: cells.map((cell) => (cell === option ? 1 : all.length === 2 ? -1 : 0)),
    }));
  });
  const settings = [...measuresOf(draft.table), ...worded].sort((a, b) => a.number - b.number);
  const described = table.rows.map((_, row) => settings.map(({ name, cells }) => `${name} ${cells[row]}`).join(', '));
  const hasBaseline = measuresOf(table).some((column) => boundsOf(column).range === 0);
  const columns = [
    ...(table.texts.some(isDistinct) ? [] : [{ name: 'Settings', cells: described }]),
    ...table.columns.filter(({ number }) => !numbersOf(worded).includes(number)),
    ...options,
    ...(hasBaseline ? [] : [{ name: 'Baseline', cells: described.map(() => 1) }]),
  ];
  draft.rearrange(table.withColumns(columns), 'Each factor is coded from −1 to 1, beside a baseline.');
}

export function readExperiments(draft: Draft): Found {
  const { table } = draft;
  const isWorded = table.isNamed && table.texts.some((column) => !isDistinct(column));
  if (!isPlain(table) && !isWorded) return { reading: {} };
  if (draft.mayRearrange && measuresOf(table).length < MANY_MEASURES) codeFactors(draft);
  return { reading: readingOf(draft, draft.table.texts[0] ?? draft.table.find('serial')) };
}
