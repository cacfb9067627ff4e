import { runJobs } from '../jobs.js';
import * as allot from '../node_modules/allot/dist/index.js';
import * as io from '../node_modules/allot/dist/io.js';

export const report = () => runJobs(allot, io);

/** A thousand maximizers, all alive and fed in turn. Number n ends with the rows [n², 0] and [0, 4]. */
export function crowd() {
  const options = { objective: allot.features(), budget: 2, engine: 'wasm' };
  const maximizers = Array.from({ length: 1000 }, () => allot.createMaximizer(options));
  for (const rowOf of [(n) => [n * n, 0], () => [0, 1], () => [0, 4]]) {
    for (const [at, maximizer] of maximizers.entries()) maximizer.push(rowOf(at + 1));
  }
  return maximizers.map((maximizer) => maximizer.result().value);
}
