// A further pass judges every item by the duals that the last one ended with. They are their own certificate, so that
// bounds the whole input, and it brings the items that the pool lacked.
import type { Duals } from '../../assembly/model/relaxation.ts';
import type { Model } from '../objectives/definition.js';
import { FeasibilityTotals, type SavedTotals } from '../problem/totals.js';
import { CoreProblem } from '../solve/core-problem.js';
import { ratesOf } from '../solve/multipliers.js';
import type { Counts, Held, Rates } from '../solve/pool.js';
import { mostPromising, rank } from '../solve/ranking.js';
import type { Stats } from '../types.js';
import { complete } from '../work.js';
import type { Holdings, Loose } from './holdings.js';
import { fixedDuals, type PoolKeeper } from './pool-keeper.js';
import { epochOf } from './thresholds.js';

/** It starts with thresholds that so many of the earlier items pass, and this many more for each pick. */
const LEAST_RIVALS = 64;
const RIVALS_PER_PICK = 4;

/** What a pass hands to the next. */
export interface Pass<T> {
  /** Of the passes so far. */
  number: number;
  width: number;
  widths?: readonly number[];
  items: Loose<T>[];
  /** The allocation for the whole budget comes first. */
  seeds: Counts[];
  bounds: [budget: number, bound: number][];
  /** Each part's, for the start and then `items`. Without them, an item is worth what it gains on the first seed. */
  duals: { parts: number[][]; rest: number } | null;
  totals: SavedTotals;
  hasLadder: boolean;
  stats: Stats;
}

/** The core writes a mix's duals as each part's count and numbers. */
export function inParts(model: Model, numbers: Float64Array): number[][] {
  let end = 0;
  const next = (): number[] => {
    const start = end + 1;
    end = start + numbers[end];
    return Array.from(numbers.subarray(start, end));
  };
  return model.parts?.map(next) ?? [Array.from(numbers)];
}

/** Sets a pool up for a further pass, and returns the earlier one's items. Undefined if the duals do not fit them. */
export function carryOver<T>(pass: Pass<T>, holdings: Holdings<T>, pool: PoolKeeper<T>): Held<T>[] | undefined {
  const { engine, model, start, settings } = holdings;
  const items = pass.items.map((loose) => holdings.invite(loose));
  const totals = new FeasibilityTotals(settings.budget, settings.groups);
  if (settings.groups?.isGeneral) totals.absorb(pass.totals);
  const problem = new CoreProblem(engine, items, totals.limitsAt(settings.budget));
  // On an S-curve the first unit's gain says nothing of the others.
  const hasDuals = pass.duals !== null || settings.objective.separable;
  try {
    let duals: Duals | null;
    let thresholds: Rates = new Map();
    if (hasDuals) {
      const numbers = pass.duals?.parts.flatMap((part) => (model.parts ? [part.length, ...part] : part));
      duals = numbers
        ? problem.call('dualsFrom', engine.listOf(numbers), engine.itemsOf([...start, ...items]))
        : fixedDuals(problem, holdings);
      const ranking = duals && rank(problem, complete(problem.worthsUnder(duals)), 0);
      if (ranking) holdings.fixedRates = ratesOf(problem.rows, ranking.cutoffs);
      const rivals =
        ranking &&
        mostPromising(problem.candidates, ranking.scores, LEAST_RIVALS + RIVALS_PER_PICK * pass.seeds[0].length, []);
      if (ranking && rivals && rivals.length < items.length) thresholds = epochOf(problem, ranking, rivals).thresholds;
    } else {
      for (const { of, count } of problem.sharesOf(pass.seeds[0])) problem.take(of, count, 0);
      duals = problem.call('gainDuals');
    }
    if (!duals) return undefined;
    const certificate = {
      duals,
      dropped: thresholds,
      rate: thresholds.get(null) ?? 1,
      isFixed: true,
      base: hasDuals ? undefined : pass.seeds[0],
    };
    pool.state = { ...pool.state, duals, thresholds, certificate, lostWeight: Number.POSITIVE_INFINITY };
    return items;
  } finally {
    problem.close();
  }
}
