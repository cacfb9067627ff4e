// A table with prices, floors and groups, laid out so that no shard can meet the limits alone.
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect } from 'vitest';
import { joined, randomRows, write } from './command.js';

const COUNT = 1500;
const WIDTH = 8;
const BUDGET = 60;
/** `rich` has the best rows of every shard. `poor` has one useless row in each third, and needs all three. */
const LIMITS = { rich: [0, 10], poor: [9, BUDGET], late: [4, BUDGET] };

function termsOf(at) {
  if (at % 500 === 250) return { group: 'poor', cost: 3, scale: 0 };
  if (at >= COUNT - 10) return { group: 'late', cost: 2, scale: 0.01, min: at === COUNT - 1 ? 1 : 0 };
  if (at === 3) return { group: '', cost: 7.5, scale: 0.01, min: 1 };
  return at % 7 === 0 ? { group: 'rich', cost: 1.1, scale: 50 } : { group: '', cost: 0.7 + (at % 5), scale: 1 };
}

export const ITEMS = randomRows(COUNT, WIDTH).map((row, at) => {
  const { scale, min = 0, ...terms } = termsOf(at);
  return { id: `r${at}`, min, ...terms, vector: row.split(',').map((entry) => entry * scale) };
});

export const START = ITEMS.slice(7, 10).map(({ vector }) => vector);

/** Writes the files into a folder, and returns five ways to state the one problem. */
export function pricedJobs(folder = '.') {
  const names = [...'abcdefgh'];
  const table = (name, header, rowOf) => write(`${folder}/${name}`, joined([header, ...ITEMS.map(rowOf)]));
  const terms = ({ cost, min, group }) => [cost.toFixed(2), min, group];
  const limits = Object.entries(LIMITS).map(([group, range]) => [group, ...range]);
  const common = `--budget ${BUDGET} --groups ${write(`${folder}/groups.csv`, joined(['group,min,max', ...limits]))}`;
  const whole = table('whole.csv', ['id', 'price', 'least', 'kind', ...names], (one) => [
    one.id,
    ...terms(one),
    ...one.vector,
  ]);
  const named = table('named.csv', ['id', ...names], (one) => [one.id, ...one.vector]);
  const bare = table('bare.csv', names, (one) => one.vector);
  const byId = table('by-id.csv', 'id,cost,min,group', (one) => [one.id, ...terms(one)]);
  const byRow = table('by-row.csv', 'cost,min,group', terms);
  const columnData = [
    { name: 'id', type: 'STRING', data: ITEMS.map(({ id }) => id) },
    { name: 'price', type: 'DOUBLE', data: ITEMS.map(({ cost }) => cost) },
    { name: 'least', type: 'INT32', data: ITEMS.map(({ min }) => min) },
    { name: 'kind', type: 'STRING', data: ITEMS.map(({ group }) => group || null) },
    ...names.map((name, at) => ({ name, type: 'DOUBLE', data: ITEMS.map(({ vector }) => vector[at]) })),
  ];
  const parquet = write(`${folder}/whole.parquet`, Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 200 })));
  const columns = '--cost-column price --min-column least --group-column kind';
  write(`${folder}/start.csv`, joined([names, ...START]));
  const stated = write(`${folder}/limits.csv`, joined(['per,group,min,max', ...limits.map((row) => ['kind', ...row])]));
  return {
    columns: `features ${whole} ${columns} ${common}`,
    Parquet: `features ${parquet} ${columns} ${common}`,
    'a table by id': `features ${named} --items ${byId} ${common}`,
    'a table by row': `features ${bare} --items ${byRow} ${common}`,
    '--limits': `features ${whole} --cost-column price --min-column least --limits ${stated} --budget ${BUDGET}`,
  };
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const worth = (vectors) => sum(Array.from({ length: WIDTH }, (_, at) => Math.sqrt(sum(vectors.map((one) => one[at])))));

/** Every limit holds, and the spend and the value are those of the allocation. */
export function expectWithinLimits({ allocation, spent, value }, start = []) {
  const chosen = allocation.flatMap(({ index, count }) => Array(count).fill(ITEMS[index]));
  const centsOf = (items) => sum(items.map(({ cost }) => Math.round(100 * cost)));
  expect(new Set(chosen).size).toBe(chosen.length);
  expect(ITEMS.filter((item) => item.min > 0 && !chosen.includes(item))).toEqual([]);
  expect(centsOf(chosen)).toBeLessThanOrEqual(100 * BUDGET);
  expect(spent).toBeCloseTo(centsOf(chosen) / 100, 9);
  for (const [name, [least, most]] of Object.entries(LIMITS)) {
    const cents = centsOf(chosen.filter(({ group }) => group === name));
    expect(cents, name).toSatisfy(() => cents >= 100 * least && cents <= 100 * most);
  }
  expect(value).toBeCloseTo(worth([...start, ...chosen.map(({ vector }) => vector)]) - worth(start), 6);
}
