// Vectors rounded to a 16-bit grid, where distances are exact in integers and several times cheaper.
// Cosines are distances too: between unit vectors, cos = 1 − distance² / 2.
import type { Work } from '../../work.js';

/** A squared distance across a ball of this radius fits 31 bits, with room for the rounding of 100,000 columns. */
const RADIUS = 23_000;
/** Above every squared distance on the grid. */
export const FARTHEST = 2 ** 31 - 1;
/** Vectors that settle the centre, and the radius. */
const CENTRE_SAMPLE = 31;
const RADIUS_SAMPLE = 512;
const NUMBERS_BETWEEN_PAUSES = 1 << 18;

export interface Points {
  vectors: readonly Float64Array[];
  /** What each vector is multiplied by. 0 for one that has no direction, and so resembles nothing. */
  factors: Float64Array;
  /** `stride` words for each: its squared norm on the grid, then its coordinates, two to a word. */
  words: Int32Array;
  /** 1 for a vector beyond the grid. It was pulled to the edge, which brings it no farther from any other. */
  pulled: Uint8Array;
}

/** At most `count` entries, evenly spaced. */
export function spread<Entry>(list: readonly Entry[], count: number): Entry[] {
  const length = Math.min(count, list.length);
  return Array.from({ length }, (_, at) => list[Math.floor(((at + 0.5) * list.length) / length)]);
}

export class Grid {
  readonly stride: number;
  /** Squared steps of the grid in a squared unit of distance. */
  readonly squaredScale: number;
  private readonly scale: number;
  private readonly centre: Float64Array;

  /** The grid spans nearly all of each list. Medians and quantiles keep a stray vector from making it coarse. */
  constructor(
    readonly width: number,
    readonly normalizes: boolean,
    ...lists: (readonly Float64Array[])[]
  ) {
    this.stride = 1 + Math.ceil(width / 2);
    const sample = spread(lists[0], CENTRE_SAMPLE);
    const factors = sample.map((vector) => this.factorOf(vector));
    const column = new Float64Array(sample.length);
    this.centre = new Float64Array(width).map((_, at) => {
      for (let row = 0; row < sample.length; row++) column[row] = factors[row] * sample[row][at];
      return column.sort()[sample.length >> 1];
    });
    const radii = lists.map((list) => {
      const squares = spread(list, RADIUS_SAMPLE).map((vector) => this.fromCentre(vector, this.factorOf(vector)));
      const apart = Float64Array.from(squares.filter((square) => square > 0)).sort();
      return Math.sqrt(apart[Math.floor(0.99 * apart.length)] ?? 0);
    });
    // The least radius keeps the squared scale finite.
    this.scale = RADIUS / (1.5 * Math.max(...radii, 1e-100));
    this.squaredScale = this.scale ** 2;
  }

  private factorOf(vector: Float64Array): number {
    if (!this.normalizes) return 1;
    let sum = 0;
    for (let at = 0; at < vector.length; at++) sum += vector[at] * vector[at];
    return sum > 0 ? 1 / Math.sqrt(sum) : 0;
  }

  private fromCentre(vector: Float64Array, factor: number): number {
    return squaredGap(vector, factor, this.centre, 1);
  }

  *place(vectors: readonly Float64Array[]): Work<Points> {
    const { width, stride, centre } = this;
    const { length } = vectors;
    const points = {
      vectors,
      factors: new Float64Array(length),
      words: new Int32Array(length * stride),
      pulled: new Uint8Array(length),
    };
    const halves = new Int16Array(points.words.buffer);
    const pause = Math.ceil(NUMBERS_BETWEEN_PAUSES / width);
    for (let place = 0; place < length; place++) {
      const factor = this.factorOf(vectors[place]);
      const scale = Math.min(this.scale, RADIUS / Math.sqrt(this.fromCentre(vectors[place], factor)));
      points.factors[place] = factor;
      points.pulled[place] = Number(scale < this.scale);
      points.words[place * stride] = roundInto(halves, 2 * (place * stride + 1), vectors[place], factor, centre, scale);
      if (place % pause === pause - 1) yield;
    }
    return points;
  }

  /** Two vectors within this squared distance are no farther apart on the grid than what it returns. */
  mostOnGrid(squaredDistance: number): number {
    // Rounding moves each vector by at most √width / 2. The further step covers the errors of f64.
    const steps = Math.sqrt(squaredDistance) * this.scale + Math.sqrt(this.width) + 1;
    return Math.min(Math.floor(steps * steps), FARTHEST);
  }
}

/** Returns the squared norm of what it wrote. */
function roundInto(
  out: Int16Array,
  start: number,
  vector: Float64Array,
  factor: number,
  centre: Float64Array,
  scale: number,
): number {
  let squaredNorm = 0;
  for (let at = 0; at < vector.length; at++) {
    const coordinate = Math.floor((factor * vector[at] - centre[at]) * scale + 0.5);
    out[start + at] = coordinate;
    squaredNorm += coordinate * coordinate;
  }
  return squaredNorm;
}

function squaredGap(a: Float64Array, aFactor: number, b: Float64Array, bFactor: number): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) {
    const gap = aFactor * a[at] - bFactor * b[at];
    sum += gap * gap;
  }
  return sum;
}

/** The true squared distance, off the grid. */
export function distanceBetween(a: Points, aPlace: number, b: Points, bPlace: number): number {
  return squaredGap(a.vectors[aPlace], a.factors[aPlace], b.vectors[bPlace], b.factors[bPlace]);
}

/** The places of the points that can resemble anything. */
export function placesOf({ factors }: Points): number[] {
  return [...factors.keys()].filter((place) => factors[place] > 0);
}
