// Restates an objective as the workshop's parts. At any prices, f(s) ≤ rest + Σ s(e)·worth(e).
import type { FloatArray } from '../matrix.js';
import type { Model, ModelPart } from '../objectives/objective.js';
import { lowerCoverage } from './kinds/coverage.js';
import { lowerFacility } from './kinds/facility.js';
import { lowerFeatures, lowerSparseFeatures } from './kinds/features.js';
import { lowerInformation } from './kinds/information.js';
import type { Lowered, Pricer, Subject } from './kinds/kind.js';
import { lowerCurves, lowerScore } from './kinds/linear.js';

/** By kernel. Callbacks and rbf diversity have no prices but their gains. */
const KINDS: Record<string, ((subject: Subject) => Lowered) | undefined> = {
  reach: lowerCoverage,
  reachAtLeast: lowerCoverage,
  curves: lowerCurves,
  score: lowerScore,
  features: lowerFeatures,
  sparseFeatures: lowerSparseFeatures,
  facility: lowerFacility,
  weightedFacility: lowerFacility,
  linearDiversity: lowerInformation,
  design: lowerInformation,
};

/** Each part's prices, as the workshop gives them. */
export type Prices = readonly ArrayLike<number>[];

export interface WeightedPart extends Lowered {
  weight: number;
  /** In a mix: the part's share of an item's numbers. */
  numbersOf?: ModelPart['numbersOf'];
}

export function kernelsOf(model: Model): string[] {
  return model.parts?.map((part) => part.model.kernel) ?? [model.kernel];
}

export function hasPrices(model: Model): boolean {
  return kernelsOf(model).every((kernel) => kernel in KINDS);
}

/** Only for a model that `hasPrices`. */
export function lower(subject: Subject): WeightedPart[] {
  const weighted = (one: Subject, weight: number, numbersOf?: ModelPart['numbersOf']): WeightedPart => {
    const lowered = KINDS[one.model.kernel]?.(one) as Lowered;
    return { ...lowered, weight: weight * (lowered.scale ?? 1), numbersOf };
  };
  const inParts = subject.model.parts?.map(({ model, width, weight, numbersOf }) =>
    weighted({ ...subject, model, width, pool: subject.pool.map(numbersOf) }, weight, numbersOf),
  );
  return inParts ?? [weighted(subject, 1)];
}

/** The prices of one pool, for another whose items are all in it. */
export function carryPrices(from: readonly Lowered[], to: readonly Lowered[], prices: Prices): number[][] {
  return prices.map((own, part) => {
    const [before, after] = [from[part].columns, to[part].columns];
    if (!before || !after) return Array.from(own);
    const stride = own.length / before.keys.length;
    const carried: number[] = [];
    for (const key of after.keys) for (let at = 0; at < stride; at++) carried.push(own[stride * before.find(key) + at]);
    return carried;
  });
}

/** Prices any item, in the pool or not. */
export function pricerOf(parts: readonly WeightedPart[], prices: Prices): Pricer {
  const pricers = parts.map((part, place) => part.pricerAt(prices[place]));
  if (parts.length === 1 && parts[0].weight === 1 && !parts[0].numbersOf) return pricers[0];
  const sum = {
    unseenWeight: 0,
    worthOf(data: FloatArray, start: number, end: number): number {
      const all = data.subarray(start, end) as Float64Array;
      let worth = 0;
      sum.unseenWeight = 0;
      for (const [place, { weight, numbersOf }] of parts.entries()) {
        const own = numbersOf?.(all) ?? all;
        worth += weight * pricers[place].worthOf(own, 0, own.length);
        sum.unseenWeight += weight * (pricers[place].unseenWeight ?? 0);
      }
      return worth;
    },
  };
  return sum;
}
