// The command on threads, each run a whole process.
import { availableParallelism } from 'node:os';
import { withCsv } from './support/files.js';
import { allot, rounded, secondsOf } from './support/timing.js';

const ROWS = 2_000_000;
const RUNS = { 'no --workers': [], '--workers 1': ['--workers', '1'], '--workers 2': ['--workers', '2'] };

function compareOn(path) {
  const values = [];
  const tasks = Object.values(RUNS).map((flags, at) => () => {
    values[at] = JSON.parse(allot('features', path, '--budget', '100', '--format', 'json', ...flags)).value;
  });
  const seconds = secondsOf(tasks, 5);
  const rows = Object.keys(RUNS).map((name, at) => [
    name,
    {
      seconds: rounded(seconds[at]),
      'rows a second': Math.round(ROWS / seconds[at]),
      'speed over one worker (target ≥ 1.6)': rounded(seconds[1] / seconds[at]),
      value: rounded(values[at]),
    },
  ]);
  return Object.fromEntries(rows);
}

export function run() {
  console.log(`allot features on a 2,000,000 × 64 CSV, budget 100, ${availableParallelism()} cores`);
  console.table(withCsv(ROWS, compareOn));
}
