// Budgets in money: the same 1,000 response curves, counted in ever finer units.
import { curves, maximize } from 'allot';
import { rounded, secondsOf } from './support/timing.js';
import { seeded } from './support/work.js';

const BUDGETS = [1e4, 1e6, 1e9, 1e12];

/** With `scale` fixed, a large budget fills every curve. With it tied to the budget, the choice stays hard. */
function channels(scale) {
  const random = seeded(3);
  const channel = () => ({ max: 1000 * random(), half: scale * (0.1 + random()), shape: 0.7 + 3 * random() });
  return Array.from({ length: 1000 }, channel);
}

export function run() {
  const table = {};
  for (const [name, scaleOf] of [
    ['scaled curves', (budget) => budget / 200],
    ['fixed curves', () => 50],
  ]) {
    const values = [];
    const tasks = BUDGETS.map((budget, at) => {
      const items = channels(scaleOf(budget));
      return () => (values[at] = maximize(items, { objective: curves(), budget }).value);
    });
    const seconds = secondsOf(tasks, 5);
    for (const [at, budget] of BUDGETS.entries()) {
      table[`${name}, budget ${budget.toExponential()}`] = {
        ms: rounded(1000 * seconds[at], 1),
        'over 1e4 (at most 10 for 1e9)': rounded(seconds[at] / seconds[0]),
        value: Math.round(values[at]),
      };
    }
  }
  console.table(table);
}
