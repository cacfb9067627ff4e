// How the page asks about a planner's sheet. What the reader makes of each layout is in test/io/sheets.test.js.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { toXlsx } from '../../dist/io.js';
import { bestReach, bestReturn } from '../support/best-plans.js';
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
