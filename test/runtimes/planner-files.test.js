// How the page asks about a planner's sheet. What the reader makes of each layout is in test/io/sheets.test.js.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { toXlsx } from '../../dist/io.js';
import { bestCounts, bestReach, bestReturn, CO2 } from '../support/best-plans.js';
import {
  ended,
  expectCommandToAgree,
  failed,
  page,
  pick,
  press,
  rowsOf,
  textOf,
  type,
  upload,
  usePlayground,
} from './support/driver.js';
import { startPlayground } from './support/playground.js';

usePlayground('Chromium');

const IN_MONEY =
  'Channel,Current spend,Not to exceed,Max revenue,Half-saturation spend\nTV,$400,$300,"$2,000",$450\nSearch,$100,$900,"$1,500",$200\n';
const CURVES = [
  { max: 2000, half: 450 },
  { max: 1500, half: 200 },
];
const isShown = (selector) => page.$eval(selector, (found) => found.checkVisibility());

test('there is no plan while a column is in question, and then the roles stand beside it', async () => {
  await upload('money.csv', IN_MONEY);
  await failed(/What is the column “Not to exceed”/);
  expect(await isShown('#proven')).toBe(false);
  expect(await page.$$eval('.asks', (all) => all.map((one) => one.ariaLabel))).toEqual(['Role of Not to exceed']);
  await pick({ 'Role of Not to exceed': 'The most to spend' });
  await type({ Budget: '$700' });
  expect((await expectCommandToAgree()).value).toBeCloseTo(bestReturn([{ ...CURVES[0], cap: 300 }, CURVES[1]], 700), 6);
  expect(await textOf('#roles')).toContain('Not to exceed: the most to spend');
  expect(await textOf('#proven')).toBe('100%');
});

test('the plan is compared with the current spend, and kept near it', async () => {
  await upload('money.csv', IN_MONEY);
  await press('Not to exceed: set aside');
  await ended('money.csv');
  expect(await textOf('#budget-label')).toBe('Budget, in $ (as today)');
  expect(await textOf('#current')).toContain('The current spend of 500 brings 1,441.');
  await type({ 'Least, % of current': '70', 'Most, % of current': '130%' });
  expect((await expectCommandToAgree()).units).toEqual({ TV: 370, Search: 130 });
  expect((await rowsOf('#plan-table tbody'))[0].slice(0, 3)).toEqual(['TV', '400', '370']);
  await type({ 'Max spend of Search': '110' });
  expect((await expectCommandToAgree()).units).toEqual({ TV: 390, Search: 110 });
});

test('a matrix behind a cover, with one column that is no audience', async () => {
  const shares = [
    [0.12, 0.25],
    [0.31, 0.12],
  ];
  const rows = shares.map((row, at) => [['TV', 'Social'][at], 100, ...row, ['15%', '90%'][at]]);
  const cover = { name: 'Cover', header: ['Prepared by', 'Jo'], rows: [['Client', 'Acme']] };
  await upload(
    'matrix.xlsx',
    await toXlsx([cover, { name: 'Plan', header: ['Channel', 'Price', '18-34', '35+', 'Agency fee'], rows }]),
  );
  await failed(/"Agency fee" do not say what they are/);
  await pick({ 'Role of Agency fee': 'Set aside' });
  await press('Each: the share');
  await ended('matrix.xlsx');
  await type({ Budget: '600' });
  expect((await expectCommandToAgree()).value).toBeCloseTo(50 * bestReach(shares, [1, 1], 6), 6);
});

test('past results give a plan only once the user has assumed a curve', async () => {
  await upload('past.csv', 'Channel,Spend,Revenue\nTV,$200,$300\nSearch,$100,$500\n');
  await failed(/one result of "TV"/);
  await press('Twice the spend brings: 50% more');
  await expectCommandToAgree();
  expect(await textOf('#spent')).toBe('300');
  expect(await textOf('#proven-remark')).toContain('on the assumed curves');
});

test('"allot page SHEET" opens with the sheet', async () => {
  const path = join(inject('scratch'), 'my plan.csv');
  writeFileSync(path, 'Channel,Max revenue,Half spend\nTV,900,400\nSearch,500,100\n');
  const { address, stop } = await startPlayground(path);
  onTestFinished(stop);
  const own = await page.browser().newPage();
  await own.goto(address);
  await expect.poll(() => own.$eval('#status', (status) => status.textContent)).toBe('Done: a plan for my plan.csv');
  await own.close();
});

test('a second resource gets its limit, which is shown to bind', async () => {
  await upload('co2.csv', CO2.text);
  await press('co2: what one unit uses');
  await ended('co2.csv');
  await type({ Budget: '100k', 'Max in all of co2': '350' });
  expect((await expectCommandToAgree()).units).toEqual(CO2.counts);
  expect(await textOf('#limits')).toBe('co2: 350 (at most 350; the maximum binds)');
});

test('groups may overlap, or have one unit each, and the return has a least average', async () => {
  const offers = [
    { id: 'tv', max: 90, half: 3, price: 4, Region: 'north', Kind: '+screen' },
    { id: 'web', max: 50, half: 1, price: 2, Region: 'south', Kind: '+screen' },
    { id: 'radio', max: 30, half: 2, price: 3, Region: 'north', Kind: 'sound' },
  ];
  const expectBest = async (holds) =>
    expect((await expectCommandToAgree()).units).toEqual(bestCounts(offers, 30, holds).counts);
  await upload('offers.csv', [Object.keys(offers[0]), ...offers.map(Object.values)].join('\n'));
  await ended('offers.csv');
  await type({ Budget: '30', 'Max spend of north': '14', 'Max spend of +screen': '12' });
  await expectBest((sum) => sum('price', 'north') <= 14 && sum('price', '+screen') <= 12);
  await press('Undo my changes');
  await ended();
  await type({ 'Least average return': '6' });
  await expectBest((sum, value) => value >= 6 * sum('price'));
  await type({ 'Least average return': '' });
  await page.click('#one-per input');
  await expectBest((sum) => sum(1, 'north') <= 1 && sum(1, 'south') <= 1);
});

test('weeks with carry-over get a schedule', async () => {
  await upload('weeks.csv', 'Channel,Max revenue,Half spend,Lasts\nTV,900,400,50%\n');
  await press('Lasts: the share of spend that carries over');
  await press('Periods in the budget: 13');
  await ended('weeks.csv');
  await type({ Budget: '1300', 'Max spend a period of TV': '100' });
  expect((await expectCommandToAgree()).units).toEqual({ TV: 1300 });
  expect(await rowsOf('#schedule tbody')).toEqual(Array.from({ length: 13 }, (_, at) => [`${at + 1}`, '100']));
});
