import { inspect, readReach, readTable } from 'allot/io';
import { describe, expect, test } from 'vitest';
import { spellReadOption } from '../../src/cli/flags/spelling.ts';
import { READ } from './causes/clear.js';
import { ASKED, NOTED, REFUSED, TOTALLED } from './causes/doubtful.js';
import { curves, EDGES } from './causes/tables.js';
import { answers, attempt, itemsOf } from './reading.js';

const skipping = { onBadRow: () => undefined };

describe.each(Object.entries(READ))('%s', (_, cases) => {
  test.each(cases)('%s', async (_, content, options, rows) => {
    const seen = await attempt(content, options);
    expect(seen.error?.message).toBeUndefined();
    expect(seen.rows).toEqual(rows);
  });
});

describe.each(Object.entries(ASKED))('the question %s', (code, cases) => {
  test.each(cases)('%s: one of its answers gives the table', async (_, content, options, rows) => {
    expect((await attempt(content, { ...options, ...skipping })).error?.code).toBe(code);
    expect(await answers(content, options)).toContainEqual(rows);
  });

  test.each(cases)('%s: each answer is a flag, and settles it', async (_, content, options) => {
    const { error } = await attempt(content, { ...options, spell: spellReadOption });
    expect(error.remedies).not.toEqual([]);
    for (const remedy of error.remedies) {
      for (const option of Object.keys(remedy)) expect(spellReadOption(option)).toMatch(/^--/);
      expect((await attempt(content, { ...options, ...remedy })).error?.code).not.toBe(code);
    }
  });
});

test.each(TOTALLED)('%s is refused, and skipped on request', async (_, content, options, rows) => {
  const { error } = await attempt(content, options);
  expect([error.code, error.message]).toEqual(['total', expect.stringContaining('onBadRow')]);
  expect((await attempt(content, { ...options, ...skipping })).rows).toEqual(rows);
});

test.each(NOTED)('%s gets a note, whose advice works and ends the note', async (_, content, options, code, rows) => {
  const { notes } = await attempt(content, options);
  const { remedies, problem } = notes.find((note) => note.code === code);
  const advised = await attempt(content, { ...options, ...remedies[0] });
  expect(advised.rows).toEqual(rows);
  expect(advised.notes.map((note) => note.problem)).not.toContain(problem);
});

test.each(REFUSED)('%s cannot be skipped', async (_, content, options, message) => {
  expect((await attempt(content, { ...options, ...skipping })).error?.message).toMatch(message);
});

test('a first row of weights whose key is "ID" is no header', async () => {
  const fields = { target: { type: 'key' }, weight: { type: 'number', required: true } };
  const reader = (input, options) => readTable(input, fields, options);
  expect(await itemsOf('ID,100\nMT,40\nWY,7\n', { reader })).toEqual([
    { target: 'ID', weight: 100 },
    { target: 'MT', weight: 40 },
    { target: 'WY', weight: 7 },
  ]);
});

test.each(['tv', 'TV.', 'ＴＶ'])('"TV" and "%s" are two items, with a note', async (other) => {
  const { rows, notes } = await attempt(`item,target\nTV,ann\nTV,bob\n${other},cy\n`, { reader: readReach });
  expect(rows.map(([id]) => id)).toEqual(['TV', 'TV', other]);
  expect(notes).toMatchObject([{ code: 'two-spellings', problem: expect.stringContaining(`"TV" and "${other}"`) }]);
});

describe('what may be misread gets a note', () => {
  const notesOn = async (content, options) =>
    (await attempt(content, { ...curves, ...options })).notes.map(({ problem }) => problem);
  const table = (...rows) => ['id,max,half', ...rows].join('\n');

  test.each([
    ['below its rows', table('tv,400,80', 'search,150,48', 'social,100,75', 'Digital,250,123', 'press,90,6')],
    ['above them', table('tv,400,80', 'Digital,250,123', 'search,150,48', 'social,100,75')],
    ['with a collective name and a mean', table('tv,400,8', 'search,150,4', 'social,100,6', 'All Digital,250,5')],
  ])('a subtotal %s', async (_, content) => {
    expect(await notesOn(content)).toEqual([expect.stringMatching(/Digital" is the sum of the rows next to it/)]);
  });

  test.each([
    ['one column', table('tv,400,80', 'search,150,48', 'social,100,75', 'radio,250,30')],
    ['small whole numbers', table('tv,9,9', 'search,1,2', 'social,2,3', 'radio,3,5')],
    ['a name alone', table('tv,400,80', 'search,150,48', 'All Stars,100,75')],
  ])('but %s shows no subtotal', async (_, content) => {
    expect(await notesOn(content)).toEqual([]);
  });

  test.each([
    ['minColumn', 'booked', 'id,max,half,booked\ntv,400,8,$1000\n'],
    ['capColumn', 'max spend', 'id,max,half,max spend\ntv,400,8,1000\n'],
    ['minColumn', 'booked', '{"id":"tv","values":[4,5],"booked":"2 €"}\n'],
  ])('money as the %s %s', async (option, column, content) => {
    expect(await notesOn(content, { [option]: column })).toEqual([expect.stringContaining('looks like money')]);
    const inUnits = content.replace(/\$| €/, '').replace(column, 'spots');
    expect(await notesOn(inUnits, { [option]: 'spots' })).toEqual([]);
  });
});

test('a half in money gets a note only beside prices', async () => {
  const codesWith = async (options) =>
    (await attempt('id,max,half,each\ntv,400,$800,5\n', { ...curves, ...options })).notes.map(({ code }) => code);
  expect(await codesWith({ costColumn: 'each' })).toEqual(['money-term']);
  expect(await codesWith({ ignore: ['each'] })).toEqual([]);
});

test('Korean text keeps the syllables that only CP949 has', async () => {
  const content = Buffer.from('id,x\n\x8c\x63\xb9\xe6,1\n', 'latin1');
  expect((await attempt(content, { encoding: 'euc-kr' })).rows).toEqual([['똠방', 1]]);
});

describe('inspect', () => {
  test('says what was understood, and shows the first rows', async () => {
    const file = new Blob([`Plan\n\nfrom;to;rate\n${EDGES.map((row) => row.join(';')).join('\n')}`]);
    expect(await inspect(file, 'reach', { limit: 1 })).toMatchObject({
      understood: {
        text: '4 edges: item = from, target = to, weight = rate',
        layout: { delimiter: ';', header: true, linesAbove: 2 },
      },
      header: ['from', 'to', 'rate'],
      rows: [['tv', 'ann', '0.5']],
      complete: true,
      notes: [{ code: 'title' }],
    });
  });

  test('returns a question with its answers', async () => {
    expect(await inspect(new Blob(['id;x\na;1.200\n']), 'vectors')).toMatchObject({
      rows: [['a', '1.200']],
      error: { code: 'which-decimal', place: { line: 2, column: 'x' }, remedies: [{ decimal: '.' }, { decimal: ',' }] },
    });
  });
});
