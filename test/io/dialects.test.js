// One table, written in many ways, is read as itself or asked about. The answer to a question must lead to it.

import { readCurves, readReach, readVectors } from 'allot/io';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cases } from '../support/tiers.js';
import { answers, attempt, utf16 } from './reading.js';

const RUNS = cases(500);

const NAMES = [
  ['tv', 'radio', 'web', 'print', 'cinema', 'mail', 'search', 'social', 'video', 'events'],
  ['New York', 'São Paulo', 'Köln', 'Den Haag', 'St. Gallen', 'Oslo', 'La Paz', 'Bath', 'Le Mans', 'Graz'],
  ['Lee, Ann', 'Roy, Bo', "O'Neil, Cy", 'Fox; Di', 'Ek, Eva', 'Wu, Fay', '12" disc', 'Ng | Hal', 'Ito, Jo', 'Oz, Kim'],
  Array.from({ length: 10 }, (_, at) => `u${7 * at + 3}`),
];
const names = (minLength) =>
  fc.constantFrom(...NAMES).chain((pool) => fc.shuffledSubarray(pool, { minLength, maxLength: pool.length }));

/** Never whole, so that no column can pass for ids, and with digits that no sum repeats by chance. */
const fractions = (count, most, places) =>
  fc.integer({ min: 1, max: 2 ** 30 }).map((seed) => {
    let state = seed;
    return Array.from({ length: count }, () => {
      state = (state * 48271) % 2147483647;
      const digits = state % (most * 10 ** places);
      return (digits % 10 === 0 ? digits + 1 : digits) / 10 ** places;
    });
  });

const vectors = fc
  .tuple(names(3), fc.integer({ min: 1, max: 5 }), fc.constantFrom(1, 2, 3))
  .chain(([ids, width, places]) =>
    fc.record({
      reader: fc.constant(readVectors),
      header: fc
        .constantFrom(['id', 'x', 'y', 'z', 'v', 'w'], ['Ort', 'Regen (mm)', 'Sonne, h', 'Wind', 'Schnee', 'Eis'])
        .map((all) => all.slice(0, width + 1)),
      rows: fractions(ids.length * width, 3000, places).map((all) =>
        ids.map((id, at) => [id, ...all.slice(at * width, (at + 1) * width)]),
      ),
    }),
  );

const curves = names(3).chain((ids) =>
  fc.record({
    reader: fc.constant(readCurves),
    header: fc.constantFrom(['id', 'max', 'half'], ['Kanal', 'Max', 'Half']),
    rows: fractions(ids.length * 2, 9000, 2).map((all) => ids.map((id, at) => [id, all[2 * at], all[2 * at + 1]])),
  }),
);

const edges = fc.tuple(names(2), names(2), fc.constantFrom(1, 2, 3)).chain(([items, targets, places]) =>
  fc.record({
    reader: fc.constant(readReach),
    header: fc.constantFrom(['item', 'target', 'weight'], ['Medium', 'Gruppe', 'Anteil'], ['from', 'to', 'hit rate']),
    rows: fractions(items.length * 2, 1, places).map((all) =>
      all.map((chance, at) => [items[at >> 1], targets[(at + (at >> 1)) % targets.length], chance]),
    ),
  }),
);

const tables = fc.oneof(vectors, curves, edges);

const dialects = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|', ' '),
  decimal: fc.constantFrom('.', ','),
  thousands: fc.boolean(),
  quoting: fc.constantFrom('needed', 'text', 'all'),
  hasHeader: fc.boolean(),
  index: fc.constantFrom(undefined, undefined, 0, 1),
  above: fc.constantFrom([], [], ['# made by a script'], ['Quarterly plan', ''], ['Plan 2025', 'Draft', '']),
  trailing: fc.constantFrom(false, false, true),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  encode: fc.constantFrom(
    (text) => text,
    (text) => `\ufeff${text}`,
    (text) => utf16(`\ufeff${text}`),
    (text) => Buffer.from(text, 'latin1'),
  ),
});

