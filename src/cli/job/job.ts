import {
  type Algorithm,
  curves,
  design,
  diversity,
  facility,
  features,
  matrix,
  type Options,
  reach,
} from '../../index.js';
import {
  type CurveItem,
  type CurveOptions,
  type Input,
  type Item,
  type ItemStream,
  type ReachItem,
  type ReachOptions,
  type ReadOptions,
  readCurves,
  readReach,
  readVectors,
  type VectorItem,
  type VectorOptions,
} from '../../io/index.js';

export type ObjectiveName = 'reach' | 'curves' | 'features' | 'facility' | 'diversity' | 'design';

/** Rows of little-endian doubles. */
export interface PackedRows {
  width: number;
  base64: string;
}

/** What is maximized, and how. Shards must agree on all of it. */
export interface Problem {
  objective: ObjectiveName;
  budget: number;
  cap?: number | 'inf';
  algorithm: Algorithm;
  epsilon?: number;
  gamma?: number;
  scale?: number;
  probability?: number;
  weights?: [target: string, weight: number][];
  concave?: 'sqrt' | 'log1p' | 'saturate';
  similarity?: 'cosine' | 'rbf' | 'precomputed';
  reference?: PackedRows;
  kernel?: 'cosine' | 'rbf' | 'linear';
  bandwidth?: number;
  noise?: number;
  prior?: number;
}

/** What differs between passes over one input. */
export type PassOptions = Pick<ReadOptions, 'onBadRow' | 'onNote' | 'from'>;

/** How bytes become items. */
export type Reading = Omit<ReachOptions & CurveOptions & VectorOptions, keyof PassOptions | keyof Problem> & {
  skipBadRows?: boolean;
};

/** All that a run needs but its input. It is plain JSON, so that it can be stored or sent to another process. */
export interface Job {
  problem: Problem;
  reading: Reading;
  engine?: Options<Item>['engine'];
  /** Tells the snapshots of a run's shards apart. */
  shard?: string;
}

type Objective = Options<Item>['objective'];

interface Kind {
  read(inputs: Input[], options: Reading & PassOptions & Pick<Problem, 'scale' | 'probability'>): ItemStream<Item>;
  objective(problem: Problem): Objective;
  defaultCap: number;
}

const UNLIMITED = Number.POSITIVE_INFINITY;

/** Each reader makes the items that its objective takes; past this table, all of them are just items. */
function kind<T extends Item>(
  read: (...input: Parameters<Kind['read']>) => ItemStream<T>,
  defaultCap: number,
  objective: (problem: Problem) => Options<T>['objective'],
): Kind {
  return { read, defaultCap, objective: objective as unknown as Kind['objective'] };
}

/** It may be sparse. An objective that cannot take that refuses it, and names the item. */
const vector = (item: VectorItem): Float64Array => item.vector;

const KINDS: Record<ObjectiveName, Kind> = {
  reach: kind<ReachItem>(readReach, UNLIMITED, ({ weights }) => reach({ weights: weights && new Map(weights) })),
  curves: kind<CurveItem>(readCurves, UNLIMITED, () => curves()),
  features: kind(readVectors, 1, ({ concave }) => features({ concave, vector })),
  facility: kind(readVectors, 1, ({ reference, similarity, bandwidth }) =>
    facility({ reference: reference && unpackRows(reference), similarity, bandwidth, vector }),
  ),
  diversity: kind(readVectors, 1, ({ kernel, bandwidth, noise }) => diversity({ kernel, bandwidth, noise, vector })),
  design: kind(readVectors, UNLIMITED, ({ prior, noise }) => design({ prior, noise, vector })),
};

export function defaultCapOf(objective: ObjectiveName): number {
  return KINDS[objective].defaultCap;
}

export function itemsOf({ problem, reading }: Job, inputs: Input[], pass: PassOptions): ItemStream<Item> {
  const { scale, probability } = problem;
  const onBadRow = reading.skipBadRows ? (pass.onBadRow ?? (() => undefined)) : undefined;
  return KINDS[problem.objective].read(inputs, { ...reading, ...pass, scale, probability, onBadRow });
}

/** An item's own cap replaces the objective's default, and --cap bounds both. */
export function optionsOf({ problem, engine }: Pick<Job, 'problem' | 'engine'>): Options<Item> {
  const { budget, algorithm, epsilon, gamma } = problem;
  const { objective, defaultCap } = KINDS[problem.objective];
  const ceiling = problem.cap === undefined || problem.cap === 'inf' ? UNLIMITED : problem.cap;
  const usual = problem.cap === undefined ? defaultCap : ceiling;
  const cap = (item: Item): number => (item.cap === undefined ? usual : Math.min(item.cap, ceiling));
  return { objective: objective(problem), budget, cap, algorithm, epsilon, gamma, engine };
}

export function packRows(rows: Float64Array[]): PackedRows {
  const width = rows[0].length;
  const bytes = Buffer.alloc(rows.length * width * Float64Array.BYTES_PER_ELEMENT);
  let at = 0;
  for (const row of rows) for (const value of row) at = bytes.writeDoubleLE(value, at);
  return { width, base64: bytes.toString('base64') };
}

function unpackRows({ width, base64 }: PackedRows): ReturnType<typeof matrix> {
  const bytes = Buffer.from(base64, 'base64');
  const data = new Float64Array(bytes.length / Float64Array.BYTES_PER_ELEMENT);
  for (let at = 0; at < data.length; at++) data[at] = bytes.readDoubleLE(at * Float64Array.BYTES_PER_ELEMENT);
  return matrix(data, width);
}
