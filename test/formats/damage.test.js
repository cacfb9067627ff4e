// Files that are cut off, changed, or larger inside than the limits allow.
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test, vi } from 'vitest';
import { ZSTDDecoder } from 'zstddec';
import { prepareZstd } from '../../src/io/formats/packages/codecs.ts';
import { readVectors as readFromSource } from '../../src/io/index.ts';
import { limits } from '../../src/io/limits.ts';
import { errorOf, npy, outcome } from '../io/reading.js';
import { below, seeded, times } from '../support/random.js';
import { some } from '../support/tiers.js';
import { arrowOf, fixture, rowXml, WITH_IDS, workbookOf, zipOf } from './tables.js';

const FILES = `
  arrow-js-file.arrow duckdb-brotli.parquet duckdb-lz4_raw.parquet duckdb-snappy.parquet numpy-float16.npy
  numpy-stored.npz openpyxl.xlsx polars-lz4.arrow polars-zstd.arrow pyarrow-float16.parquet pyarrow-v2-split.parquet
  pyarrow-zstd.arrows scipy-csr.npz`.match(/\S+/g);

test.each(FILES)('%s, cut off anywhere, does not pass for a whole file', async (name) => {
  const bytes = fixture(name);
  for (let length = bytes.length - 1; length > 8; length -= Math.ceil(bytes.length / 30)) {
    const { error, notes } = await outcome(bytes.subarray(0, length));
    expect(error ?? notes.join(), `${length} bytes`).toMatch(/cut off|damaged/);
  }
});

// Most of these formats have no checksum, so a changed number is still a number.
test.each(some(FILES))('%s, with a byte changed, gives rows or a ReadError', async (name) => {
  const random = seeded(3);
  let refusals = 0;
  for (let round = 0; round < 40; round++) {
    const bytes = fixture(name);
    bytes[below(random, bytes.length)] ^= 1 + below(random, 255);
    if ((await outcome(bytes)).error) refusals++;
  }
  expect(refusals).toBeGreaterThan(0);
});

// Later Nodes have a decoder of their own.
test
  .runIf(!process.getBuiltinModule?.('node:zlib').zstdDecompressSync)
  .each(['duckdb-zstd.parquet', 'polars-zstd.arrow'])(
  '%s is read by the decoder for large files, also after damaged copies',
  async (name) => {
    await prepareZstd(2 ** 22);
    const decode = vi.spyOn(ZSTDDecoder.prototype, 'decode');
    const random = seeded(5);
    for (let round = 0; round < 40; round++) {
      const bytes = fixture(name);
      bytes[below(random, bytes.length)] ^= 1 + below(random, 255);
      await outcome(bytes, { reader: readFromSource }).catch((error) => expect(error.name).toBe('ReadError'));
    }
    decode.mockClear();
    const { items } = await outcome(fixture(name), { reader: readFromSource });
    expect(items.map(({ id, vector }) => [id, ...vector])).toEqual(WITH_IDS);
    expect(decode).toHaveBeenCalled();
    expect(decode.mock.results.map(({ value }) => value.length)).toEqual(decode.mock.calls.map(([, size]) => size));
    decode.mockRestore();
  },
);

test.each([863, 964])('an Arrow footer that states millions of entries in byte %d is damaged', async (at) => {
  const bytes = fixture('polars-zstd.arrow');
  bytes[at] = 45;
  expect(await errorOf(bytes)).toMatch(/damaged/);
});

test('an Arrow batch that states millions of buffers is damaged', async () => {
  const bytes = fixture('arrow-js-file.arrow');
  bytes[606] = 0x7f;
  expect(await errorOf(bytes)).toMatch(/damaged/);
});

test('an Arrow stream that ends between batches gets a note', async () => {
  const { items, notes } = await outcome(fixture('pyarrow-zstd.arrows').subarray(0, -8));
  expect(items).toHaveLength(30);
  expect(notes).toEqual(['data: the Arrow stream has no end mark, so it may be cut off']);
});

describe('limits on what is unpacked', () => {
  const zeros = times(5000, () => [0, 0]);
  const ids = zeros.map(() => 'a');
  const plain = { name: 'x', data: zeros.map(() => 0.5), encoding: 'PLAIN' };
  const sheet = workbookOf(rowXml('x', 'y') + rowXml(0, 0).repeat(5000));

  test.each([
    [
      'a Parquet page',
      'heldBytes',
      () => Buffer.from(parquetWriteBuffer({ columnData: [plain], rowGroupSize: 5000 })),
      'a page unpacks',
    ],
    ['an Arrow batch', 'heldBytes', () => arrowOf(ids, zeros, { format: 'stream' }), 'a record batch comes'],
    ['an Arrow file in a stream', 'heldBytes', () => arrowOf(ids, zeros), 'give the file itself'],
    ['the XML of a sheet', 'sheetBytes', () => sheet, '"xl/one.xml" unpacks'],
    ['the cells of a sheet', 'sheetCells', () => sheet, 'the sheet spans'],
    ['an .npz array', 'arrayBytes', () => zipOf({ 'a.npy': npy(new Float64Array(10_000), [5000, 2]) }), 'unpacks'],
  ])('%s is refused past its limit', async (_, limit, write, words) => {
    const [file, usual] = [write(), limits[limit]];
    expect((await outcome(file)).items).toHaveLength(5000);
    limits[limit] = 2 ** 13;
    try {
      // The built package has limits of its own, which cannot be lowered.
      await expect(outcome(file, { reader: readFromSource })).rejects.toThrow(words);
    } finally {
      limits[limit] = usual;
    }
  });

  test('a compressed Arrow buffer is refused by the size that it states', async () => {
    const bytes = fixture('polars-zstd.arrow');
    bytes.writeBigInt64LE(2n ** 40n, bytes.indexOf(Buffer.from('28b52ffd', 'hex')) - 8);
    expect(await errorOf(bytes)).toContain('a record batch unpacks to more than the limit of 2 GiB');
  });

  test('a zip entry that unpacks to more than it states is damaged', async () => {
    const bytes = Buffer.from(sheet);
    // The directory's last record is the sheet's, and has the unpacked size at 24.
    bytes.writeUInt32LE(100, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect(await errorOf(bytes)).toContain('damaged');
  });
});
