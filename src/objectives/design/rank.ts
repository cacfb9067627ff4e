// The rank of a list of rows, by Gram–Schmidt, run twice for each row that may be new ("twice is enough": Parlett,
// The Symmetric Eigenvalue Problem). A probe that is orthogonal to the rows so far turns the others away with one dot
// product, so it costs O(rows · width + rank² · width).
import { addScaled, dot } from '../../../assembly/vec/vector.ts';

/** A row is new if this share of its length is. It is above the rounding of an f32, in which rows often come. */
const TOLERANCE = 2e-7;

/** What brings each column's largest entry to 1, so that a regressor's unit does not decide whether it counts. */
export function columnScales(rows: Float64Array[], width: number): Float64Array {
  const largest = new Float64Array(width);
  for (const row of rows) {
    for (let at = 0; at < width; at++) if (Math.abs(row[at]) > largest[at]) largest[at] = Math.abs(row[at]);
  }
  return largest.map((size) => 1 / Math.max(size, 1e-300));
}

export class Span {
  private readonly basis: Float64Array[] = [];
  private readonly probe: Float64Array;

  constructor(private readonly scales: Float64Array) {
    // Entries of about 1 that follow no pattern which a design could share.
    this.probe = scales.map((_, at) => 2 * Math.sin((at + 1) ** 2));
  }

  /** Returns the rank of all rows so far. */
  extend(rows: Float64Array[]): number {
    const { basis, probe, scales } = this;
    const width = scales.length;
    const x = new Float64Array(width);
    for (const row of rows) {
      if (basis.length === width) break;
      for (let at = 0; at < width; at++) x[at] = scales[at] * row[at];
      const least = TOLERANCE * Math.sqrt(dot(x, 0, x, 0, width));
      if (Math.abs(dot(x, 0, probe, 0, width)) <= least) continue;
      for (const unit of [...basis, ...basis]) addScaled(x, 0, unit, 0, -dot(x, 0, unit, 0, width), width);
      const length = Math.sqrt(dot(x, 0, x, 0, width));
      if (length <= least) continue;
      const unit = x.map((entry) => entry / length);
      basis.push(unit);
      addScaled(probe, 0, unit, 0, -dot(probe, 0, unit, 0, width), width);
    }
    return basis.length;
  }
}
