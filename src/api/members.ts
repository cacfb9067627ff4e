import { instanceFor } from '../engine/engine.js';
import { openWorkspace } from '../engine/workspace.js';
import { optionError } from '../errors.js';
import { Grid } from '../objectives/facility/grid.js';
import { NearestSearch } from '../objectives/facility/panel.js';
import { type Closeness, closenessOf, type Geometry } from '../objectives/facility/similarity.js';
import { type RowWeights, readItemWeights, weightOf } from '../objectives/facility/weights.js';
import type { Objective, VectorOptions } from '../objectives/objective.js';
import { oneOf, scaleOption } from '../objectives/shared/checks.js';
import { NumberList } from '../objectives/shared/number-list.js';
import { rowsOf, VectorReader, vectorGetter } from '../objectives/shared/vectors.js';
import type { Items } from '../types.js';
import { complete } from '../work.js';

/** Items are read this many at a time, so a long input is never held. */
const BATCH = 256;

export interface MembersOptions<T> extends VectorOptions<T> {
  /** A `facility` or `diversity` objective supplies `vector`, `similarity` and `bandwidth`. */
  objective?: Objective<T>;
  /** Default `'cosine'`. With `'rbf'`, the nearest is by Euclidean distance. */
  similarity?: 'cosine' | 'rbf';
  /** Of `'rbf'`. It changes the similarities, and not who stands for whom. Default 1. */
  bandwidth?: number;
  /** What each item counts for in `Members.weights`; 1 by default. */
  weights?: RowWeights<T>;
  /** What was already in place. Its entries follow those of the allocation. */
  start?: readonly { item: T }[];
  engine?: 'auto' | 'wasm' | 'ts';
}

export interface Members {
  /** For each item, the place in `allocation` of the entry that stands for it, or −1 if none can. */
  picks: Int32Array;
  /** For each item, its similarity to that entry, from 0 to 1. */
  similarities: Float64Array;
  /** For each entry, how many items it stands for. */
  counts: number[];
  /** For each entry, the sum of those items' weights. */
  weights: number[];
}

/**
 * Says who stands for whom: each item's nearest chosen item, exactly. Of two that are equally near, the earlier wins.
 * The items need not be those that were chosen from, so a long input can be taken in parts.
 *
 * @example
 * const rows = [[1, 0], [0.9, 0.1], [0, 1]];
 * const objective = facility();
 * members(rows, maximize(rows, { objective, budget: 2 }), { objective }).counts; // [2, 1]
 */
export function members<T>(
  items: Items<T>,
  result: { allocation: readonly { item: T }[] },
  options: MembersOptions<T> = {},
): Members {
  const source = typeof items === 'function' ? items() : items;
  if (typeof source?.[Symbol.iterator] !== 'function') {
    throw optionError('items', 'an array, a matrix or another iterable', items);
  }
  if (!Array.isArray(result?.allocation)) throw optionError('result', 'the result of maximize', result);
  if (!Array.isArray(options.start ?? [])) throw optionError('start', 'a list of { item, count }', options.start);
  const { reader, closeness } = geometryOf(options);
  const weights = readItemWeights(options.weights);
  const entries = [...result.allocation, ...(options.start ?? [])].map((entry) => entry?.item);
  const chosen = reader.readAll(entries, 'result', 'chosen item');

  const grid = new Grid(chosen[0]?.length ?? 0, closeness.normalizes, chosen);
  const workspace = openWorkspace(instanceFor(oneOf('engine', options.engine, ['auto', 'wasm', 'ts'])).name);
  const picks: number[] = [];
  const similarities = new NumberList();
  const totals = { counts: chosen.map(() => 0), weights: chosen.map(() => 0) };
  try {
    const search = new NearestSearch(workspace, grid, complete(grid.place(chosen)));
    const numbers = new NumberList();
    const batchWeights: number[] = [];
    const assignBatch = (): void => {
      const first = similarities.length;
      const { length } = batchWeights;
      for (let row = 0; row < length; row++) {
        picks.push(-1);
        similarities.push(0);
      }
      const rows = complete(
        grid.place(chosen.length > 0 ? rowsOf(numbers.data.subarray(0, numbers.length), length) : []),
      );
      const work = search.run(rows, (row, target, distance) => {
        picks[first + row] = target;
        similarities.data[first + row] = closeness.at(distance);
      });
      complete(work);
      for (const [row, weight] of batchWeights.entries()) {
        if (picks[first + row] < 0) continue;
        totals.counts[picks[first + row]]++;
        totals.weights[picks[first + row]] += weight;
      }
      numbers.length = batchWeights.length = 0;
    };
    for (const item of source) {
      const position = picks.length + batchWeights.length;
      reader.encode(item, position, numbers);
      if (batchWeights.push(weights ? weightOf(weights, item, position) : 1) === BATCH) assignBatch();
    }
    assignBatch();
  } finally {
    workspace.dispose();
  }
  return { picks: Int32Array.from(picks), similarities: similarities.data.slice(0, picks.length), ...totals };
}

function geometryOf<T>(options: MembersOptions<T>): { reader: VectorReader<T>; closeness: Closeness } {
  const { objective } = options;
  const own = (objective as Partial<Geometry<T>> | undefined)?.geometry;
  if (own?.similarity === 'precomputed') {
    throw optionError(
      'objective',
      "one that compares vectors: members cannot use 'precomputed' similarities",
      objective,
    );
  }
  const similarity = oneOf('similarity', options.similarity ?? own?.similarity, ['cosine', 'rbf']);
  return {
    reader: new VectorReader(vectorGetter(options) ?? own?.vectorOf, true),
    closeness: closenessOf(similarity, scaleOption('bandwidth', options.bandwidth ?? own?.bandwidth)),
  };
}
