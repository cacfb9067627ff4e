// Facility location on many rows: gains from a sketch, and true gains for the picks in the end.

import { openWorkspace } from '../../engine/workspace.js';
import type { Work } from '../../work.js';
import type { Oracle, PoolView } from '../definition.js';
import { Grid, type Points } from './grid.js';
import { NearestSearch } from './panel.js';
import type { Closeness } from './similarity.js';
import { type Sketch, sketchOf } from './sketch.js';

/** Ranks an item behind all that the sketch can tell apart, but ahead of leaving budget unspent. */
const LEAST_GAIN = 1e-100;

/** The rows to represent. */
export interface Demand {
  vectors: readonly Float64Array[];
  weights: Float64Array | undefined;
  /** Whether they are the items themselves. */
  areItems: boolean;
}

interface Service {
  losses: Float32Array;
  /** Fingerprints of the vectors that are in place. */
  taken: Set<number>;
}

/** Whether the rows to represent are the pool's items, in their order. */
function isPool({ vectors }: Demand, { pool }: PoolView): boolean {
  return pool.length === vectors.length && pool.every((numbers, place) => isSameView(numbers, vectors[place]));
}

/** A mix makes a new view of an item's numbers each time. */
function isSameView(one: Float64Array, other: Float64Array): boolean {
  return one === other || (one.buffer === other.buffer && one.byteOffset === other.byteOffset);
}

export function* facilityOracle(demand: Demand, closeness: Closeness, view: PoolView): Work<Oracle<Service>> {
  const { vectors } = demand;
  const { pool, expected, effort, engine } = view;
  const weights = demand.weights ?? new Float64Array(vectors.length).fill(1);
  const meanWeight = weights.reduce((sum, weight) => sum + weight, 0) / weights.length || 1;
  const grid = new Grid(pool[0].length, closeness.normalizes, pool, vectors);
  const items = yield* grid.place(pool);
  const isSame = isPool(demand, view);
  const rows = isSame ? items : yield* grid.place(vectors);
  const start = yield* grid.place(view.start.filter(({ count }) => count > 0).map(({ numbers }) => numbers));

  /** Serves the rows from `targets` in turn. Lowers `reaches`, and returns what each target adds. */
  function* serve(targets: Points, reaches: Float64Array): Work<number[]> {
    const gains = targets.vectors.map(() => 0);
    if (gains.length === 0) return gains;
    const workspace = openWorkspace(engine);
    try {
      yield* new NearestSearch(workspace, grid, targets).run(rows, (row, target, distance) => {
        if (distance >= reaches[row]) return;
        gains[target] += weights[row] * (closeness.at(distance) - closeness.at(reaches[row]));
        reaches[row] = distance;
      });
    } finally {
      workspace.dispose();
    }
    return gains;
  }

  const reaches = new Float64Array(vectors.length).fill(closeness.reach);
  yield* serve(start, reaches);
  const workspace = openWorkspace(engine);
  let sketch: Sketch;
  try {
    const shares = weights.map((weight) => weight / meanWeight);
    sketch = yield* sketchOf(workspace, { grid, closeness, rows, items, weights: shares, reaches, expected, effort });
  } finally {
    workspace.dispose();
  }

  /** An item that is a row gains at least on that row, until its vector is in place. The sketch may not see that. */
  const servesItself = (place: number): boolean =>
    demand.areItems && items.factors[place] > 0 && (isSame ? weights[place] > 0 : !demand.weights);
  const startPrints = start.vectors.map((_, place) => fingerprint(start, place));
  return {
    createState: () => ({ losses: sketch.unserved.slice(), taken: new Set(startPrints) }),
    gain({ losses, taken }, place, held) {
      if (held > 0) return 0;
      const gain = meanWeight * sketch.gain(losses, place);
      return gain > 0 || !servesItself(place) || taken.has(fingerprint(items, place)) ? gain : LEAST_GAIN;
    },
    add({ losses, taken }, place) {
      sketch.add(losses, place);
      taken.add(fingerprint(items, place));
    },
    *exactGains(picks) {
      return yield* serve(yield* grid.place(picks.map(({ place }) => pool[place])), reaches.slice());
    },
  };
}

/** Equal for equal vectors, and for hardly any others. */
function fingerprint({ vectors, factors }: Points, place: number): number {
  return vectors[place].reduce((sum, entry, at) => sum + (factors[place] * entry) / (at + Math.PI), 0);
}
