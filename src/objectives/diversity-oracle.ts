// Exact gains for `diversity` on a pool. Each item remembers its variance and how many picks that takes into account,
// and catches up only on the picks since: the incremental Cholesky of Chen, Zhang and Zhou, "Fast Greedy MAP Inference
// for Determinantal Point Process to Improve Recommendation Diversity" (2018), done lazily.
import { openWorkspace } from '../engines/dense/index.js';
import type { Workspace } from '../engines/dense/workspace.js';
import type { Work } from '../work.js';
import type { Oracle, PoolView } from './objective.js';

/** Rows of a factorization are allocated, and multiplied, this many at a time. */
export const CHUNK = 16;

/** What is known of the pool's items, given some picks. */
export interface Posterior {
  variance(place: number): number;
  /** `place` is left out for a vector that is not in the pool. */
  observe(numbers: Float64Array, count: number, place?: number): void;
  /** Only of one that has been asked for no variance. */
  copy(): Posterior;
  free(): void;
}

export function* diversityOracle(
  { pool, start, engine }: PoolView,
  noise: number,
  createPrior: (workspace: Workspace) => Posterior,
): Work<Oracle<Posterior>> {
  const workspace = openWorkspace(engine);
  let oracle: Oracle<Posterior> | undefined;
  try {
    const base = createPrior(workspace);
    for (const { numbers, count } of start) {
      if (count > 0) base.observe(numbers, count);
      yield;
    }
    oracle = {
      createState: () => base.copy(),
      dropState: (state) => state.free(),
      gain: (state, place, _held, count) => Math.log1p((count * state.variance(place)) / noise),
      add: (state, place, _held, count) => state.observe(pool[place], count, place),
      dispose: () => workspace.dispose(),
    };
    return oracle;
  } finally {
    if (!oracle) workspace.dispose();
  }
}
