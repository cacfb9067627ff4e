// Tables as media planners have them. Each must give the best plan, which is worked out here from the same figures.

import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { toXlsx } from '../../src/cli/output/formats/xlsx.ts';
import { ended, expectCommandToAgree, failed, press, textOf, type, upload, usePlayground } from './support/driver.js';
import { bestReach, bestReturn } from './support/playground.js';

usePlayground('Chromium');

async function planOf(name, content, budget, factor) {
  await upload(name, content);
  await ended(name);
  await type({ Budget: `${budget}` });
  return expectCommandToAgree(factor);
}

/** The best sum of one return from each row, where a row's first return costs one step, its second two, and so on. */
function bestOfLevels([row, ...rest], steps) {
  if (!row) return 0;
  return Math.max(...[0, ...row].slice(0, steps + 1).map((value, used) => value + bestOfLevels(rest, steps - used)));
}

const SHARES = [
  [0.12, 0.25, 0.38],
  [0.08, 0.14, 0.11],
  [0.31, 0.12, 0.03],
];
const LEVELS = { TV: [120, 310, 520, 640], Search: [260, 420, 510, 560], Social: [190, 330, 420, 480] };

test.each([
  ['channels in rows', 'Channel,18-34,35-54,55+\nTV,12%,25%,38%\nRadio,8%,14%,11%\nSocial,31%,12%,3%\n'],
  ['channels in columns', 'Audience,TV,Radio,Social\n18-34,.12,.08,.31\n35-54,.25,.14,.12\n55+,.38,.11,.03\n'],
  ['bare percentages', 'Channel,18-34,35-54,55+\nTV,12,25,38\nRadio,8,14,11\nSocial,31,12,3\nTotal,51,51,52\n'],
])('a matrix with %s', async (_, text) => {
  const { units, value } = await planOf('matrix.csv', text, 6, 100 / 3);
  expect(Object.keys(units).sort()).toEqual(['Social', 'TV']);
  expect(value).toBeCloseTo((100 / 3) * bestReach(SHARES, [1, 1, 1], 6), 6);
});

test('a matrix of people, with the size of each audience', async () => {
  const text = 'Segment,Population,TV,Radio,Social\nA,1000,120,80,310\nB,2000,500,280,240\nC,500,190,55,15\n';
  expect((await planOf('people.csv', text, 6)).value).toBeCloseTo(bestReach(SHARES, [1000, 2000, 500], 6), 6);
});

test.each([
  ['German', 'Kanal;Preis;Max. Umsatz;Halbsättigung'],
  ['French', 'Canal;Coût unitaire;Ventes max;Demi-saturation'],
])('a %s export with currency and decimal commas', async (_, header) => {
  const text = `${header}\r\nTélé;4.500,00 €;380.000,00 €;14\r\nHörfunk;1.250,00 €;90.000,50 €;12,5\r\n`;
  const { units, value } = await planOf('europe.csv', Buffer.from(text.replaceAll('€', '\x80'), 'latin1'), 50_000);
  const curves = [
    { price: 4500, max: 380_000, half: 14 },
    { price: 1250, max: 90_000.5, half: 12.5 },
  ];
  expect(Object.keys(units)).toEqual(['Télé', 'Hörfunk']);
  expect(value).toBeCloseTo(bestReturn(curves, 50_000, 250), 5);
  expect(await textOf('#budget-label')).toBe('Budget, in €');
});

test('a workbook with a cover, a title, notes and a total', async () => {
  const rows = [
    [],
    ['Channel', 'Cost per spot (£)', 'Max sales', 'Half-saturation (spots)', 'Min spots', 'Max spots', 'Notes'],
    ['Peak TV', 12_000, 420_000, 10, 2, 4, 'booked 2'],
    ['Radio', 1000, 60_000, 25, 30],
    ['Press', 3000, 48_000, 6],
    ['Total', null, 528_000],
  ];
  const curves = [
    { price: 12_000, max: 420_000, half: 10, min: 2, cap: 4 },
    { price: 1000, max: 60_000, half: 25, min: 30 },
    { price: 3000, max: 48_000, half: 6 },
  ];
  const workbook = await toXlsx([
    { name: 'Cover', header: ['Media plan'], rows: [['Draft']] },
    { name: 'Channels', header: ['Q3 response curves'], rows },
  ]);
  const { value } = await planOf('q3.xlsx', workbook, 99_000);
  expect(value).toBeCloseTo(bestReturn(curves, 99_000, 1000), 5);
  expect(await textOf('#cautions')).toMatch(/sheet “Channels”.*“Total” is left out/);
});

test('returns at levels of spend, across the columns', async () => {
  const lines = Object.entries(LEVELS).map(([name, values]) => [name, ...values].join('\t'));
  const text = ['Channel\t$10,000\t$20,000\t$30,000\t$40,000', ...lines].join('\n');
  expect((await planOf('levels.tsv', text, 60_000)).value).toBe(bestOfLevels(Object.values(LEVELS), 6));
});

test('a Parquet list of points on each curve', async () => {
  const points = Object.entries(LEVELS).flatMap(([name, row]) => row.map((y, at) => [name, y, 500 * (at + 1)]));
  const columnData = ['channel', 'Revenue ($)', 'Spend ($)'].map((name, at) => ({
    name,
    data: points.map((point) => point[at]),
  }));
  const { value } = await planOf('model.parquet', Buffer.from(parquetWriteBuffer({ columnData })), 3000);
  expect(value).toBe(bestOfLevels(Object.values(LEVELS), 6));
});

test('past results give a plan only once the user has assumed a curve', async () => {
  const rows = ['TV,"$20,000",90,"$30,000"', 'Search,"$10,000",70,"$50,000"', 'Email,$0,5,$900'];
  await upload('past.csv', ['Channel,Spend,Conversions,Revenue', ...rows].join('\n'));
  await failed(/one result for each channel/);
  await press('Twice the spend brings: 50% more');
  const { value } = await expectCommandToAgree();
  // 3 r s / (s + 2 s₀) is r at s₀, and 1.5 r at twice that.
  const curves = [
    { price: 100, max: 90_000, half: 400, cap: 400 },
    { price: 100, max: 150_000, half: 200, cap: 200 },
  ];
  expect(await textOf('#spent')).toBe('30,000');
  expect(value).toBeCloseTo(bestReturn(curves, 30_000, 100), 5);
  expect(await textOf('#cautions')).toMatch(/curves are assumed.*30,000 brought 80,000.*no spend are left out/);
});

test.each([
  ['weekly results', 'Channel,Spend,Sales\nTV,100,50\nTV,200,40\nRadio,100,9\nRadio,200,12\n', /never falls/],
  ['a rate card', 'Channel,Price,Clicks\nTV,100,50\nRadio,200,40\n', /how each channel’s return levels off/],
  ['rates of return', 'Channel,Spend,Return on spend\nTV,100,2.5\nRadio,200,4\n', /return levels off/],
  ['head counts with no sizes', 'Channel,Adults,Students\nTV,9000,400\nRadio,2500,700\n', /named “Size”/],
])('%s get no plan, and are told what is missing', async (_, text, advice) => {
  await upload('short.csv', text);
  await failed(advice);
});
