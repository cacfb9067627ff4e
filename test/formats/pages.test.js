// Parquet pages that are decoded in runs, and columns that are not read.
import { readVectors } from 'allot/io';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { solved } from '../cli/command.js';
import { outcome } from '../io/reading.js';
import { below, seeded, times } from '../support/random.js';
import { fixture, parquetOf, pathOf } from './tables.js';

test('a page of 15 million values is read in a heap of 64 MB', async () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const { value, stats } = await solved('features --budget 1', { paths: [pathOf('duckdb-long-page.parquet')], env });
  // All 768 entries of row r are r / 1000, rounded down.
  expect(stats.items).toBe(20_000);
  expect(value).toBeCloseTo(768 * Math.sqrt(19));
});

test.each([
  [7, 12_000],
  [70_000, 6],
])('lists of %i with gaps cross the runs of a page whole', async (length, count) => {
  const random = seeded(length);
  const vectors = times(count, () => times(length, () => below(random, 3000)));
  const gaps = [null, [], vectors[0].with(3, null)];
  for (let row = 1; row < count; row += 2 + below(random, count / 3)) vectors[row] = gaps[row % 3];
  const ids = vectors.map((_, row) => `${row}`);
  const file = parquetOf(ids, vectors, { rowGroupSize: count, pageSize: 2 ** 26 });
  const { items } = await outcome(file, { onBadRow: () => {} });
  const good = ids.filter((id) => !gaps.includes(vectors[id]));
  expect(items.map(({ id, vector }) => `${id}: ${vector}`)).toEqual(good.map((id) => `${id}: ${vectors[id]}`));
});

test("DuckDB's differences of unsigned integers keep their top bit", async () => {
  const { items } = await outcome(fixture('duckdb-unsigned.parquet'));
  expect(items.map(({ vector }) => vector[0])).toEqual(times(100, (row) => (4e9 + row * 2654435761) % 2 ** 32));
});

test('of a column with no role, only the start is read, unless the rows are kept', async () => {
  const images = times(2000, (row) => new Uint8Array(1000).map((_, at) => (at < 2 ? row >> (8 * at) : 255)));
  const columnData = [
    { name: 'x', data: times(2000, (row) => row + 0.5) },
    { name: 'image', data: images, type: 'BYTE_ARRAY', encoding: 'PLAIN' },
  ];
  const file = new Uint8Array(parquetWriteBuffer({ columnData, codec: 'UNCOMPRESSED', rowGroupSize: 100 }));
  async function shareRead(options) {
    let [bytes, sum] = [0, 0];
    const read = async (start, end) => {
      bytes += end - start;
      return file.slice(start, end);
    };
    const input = { name: 'images', source: new Blob([file]), ranges: { size: file.length, read } };
    for await (const { vector } of readVectors(input, { ignore: ['image'], ...options })) sum += vector[0];
    expect(sum).toBe(2000 * 1000);
    return bytes / file.length;
  }
  expect(await shareRead()).toBeLessThan(0.15);
  expect(await shareRead({ keepRows: true })).toBeGreaterThan(0.99);
});
