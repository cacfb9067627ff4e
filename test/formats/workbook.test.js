import { readCurves } from 'allot/io';
import { expect, test } from 'vitest';
import { errorOf, outcome, rowsOf } from '../io/reading.js';
import { fixture, rowXml, workbookOf, zipOf } from './tables.js';

const PLAN = fixture('xlsxwriter-plan.xlsx');

test('the first sheet with cells is read below its title, with merged cells filled and text as text', async () => {
  const options = { reader: readCurves, id: 'Channel', groupColumn: 'Medium', costColumn: 'Price' };
  const { items, notes } = await outcome(PLAN, options);
  expect(items.map(({ line, id, group, max, half, cost }) => [line, id, group, max, half, cost])).toEqual([
    [4, 'Prime "time"', 'TV', 100, 10, 2.5],
    [5, 'Late night & <more> 😀', 'TV', 80, 5, 1200.5],
    [6, '=1+1', 'Web', 60, 4, 0.25],
    [7, '007', 'Web', 40, 2, 3],
  ]);
  expect(notes[0]).toBe('data: the sheet "Plan" was read, and not "Días", "Formulas"; --sheet Días chooses another');
});

test.each(['Días', 'días', 3])('dates and times are text, on the sheet %j', async (sheet) => {
  expect(await rowsOf(PLAN, { sheet })).toEqual([
    ['2024-02-29', 1],
    ['2024-03-01 13:30:00', 2],
    ['06:15:00', 3],
  ]);
});

test('a hidden sheet is read only by name, and a wrong name is told the right ones', async () => {
  expect(await rowsOf(PLAN, { sheet: 'Secret' })).toEqual([['a', 9]]);
  expect(await errorOf(PLAN, { sheet: 'Budget' })).toMatch(/asks for "Budget", but the sheets are "Empty", "Plan"/);
});

test('a formula with no saved result is no zero', async () => {
  const { error, notes } = await outcome(PLAN, { sheet: 'Formulas' });
  expect(error).toMatch(/^data, row 3, column "x": "=B2\*2" is not a number/);
  expect(notes.join()).toContain('in B3 have no saved result');
});

test('numbers that are stored as text follow the option decimal, and true numbers do not', async () => {
  const file = workbookOf(rowXml('id', 'x', 'y') + rowXml('a', '1,500', 1.125) + rowXml('b', 2, 3));
  expect((await rowsOf(file, { decimal: ',' }))[0]).toEqual(['a', 1.5, 1.125]);
  expect((await outcome(file)).notes.join()).toContain('B2 holds "1,500" as text');
});

test('an error value is a bad cell', async () => {
  const broken = '<row><c t="inlineStr"><is><t>c</t></is></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>';
  const file = workbookOf(rowXml('id', 'x') + rowXml('a', 1) + rowXml('b', 2) + broken);
  expect(await errorOf(file)).toMatch(/^data, row 4, column "x": "#DIV\/0!"/);
});

test('hidden rows are read, with a note', async () => {
  const file = workbookOf(rowXml('id', 'x') + rowXml('a', 1) + rowXml('b', 2).replace('<row>', '<row hidden="1">'));
  const { items, notes } = await outcome(file);
  expect(items).toHaveLength(2);
  expect(notes).toEqual(['data: hidden rows and columns were read like the others']);
});

test('entities that a document defines stay as written', async () => {
  const rows = rowXml('id', 'x') + rowXml('&own; &amp; &#128512;', 1);
  expect(await rowsOf(workbookOf(rows, '<!DOCTYPE worksheet [<!ENTITY own "more">]>'))).toEqual([['&own; & 😀', 1]]);
});

test.each([
  [{ mimetype: 'application/vnd.oasis.opendocument.spreadsheet' }, 'save the sheet as .xlsx or CSV'],
  [{ 'table.csv': '1,2\n' }, 'unpack it first'],
])('another kind of zip file is named: %j', async (files, advice) => {
  expect(await errorOf(zipOf(files))).toContain(advice);
});

const CELLS = fixture('xlsxwriter-cells.xlsx');

test('a unit does not make a number a date, durations are in hours, and TRUE is 1', async () => {
  expect(await rowsOf(CELLS, { sheet: 'Formats' })).toEqual([
    ['36:00', 1.5, 1],
    ['36:00:01', 2.5, 0],
    ['6:00:00', 3.5, 1],
    ['2023-03-15 12:00:00.250', 4.5, 0],
    ['2023-03-15 12:00:00', 5.5, 1],
  ]);
});

test('a merged cell fills its range, and a header of two rows gives joined names', async () => {
  expect(await rowsOf(CELLS, { sheet: 'Merged', ignore: ['Q1 a'] })).toEqual([
    ['tv', 2, 3, 4],
    ['web', 5, 6, 6],
    ['radio', 5, 7, 8],
  ]);
});

test("so do the two levels of a data frame's columns", async () => {
  const rows = await rowsOf(fixture('pandas-two-levels.xlsx'), { id: 'id', ignore: ['Q2 u'] });
  expect(rows[0]).toEqual(['a', 0.5, 1.5, 3.5]);
});

test('a column that is merged with an empty one is read once', async () => {
  expect(await rowsOf(CELLS, { sheet: 'Widened' })).toEqual([
    ['tv', 1.5],
    ['web', 2.5],
  ]);
});

test('under manual calculation, results that are all 0 are none, and others get a note', async () => {
  const never = await outcome(fixture('xlsxwriter-manual-never.xlsx'));
  expect(never).toMatchObject({ items: [], error: expect.stringContaining('column "x"') });
  expect(never.notes.join()).toContain('in B2 have no saved result');
  const { items, notes } = await outcome(fixture('xlsxwriter-manual-once.xlsx'));
  expect(items.map(({ vector }) => vector[0])).toEqual([100, 0, 2]);
  expect(notes.join()).toContain('calculation is manual');
});

test('a sheet of text is not told to set a delimiter', async () => {
  expect(await errorOf(workbookOf(rowXml('id', 'x') + rowXml('a', 'b') + rowXml('c', 'd')))).toMatch(/all others$/);
});