function delimited({ header, rows }, dialect) {
  const { delimiter, decimal, thousands, quoting, hasHeader, index, above, trailing, lineEnd } = dialect;
  function write(cell) {
    const isNumber = typeof cell === 'number';
    const text = isNumber ? cell.toLocaleString(decimal === '.' ? 'en' : 'de', { useGrouping: thousands }) : cell;
    const isQuoted = quoting === 'all' || (quoting === 'text' && !isNumber) || text.includes(delimiter);
    return isQuoted || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  }
  const isIndexed = hasHeader && index !== undefined && delimiter !== ' ';
  const all = [...(hasHeader ? [header] : []), ...rows].map((row, at) =>
    isIndexed ? [at === 0 ? '' : at - 1 + index, ...row] : row,
  );
  const lines = all.map((row) => row.map(write).join(delimiter) + (trailing ? delimiter : ''));
  return dialect.encode([...above, ...lines, ''].join(lineEnd));
}

const padded = (rows, pad) =>
  rows.map((row) => row.map((cell, at) => pad(`${cell}`, Math.max(...rows.map((other) => `${other[at]}`.length)))));
const left = (text, width) => text.padEnd(width);
const right = (text, width) => text.padStart(width);
const strokes = (cells) => cells.map((cell) => '-'.repeat(Math.max(2, cell.length)));
const records = ({ header, rows }) => rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
const byColumn = ({ header, rows }, gather) =>
  Object.fromEntries(header.map((name, at) => [name, gather(rows.map((row) => row[at]))]));

const PRINTERS = {
  psql({ header, rows }) {
    const [top, ...body] = padded([header, ...rows], left);
    const lines = [top.join(' | '), strokes(top).join('-+-'), ...body.map((row) => row.join(' | '))];
    return `${lines.map((line) => ` ${line}\n`).join('')}(${rows.length} rows)\n`;
  },
  markdown({ header, rows }) {
    const [top, ...body] = padded([header, ...rows], left);
    return [top, strokes(top), ...body].map((row) => `| ${row.join(' | ')} |\n`).join('');
  },
  sqlite({ header, rows }) {
    const [top, ...body] = padded([header, ...rows], left);
    return [top, strokes(top), ...body].map((row) => `${row.join('  ')}\n`).join('');
  },
  frame({ header, rows }) {
    const all = padded([header, ...rows], right);
    return all.map((row, at) => `${`${at === 0 ? '' : at - 1}`.padEnd(2)}  ${row.join('  ')}\n`).join('');
  },
  lines: (table) =>
    records(table)
      .map((record) => JSON.stringify(record))
      .join('\n'),
  records: (table) => JSON.stringify(records(table), null, 2),
  split: ({ header, rows }) => JSON.stringify({ columns: header, index: [...rows.keys()], data: rows }),
  index: (table) => JSON.stringify({ ...records(table) }),
  columns: (table) => JSON.stringify(byColumn(table, (cells) => ({ ...cells }))),
  lists: (table) => JSON.stringify(byColumn(table, (cells) => cells)),
  values: ({ header, rows }) => JSON.stringify([header, ...rows]),
};

/** Returns whether a question was asked. */
async function expectItselfOrQuestion(content, { reader, rows }) {
  const seen = await attempt(content, { reader });
  const shown = `${seen.error?.message ?? 'misread'} in\n${content}`;
  if (seen.error) expect(await answers(content, { reader }), shown).toContainEqual(rows);
  else expect(seen.rows, shown).toEqual(rows);
  return seen.error !== undefined;
}

test('delimited text in any dialect gives the table or a question, and seldom a question', async () => {
  let asked = 0;
  const property = fc.asyncProperty(tables, dialects, async (table, dialect) => {
    // Cut at its space, this title is a row of such a table.
    fc.pre(!(dialect.delimiter === ' ' && table.header.length === 2 && dialect.above[0] === 'Plan 2025'));
    if (await expectItselfOrQuestion(delimited(table, dialect), table)) asked++;
  });
  await fc.assert(property, { seed: 14, numRuns: RUNS * 2 });
  expect(asked / (RUNS * 2)).toBeLessThan(0.1);
});

test.each(Object.keys(PRINTERS))('the layout "%s" gives the table or a question', async (layout) => {
  // A printed table cannot quote the bar that it is drawn with.
  const hasBar = ({ rows }) => ['psql', 'markdown'].includes(layout) && `${rows}`.includes('|');
  const property = fc.asyncProperty(
    tables.filter((table) => !hasBar(table)),
    async (table) => void (await expectItselfOrQuestion(PRINTERS[layout](table), table)),
  );
  await fc.assert(property, { seed: 14, numRuns: RUNS / 10 });
});
