// Searches over how many units of one item to take in one step.

export interface Block {
  count: number;
  gain: number;
}

export type GainOf = (count: number) => number;

/** Up to this size every block is tried. Larger ones are tried on a geometric grid. */
const DENSE_COUNTS = 16;
const GRID = 0.8;
/** A block's size is refined to this share of itself. */
const PRECISION = 1e-3;

/** The block of `least` to `most` units with the best gain per unit. */
export function bestBlock(gainOf: GainOf, least: number, most: number): Block {
  const best = { count: least, gain: gainOf(least) };
  const consider = (count: number): number => {
    const gain = gainOf(count);
    if (gain / count > best.gain / best.count) {
      best.count = count;
      best.gain = gain;
    }
    return gain;
  };

  for (let count = most; count > least; ) {
    const gain = consider(count);
    if (gain === 0) break;
    // A smaller block gains no more, so to win it must be small enough to beat the best rate with this gain.
    const useful = Math.ceil((gain / best.gain) * best.count) - 1;
    count = Math.min(useful, count <= DENSE_COUNTS ? count - 1 : Math.floor(count * GRID));
  }

  if (best.count === least || most <= DENSE_COUNTS) return best;
  const finest = Math.max(1, best.count * PRECISION);
  for (let step = 2 ** Math.ceil(Math.log2(best.count / 8)); step >= finest; step /= 2) {
    const centre = best.count;
    if (centre - step >= least) consider(centre - step);
    if (best.count === centre && centre + step <= most) consider(centre + step);
  }
  return best;
}

/** The fewest units that gain as much as the block does. */
export function withoutIdleUnits(gainOf: GainOf, { count, gain }: Block): Block {
  let enough = { count, gain };
  let tooFew = 0;
  // Most blocks have no idle unit, and one query shows it.
  for (let tried = count - 1; tried > tooFew; tried = Math.floor((tooFew + enough.count) / 2)) {
    const reached = gainOf(tried);
    if (reached >= gain) enough = { count: tried, gain: reached };
    else tooFew = tried;
  }
  return enough;
}
