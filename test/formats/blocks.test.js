// Vectors from binary files come in blocks, which must say the same as their rows.

import { readVectors } from 'allot/io';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { npy } from '../io/reading.js';
import { below, seeded, seeds, times } from '../support/random.js';
import { some } from '../support/tiers.js';
import { arrowOf, parquetOf } from './tables.js';

const WRITERS = {
  '.npy of floats': (_, rows) => npy(Float32Array.from(rows.flat()), [rows.length, rows[0].length], { type: '<f4' }),
  '.npy of doubles': (_, rows) => npy(Float64Array.from(rows.flat()), [rows.length, rows[0].length]),
  'Parquet lists': (ids, rows, size) => parquetOf(ids, rows, { rowGroupSize: size, pageSize: 5 * size }),
  'Parquet columns': (ids, rows, size) => parquetOf(ids, rows, { asLists: false, rowGroupSize: size, pageSize: size }),
  'Arrow lists': (ids, rows, batchRows) => arrowOf(ids, rows, { batchRows }),
  'an Arrow stream': (ids, rows, batchRows) => arrowOf(ids, rows, { asLists: false, format: 'stream', batchRows }),
};

/** Each row as text, from the blocks' own numbers where there are blocks. */
async function read(input, options) {
  const seen = { rows: [], items: [], inBlocks: 0, bad: [] };
  const stream = readVectors(input, { ...options, onBadRow: ({ line }) => seen.bad.push(line) });
  for await (const batch of stream.blocks()) {
    const isBlock = !Array.isArray(batch);
    const items = isBlock ? times(batch.rows, (row) => batch.itemAt(row)) : batch;
    const vectors = isBlock ? [...batch] : items.map(({ vector }) => vector);
    seen.rows.push(...items.map(({ line }, at) => `${line}: ${vectors[at]}`));
    seen.items.push(...items);
    if (isBlock) seen.inBlocks += batch.rows;
  }
  return seen;
}

const tableOf = (random, height, width) => times(height, () => times(width, () => (below(random, 4096) - 999) / 8));
const idsOf = (rows) => rows.map((_, row) => `r${row}`);
const linesOf = (rows) => rows.map((vector, row) => `${row + 1}: ${vector}`);

test.each(some(Object.keys(WRITERS)))('%s: every row is in a block, and items outlive their blocks', async (name) => {
  const rows = tableOf(seeded(1), 9000, 3);
  const { rows: lines, items, inBlocks } = await read(new Blob([WRITERS[name](idsOf(rows), rows, 5000)]));
  expect(inBlocks).toBe(9000);
  expect(lines).toEqual(linesOf(rows));
  expect(linesOf(items.map(({ vector }) => vector))).toEqual(lines);
  if (!name.includes('npy')) expect(items.map(({ id }) => id)).toEqual(idsOf(rows));
});

test.each(some(Object.keys(WRITERS)))('%s: just the rows that are not finite are bad', async (name) => {
  async function check(seed) {
    const random = seeded(seed);
    const rows = tableOf(random, 60 + below(random, 200), 2 + below(random, 6));
    const bad = [...new Set(times(below(random, 3), () => 1 + below(random, rows.length)))].sort((a, b) => a - b);
    for (const line of bad) rows[line - 1][below(random, rows[0].length)] = (below(random, 3) - 1) / 0;
    const seen = await read(new Blob([WRITERS[name](idsOf(rows), rows, 8 + below(random, 90))]));
    expect(seen.bad).toEqual(bad);
    expect(seen.rows).toEqual(linesOf(rows).filter((_, row) => !bad.includes(row + 1)));
  }
  await fc.assert(fc.asyncProperty(seeds, check), { seed: 1, numRuns: 20 });
});

test.each(['Parquet lists', 'Arrow lists'])(
  '%s: lists of other lengths do not shift their neighbours',
  async (name) => {
    const rows = [[1, 2], [3, 4], [5], [6, 7, 8], [9, 10]];
    const seen = await read(new Blob([WRITERS[name](idsOf(rows), rows, 100)]));
    expect(seen.rows).toEqual(['1: 1,2', '2: 3,4', '5: 9,10']);
    expect(seen.bad).toEqual([3, 4]);
  },
);

test('one large row group is read a page at a time, and only as far as it is wanted', async () => {
  const random = seeded(2);
  const rows = times(20_000, () => times(16, random));
  const bytes = parquetOf(idsOf(rows), rows, { rowGroupSize: rows.length, pageSize: 2 ** 14 });
  let bytesRead = 0;
  async function readRange(start, end) {
    bytesRead += end - start;
    return new Uint8Array(bytes.subarray(start, end));
  }
  const input = { name: 'data', source: new Blob([bytes]), ranges: { size: bytes.length, read: readRange } };
  const batches = readVectors(input).batches()[Symbol.asyncIterator]();
  expect((await batches.next()).value[0].id).toBe('r0');
  expect(bytesRead).toBeGreaterThan(0);
  expect(bytesRead).toBeLessThan(bytes.length / 5);
});
