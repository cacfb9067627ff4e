// Prices, floors, groups and the rest, against every allocation of a small plan.
import { describe, expect, test } from 'vitest';
import { some } from '../support/tiers.js';
import { allot, joined, read, refusal, solved, write } from './command.js';

const CHANNELS = [
  { id: 'tv', max: 90, half: 3, price: 4, floor: 0, cap: 4, medium: 'screen' },
  { id: 'web', max: 50, half: 1, price: 1.5, floor: 0, cap: 5, medium: 'screen' },
  { id: 'radio', max: 30, half: 2, price: 1, floor: 0, cap: 6, medium: 'sound' },
  { id: 'podcast', max: 4, half: 2, price: 2.5, floor: 0, cap: 3, medium: 'sound' },
  { id: 'print', max: 5, half: 4, price: 2, floor: 1, cap: 3, medium: 'paper' },
];

function table(columns, rows = CHANNELS) {
  const pairs = columns.split(',').map((column) => column.split('='));
  return joined([pairs.map(([name]) => name), ...rows.map((row) => pairs.map(([name, field = name]) => row[field]))]);
}

const WHOLE = 'id,max,half,price,floor,cap,medium';
const COLUMNS = '--cost-column price --min-column floor --group-column medium';
write('plan.csv', table(WHOLE));
write('top.csv', table(WHOLE, CHANNELS.slice(0, 3)));
write('rest.csv', table(WHOLE, CHANNELS.slice(3)));
write('bare.csv', table('id,max,half'));
write('nameless.csv', table('max,half'));
write('terms.csv', table('id,cost=price,min=floor,cap,group=medium', [...CHANNELS].reverse()));
write('by-row.csv', table('cost=price,min=floor,cap,group=medium'));
write('limits.csv', 'group,min,max\nscreen,,9\nsound,7,\n');

const total = (counts, of) => counts.reduce((sum, count, at) => sum + of(CHANNELS[at], count), 0);
const worth = (counts) => total(counts, ({ max, half }, count) => (max * count) / (count + half));
const spendOf = (counts, group) =>
  total(counts, ({ price, medium }, count) => (!group || medium === group ? price * count : 0));
const ALL = CHANNELS.reduce(
  (heads, { floor, cap }) =>
    heads.flatMap((head) => Array.from({ length: cap - floor + 1 }, (_, more) => [...head, floor + more])),
  [[]],
);
const withinLimits = (counts) => spendOf(counts, 'screen') <= 9 && spendOf(counts, 'sound') >= 7;
const bestOf = (allowed, measure = worth) => ALL.filter(allowed).sort((a, b) => measure(b) - measure(a))[0];
const bestAt = (budget) => bestOf((counts) => withinLimits(counts) && spendOf(counts) <= budget);
const countsOf = ({ allocation }) => CHANNELS.map((_, at) => allocation.find(({ index }) => index === at)?.count ?? 0);

const LIMITED = `${COLUMNS} --groups limits.csv`;

describe('the optimum under prices, floors and groups', () => {
  test.each([
    `plan.csv ${LIMITED}`,
    'bare.csv --items terms.csv --groups limits.csv',
    'nameless.csv --items by-row.csv --groups limits.csv',
    `top.csv rest.csv ${LIMITED} --workers 2`,
  ])('comes from %s', async (line) => {
    const result = await solved(`curves ${line} --budget 20.5`);
    expect(countsOf(result)).toEqual(bestAt(20.5));
    expect(result.spent).toBe(spendOf(bestAt(20.5)));
    expect(result.value).toBeCloseTo(worth(bestAt(20.5)), 9);
  });

  test('comes from amounts as a planner types them', async () => {
    const result = await solved(`curves plan.csv ${COLUMNS} --budget $0.0205k --group-max $9`);
    const fits = (counts) => spendOf(counts) <= 20.5 && CHANNELS.every(({ medium }) => spendOf(counts, medium) <= 9);
    expect(countsOf(result)).toEqual(bestOf(fits));
    const { frontier } = await solved('curves plan.csv --budgets 1k,2.5m');
    expect(frontier.map(({ budget }) => budget)).toEqual([1000, 2_500_000]);
  });

  test('comes from shard files, of which one cannot fill a group alone', async () => {
    const line = `${LIMITED} --budgets 14,20.5`;
    await Promise.all(['top', 'rest'].map((name) => solved(`curves ${name}.csv ${line} --snapshot ${name}.snap`)));
    const { frontier } = await solved('merge top.snap rest.snap');
    expect(frontier.map(countsOf)).toEqual([14, 20.5].map(bestAt));
  });

  test('comes from a checkpoint, which is refused once a price has changed', async () => {
    write('changing.csv', read('terms.csv'));
    const line = 'curves bare.csv --items changing.csv --groups limits.csv --budget 20.5 --checkpoint plan.ckpt';
    await solved(line);
    expect(countsOf(await solved(line))).toEqual(bestAt(20.5));
    write('changing.csv', read('terms.csv').replace('2.5', '2.6'));
    expect(await refusal(line, 1)).toMatch(/plan.ckpt was made with other --items/);
  });
});

