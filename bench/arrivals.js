// Long streams in the ways that they arrive, in scans: the time of one plain JavaScript pass over as many rows of 64.
import { createMaximizer, design, diversity, facility, features, maximize, maximizeAsync, reach } from 'allot';
import { percent, rounded } from './support/timing.js';
import { noisyDigits, scan, seeded } from './support/work.js';

const MILLION = 1e6;
const roots = { objective: features(), budget: 100 };
const rowsOf = ({ data, rows, columns }) =>
  Array.from({ length: rows }, (_, row) => data.subarray(row * columns, (row + 1) * columns));
const onMatrix = (options) => (rows, more) => () => maximize(rows, { ...options, ...more });

function pushed(table, more) {
  const rows = rowsOf(table);
  return () => {
    const maximizer = createMaximizer({ ...roots, ...more });
    for (const row of rows) maximizer.push(row);
    return maximizer.result();
  };
}

function awaited(table, more) {
  const rows = rowsOf(table);
  async function* source() {
    for (const row of rows) yield row;
  }
  const bare = async () => {
    for await (const _ of source());
  };
  return Object.assign(() => maximizeAsync(source(), { ...roots, ...more }), { bare });
}

function withCosts(rows, more) {
  const costs = Float64Array.from({ length: rows.rows }, seeded(2)).map((draw) => 0.5 + draw);
  return () => maximize(rows, { ...roots, cost: (_, index) => costs[index], ...more });
}

function events({ rows }, more) {
  const random = seeded(3);
  const targets = () => Array.from({ length: 1 + Math.floor(30 * random()) }, () => Math.floor(1e5 * random() ** 2));
  const items = Array.from({ length: rows }, () => ({ targets: targets() }));
  return () => maximize(items, { objective: reach(), budget: 100, ...more });
}

const nearest = (rows, more) =>
  onMatrix({ objective: facility({ reference: rowsOf(noisyDigits(256, { seed: 5 })) }), budget: 50 })(rows, more);

/** The rows, a function from them and further options to the timed call, and the most scans that it should take. */
export const JOBS = {
  'features, matrix()': [MILLION, onMatrix(roots), 0.5],
  'features, push': [MILLION, pushed, 1.2],
  'features, an array of rows': [MILLION, (rows, more) => onMatrix(roots)(rowsOf(rows), more), 1],
  'features, async, beyond a bare loop': [MILLION, awaited, 1.2],
  'features, a cost for each row': [MILLION, withCosts, 0.8],
  'features, budget 1,000': [MILLION, onMatrix({ ...roots, budget: 1000 }), 1.5],
  'features, budget 10,000': [MILLION, onMatrix({ ...roots, budget: 10_000 }), 6],
  'reach, 1 to 30 targets': [MILLION, events, 3],
  'diversity, cosine': [MILLION, onMatrix({ objective: diversity(), budget: 100 }), 8],
  'diversity, rbf, budget 50': [
    200_000,
    onMatrix({ objective: diversity({ kernel: 'rbf', bandwidth: Math.sqrt(1500) }), budget: 50 }),
    9,
  ],
  'design, budget 50': [200_000, onMatrix({ objective: design({ noise: 25_600 }), budget: 50 }), 12],
  'facility, 256 reference rows, budget 50': [200_000, nearest, 20],
};

/** Like `secondsOf`, for tasks that may be asynchronous. */
async function mediansOf(tasks, rounds) {
  const samples = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [place, task] of tasks.entries()) {
      const began = performance.now();
      await task();
      samples[place].push(performance.now() - began);
    }
  }
  return samples.map((times) => times.sort((one, other) => one - other)[rounds >> 1]);
}

export async function run() {
  const table = {};
  const inputs = new Map();
  for (const [name, [count, prepare, target]] of Object.entries(JOBS)) {
    if (!inputs.has(count)) inputs.set(count, noisyDigits(count));
    const rows = inputs.get(count);
    const job = prepare(rows);
    const { value, proven } = await job();
    const tasks = [() => scan(rows), job, prepare(rows, { effort: 0 }), job.bare ?? (() => {})];
    const [unit, whole, unproven, bare] = await mediansOf(tasks, target > 2 ? 3 : 7);
    table[name] = {
      'ns a row': Math.round((1e6 * (whole - bare)) / count),
      'ns a scan': Math.round((1e6 * unit) / count),
      scans: rounded((whole - bare) / unit),
      'at most': target,
      'with effort: 0': rounded((unproven - bare) / unit),
      value: rounded(value, 3),
      ...(proven && { '% proven': percent(proven, 1) }),
    };
  }
  console.table(table);
}
