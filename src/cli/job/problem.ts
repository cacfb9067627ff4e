import type { Algorithm } from '../../index.js';
import type { CurveOptions, ReachOptions, ReadOptions, StatedLimit, VectorOptions } from '../../io/index.js';
import type { ObjectiveName } from '../flags/subcommands.js';
import type { Term } from './item-table.js';
import type { PackedItem } from './packed-items.js';
import type { PackedRows } from './packed-rows.js';

/** What is maximized, and how. Shards must agree on all of it. */
export interface StatedProblem {
  objective: ObjectiveName;
  /** The largest, if there are several. */
  budget: number;
  budgets?: number[];
  target?: number;
  minRate?: number;
  minAverageRate?: number;
  cap?: number | 'inf';
  /** What the items state beside their caps. */
  terms?: Term[];
  groupMin?: number;
  groupMax?: number;
  groups?: [group: string, min: number | null, max: number | null][];
  /** Each as COLUMN=MAX. */
  limit?: string[];
  onePer?: string[];
  limits?: StatedLimit[];
  start?: [item: PackedItem, count: number][];
  distinct?: boolean;
  /** As it was typed, such as 1000 or 15m. */
  window?: string;
  algorithm: Algorithm;
  epsilon?: number;
  gamma?: number;
  effort?: number;
  passes?: number;
  query?: PackedRows;
  scoreWeight?: number;
  scale?: number;
  probability?: number;
  weights?: [target: string, weight: number][];
  atLeast?: number;
  concave?: 'sqrt' | 'log1p' | 'saturate';
  similarity?: 'cosine' | 'rbf' | 'precomputed';
  reference?: PackedRows;
  referenceWeights?: number[];
  kernel?: 'cosine' | 'rbf' | 'linear';
  bandwidth?: number;
  noise?: number;
  prior?: number;
  criterion?: 'A' | 'D';
}

/** What differs between passes over one input. */
export type PassOptions = Pick<ReadOptions, 'onBadRow' | 'onNote' | 'from' | 'spell' | 'live'>;

/** How bytes become items. */
export type Reading = Omit<ReachOptions & CurveOptions & VectorOptions, keyof PassOptions | 'scale' | 'probability'> & {
  skipBadRows?: boolean;
};