test('--target-value spends the least that reaches it', async () => {
  const result = await solved(`curves plan.csv ${LIMITED} --budget 30 --target-value 70`);
  const cheapest = bestOf(
    (counts) => withinLimits(counts) && worth(counts) >= 70,
    (counts) => -spendOf(counts),
  );
  expect(result.spent).toBe(spendOf(cheapest));
  expect(worth(countsOf(result))).toBeGreaterThanOrEqual(70);
});

test('--min-rate maximizes the value less that rate of the spend', async () => {
  const result = await solved(`curves plan.csv ${LIMITED} --budget 30 --min-rate 3`);
  expect(countsOf(result)).toEqual(bestOf(withinLimits, (counts) => worth(counts) - 3 * spendOf(counts)));
});

test('a budget in percent is a share of the items, or of their total cost', async () => {
  const input = joined(Array.from({ length: 100 }, (_, at) => `${at + 1}`));
  expect(await solved('features --budget 29%', { input })).toMatchObject({ budget: 29, used: 29 });
  expect(await solved('curves plan.csv --cost-column price --budget 50%')).toMatchObject({ budget: 5.5 });
});

test('three units at 0.1 fit a budget of 0.3', async () => {
  const input = 'max,half,cost\n9,9,0.1\n';
  expect(await solved('curves --cost-column cost --budget 0.3', { input })).toMatchObject({ used: 3, spent: 0.3 });
});

describe('bad input is named, with its shortfall:', () => {
  const changed = (name, from, to) =>
    write(`${name}-${to}.csv`.replace(/[,\s]/g, '_'), read(`${name}.csv`).replace(from, to));
  const plan = (from, to) => `${changed('plan', from, to)} ${COLUMNS}`;
  const terms = (from, to) => `bare.csv --items ${changed('terms', from, to)}`;
  const limits = (from, to) => `plan.csv ${COLUMNS} --groups ${changed('limits', from, to)}`;

  test.each(
    some([
      [plan('1,1.5', '1,0'), /line 3, column "price": a cost must be .*above 0, got 0/],
      [plan('1,1.5', '1,'), /line 3: the item "web" has no cost/],
      [plan('2,1,3', '2,5,3'), /line 6: the item "print": min is 5, which is 2 above its cap of 3/],
      [plan('4,0,4', '7,3,4'), /floors cost 23, which is 3 over the budget of 20/],
      [terms('web,1.5', 'web,-1'), /line 5: the cost of "web" must be above 0, got -1/],
      [terms('web', 'wbe'), /bare.csv, line 3: the item "web" has no cost in terms/],
      [terms('tv,', 'cinema,1,2,3,\ntv,'), /line 6: the id "cinema" matches no item .* min of 2 cannot be met/],
      [`nameless.csv --items ${changed('by-row', '4,0,4,screen\n', '')}`, /line 6: this row has no cost in by-row/],
      [`nameless.csv --items ${changed('by-row', '4,0', '1,0,1,\n4,0')}`, /has 6 rows, and the input has 5/],
      [limits('sound,7', 'sound,15'), /group "sound" has a minimum of 15, .* only 13.5: 1.5 short/],
      [limits('sound,7,', 'paper,,1.5'), /floors in group "paper" cost 2, which is 0.5 over its maximum/],
      [limits('sound', 'suond'), /group "suond" has a minimum of 7, but no item is in it/],
    ]),
  )('%s', async (line, message) => {
    expect(await refusal(`curves ${line} --budget 20`, 1)).toMatch(message);
  });

  test.each([
    [terms('tv,', 'cinema,1,0,3,\ntv,'), /line 6: the id "cinema" matches no item/],
    [limits('screen', 'scren'), /"scren".*no item is in it/],
    ['plan.csv --target-value 500', /target of 500 is out of reach.* short/],
  ])('%s, in a note', async (line, message) => {
    expect(await allot(`curves ${line} --budget 20`)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(message),
    });
  });
});

test.each([
  ['--budget 2.5', /whole number of units.*--cost-column/],
  ['--budget 5 --group-max 2', /--group-max needs the items' groups/],
  ['--budgets 1,000,2,000', /write 1000 or 1_000/],
  ['--budget 5 --cost-column price --algorithm one-pass', /--algorithm one-pass .*--algorithm auto/],
])('%s is bad usage', async (line, message) => {
  expect(await refusal(`curves plan.csv ${line}`, 2)).toMatch(message);
});
