// How alike two vectors are, for `facility`, `diversity` and `members`.

import { squaredDistance } from '../../../assembly/vec/vector.ts';
import type { Note } from '../../notes.js';
import { spread } from './grid.js';

/** In the order of the core's `Similarity`. */
export const SIMILARITIES = ['cosine', 'rbf', 'precomputed'] as const;
export type Similarity = (typeof SIMILARITIES)[number];

/** Similarities within this of 0 or of 1 tell rows apart too little to decide anything. */
const FLAT = 0.01;
/** Rows whose neighbours are looked for, and the most numbers that each reads. */
const PROBES = 9;
const MOST_NUMBERS = 2e7;

/** What an objective tells `members` of how it compares its items. */
export interface Geometry<T> {
  readonly geometry: { similarity: Similarity; bandwidth: number; vectorOf: ((item: T) => unknown) | undefined };
}

/** A similarity that falls with distance. */
export interface Closeness {
  /** Whether distances are between unit vectors. */
  normalizes: boolean;
  /** The squared distance from which the similarity is 0. */
  reach: number;
  at(squared: number): number;
}

/** The factor c in exp(−c·‖x − y‖²). */
export function rbfDecay(bandwidth: number): number {
  return 1 / (2 * bandwidth * bandwidth);
}

const COSINE: Closeness = { normalizes: true, reach: 2, at: (squared) => Math.max(1 - squared / 2, 0) };

export function closenessOf(similarity: 'cosine' | 'rbf', bandwidth: number): Closeness {
  if (similarity === 'cosine') return COSINE;
  const decay = rbfDecay(bandwidth);
  return { normalizes: false, reach: Number.POSITIVE_INFINITY, at: (squared) => Math.exp(-decay * squared) };
}

/** A note if, at this bandwidth, most of `rows` are unlike every other item, or alike all of them. */
export function bandwidthNotes(bandwidth: number, rows: readonly Float64Array[], items: Float64Array[]): Note[] {
  const probes = spread(rows, PROBES);
  const between = (a: Float64Array, b: Float64Array): number => squaredDistance(a, 0, b, 0, a.length);
  const others = spread(items, 32);
  const typical = Float64Array.from(probes.flatMap((row) => others.map((item) => between(row, item))))
    .filter((squared) => squared > 0)
    .sort();
  if (items.length < 3 || typical.length === 0) return [];

  const { at } = closenessOf('rbf', bandwidth);
  const searched = spread(items, Math.ceil(MOST_NUMBERS / items[0].length));
  const isAlone = (row: Float64Array): boolean =>
    !searched.some((item) => {
      const squared = between(row, item);
      return squared > 0 && at(squared) > FLAT;
    });
  const areAlike = at(typical[typical.length - 1]) > 1 - FLAT;
  if (!areAlike && probes.filter(isAlone).length <= (2 / 3) * probes.length) return [];

  // At half of the median distance, a typical pair has a similarity of 0.14, and near pairs stand out from it.
  const median = Math.sqrt(typical[typical.length >> 1]);
  const suggested = Number(Math.min(Math.max(median / 2, 1e-40), 1e40).toPrecision(2));
  const fault = areAlike ? 'wide that nearly all rows count as alike' : 'narrow that nearly all rows count as unlike';
  const advice = `Rows lie about ${Number(median.toPrecision(2))} apart: try ${suggested}`;
  return [
    {
      code: areAlike ? 'bandwidth-too-wide' : 'bandwidth-too-narrow',
      message: `bandwidth ${bandwidth} is so ${fault}, so the picks may be little better than chance. ${advice}`,
      option: 'bandwidth',
      suggested,
    },
  ];
}
