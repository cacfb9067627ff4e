// What "allot plan" says of limits, and that following it leads to the right plan.
import { expect, test } from 'vitest';
import { bestCounts, bestReturn } from '../support/best-plans.js';
import { allot, joined, refusal, solved, write } from './command.js';

const DEALS = [
  { id: 'Gold', price: 2000, max: 13000, half: 1, deal: 'Stadium' },
  { id: 'Silver', price: 1000, max: 7000, half: 1, deal: 'Stadium' },
  { id: 'Search', price: 500, max: 15000, half: 5, deal: '' },
];
const deals = write(
  'deals.csv',
  joined([
    'Channel,Price,Max revenue,Half spend,Pick one',
    ...DEALS.map(({ id, price, max, half, deal }) => [id, price, max, half * price, deal].join()),
  ]),
);
const rates = write(
  'rates.csv',
  joined([
    'Channel,Max revenue,Half spend,CO2 per $,Kind',
    'TV,2000,450,0.5,a',
    'Search,1500,200,0,a',
    'Web,90,300,0,b',
  ]),
);

test('the caution on a column of words offers --one-per, where there are units to count', async () => {
  const [, column] = /--one-per '([^']*)'/.exec((await allot(`plan ${deals} -b 9k`)).stdout);
  const { value, notes } = await solved('plan -b 9k', { paths: [deals, '--one-per', column] });
  expect(value).toBeCloseTo(bestCounts(DEALS, 9000, (sum) => sum(1, 'Stadium') <= 1).value, 6);
  expect(notes).toEqual([]);
  const { stdout } = await allot(`plan ${rates} -b 700 --role 4=ignore`);
  expect(stdout).toContain('--skip-row');
  expect(stdout).not.toContain('--one-per');
});

test('limits over all periods say so', async () => {
  const { allocation, limitsInWords } = await solved(`plan ${deals} -b 20k --periods 4 --one-per 5`);
  expect(allocation.filter(({ id }) => id !== 'Search').map(({ count }) => count)).toEqual([1]);
  expect(limitsInWords).toEqual([
    expect.stringMatching(/^over all 4 periods together, units per Pick one, Stadium: 1 /),
  ]);
  expect((await solved(`plan ${deals} -b 20k --one-per 5`)).limitsInWords.join()).not.toContain('periods');
});

test.each([
  [',', '$3k'],
  [',', '0.003M'],
  [';', '3,5k €'],
])('--limits takes amounts as cells do: with "%s", %s', async (delimiter, max) => {
  const limits = write('most.csv', `per,group,max\nPick one,Stadium,`.replaceAll(',', delimiter) + max);
  const plan = await solved(`plan ${deals} -b 9k --limits ${limits}`);
  expect(plan.limits[0].max).toBe(max.includes('€') ? 3500 : 3000);
  expect(plan.value).toBeCloseTo(
    bestCounts(DEALS, 9000, (sum) => sum('price', 'Stadium') <= plan.limits[0].max).value,
    6,
  );
});

test('a rate may be a percentage, and a price an amount', async () => {
  const { value } = await solved(`plan ${deals} -b 9k --min-average-rate 350%`);
  expect(value).toBeCloseTo(bestCounts(DEALS, 9000, (sum, worth) => worth >= 3.5 * sum('price')).value, 6);
  const { allocation } = await solved(`plan ${rates} -b 100 --role 4=ignore --price $0.1k`);
  expect(allocation).toMatchObject([{ id: 'Search', count: 1, spent: 100 }]);
});

test('a resource with no prices leads to --price 1, unless units are counted too', async () => {
  const command = `plan ${rates} -b 700 --limit 4=100`;
  const [, flag] = /(--price \S+) makes "CO2 per \$" an amount for each 1 spent/.exec(await refusal(command, 1));
  const curves = [
    { max: 2000, half: 450, cap: 200 },
    { max: 1500, half: 200 },
    { max: 90, half: 300 },
  ];
  expect((await solved(`${command} ${flag}`)).value).toBeCloseTo(bestReturn(curves, 700), 6);
  expect(await refusal(`${command} --cap 3`, 1)).not.toContain('--price 1');
});

test('an average that nothing reaches is named as the cause of an empty plan', async () => {
  const { stdout } = await allot(`plan ${deals} -b 9k --min-average-rate 50`);
  expect(stdout).toMatch(/^Limits +average return: at least 50 for each 1 spent; no purchase .*returns that much/m);
});
