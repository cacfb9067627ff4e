// Tables as media planners have them. Each must give the best plan, which is worked out here from the same figures.

import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { toXlsx } from '../../src/io/writers/xlsx.ts';
import {
  ended,
  expectCommandToAgree,
  failed,
  pick,
  press,
  textOf,
  type,
  upload,
  usePlayground,
} from './support/driver.js';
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

const CURVES = [
  { price: 5000, max: 400_000, half: 8 },
  { price: 50, max: 9000, half: 25 },
  { price: 250, max: 150_000, half: 48 },
];
const NAMES = ['TV', 'Radio', 'Search'];
/** `more` has further columns, by their names. */
function curveTable(priceName, more = {}) {
  const cellsOf = (at) => Object.values(more).map((cells) => cells[at]);
  const rows = CURVES.map(({ price, max, half }, at) => [NAMES[at], ...cellsOf(at), price, max, half]);
  return [['Channel', ...Object.keys(more), priceName, 'Max return', 'Half'], ...rows];
}
const csvOf = (rows) => rows.map((row) => row.join(',')).join('\n');
const bestWith = (...terms) =>
  bestReturn(
    CURVES.map((curve, at) => ({ ...curve, ...terms[at] })),
    50_000,
    50,
  );

test.each([
  ['a net price', curveTable('Net price'), [], /^$/],
  ['a rate card beside it', curveTable('Net price', { 'Rate card': [6000, 80, 250] }), [], /“Net price” is read as/],
  [
    'limits whose cells have a currency',
    curveTable('Price', { Committed: ['$0', '$3000', '$0'] }),
    [{}, { min: 60 }],
    /^$/,
  ],
  ['booked spots', curveTable('Price', { 'Spots booked': [0, 60, 0] }), [{}, { min: 60 }], /^$/],
  ['limits in thousands', curveTable('Price', { 'Min spend ($k)': [0, 3, 0] }), [{}, { min: 60 }], /by 1,000/],
  ['limits in millions', curveTable('Price', { 'Max spend £m': [0.01, '', ''] }), [{ cap: 2 }], /by 1,000,000/],
  [
    'a subtotal',
    curveTable('Price').toSpliced(3, 0, ['All broadcast', 2525, 409_000, 33]),
    [],
    /“All broadcast” is left/,
  ],
])('curves with %s', async (_, rows, terms, caution) => {
  expect((await planOf('curves.csv', csvOf(rows), 50_000)).value).toBeCloseTo(bestWith(...terms), 5);
  expect(await textOf('#cautions')).toMatch(caution);
});

test('a column that may be the price is offered', async () => {
  await planOf('curves.csv', csvOf(curveTable('Price after rebate')), 50_000);
  expect(await textOf('#cautions')).toMatch(/the budget is a number of units/);
  await press('Price: Price after rebate');
  expect((await expectCommandToAgree()).value).toBeCloseTo(bestWith(), 5);
});

test('bare limits that may be money are questioned, and money is not typed for units', async () => {
  await planOf('curves.csv', csvOf(curveTable('Price', { Committed: [0, 500, 0] })), '50.000,00 €');
  expect(await textOf('#cautions')).toMatch(/“Committed” is read as a number of units/);
  await pick({ 'Minimum is in': 'Money' });
  expect((await expectCommandToAgree()).value).toBeCloseTo(bestWith({}, { min: 10 }), 5);
  await type({ 'Min units of Search': '$400' });
  await failed(/units, not money/);
});

/** Each unit costs 100. `more` is one further column. */
function pricedMatrix(more) {
  const rows = SHARES.map((shares, at) => [['TV', 'Radio', 'Social'][at], 100, ...shares, more[at + 1]]);
  return [['Channel', 'Net cost', '18-34', '35-54', '55+', more[0]], ...rows];
}

test.each([
  ['a fee', ['Agency fee', '15%', '90%', '5%'], SHARES],
  ['a maximum in money', ['Max', '$0', '$600', '$600'], SHARES.slice(1)],
])('a matrix with %s, behind a cover', async (_, more, shares) => {
  const [header, ...rows] = pricedMatrix(more);
  const cover = { name: 'Cover', header: ['Prepared by', 'Jo'], rows: [['Client', 'Acme']] };
  const { value } = await planOf('matrix.xlsx', await toXlsx([cover, { name: 'Plan', header, rows }]), 600, 100 / 3);
  expect(value).toBeCloseTo((100 / 3) * bestReach(shares, [1, 1, 1], 6), 6);
});

test('a column of shares that is named unlike the audiences is questioned', async () => {
  await planOf('matrix.csv', csvOf(pricedMatrix(['Attention', 0.1, 0.9, 0.1])), 600, 100 / 4);
  await press('Leave out: Attention');
  expect((await expectCommandToAgree(100 / 3)).value).toBeCloseTo((100 / 3) * bestReach(SHARES, [1, 1, 1], 6), 6);
});
