// "allot plan" and "allot page", and that the command's advice on a planner's sheet leads to the right plan.
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { bestReturn, CO2, hill } from '../support/best-plans.js';
import { allot, folder, joined, read, refusal, solved, start, until, write } from './command.js';

const CURVES = [
  { max: 2000, half: 450, cap: 300 },
  { max: 1500, half: 200, cap: 900 },
];
const BEST = bestReturn(CURVES, 700);
const sheet = (header, ...more) => joined([header, 'TV,300,2000,450', 'Search,900,1500,200', ...more]);
const PLAIN = 'Channel,Max spend,Max revenue,Half spend';
const flagsIn = (text) => text.match(/--[a-z-]+( ('[^']*'|[\w.=-]+))?/g) ?? [];
const wordsOf = (flag) => flag.replaceAll("'", '').split(/(?<=^\S+) /);

/** Runs "allot plan", and each time adds the flag from its advice that the planner would choose. */
async function following(text, budget, ...choices) {
  const paths = [];
  for (const choice of choices) {
    const { status, stderr } = await allot(`plan -b ${budget}`, { input: text, paths });
    expect(status, stderr).toBe(1);
    const flag = flagsIn(stderr).find((one) => one.includes(choice));
    expect(flag, stderr).toBeDefined();
    paths.push(...wordsOf(flag));
  }
  return solved(`plan -b ${budget}`, { input: text, paths });
}

test.each([
  ['an unknown column', sheet('Channel,Not to exceed,Max revenue,Half spend'), '$700', ['max-spend'], BEST],
  ['a subtotal with a name of its own', sheet(PLAIN, 'Core,1200,3500,650'), '700', ['skip-row'], BEST],
  ['a bad row', sheet(PLAIN, 'Print,tbd,90,40'), '700', ['skip-bad-rows'], BEST],
  ['a row of means', sheet(PLAIN, 'Average,600,1750,325'), '700', ['skip-row'], BEST],
  [
    'thousands in one name only',
    sheet('Channel,Max spend,Max revenue,Half spend ($k)'),
    '700k',
    ['amounts-in 1000'],
    BEST,
  ],
  [
    'thousands beside an amount with its own',
    joined([PLAIN, 'TV,300k,2000,450', 'Search,900,1500,200']),
    '100m',
    ['amounts-in 1000'],
    bestReturn(CURVES, 1200),
  ],
  [
    'carry-over',
    joined(['Channel,Max revenue,Half spend,Max spend,Lasts', 'TV,2000,450,100,50%']),
    '1300',
    ['=carry-over', 'periods 13'],
    Array.from({ length: 13 }, (_, week) => hill(CURVES[0], 200 - 100 / 2 ** week)).reduce((a, b) => a + b),
  ],
  ['thousands', sheet(PLAIN), '700k', ['amounts-in 1000'], BEST],
  [
    'a half in money',
    joined(['Channel,Max,Half', 'TV,2000,450', 'Search,1500,200']),
    '$500',
    ['half-spend'],
    bestReturn(CURVES, 500),
  ],
  ['levels', joined(['Channel,100,200', 'TV,5,30', 'Search,20,24']), '300', ['*=return-at-spend'], 50],
  ['decimal marks', joined(['Channel;Max revenue;Half spend', 'TV;2.000;450']), '450', ['decimal comma'], 1000],
  ['past results', joined(['Channel,Spend,Revenue', 'TV,200,300']), '400', ['doubling 0.5'], 450],
  [
    'a history',
    joined([
      'Week,Channel,Spend,Revenue',
      ...[25, 100, 150, 300, 400].map((spend, at) => [at + 1, 'TV', spend, (1000 * spend) / (spend + 100)]),
    ]),
    '500',
    ['periods 5'],
    2500,
  ],
])('the advice on %s leads to the best plan', async (_, text, budget, choices, best) => {
  expect((await following(text, budget, ...choices)).value / best).toBeCloseTo(1, 2);
});

test('the advice on a second resource leads to the best plan', async () => {
  const flag = flagsIn((await allot('plan -b 100k', { input: CO2.text })).stderr).find((one) =>
    one.includes('--limit'),
  );
  const { allocation } = await solved(`plan -b 100k ${flag.replace('MAX', 350)}`, { input: CO2.text });
  expect(Object.fromEntries(allocation.map(({ id, count }) => [id, count]))).toEqual(CO2.counts);
});

test('the advice beside a plan with a paused channel leads to the best plan without it', async () => {
  const input = joined([`${PLAIN},Status`, 'TV,300,2000,450,on', 'Search,900,1500,200,on', 'Radio,900,5000,90,paused']);
  const [flag] = flagsIn(/^Caution.*/m.exec((await allot('plan -b 700', { input })).stdout)[0]);
  expect((await solved(`plan -b 700 ${flag}`, { input })).value).toBeCloseTo(BEST, 6);
});

test.each([
  ['points', joined(['channel,spend,response', 'tv,100,5', 'tv,200,30', 'web,100,20', 'web,200,24']), 1, 54],
  ['curves in money', sheet(PLAIN), 1, BEST],
  [
    'prices and limits in money',
    joined(['Channel,Price,Max spend,Max,Half', 'TV,50,300,2000,9', 'Search,50,900,1500,4']),
    0,
    BEST,
  ],
])('for %s, "allot curves" advises "allot plan" alone', async (_, input, status, best) => {
  const run = await allot('curves -b 700', { input });
  expect([run.status, flagsIn(run.stderr)]).toEqual([status, []]);
  expect(run.stderr).toContain('"allot plan"');
  expect((await solved('plan -b 700', { input })).value).toBeCloseTo(best, 6);
});

test('"allot curves" says beside its result which numbers it left out', async () => {
  const input = joined(['id,max,half,co2,owner', 'tv,900,40,9,Jo']);
  expect((await allot('curves -b 5', { input })).stdout).toMatch(/^Caution .*left out: "co2"; "allot plan"/m);
  expect((await solved('curves -b 5', { input })).notes.map(({ code }) => code)).toContain('unused-numbers');
  expect((await allot('curves -b 5 --ignore co2', { input })).stdout).not.toContain('Caution');
});

test('a run in shards says so too', async () => {
  const path = write('left.csv', joined(['id,max,half,co2', 'tv,900,40,9', 'web,500,20,3']));
  const { notes } = await solved(`curves ${path} -b 5 --workers 2 --shards 2`);
  expect(notes.filter(({ code }) => code === 'unused-numbers')).toHaveLength(1);
});

test('"allot plan" takes a folder, with the names of its parts', async () => {
  for (const [at, { max, half, cap }] of CURVES.entries()) {
    const columns = { 'Max spend': cap, 'Max revenue': max, 'Half spend': half };
    const columnData = Object.entries(columns).map(([name, value]) => ({ name, data: [value] }));
    mkdirSync(join(folder, `parts/channel=c${at}`), { recursive: true });
    write(`parts/channel=c${at}/0.parquet`, Buffer.from(parquetWriteBuffer({ columnData })));
  }
  const { value, allocation } = await solved('plan parts -b 700');
  expect(value).toBeCloseTo(BEST, 6);
  expect(allocation.map(({ id }) => id).sort()).toEqual(['c0', 'c1']);
});

test('a repeated id gets a note, and so does an empty file', async () => {
  expect((await allot('features -b 1', { input: 'id,x,y\na,1,2\nb,5,9\na,2,1\n' })).stderr).toContain(
    'line 4: the id "a" is repeated',
  );
  const { notes } = await solved('curves -b 6 --cap 3', { input: 'id,max,half\na,100,5\nb,50,5\na,100,5\n' });
  expect(notes.map(({ code }) => code)).toContain('repeated-id');
  for (const input of ['', '\n\n', '\ufeff', '[]'])
    expect((await allot('curves -b 1', { input })).stderr).toContain('no rows');
});

test('the table has the roles and the change from the current spend', async () => {
  const path = write(
    'now.csv',
    joined(['Channel,Current spend,Max revenue,Half spend', 'TV,$400,2000,450', 'Search,$100,1500,200']),
  );
  const { stdout } = await allot(`plan ${path} --max-of-current 130%`);
  expect(stdout).toMatch(/^Search +130 +100 +\+30\.0% .*at its maximum/m);
  expect(stdout).toContain('Current spend: the current spend');
  await allot(`plan ${path} --set TV:max-spend=0.1k -o plan.csv`);
  expect(read('plan.csv')).toMatch(/^id,spent,current,gain\nSearch,400,100,1000\nTV,100,400,/);
  expect(await refusal(`plan ${path} --max-of-current 130`, 2)).toContain('such as 70%');
  expect(await refusal('plan', 1, { input: sheet(PLAIN) })).toContain('--budget');
});

test('"allot page" serves the page and the sheet on loopback, and nothing else', async () => {
  const run = start('page', [write('mine.csv', sheet(PLAIN))]);
  await until(() => run.stdout.includes('\n'));
  const { hostname, port, hash } = new URL(/http\S+/.exec(run.stdout)[0]);
  async function fetched(path, headers) {
    const [response] = await once(get({ hostname, port, path, headers }), 'response');
    return [response.statusCode, (await response.toArray()).join('')];
  }
  const path = `/sheets/${new URLSearchParams(hash.slice(1)).get('sheet')}`;
  expect(hostname).toBe('127.0.0.1');
  expect(await fetched('/')).toEqual([200, expect.stringContaining('<title>allot')]);
  expect(await fetched(path)).toEqual([200, sheet(PLAIN)]);
  for (const other of ['/../cli.js', '/mine.csv', '/sheets/']) expect(await fetched(other)).toEqual([404, '']);
  expect(await fetched(path, { host: 'another.test' })).toEqual([404, '']);
  expect(await refusal(`page --port ${port}`, 1)).toContain('in use');
  run.child.kill();
});
