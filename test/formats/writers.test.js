// Files that other programs wrote.
import { gzipSync } from 'node:zlib';
import { readReach, readVectors } from 'allot/io';
import { describe, expect, test } from 'vitest';
import { errorOf, itemsOf, outcome, rowsOf } from '../io/reading.js';
import { times } from '../support/random.js';
import { fixture, vectorAt, WITH_IDS, WITHOUT_IDS } from './tables.js';

const NAMED = `
  arrow-js-file.arrow arrow-js-stream.arrows arrow-rs-small-pages.parquet duckdb-brotli.parquet duckdb-columns.parquet
  duckdb-gzip.parquet duckdb-lz4_raw.parquet duckdb-snappy.parquet duckdb-zstd.parquet openpyxl.xlsx
  pandas-index.parquet polars-default.parquet polars-lz4.arrow polars-zstd.arrow pyarrow-default.parquet
  pyarrow-float16.feather pyarrow-float16.parquet pyarrow-v2-split.parquet pyarrow-zstd.arrows`;
const NAMELESS = `
  numpy-float16.npy numpy-stored.npz scipy-array.mtx scipy-coo.npz scipy-coordinate.mtx scipy-csc.npz scipy-csr.npz`;
const each = (names, rows) => names.match(/\S+/g).map((name) => [name, rows]);

async function rowsFrom(source) {
  const rows = [];
  for await (const { id, vector } of readVectors(source)) rows.push([id, ...vector]);
  return rows;
}

/** As the command reads a file: each chunk takes the place of the last. */
async function* throughOneBuffer(bytes) {
  const buffer = new Uint8Array(97);
  for (let at = 0; at < bytes.length; at += buffer.length) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
}

test.each([...each(NAMED, WITH_IDS), ...each(NAMELESS, WITHOUT_IDS)])('%s holds the table', async (name, rows) => {
  const bytes = fixture(name);
  expect(await rowsFrom(new Blob([bytes]))).toEqual(rows);
  expect(await rowsFrom(throughOneBuffer(bytes))).toEqual(rows);
  expect(await rowsFrom(throughOneBuffer(gzipSync(bytes)))).toEqual(rows);
});

test.each([
  ['CSV', ['id,a,b,c,d', ...WITH_IDS].join('\n')],
  ['JSON', JSON.stringify(WITH_IDS.map(([id, ...vector]) => ({ id, vector })))],
  ['word2vec', ['30 4', ...WITH_IDS.map((row) => row.join(' '))].join('\n')],
])('%s may come through one buffer too', async (_, text) => {
  expect(await rowsFrom(throughOneBuffer(Buffer.from(text)))).toEqual(WITH_IDS);
});

test('row groups follow one another', async () => {
  const expected = times(8192, (row) => [`${row}`, ...vectorAt(row), row / 8192]);
  expect(await rowsOf(fixture('duckdb-row-groups.parquet'))).toEqual(expected);
});

describe('types of columns', () => {
  test('long integers keep their digits, dates are text, and decimals have their point', async () => {
    const reader = (input, options) => readVectors(input, { ...options, onBadRow: () => {} });
    const options = { reader, groupColumn: 'day', costColumn: 'price' };
    const { items, notes } = await outcome(fixture('duckdb-types.parquet'), options);
    expect(items.map(({ id, group, cost, vector }) => [id, group, cost, ...vector])).toEqual([
      ['9007199254740993', '2024-02-29', 2.5, 1, 2],
      ['5', '1969-12-31', 4, 5, 6],
    ]);
    expect(notes).toContain('data: only numbers, text and lists of those are read, and not "nested", "tags"');
  });

  test.each(['parquet', 'feather'])('in %s, a null, an empty list or a NaN makes a bad row', async (ending) => {
    const file = fixture(`pyarrow-gaps.${ending}`);
    const bad = [];
    expect(await rowsOf(file, { onBadRow: ({ line }) => bad.push(line) })).toEqual([
      ['a', 1, 2],
      ['f', 5, 6],
    ]);
    expect(bad).toEqual([2, 3, 4, 5]);
    expect(await errorOf(file)).toMatch(/^data, row 2, column "embedding": the list is missing/);
  });

  test('a struct of indices and values is a sparse vector', async () => {
    const items = await itemsOf(fixture('duckdb-sparse.parquet'));
    expect(items.map(({ id, vector }) => [id, [...vector.indices], [...vector.values]])).toEqual([
      ['a', [0, 8], [1.5, 2]],
      ['b', [3], [4]],
    ]);
  });

  test.each(['duckdb-edges.parquet', 'duckdb-targets.parquet'])('%s gives reach its items', async (name) => {
    const items = await itemsOf(fixture(name), { reader: readReach });
    expect(items.map(({ id, targets, probabilities }) => [id, [...targets], [...probabilities]])).toEqual([
      ['tv', ['ann', 'bob'], [0.5, 0.25]],
      ['web', ['bob'], [0.75]],
    ]);
  });
});

describe('.npz', () => {
  test('of two matrices, one must be chosen', async () => {
    const file = fixture('numpy-two.npz');
    expect(await errorOf(file)).toBe('data: "train", "test" could each be the data; choose one, as with --sheet train');
    expect(await rowsOf(file, { sheet: 'train' })).toEqual(WITHOUT_IDS);
    expect(await rowsOf(file, { sheet: 2 })).toHaveLength(2);
    expect(await errorOf(file, { sheet: 'valid' })).toContain('the arrays are "train", "test"');
  });

  test('a note names the arrays that were left', async () => {
    expect((await outcome(fixture('numpy-stored.npz'))).notes).toContain('data: the array "X" was read, and not "y"');
  });
});
