// What a file means by its values: types that name things, a data frame's index, and the names of folders.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { readReach } from 'allot/io';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { readVectors as readFromSource } from '../../src/io/index.ts';
import { folder, refusal, solved, write } from '../cli/command.js';
import { errorOf, itemsOf, outcome, rowsOf } from '../io/reading.js';
import { fixture } from './tables.js';

const idsOf = async (name, id) => (await itemsOf(fixture(name), { id })).map((item) => item.id);

describe.each(['parquet', 'feather'])('in %s', (ending) => {
  test.each([
    ['bytes', ['\\x80', '\\x81', '\\x5c783830', 'tv']],
    ['coded', ['\\xfe', '\\xff', 'a', 'b']],
    [
      'micros',
      ['1970-01-01', '1970-01-01T00:00:00.000100Z', '1970-01-01T00:00:00.001Z', '1969-12-31T23:59:59.999999Z'],
    ],
    ['nanos', ['40', '40.000000001Z', '40.000000002Z', '41'].map((seconds) => `2001-09-09T01:46:${seconds}`)],
    ['clock', ['00:00:00', '00:00:00.000001', '01:00:00', '23:59:59']],
    ['long', ['1234567890123456789', '1234567890123456790', '-1234567890123456790', '7']],
    ['fine', ['0.100000000000000001', '0.1', '-0.100000000000000002', '100']],
  ])('the values of %s keep all that tells them apart', async (column, ids) => {
    expect(await idsOf(`pyarrow-names.${ending}`, column)).toEqual(ids);
  });

  test('a UUID has its usual text, and long decimals in a vector are numbers', async () => {
    const rows = await rowsOf(fixture(`pyarrow-names.${ending}`), { id: 'uuid' });
    expect(rows[1]).toEqual(['00000000-0123-4567-89ab-cdef01234666', 0.1, 1]);
  });

  test('an index that pandas stored as a range gives the ids, in a later part too', async () => {
    const file = fixture(`pandas-range.${ending}`);
    const rows = [
      ['2020', 1.5, 2.5],
      ['2015', 9.5, 9.5],
      ['2010', 2.5, 1.5],
      ['2005', 4.5, 0.5],
    ];
    expect(await rowsOf(file)).toEqual(rows);
    const whole = readFromSource(new Blob([file]));
    for await (const _ of whole);
    const span = { start: whole.extent.seams.starts[1], end: file.length };
    const ids = [];
    for await (const { id } of readFromSource({ name: 'part', source: new Blob([file]), span })) ids.push(id);
    expect(ids).toEqual(['2010', '2005']);
  });
});

test('the range of a table that has since lost rows is not used', async () => {
  expect(await idsOf('pandas-range-sliced.parquet')).toEqual([undefined, undefined, undefined]);
});

test('no level of an index is a feature, unless it is kept', async () => {
  const file = fixture('pandas-levels.parquet');
  expect((await rowsOf(file))[1]).toEqual(['1 to 2 / 0.25', 9.5, 9.5]);
  expect((await rowsOf(file, { keep: ['dose'] }))[1]).toEqual(['1 to 2', 0.25, 9.5, 9.5]);
});

test('an index that numbers the edges is no item', async () => {
  const items = await itemsOf(fixture('pandas-numbered-edges.parquet'), { reader: readReach });
  expect(items.map(({ id, targets }) => [id, ...targets])).toEqual([
    ['tv', '1', '2'],
    ['w', '1'],
  ]);
});

// All but the hours are as pandas prints them.
test.each([
  ['Y', ['1969', '1970']],
  ['Q', ['1969Q4', '1970Q1']],
  ['M', ['1969-12', '1970-01']],
  ['W', ['1969-12-29/1970-01-04', '1970-01-05/1970-01-11']],
  ['W-WED', ['1969-12-25/1969-12-31', '1970-01-01/1970-01-07']],
  ['D', ['1969-12-31', '1970-01-01']],
  ['h', ['1969-12-31', '1969-12-31T01:00:00']],
])('periods of %s are text', async (frequency, ids) => {
  expect(await idsOf('pandas-periods.parquet', frequency)).toEqual(ids);
});

test("an Arrow stream's dictionary may grow, and be replaced", async () => {
  expect((await idsOf('pyarrow-dictionaries.arrows')).join('')).toBe('bacade');
});

test('what cannot be read is named', async () => {
  expect(await errorOf(fixture('polars-int128.arrow'))).toContain('integers of 128 bits are not read; cast');
  expect(await errorOf('PARE*\0\0\0 scrambled bytes \x04\0\0\0PARE')).toContain('this Parquet file is encrypted');
  expect(await rowsOf('PARENT,x\na,1.5\nb,2.5\n')).toHaveLength(2);
});

describe('a table in folders', () => {
  const tableOf = (columns) =>
    Buffer.from(parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, data]) => ({ name, data })) }));
  const edges = tableOf({ listener: ['ann', 'bob'], share: [0.5, 0.25] });
  const reach = (path, options) => outcome({ files: { [path]: edges } }, { reader: readReach, ...options });

  test.each([
    ['all/item=late%20TV/0.parquet', {}],
    ['year=2024\\channel=late%20TV\\0.parquet', {}],
    ['station=late%20TV/0.parquet', { item: 'station' }],
    ['station=late%20TV/0.parquet', { item: 'station', target: 1 }],
  ])('%s gives the item, with %j', async (path, options) => {
    const { items } = await reach(path, options);
    expect(items).toMatchObject([{ id: 'late TV', targets: ['ann', 'bob'], probabilities: [0.5, 0.25] }]);
  });

  test('a name with no role takes none, and is noted', async () => {
    const { notes, error } = await reach('station=tv/0.parquet');
    expect(notes.join()).toContain('"station"');
    expect(error).toContain('none names the targets');
    const files = { 'seed=1/label=3/0.parquet': tableOf({ x: [1.5], y: [2.5] }) };
    expect(await rowsOf({ files })).toEqual([[undefined, 1.5, 2.5]]);
  });

  test('the command takes the folder, unless other files are in it', async () => {
    for (const [item, part] of [
      ['tv', tableOf({ listener: ['ann'], share: [0.5] })],
      ['web', edges],
    ]) {
      mkdirSync(join(folder, `table/item=${item}`), { recursive: true });
      write(`table/item=${item}/0.parquet`, part);
    }
    write('table/_SUCCESS', '');
    expect(await solved('reach table --budget 1')).toMatchObject({ value: 0.75, allocation: [{ id: 'web' }] });
    mkdirSync(join(folder, 'table/_delta_log'));
    write('table/_delta_log/0.json', '{}');
    expect(await refusal('reach table --budget 1', 1)).toContain('name the files in it');
  });
});
