import { gzipSync } from 'node:zlib';
import { readVectors } from 'allot/io';
import { describe, expect, test } from 'vitest';
import { CLEAN, FORMS, ROWS } from './forms.js';
import { itemsOf, npy, outcome, rowsOf } from './reading.js';

test.each(Object.entries(FORMS))('%s reads as the clean file does', async (_, content) => {
  expect(await rowsOf(content)).toEqual(ROWS);
});

describe('tables', () => {
  test.each(['CSV', 'quoted cells', 'runs of spaces', 'Windows-1252', 'a separator after the last cell'])(
    'keepRows keeps the cells of %s',
    async (form) => {
      const { items } = await outcome(FORMS[form], { keepRows: true });
      expect(items.map(({ rows }) => rows[0].cells)).toEqual(ROWS.map((row) => row.map(String)));
    },
  );

  test('quoted cells keep delimiters, quotes and line ends, and lines are still counted', async () => {
    const { items } = await outcome('id,x\n"a,""b""\n# c",1\nd,2\n');
    expect(items.map(({ id, line }) => [id, line])).toEqual([
      ['a,"b"\n# c', 2],
      ['d', 4],
    ]);
  });

  test('rows of numbers alone have no id, and none is taken for a header', async () => {
    expect(await rowsOf('1 2\n3 4\n')).toEqual([
      [undefined, 1, 2],
      [undefined, 3, 4],
    ]);
  });

  test('the id, the cap and ignored columns go by name or by number', async () => {
    const items = await itemsOf('x,sku,note,stock\n1,007,new,3\n2,7,old,\n3,8,old,inf\n', {
      id: 'SKU',
      ignore: [3],
      capColumn: 'stock',
    });
    expect(items).toEqual([
      { id: '007', cap: 3, vector: Float64Array.of(1) },
      { id: '7', cap: undefined, vector: Float64Array.of(2) },
      { id: '8', cap: Number.POSITIVE_INFINITY, vector: Float64Array.of(3) },
    ]);
  });

  test('what was passed over or assumed is noted', async () => {
    expect((await outcome(FORMS['title rows'])).notes).toEqual([
      'data, line 1: passed over 2 rows above the table, from "Quarterly report"; --skip-lines says where it starts',
    ]);
    expect((await outcome(FORMS['Windows-1252'])).notes).toEqual([expect.stringMatching(/line 3: .*Windows-1252/)]);
    expect((await outcome(CLEAN)).notes).toEqual([]);
  });

  test('another encoding can be named', async () => {
    const bytes = Buffer.from('id,x\n\xc4\xe0,1\n', 'latin1');
    expect(await rowsOf(bytes, { encoding: 'windows-1251' })).toEqual([['Да', 1]]);
  });

  test.each(['', '\n\n', 'id,x,y\n', '[]'])('%j has no items, and says so', async (content) => {
    expect(await outcome(content)).toEqual({ items: [], notes: ['data: there are no rows of data'], error: undefined });
  });
});

describe('several inputs', () => {
  test('are one stream, whatever their formats and their order of columns', async () => {
    const files = { a: 'id,x,y\na,1,2\n', b: gzipSync('Y;X;id\n4;3;b\n'), c: '{"y":6,"id":"c","x":5}' };
    const { items } = await outcome({ files });
    expect(items.map(({ file, line, number, vector }) => [file, line, number, ...vector])).toEqual([
      ['a', 2, 1, 1, 2],
      ['b', 2, 2, 3, 4],
      ['c', 1, 3, 5, 6],
    ]);
  });

  test('may be files of a browser', async () => {
    const stream = readVectors([new File([CLEAN], 'table.csv'), new Blob([CLEAN])]);
    const files = [];
    for await (const { file } of stream) files.push(file);
    expect(files).toEqual([...Array(3).fill('table.csv'), ...Array(3).fill('input 2')]);
  });
});

describe('JSON', () => {
  test.each(['[1,2]\n[3,4]\n', '[[1,2],[3,4]]', '[\n[1,2],\n[3,4]\n]'])('%j holds two vectors', async (content) => {
    expect((await rowsOf(content)).map((row) => row.slice(1))).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test('the vector option chooses among lists', async () => {
    expect(await rowsOf('{"id":7,"a":[1],"b":[2,3]}', { vector: 'b' })).toEqual([['7', 2, 3]]);
  });

  test('sparse vectors stay sparse', async () => {
    const vector = { indices: [3, 9], values: [1, 2] };
    const items = await itemsOf(JSON.stringify([vector, { id: 'b', cap: 2, words: vector }]));
    expect(items).toEqual([{ vector }, { id: 'b', cap: 2, vector }]);
  });
});

describe('.npy', () => {
  const numbers = [0.5, 1, 2, 3, 4, 5.25];
  test.each(
    Object.entries({
      f8: npy(Float64Array.from(numbers), '2, 3'),
      f4: npy(Float32Array.from(numbers), '2, 3', { type: '<f4' }),
      'big-endian': npy(Buffer.from(Float64Array.from(numbers).buffer).swap64(), '2, 3', { type: '>f8' }),
      'Fortran order': npy(Float64Array.of(0.5, 3, 1, 4, 2, 5.25), '2, 3', { fortran: true }),
      gzipped: gzipSync(npy(Float64Array.from(numbers), '2, 3')),
    }),
  )('%s', async (_, content) => {
    expect(await rowsOf(content)).toEqual([
      [undefined, 0.5, 1, 2],
      [undefined, 3, 4, 5.25],
    ]);
  });
});

test('an endless stream gives items at once, and is cancelled when the reader stops', async () => {
  let cancelled = false;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(Buffer.from('1,2\n'.repeat(100))),
    cancel: () => {
      cancelled = true;
    },
  });
  for await (const { number } of readVectors(endless)) if (number === 1000) break;
  expect(cancelled).toBe(true);
});

test('a path in place of bytes is refused with the cause', () => {
  expect(() => readVectors('data.csv')).toThrow(
    'an input must be a Blob, a ReadableStream or an async iterable of bytes, got "data.csv"',
  );
});

test('with no header, a first column such as 007 holds ids', async () => {
  expect(await rowsOf('007,1\n12,2\n')).toEqual([
    ['007', 1],
    ['12', 2],
  ]);
});
