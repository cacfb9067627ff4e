// --limit, --one-per, --limits and --min-average-rate, and curves as points.
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { bestCounts, CO2 } from '../support/best-plans.js';
import { allot, joined, refusal, solved, write } from './command.js';

const csv = (rows) => joined([Object.keys(rows[0]), ...rows.map(Object.values)]);
const countsOf = ({ allocation }) => Object.fromEntries(allocation.map(({ id, count }) => [id, count]));

const OFFERS = [
  { id: 'tv', max: 90, half: 3, price: 4, co2: 9, region: 'north', medium: 'screen' },
  { id: 'web', max: 50, half: 1, price: 1, co2: 1, region: 'south', medium: 'screen' },
  { id: 'radio', max: 30, half: 2, price: 1, co2: 2, region: 'north', medium: 'sound' },
  { id: 'pod', max: 9, half: 2, price: 2, co2: 0, region: 'west', medium: 'sound' },
];
write('offers.csv', csv(OFFERS));
write('limits.csv', joined(['use,per,group,min,max', ',region,,4,', ',medium,screen,,9', '1,medium,sound,,4']));
const CURVES = 'curves offers.csv -b 18 --cost-column price';
const PLAN = 'plan offers.csv -b 18 --role co2=use --role half=half-units';

test.concurrent.each([
  ['--limit co2=20', (sum) => sum('co2') <= 20],
  ['--one-per medium', (sum) => sum(1, 'screen') <= 1 && sum(1, 'sound') <= 1],
  [
    '--limits limits.csv --limit co2=25',
    (sum) =>
      ['north', 'south', 'west'].every((region) => sum('price', region) >= 4) &&
      sum('price', 'screen') <= 9 &&
      sum(1, 'sound') <= 4 &&
      sum('co2') <= 25,
  ],
  ['--min-average-rate 9', (sum, value) => value >= 9 * sum('price')],
])('%s gives the best of all plans, in "curves" and in "plan"', async (flags, holds) => {
  const best = bestCounts(OFFERS, 18, holds);
  expect(best.value).toBeLessThan(bestCounts(OFFERS, 18).value);
  for (const line of [CURVES, PLAN]) expect(countsOf(await solved(`${line} ${flags}`))).toEqual(best.counts);
});

test.concurrent('a result says how much of each limit it uses, and which bind', async () => {
  write('co2.csv', CO2.text);
  const result = await solved('curves co2.csv -b 100000 --cost-column price --limit co2=350');
  expect(countsOf(result)).toEqual(CO2.counts);
  expect(result.limits).toEqual([{ name: 'co2', group: null, used: 350, min: null, max: 350, binds: 'max' }]);
  const { stdout } = await allot(`${CURVES} --limit co2=1k --one-per region`);
  expect(stdout).toMatch(/^Limits +co2: 10 \(at most 1,000\)$/m);
  expect(stdout).toContain('units per region, north: 1 (at most 1; the maximum binds)');
});

const PICKS = [
  { id: 'a', x: 25, y: 0, kind: 'p', hours: 3 },
  { id: 'b', x: 0, y: 16, kind: 'p', hours: 1 },
  { id: 'c', x: 0, y: 9, kind: 'q', hours: 3 },
  { id: 'd', x: 0, y: 4, kind: 'q', hours: 1 },
];
const LIMITS = '-b 2 --one-per kind --limit hours=4';
const records = (change) => joined(PICKS.map((pick) => JSON.stringify(change(pick))));
const columnData = Object.keys(PICKS[0]).map((name) => ({ name, data: PICKS.map((pick) => pick[name]) }));
write('terms.csv', csv(PICKS.map(({ id, kind, hours }) => ({ id, kind, hours }))));

test.concurrent.each([
  ['a table', 'features', csv(PICKS)],
  ['Parquet', 'features', Buffer.from(parquetWriteBuffer({ columnData }))],
  ['records', 'features', records(({ x, y, ...rest }) => ({ ...rest, vector: [x, y] }))],
  ['--items', 'features --items terms.csv', csv(PICKS.map(({ id, x, y }) => ({ id, x, y })))],
  [
    'edges',
    'reach --cap 1',
    joined([
      'item,target,kind,hours',
      ...PICKS.flatMap(({ id, x, y, kind, hours }) =>
        Array.from({ length: Math.sqrt(x + y) }, (_, at) => [id, id + at, at ? '' : kind, hours]),
      ),
    ]),
  ],
])('the columns of limits may come from %s, and are no data', async (_, line, input) => {
  expect(await solved(`${line} ${LIMITS}`, { input })).toMatchObject({ value: 5 + 2, used: 2 });
});

test.concurrent.each([
  ['curves offers.csv -b 5 --limit co3=1', 1, /"co3": a limit asks for this column/],
  ['plan offers.csv -b 5 --one-per regio', 1, /a limit names "regio"/],
  ['curves offers.csv -b 5 --limit co2', 2, /COLUMN=MAX/],
  ['curves offers.csv -b 5 --limit co2=3 --algorithm one-pass', 2, /has no limits/],
  [`curves ${write('gap.csv', 'id,max,half,co2\ntv,9,4,\n')} -b 5 --limit co2=3`, 1, /"tv" has no co2/],
  ['plan gap.csv -b 5 --limit co2=3', 1, /"tv" has no number under "co2"/],
  [`${CURVES} --limits ${write('slip.csv', 'by,max\nregion,3\n')}`, 1, /"by".*may be name, use, per/],
  [`${CURVES} --limits ${write('word.csv', 'use,max\nco2,3\nprice,lots\n')}`, 1, /"lots" is not a number$/],
  [`${CURVES} --limits ${write('lone.csv', 'group,max\nnorth,3\n')}`, 1, /line 2.*under "per"/],
  [`${PLAN} --limits ${write('east.csv', 'per,group,max\nregion,east,3\n')}`, 1, /"east", which no row has/],
  [`${CURVES} --limit co2=1 --limits ${write('much.csv', 'per,group,min\nregion,north,4\n')}`, 1, /co2/],
])('%s is refused', async (line, status, words) => {
  expect(await refusal(line, status)).toMatch(words);
});

test.concurrent.each([
  ['columns', 'id,10,25,100\na,40,70,120\nb,5,,300\n', '--points'],
  ['a list', 'id,points\na,"[(10, 40), (25, 70), (100, 120)]"\nb,"[[10, 5], [100, 300]]"\n', ''],
  ['records', '{"id":"a","points":[[10,40],[25,70],[100,120]]}\n{"id":"b","points":[[10,5],[100,300]]}\n', ''],
])('curves may be points with uneven steps, in %s', async (_, input, flag) => {
  if (flag) expect(await refusal('curves -b 50', 1, { input })).toContain(`use ${flag} if`);
  if (flag) expect(await refusal('curves -b 50 --values', 1, { input })).toContain(`use ${flag} in place`);
  // The slopes of a are 4, 2 and 2/3. That of b is 295/90 past its first 10 units.
  expect((await solved(`curves -b 50 ${flag}`, { input })).value).toBeCloseTo(40 + 5 + (30 * 295) / 90, 9);
});
