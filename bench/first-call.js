// A job's first call in a new process, beside its warm time. The first call also pays for compiling the core and for
// the code that runs before the optimizing compilers are done.
import { diversity, features, maximize } from 'allot';
import { inNewProcess, rounded } from './support/timing.js';
import { noisyDigits } from './support/work.js';

const PROCESSES = 7;
/** The compilers have gone quiet by the later half of these. */
const CALLS = 10;

const JOBS = {
  'features, budget 100': () => ({ objective: features(), budget: 100 }),
  'features, a million rows': () => ({ objective: features(), budget: 100 }),
  'features, effort 0': () => ({ objective: features(), budget: 100, effort: 0 }),
  'diversity (rbf), budget 50': () => ({
    objective: diversity({ kernel: 'rbf', bandwidth: Math.sqrt(1500) }),
    budget: 50,
  }),
};

/** Nanoseconds a row for each call: by the clock, and in processor time, which counts the compilers' threads too. */
export function timeCalls(name) {
  const rows = noisyDigits(name.includes('million') ? 1e6 : 200_000);
  return Array.from({ length: CALLS }, () => {
    const [started, usage] = [performance.now(), process.cpuUsage()];
    maximize(rows, JOBS[name]());
    const { user, system } = process.cpuUsage(usage);
    return { clock: (1e6 * (performance.now() - started)) / rows.rows, processor: (1e3 * (user + system)) / rows.rows };
  });
}

const medianOf = (calls, field) => calls.map((call) => call[field]).sort((a, b) => a - b)[calls.length >> 1];

export function run() {
  const table = {};
  for (const name of Object.keys(JOBS)) {
    const processes = Array.from({ length: PROCESSES }, () => inNewProcess(import.meta.url, 'timeCalls', name));
    const first = processes.map((calls) => calls[0]);
    const warm = processes.flatMap((calls) => calls.slice(CALLS / 2));
    table[name] = {
      'first call, ns a row': Math.round(medianOf(first, 'clock')),
      'on all threads': Math.round(medianOf(first, 'processor')),
      'warm, ns a row': Math.round(medianOf(warm, 'clock')),
      ratio: rounded(medianOf(first, 'clock') / medianOf(warm, 'clock'), 1),
    };
  }
  console.table(table);
}
