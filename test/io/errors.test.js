import { createReadStream } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { readReach, readVectors } from 'allot/io';
import { describe, expect, test } from 'vitest';
import { CLEAN } from './forms.js';
import { errorOf, npy, outcome, rowsOf, utf16 } from './reading.js';

const table = (row) => `id,x,y\na,1,2\n${row}\nc,5,6\n`;
const latin1 = (text) => Buffer.from(text, 'latin1');
const damaged = gzipSync(CLEAN);
damaged[damaged.length - 6] ^= 1;

test.each([
  ['an empty cell', table('b,,4'), /^data, line 3, column "x": the cell is empty.*--skip-bad-rows/],
  ['an empty id', table(',3,4'), /^data, line 3, column "id": the cell is empty/],
  ['a word', table('b,3,four'), /^data, line 3, column "y": "four" is not a number.*--skip-bad-rows/],
  ['NaN', table('b,NaN,4'), /^data, line 3, column "x": "NaN" is not a finite number/],
  ['hexadecimal', table('b,0x10,4'), /line 3, column "x": "0x10" is not a number/],
  ['a number too large', table('b,1e999,4'), /line 3, column "x": "1e999" is too large/],
  ['a text column', 'id,x,kind\na,1,cat\nb,2,dog\n', /^data, line \d, column "kind": .*text.*--ignore kind/],
  ['a short row', table('b,3'), /^data, line 3, column "y": the row has 2 cells, and the header has 3.*--skip-bad/],
  ['a long row', table('b,3,4,5'), /^data, line 3, column 4: the row has 4 cells, and the header has 3/],
  ['a short first row with no header', '1,2\n1,2,3\n4,5,6\n7,8,9\n', /^data, line 1, column 3: the row has 2 cells/],
  ['an empty cell in a first row with no header', '1,,3\n4,5,6\n7,8,9\n', /^data, line 1, column 2: the cell is empty/],
  ['a word in a first row with no header', '1,x,3\n4,5,6\n7,8,9\n', /^data, line 1, column 2: "x" is not a number/],
  [
    'a header with a name too few',
    'id,x\na,1,2\nb,3,4\nc,5,6\n',
    /^data, line 1: the header has 2 names, and the rows have 3 cells/,
  ],
  ['an open quote', table('"b,3,4'), /^data, line 3: a quote opens in this row and is not closed/],
  ['a row of totals', 'id,x\na,1\nb,2\nTotal,3\n', /^data, line 4: this row is the total/],
  ['a fractional cap', 'id,x,cap\na,1,2.5\n', /^data, line 2, column "cap": a cap must be a whole number/],
  ['two columns of one name', 'id,x,ID\na,1,b\n', /^data, line 1, column "id": two columns have this name/],
  ['1.234 among semicolons', 'id;x\na;1.234\nb;7\n', /^data, line 2, column "x": "1.234" is 1.234 .* 1234 .*--decimal/],
  ['1,234 among tabs', 'id\tx\na\t1,234\nb\t7\n', /^data, line 2, column "x": "1,234" is 1234 .* 1.234 .*--decimal/],
  ['both decimal marks', 'id;x\na;1,5\nb;2.5\n', /^data, line 3, column "x": .*decimal comma.*--decimal/],
  ['an id that starts like a comment', table('#b,3,4'), /^data, line 3, column 1: .*--comments none/],
  ['0, 1, 2, 3 in the first row', '0,1,2,3\n4,5,6,8\n1,1,1,1\n', /^data, line 1: .*--header or --no-header/],
  ['a cut-off gzip', gzipSync(CLEAN).subarray(0, -5), /^data.*: the gzip data is cut off/],
  ['a damaged gzip', damaged, /^data.*: the gzip data is damaged/],
  ['cut-off UTF-16', utf16(`\ufeff${CLEAN}`).subarray(0, -1), /^data.*cut off.*--encoding/],
  ['an .xls workbook', latin1('\xd0\xcf\x11\xe0\xa1\xb1'), /^data: this is an .xls workbook.*; save it as .xlsx/],
  ['other binary data', latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02'), /^data: this is binary data/],
  ['a web page', '<!DOCTYPE html><p>Sign in', /^data: this is HTML/],
  ['broken JSON', '[1,2]\n[3,\n[5,6]\n', /^data, line 2: this is not valid JSON/],
  ['a cut-off JSON array', '[\n[1,2],\n[3,4]', /^data, line 3: the JSON array is cut off/],
  ['null in a vector', '{"v":[1,2]}\n{"v":[1,null]}', /^data, line 2, column "v": entry 2 is null/],
  [
    'two lists in a record',
    '{"a":[1],"b":[2]}\n{"a":[3],"b":[4]}',
    /^data, line 1: "a", "b" could each be the vector.*--vector/,
  ],
  [
    'a vector of another length',
    '[1,2]\n[1,2,3]\n',
    /^data, line 2: the vector has 3 entries, and earlier ones have 2/,
  ],
  ['a 1-D array', npy(Float64Array.of(1, 2), '2,'), /^data: the array must have 2 dimensions/],
  ['an array of objects', npy(Float64Array.of(1), '1, 1', { type: '|O' }), /^data: the array's type is "\|O"/],
  ['a cut-off array', npy(Float64Array.of(1, 2, 3), '2, 2'), /^data: the file is cut off: it has 24 of 32 bytes/],
  ['NaN in an array', npy(Float64Array.of(1, 2, 3, Number.NaN), '2, 2'), /^data, row 2, column 2: "NaN" is not/],
  [
    'a later file with other columns',
    { files: { a: CLEAN, b: 'id,x,z\nd,1,2\n' } },
    /^b, line 1, column "y": .*missing/,
  ],
])('%s is refused with its place and cause', async (_, content, message) => {
  expect(await errorOf(content)).toMatch(message);
});

test('a column that is not there is refused with those that are', async () => {
  expect(await errorOf(CLEAN, { id: 'sku' })).toMatch(/column "sku": --id asks .* the columns are "id", "x", "y"/);
});

test.each([
  ['id;x\na;1.234\n', { decimal: ',' }, [['a', 1234]]],
  ['id;x\na;1.234\n', { decimal: '.' }, [['a', 1.234]]],
  ['id,x\n#b,3\n', { comments: '' }, [['#b', 3]]],
  ['id,x\n#b,3\nc,4\n', { comments: '#' }, [['c', 4]]],
  ['0,1,2,3\n4,5,6,8\n', { header: true, id: 1 }, [['4', 5, 6, 8]]],
  ['9,9\nid,x\na,1\n', { skipLines: 1 }, [['a', 1]]],
  ['id:x\na:1\n', { delimiter: ':' }, [['a', 1]]],
])('%j is settled by %j', async (content, options, rows) => {
  expect(await rowsOf(content, options)).toEqual(rows);
});

describe('onBadRow', () => {
  test('gets each bad row, and the good ones keep their numbers', async () => {
    const bad = [];
    const onBadRow = ({ file, line, column }) => bad.push([file, line, column]);
    const { items } = await outcome('id,x\na,1\nb,\nc,3,3\nd,4\n', { onBadRow });
    expect(items.map(({ id, number }) => `${id}${number}`)).toEqual(['a1', 'd4']);
    expect(bad).toEqual([
      ['data', 3, 'x'],
      ['data', 4, 3],
    ]);
  });

  test.each([
    ['a file with no good row', 'id,x,y\na,1,\nb,2,\n', /no row of this file can be read/],
    ['an open quote', table('"b,3,4'), /a quote opens/],
    ['a cut-off gzip', gzipSync(CLEAN).subarray(0, -5), /cut off/],
  ])('does not hide %s', async (_, content, message) => {
    expect(await errorOf(content, { onBadRow: () => undefined })).toMatch(message);
  });
});

describe('limits', () => {
  test.each([
    ['a line', () => '1'.repeat(33 * 2 ** 20), /^data, line 1: a line is longer than the limit of 32 MiB/],
    ['a record', () => `{"id":"${'a'.repeat(33 * 2 ** 20)}`, /record that starts in line 1 is longer than .* 32 MiB/],
    ['a row', () => '1,'.repeat(1_000_001), /^data, line 1: the row has more than the limit of 1,?000,?000 cells/],
    ['an array', () => npy(new Float64Array(), '1, 2000000'), /from 1 to 1,?000,?000 columns/],
  ])('%s past its limit is refused', async (_, content, message) => {
    expect(await errorOf(content())).toMatch(message);
  });

  test('rows of 50,000 cells are read', async () => {
    const rows = await rowsOf(`${'1.5,'.repeat(49_999)}2\n`.repeat(3));
    expect(rows.map((row) => [row.length, row.at(-1)])).toEqual(Array(3).fill([50_001, 2]));
  });
});

test('a Node stream that fails before its turn fails the read, not the process', async () => {
  const stream = readVectors([new Blob([CLEAN]), createReadStream(new URL('absent.csv', import.meta.url))]);
  await sleep(50);
  const readAll = async () => {
    for await (const _ of stream);
  };
  await expect(readAll()).rejects.toThrow(/ENOENT/);
});

test('a vector may lie in a nested field', async () => {
  expect(await rowsOf('{"id":"a","data":{"embedding":[1,2]}}', { vector: 'data.embedding' })).toEqual([['a', 1, 2]]);
});

test('records that list their targets are no matrix', async () => {
  const options = { reader: readReach, wide: 'items-in-columns' };
  expect(await errorOf('{"id":"a","targets":["x"]}\n', options)).toMatch(/not a matrix; drop --wide/);
});
