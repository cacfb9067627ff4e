// The headline jobs and their neighbours, in scans: the time of one plain JavaScript pass over the same rows.
import { diversity, features, maximize } from 'allot';
import { percent, rounded, secondsOf } from './support/timing.js';
import { noisyDigits, scan } from './support/work.js';

const ROWS = 200_000;
/** exp(−‖x − y‖² / 3000) */
const logDeterminant = diversity({ kernel: 'rbf', bandwidth: Math.sqrt(1500) });
const roots = { objective: features(), budget: 100 };

const plain = () => noisyDigits(ROWS);
const rising = () => noisyDigits(ROWS, { scaleOf: (row) => 1 + (9 * row) / ROWS });
const wide = () => noisyDigits(ROWS / 4, { width: 768 });

const JOBS = [
  ['features, budget 100', plain, roots, 1.3],
  ['features, shortlist', plain, { ...roots, algorithm: 'shortlist' }, 0.5],
  ['diversity, budget 50', plain, { objective: logDeterminant, budget: 50 }, 9],
  ['features, onePassLowMemory', plain, { ...roots, algorithm: 'onePassLowMemory' }],
  ['features, budget 10', plain, { ...roots, budget: 10 }],
  ['features, budget 10,000', plain, { ...roots, budget: 10_000 }],
  ['features, rows growing tenfold', rising, roots],
  ['features, 50,000 × 768', wide, roots],
  ['diversity, budget 10', plain, { objective: logDeterminant, budget: 10 }],
  ['diversity, cosine, 50,000 × 768', wide, { objective: diversity(), budget: 50 }],
];

export function run() {
  const table = {};
  for (const [name, make, options, target] of JOBS) {
    const rows = make();
    let result;
    const [unit, seconds] = secondsOf([() => scan(rows), () => (result = maximize(rows, options))], target ? 15 : 5);
    table[name] = {
      'ns a row': Math.round((1e9 * seconds) / rows.rows),
      'ns a scan': Math.round((1e9 * unit) / rows.rows),
      scans: rounded(seconds / unit),
      ...(target && { 'at most': target }),
      '% of greedy': percent(result.value, maximize(rows, { ...options, algorithm: 'greedy' }).value),
      retained: result.stats.peakRetained,
    };
  }
  console.table(table);
}
