import { edgeWorth, GUIDING_EXPOSURE } from '../../engines/portable/parts/coverage-prices.js';
import { Kind } from '../../engines/portable/workshop.js';
import { EDGE } from '../../objectives/reach/encoder.js';
import { KeyIndex } from '../../objectives/shared/key-index.js';
import type { Lowered, Pricer, Subject } from './kind.js';

export function lowerCoverage({ model, pool, guides }: Subject): Lowered {
  const needed = model.parameters[0] ?? 1;
  const columns = new KeyIndex();
  const starts = [0];
  const most = pool.reduce((sum, { length }) => sum + length / EDGE, 0);
  const [targets, chances, weights] = [new Int32Array(most), new Float64Array(most), new Float64Array(most)];
  /** For each target, where its latest edge ends. */
  const endOfLast = new Int32Array(most);
  let size = 0;
  let isWhole = true;
  for (const edges of pool) {
    const first = size;
    for (let at = 0; at < edges.length; at += EDGE) {
      const chance = edges[at + 1];
      const weight = edges[at + 2];
      if (chance === 0 || weight === 0) continue;
      const target = columns.add(edges[at]);
      weights[target] = Math.max(weights[target], weight);
      isWhole &&= chance === 1 && Number.isInteger(weight);
      const earlier = endOfLast[target] - 1;
      if (earlier >= first && needed === 1) {
        chances[earlier] += chance * (1 - chances[earlier]);
      } else {
        targets[size] = target;
        chances[size++] = chance;
        endOfLast[target] = size;
      }
    }
    starts.push(size);
  }
  const knownWeight = weights.subarray(0, columns.keys.length).reduce((sum, weight) => sum + weight, 0);
  return {
    kind: Kind.Coverage,
    parameters: [needed, Number(guides)],
    lists: () => [
      starts,
      targets.subarray(0, size),
      chances.subarray(0, size),
      weights.subarray(0, columns.keys.length),
    ],
    stepWork: 2 * size + 20 * columns.keys.length,
    isWhole,
    columns,
    pricerAt: (prices) => new CoveragePricer(columns, prices, needed, guides, knownWeight),
  };
}

class CoveragePricer implements Pricer {
  unseenWeight = 0;

  constructor(
    private readonly columns: KeyIndex,
    private readonly prices: ArrayLike<number>,
    private readonly needed: number,
    private readonly guides: boolean,
    readonly knownWeight: number,
  ) {}

  roughWorthOf(data: ArrayLike<number>, start: number, end: number): number {
    let worth = 0;
    let weight = 0;
    for (let at = start; at < end; at += EDGE) {
      worth += data[at + 2] * this.exposureOf(data[at + 1]);
      weight += data[at + 2];
    }
    this.unseenWeight = weight;
    return worth;
  }

  worthOf(data: ArrayLike<number>, start: number, end: number): number {
    const { columns, prices, needed } = this;
    let worth = 0;
    let unseen = 0;
    for (let at = start; at < end; at += EDGE) {
      const chance = data[at + 1];
      if (chance === 0) continue;
      const target = columns.find(data[at]);
      if (target < 0) unseen += data[at + 2];
      // A target without a price is worth all that the edge can reach of it.
      const share =
        target < 0 ? chance / needed : edgeWorth(this.exposureOf(chance), prices[2 * target], prices[2 * target + 1]);
      worth += data[at + 2] * share;
    }
    this.unseenWeight = unseen;
    return worth;
  }

  /** As in the workshop. To rank by, a rough logarithm is enough, and far quicker. */
  private exposureOf(chance: number): number {
    if (this.needed > 1) return (this.guides ? GUIDING_EXPOSURE * chance : chance) / this.needed;
    return this.guides ? chance * (1 + chance * chance) : -Math.log1p(-chance);
  }
}
