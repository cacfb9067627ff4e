// The writers of each format, and the words under the table, on results that are made up for the purpose.
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { stepsOf } from '../../src/cli/output/columns.ts';
import { amountsLike, promisedPercent } from '../../src/cli/output/figures.ts';
import { toJsonLines } from '../../src/cli/output/formats/json.ts';
import { toNpy } from '../../src/cli/output/formats/npy.ts';
import { proofOf } from '../../src/cli/output/summary.ts';
import { toXlsx } from '../../src/io/writers/xlsx.ts';

test.each([
  [0.99999, '99.9%'],
  [1 - 2 ** -52, '99.9%'],
  [0.57, '57%'],
  [0.5099, '50.9%'],
  [1, '100%'],
])('a share of %s is promised as %s', (share, text) => {
  expect(promisedPercent(share)).toBe(text);
});

test('money is shown in full, and without the noise of its sums', () => {
  const shown = (amounts) => amounts.map(amountsLike(amounts));
  expect(shown([250_000, 3])).toEqual(['250,000', '3']);
  expect(shown([1234.5, 3])).toEqual(['1,234.50', '3.00']);
  expect(shown([0.1 * 3, 12])).toEqual(['0.30', '12.00']);
  expect(shown([0.125, 2])).toEqual(['0.125', '2.000']);
});

describe('the last line', () => {
  const proof = (result, problem = {}, partial = false) =>
    proofOf({ result: { value: 9, ...result }, problem, partial });

  test('says what is proven, and of what', () => {
    expect(proof({ proven: 0.99996 })).toBe('Proven: at least 99.9% of the best possible on this input');
    expect(proof({ proven: 1 })).toBe('Proven: this is the best possible on this input');
    expect(proof({ proven: null })).toMatch(/^Not proven/);
    expect(proof({ proven: 0.5 }, {}, true)).toMatch(/50% of the best possible on the items read$/);
  });

  test('says that a target is out of reach only if the bound is below it', () => {
    const aiming = (target) => proof({ proven: null, upperBound: 10 }, { target });
    expect(aiming(10.5)).toMatch(/^Proven: no allocation within this budget reaches the target/);
    expect([aiming(10), aiming(9)]).toEqual([undefined, undefined]);
  });

  test('offers one more pass than were made, where that helps', () => {
    expect(proof({ proven: 0.6, anotherPassHelps: true, passes: 2 })).toMatch(/can prove more: --passes 3$/);
    expect(proof({ proven: 0.6, anotherPassHelps: false, passes: 2 })).not.toContain('--passes');
  });
});

test('steps go from the smallest budget up, each with its return', () => {
  const frontier = [400, 100, 200].map((budget) => ({
    budget,
    spent: budget,
    value: budget === 400 ? 90 : budget / 2.5,
  }));
  expect(stepsOf(frontier).map(({ budget, added, rate }) => [budget, added, rate])).toEqual([
    [100, 40, 0.4],
    [200, 40, 0.4],
    [400, 10, 0.05],
  ]);
});

test('JSON Lines keep the order of the columns, and every column of a repeated name', () => {
  const grid = { header: ['id', '100', 'x', 'x', 'x_2'], rows: [['a\u009b', 1, 2, 3, null]] };
  expect(toJsonLines(grid)).toBe('{"id":"a\\u009b","100":1,"x":2,"x_3":3,"x_2":null}\n');
});

test.each([
  ['<f4', Float32Array, 0.5],
  ['<f8', Float64Array, 0.1],
])('.npy is %s if %o holds %s, with a row for each unit', (type, Numbers, entry) => {
  const bytes = toNpy([
    { vector: [1, entry], count: 2 },
    { vector: [3, 4], count: 1 },
  ]);
  const dataStart = 10 + new DataView(bytes.buffer).getUint16(8, true);
  expect(dataStart % 64).toBe(0);
  expect(strFromU8(bytes.subarray(10, dataStart)).trim()).toBe(
    `{'descr': '${type}', 'fortran_order': False, 'shape': (3, 2), }`,
  );
  expect([...new Numbers(bytes.buffer, dataStart)]).toEqual([1, entry, 1, entry, 3, 4]);
});

describe('a workbook', () => {
  const sheetOf = async (header, rows) =>
    strFromU8(unzipSync(await toXlsx([{ name: 'One', header, rows }]))['xl/worksheets/sheet1.xml']);

  test('has text as text, numbers as numbers, and no formula', async () => {
    const sheet = await sheetOf(['id'], [['007'], ['=1+1'], ['</t><f>1</f>\x01'], [7]]);
    const texts = [...sheet.matchAll(/t="inlineStr"><is><t [^>]*>([^<]*)</g)].map(([, text]) => text);
    expect(texts).toEqual(['id', '007', '=1+1', '&#60;/t&#62;&#60;f&#62;1&#60;/f&#62;_x0001_']);
    expect(sheet).toContain('<c r="A5"><v>7</v></c>');
  });

  test('names columns past Z as a spreadsheet does', async () => {
    const places = (await sheetOf(Array(703).fill('x'), [])).match(/(?<=<c r=")[A-Z]+/g);
    expect([25, 26, 701, 702].map((at) => places[at])).toEqual(['Z', 'AA', 'ZZ', 'AAA']);
  });

  test('refuses what Excel would not open', async () => {
    await expect(sheetOf(Array(16_385).fill('x'), [])).rejects.toThrow(/at most 16,384 columns/);
    await expect(sheetOf(['id'], [['x'.repeat(32_768)]])).rejects.toThrow(/at most 32,767 characters/);
  });
});
