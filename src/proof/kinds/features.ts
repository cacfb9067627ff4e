import { DENSE_STEP } from '../../engines/portable/native.js';
import { concaveOf, slopeOf } from '../../engines/portable/parts/features.js';
import { Kind } from '../../engines/portable/workshop.js';
import { PlainLoops } from '../../engines/ts/native.js';
import { KeyIndex } from '../../objectives/shared/key-index.js';
import { joined, type Lowered, type Pricer, type Subject } from './kind.js';

/** A price is steep if it overstates a large entry by this factor. */
const STEEP = 2;

class Tangents {
  readonly slopes: Float64Array;
  private readonly offsets: Float64Array;
  private readonly native = new PlainLoops();

  constructor(
    private readonly concave: number,
    private readonly totals: ArrayLike<number>,
  ) {
    this.slopes = Float64Array.from(totals, (total) => slopeOf(concave, total));
    this.offsets = Float64Array.from(totals, (total, column) => this.heightOf(total) - this.slopes[column] * total);
  }

  heightOf(total: number): number {
    return concaveOf(this.native, this.concave, total);
  }

  /** As in the workshop's sparse features. Column −1 has no price. */
  worthOf(column: number, entry: number): number {
    if (column < 0) return this.heightOf(entry);
    return entry > this.totals[column] ? this.heightOf(entry) - this.offsets[column] : this.slopes[column] * entry;
  }
}

export function lowerFeatures(subject: Subject): Lowered {
  const { model, pool, width } = subject;
  const concave = model.parameters[0];
  return {
    kind: Kind.Features,
    parameters: [concave, width],
    lists: () => [[0, ...pool.map((_, row) => (row + 1) * width)], [], joined(subject)],
    stepWork: DENSE_STEP * pool.length * width,
    pricerAt: (totals) => densePricer(new Tangents(concave, totals), largestEntry(pool)),
  };
}

function largestEntry(pool: readonly Float64Array[]): number {
  let largest = 0;
  for (const row of pool) for (let at = 0; at < row.length; at++) if (row[at] > largest) largest = row[at];
  return largest;
}

/**
 * A feature that the pool all but lacks has so steep a price that one item with it would spoil the bound. There an
 * entry is priced as a sparse one is. Elsewhere a plain dot product is quicker, and loses little.
 */
function densePricer(tangents: Tangents, usualEntry: number): Pricer {
  const { slopes } = tangents;
  const isSteep = (slope: number): boolean => slope * usualEntry > STEEP * tangents.heightOf(usualEntry);
  const steep = Int32Array.from(slopes.keys()).filter((column) => isSteep(slopes[column]));
  const gentle = slopes.map((slope) => (isSteep(slope) ? 0 : slope));
  const worthOf: Pricer['worthOf'] = (data, start) => {
    let worth = 0;
    for (let column = 0; column < gentle.length; column++) worth += gentle[column] * data[start + column];
    for (let at = 0; at < steep.length; at++) {
      const entry = data[start + steep[at]];
      if (entry !== 0) worth += tangents.worthOf(steep[at], entry);
    }
    return worth;
  };
  return { worthOf, slopes };
}

/** An item is its values, then its indices. */
export function lowerSparseFeatures({ model, pool, guides }: Subject): Lowered {
  const concave = model.parameters[0];
  const columns = new KeyIndex();
  const starts = [0];
  const places: number[] = [];
  const values: number[] = [];
  for (const numbers of pool) {
    for (let at = 0, size = numbers.length / 2; at < size; at++) {
      places.push(columns.add(numbers[size + at]));
      values.push(numbers[at]);
    }
    starts.push(values.length);
  }
  const pricerAt = (totals: ArrayLike<number>): Pricer => {
    const tangents = new Tangents(concave, totals);
    const worthOf: Pricer['worthOf'] = (data, start, end) => {
      let worth = 0;
      for (let at = start, size = (end - start) / 2; at < start + size; at++)
        worth += tangents.worthOf(columns.find(data[at + size]), data[at]);
      return worth;
    };
    return { worthOf };
  };
  return {
    kind: Kind.SparseFeatures,
    parameters: [concave, columns.keys.length, Number(guides)],
    lists: () => [starts, places, values],
    stepWork: values.length + 12 * columns.keys.length,
    columns,
    pricerAt,
  };
}
