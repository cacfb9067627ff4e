// Facility location among a few items that represent themselves: each pair is compared once, and gains are exact.
import { openWorkspace } from '../engines/dense/index.js';
import { roundUp } from '../engines/dense/workspace.js';
import type { Demand } from './facility-oracle.js';
import type { Closeness } from './facility-similarity.js';
import type { Oracle, PoolView } from './objective.js';

/** Items × items, row by row. */
function similaritiesOf({ pool, engine }: PoolView, closeness: Closeness): Float64Array {
  const { length } = pool;
  const width = roundUp(pool[0].length, 2);
  const table = new Float64Array(length * length);
  const workspace = openWorkspace(engine);
  try {
    const [rows, x, along] = [roundUp(length, 4) * width, width, roundUp(length, 4)].map((size) =>
      workspace.allocate(8 * size),
    );
    const norms: number[] = [];
    for (const [place, numbers] of pool.entries()) {
      rows.doubles.set(numbers, place * width);
      x.doubles.set(numbers);
      if (closeness.normalizes) workspace.dots(rows, 0, place + 1, width, x, width, along);
      else workspace.gaps(rows, place + 1, x, width, along);
      const found = along.doubles;
      norms.push(Math.sqrt(found[place]));
      for (let other = 0; other <= place; other++) {
        const similarity = closeness.normalizes
          ? cosineOf(found[other], norms[place], norms[other])
          : closeness.at(found[other]);
        table[place * length + other] = similarity;
        table[other * length + place] = similarity;
      }
    }
  } finally {
    workspace.dispose();
  }
  return table;
}

/** The same bits in either order, so that a copy of a pick gains exactly 0. A row of zeros resembles nothing. */
function cosineOf(product: number, norm: number, otherNorm: number): number {
  return norm > 0 && otherNorm > 0 ? product / (norm * otherNorm) : 0;
}

/** Only where the pool is the rows to represent, and nothing is in place. A state is each row's best similarity. */
export function tableOracle({ weights }: Demand, closeness: Closeness, view: PoolView): Oracle<Float64Array> {
  const table = similaritiesOf(view, closeness);
  const { length } = view.pool;
  return {
    createState: () => new Float64Array(length),
    dropState() {},
    gain(best, place) {
      let gain = 0;
      for (let row = 0; row < length; row++) {
        gain += Math.max(table[place * length + row] - best[row], 0) * (weights ? weights[row] : 1);
      }
      return gain;
    },
    add(best, place) {
      for (let row = 0; row < length; row++) best[row] = Math.max(best[row], table[place * length + row]);
    },
    dispose() {},
  };
}
