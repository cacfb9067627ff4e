// For each subcommand: which reader makes its items, and which objective of the library takes them.

import { curves, design, diversity, facility, features, mix, type Objective, reach, score } from '../../index.js';
import type { Input, InputKind, InspectOptions, Item, ItemStream, VectorItem } from '../../io/index.js';
import { readCurves, readLines, readReach, readVectors } from '../../io/index.js';
import type { ObjectiveName } from '../flags/subcommands.js';
import { unpackRows } from './packed.js';
import type { StatedProblem } from './problem.js';
import { relevanceTo } from './relevance.js';

type Reader<T> = (inputs: Input[], options: InspectOptions) => ItemStream<T>;
type Maker<T> = (problem: Partial<StatedProblem>) => Objective<T>;

interface Pairing {
  read: Reader<Item>;
  make: Maker<Item>;
}

/** Each reader makes the items that its objective takes; past this table, all of them are just items. */
function pair<T extends Item>(read: Reader<T>, make: Maker<T>): Pairing {
  return { read, make: make as unknown as Maker<Item> };
}

/** It may be sparse. An objective that cannot take that refuses it, and names the item. */
const vector = (item: VectorItem): Float64Array => item.vector;

/** From facility's --weights, where a row that is not listed counts once. */
const weightOf = (item: VectorItem & { weight?: number }): number => item.weight ?? 1;

const PAIRINGS: Record<ObjectiveName, Pairing> = {
  reach: pair(readReach, ({ weights, atLeast }) => reach({ weights: weights && new Map(weights), atLeast })),
  curves: pair(readCurves, () => curves()),
  features: pair(readVectors, ({ concave }) => features({ concave, vector })),
  facility: pair(readVectors, ({ reference, referenceWeights, terms, similarity, bandwidth }) =>
    facility({
      reference: reference && unpackRows(reference),
      weights: terms?.includes('weight') ? weightOf : referenceWeights,
      similarity,
      bandwidth,
      vector,
    }),
  ),
  diversity: pair(readVectors, ({ kernel, bandwidth, noise }) => diversity({ kernel, bandwidth, noise, vector })),
  design: pair(readVectors, ({ prior, noise, criterion }) => design({ prior, noise, criterion, vector })),
  lines: pair(readLines, () => reach()),
};

export const readerOf = (objective: ObjectiveName): Reader<Item> => PAIRINGS[objective].read;

export function inputKindOf(objective: ObjectiveName): InputKind {
  return objective === 'reach' || objective === 'curves' ? objective : 'vectors';
}

/** A score does not change it: whoever adds a bonus to curves still wants many units of each. */
export function defaultCapOf({ objective }: Pick<StatedProblem, 'objective'>): number {
  return PAIRINGS[objective].make({}).cap;
}

export function objectiveOf(problem: StatedProblem): Objective<Item> {
  const { query, terms, scoreWeight = 1 } = problem;
  const objective = PAIRINGS[problem.objective].make(problem);
  if (!query && !terms?.includes('score')) return objective;
  const scoreOf = query ? relevanceTo(unpackRows(query)) : (item: Item): number => item.score as number;
  return mix([
    { objective, weight: 1 },
    { objective: score(scoreOf), weight: scoreWeight },
  ]);
}
