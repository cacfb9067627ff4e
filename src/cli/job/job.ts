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
import { spellReadOption } from '../flags/spelling.js';
import type { ItemTable, Term } from './item-table.js';

export type ObjectiveName = 'reach' | 'curves' | 'features' | 'facility' | 'diversity' | 'design';

/** Rows of little-endian doubles. */
export interface PackedRows {
  width: number;
  base64: string;
}

/** What is maximized, and how. Shards must agree on all of it. */
export interface StatedProblem {
  objective: ObjectiveName;
  /** The largest, if there are several. */
  budget: number;
  budgets?: number[];
  target?: number;
  minRate?: number;
  /** What the items state beside their caps. */
  terms?: Term[];
  effort?: number;
  passes?: number;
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
export type Reading = Omit<ReachOptions & CurveOptions & VectorOptions, keyof PassOptions | keyof StatedProblem> & {
  skipBadRows?: boolean;
};

/** All that a run needs but its input. It is plain JSON, so that it can be stored or sent to another process. */
export interface Job {
  problem: StatedProblem;
  reading: Reading;
  itemTable?: ItemTable;
  engine?: Options<Item>['engine'];
  /** Tells the snapshots of a run's shards apart. */
  shard?: string;
  /** What the library said to read the input again with. */
  pass?: string;
  /** Rows in the shards before this one. */
  rowsBefore?: number;
}

type Objective = Options<Item>['objective'];

interface Kind {
  read(
    inputs: Input[],
    options: Reading & PassOptions & Pick<StatedProblem, 'scale' | 'probability'>,
  ): ItemStream<Item>;
  objective(problem: Partial<StatedProblem>): Objective;
}

const UNLIMITED = Number.POSITIVE_INFINITY;

/** Each reader makes the items that its objective takes; past this table, all of them are just items. */
function kind<T extends Item>(
  read: (...input: Parameters<Kind['read']>) => ItemStream<T>,
  objective: (problem: Partial<StatedProblem>) => Options<T>['objective'],
): Kind {
  return { read, objective: objective as unknown as Kind['objective'] };
}

/** It may be sparse. An objective that cannot take that refuses it, and names the item. */
const vector = (item: VectorItem): Float64Array => item.vector;

const KINDS: Record<ObjectiveName, Kind> = {
  reach: kind<ReachItem>(readReach, ({ weights }) => reach({ weights: weights && new Map(weights) })),
  curves: kind<CurveItem>(readCurves, () => curves()),
  features: kind(readVectors, ({ concave }) => features({ concave, vector })),
  facility: kind(readVectors, ({ reference, similarity, bandwidth }) =>
    facility({ reference: reference && unpackRows(reference), similarity, bandwidth, vector }),
  ),
  diversity: kind(readVectors, ({ kernel, bandwidth, noise }) => diversity({ kernel, bandwidth, noise, vector })),
  design: kind(readVectors, ({ prior, noise }) => design({ prior, noise, vector })),
};

export function defaultCapOf({ objective }: Pick<StatedProblem, 'objective'>): number {
  return KINDS[objective].objective({ similarity: 'precomputed' }).cap;
}

export function itemsOf({ problem, reading }: Job, inputs: Input[], pass: PassOptions): ItemStream<Item> {
  const { scale, probability } = problem;
  const onBadRow = reading.skipBadRows ? (pass.onBadRow ?? (() => undefined)) : undefined;
  return KINDS[problem.objective].read(inputs, {
    ...reading,
    spell: spellReadOption,
    ...pass,
    scale,
    probability,
    onBadRow,
  });
}

/** An item's own cap replaces the objective's default, and --cap bounds both. */
export function optionsOf({ problem, engine }: Pick<Job, 'problem' | 'engine'>): Options<Item> {
  const { budget, algorithm, epsilon, gamma } = problem;
  const objective = KINDS[problem.objective].objective(problem);
  const ceiling = problem.cap === undefined || problem.cap === 'inf' ? UNLIMITED : problem.cap;
  const usual = problem.cap === undefined ? objective.cap : ceiling;
  const cap = (item: Item): number => (item.cap === undefined ? usual : Math.min(item.cap, ceiling));
  return { objective, budget, cap, algorithm, epsilon, gamma, engine };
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

export interface StatedTerms {
  cost: boolean;
  min: boolean;
  group: boolean;
}

/** Which terms of an item the user has stated, by a column or by --items. */
export function termsOf({ problem: { terms = [] } }: Pick<Job, 'problem'>): StatedTerms {
  return { cost: terms.includes('cost'), min: terms.includes('min'), group: terms.includes('group') };
}

/** Whether --items may go by row, so that a shard must know `rowsBefore`. */
export function goesByRow({ problem, itemTable }: Job): boolean {
  // Ids that are all whole numbers may stand for rows.
  return (
    itemTable !== undefined && problem.objective !== 'reach' && (itemTable.ids ?? []).every((id) => /^\d+$/.test(id))
  );
}
