// The headline jobs and their neighbours, in scans: the time of one plain JavaScript pass over the same rows.
import { diversity, features, maximize } from 'allot';
import { percent, rounded, secondsOf } from './support/timing.js';
import { noisyDigits, scan, seeded } from './support/work.js';

const ROWS = 200_000;
/** exp(−‖x − y‖² / 3000) */
const logDeterminant = diversity({ kernel: 'rbf', bandwidth: Math.sqrt(1500) });
const roots = { objective: features(), budget: 100 };

const plain = () => noisyDigits(ROWS);
const rising = () => noisyDigits(ROWS, { scaleOf: (row) => 1 + (9 * row) / ROWS });
const wide = () => noisyDigits(ROWS / 4, { width: 768 });

const costs = Float64Array.from({ length: ROWS }, seeded(2)).map((draw) => 0.5 + draw);

const JOBS = [
  ['features, budget 100', plain, roots, 1],
  ['features, passes: 2', plain, { ...roots, passes: 2 }, 2.5],
  ['features, effort: 0', plain, { ...roots, effort: 0 }, 0.8],
  ['features, shortlist', plain, { ...roots, algorithm: 'shortlist' }, 0.5],
  ['diversity, budget 50', plain, { objective: logDeterminant, budget: 50 }, 9],
  ['features, onePassLowMemory', plain, { ...roots, algorithm: 'onePassLowMemory' }],
  ['features, budget 10', plain, { ...roots, budget: 10 }],
  ['features, budget 10,000', plain, { ...roots, budget: 10_000 }, 8],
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
    const rounds = target && options.budget <= 100 ? 15 : 5;
    const [unit, seconds] = secondsOf([() => scan(rows), () => (result = maximize(rows, options))], rounds);
    table[name] = {
      'ns a row': Math.round((1e9 * seconds) / rows.rows),
      'ns a scan': Math.round((1e9 * unit) / rows.rows),
      scans: rounded(seconds / unit),
      ...(target && { 'at most': target }),
      '% of greedy': percent(result.value, maximize(rows, { ...options, algorithm: 'greedy' }).value),
      ...(result.proven !== null && { '% proven': percent(result.proven, 1) }),
      retained: result.stats.peakRetained,
    };
  }
  console.table(table);

  const rows = plain();
  const priced = { ...roots, cost: (_, index) => costs[index] };
  const [without, withCosts] = secondsOf([() => maximize(rows, roots), () => maximize(rows, priced)], 15);
  console.table({
    'features, a cost for each row': { 'times the plain run': rounded(withCosts / without), 'at most': 2 },
  });
}
