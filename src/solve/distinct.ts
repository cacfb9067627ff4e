import type { Model, ModelPart } from '../objectives/definition.js';
import { isList } from '../objectives/shared/checks.js';
import type { GroupLimits } from '../problem/groups.js';
import type { Terms } from '../problem/terms.js';
import type { Held } from './pool.js';

type Numbers = ArrayLike<number>;

function hasVector({ isScore, createCallbacks }: Model): boolean {
  return !isScore && !createCallbacks;
}

function vectorParts({ parts = [] }: Model): ModelPart[] {
  return parts.filter(({ model }) => hasVector(model));
}

/** What `distinct` compares: an item's numbers without its scores. Without any, it is the item, if that is a vector. */
export function vectorOf(model: Model, numbers: Float64Array, item: unknown): Numbers | undefined {
  const own = model.parts ? vectorParts(model)[0]?.numbersOf(numbers) : hasVector(model) && numbers;
  if (own && own.length > 0) return own;
  return isList(item) && typeof item[0] === 'number' ? (item as Numbers) : undefined;
}

/** Equal vectors have equal hashes. The weights are irregular, so that reordered entries rarely do. */
function hashOf(vector: Numbers): number {
  let hash = 0;
  for (let at = 0; at < vector.length; at++) hash += vector[at] * (1 + ((at * 0.6180339887498949) % 1));
  return hash;
}

function areEqual(first: Numbers, second: Numbers): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** Sets of entries with equal vectors, each in the order given. */
export function equalSets<Entry>(entries: readonly Entry[], vector: (entry: Entry) => Numbers | undefined): Entry[][] {
  const byHash = new Map<number, Entry[][]>();
  const sets: Entry[][] = [];
  for (const entry of entries) {
    const own = vector(entry);
    const hash = own ? hashOf(own) : Number.NaN;
    const alike = byHash.get(hash) ?? [];
    const same = own && alike.find(([first]) => areEqual(own, vector(first) as Numbers));
    if (same) {
      same.push(entry);
      continue;
    }
    const set = [entry];
    sets.push(set);
    if (own) byHash.set(hash, [...alike, set]);
  }
  return sets;
}

function scoreOf({ isScore, parts }: Model, numbers: Float64Array): number {
  const scores = parts?.filter((part) => part.model.isScore) ?? [];
  return isScore ? numbers[0] : scores.reduce((sum, part) => sum + part.weight * part.numbersOf(numbers)[0], 0);
}

/** Sets of equal items that may have units: those with floors, or else all, by cost, then score, then place. */
function rankedSets<Entry extends { terms: Terms }>(
  entries: readonly Entry[],
  model: Model,
  numbersOf: (entry: Entry) => Float64Array,
  itemOf: (entry: Entry) => unknown,
): Entry[][] {
  const usable = entries.filter(({ terms }) => terms.cap > 0);
  const score = (entry: Entry): number => scoreOf(model, numbersOf(entry));
  return equalSets(usable, (entry) => vectorOf(model, numbersOf(entry), itemOf(entry))).map((set) => {
    const owed = set.filter(({ terms }) => terms.min > 0);
    return owed.length > 0
      ? owed
      : set.sort((one, other) => one.terms.cost - other.terms.cost || score(other) - score(one));
  });
}

/**
 * Of equal items, those with floors stand, or else the first in rank. A copy that may be the better one also stands, or a
 * bound on these items would not hold for all. It may have a higher cap or score, or count towards another limit. Such
 * copies get terms that name their `rivals`. In a window, where items have times, so does a copy that expires later.
 */
export function withRivals<T>(
  items: readonly Held<T>[],
  model: Model,
  numbersOf: (held: Held<T>) => Float64Array,
  groups: GroupLimits<T> | undefined,
  timeOf?: (index: number) => number,
): Map<Held<T>, Terms> {
  const further = vectorParts(model).slice(1);
  const isNoWorse = (earlier: Held<T>, later: Held<T>): boolean =>
    earlier.terms.cap >= later.terms.cap &&
    (!timeOf || timeOf(earlier.index) >= timeOf(later.index)) &&
    scoreOf(model, numbersOf(earlier)) >= scoreOf(model, numbersOf(later)) &&
    further.every((part) => areEqual(part.numbersOf(numbersOf(earlier)), part.numbersOf(numbersOf(later))));
  // A dearer copy does more for a group's minimum.
  const limitOf = ({ group, cost, uses }: Terms): string =>
    groups?.isGeneral
      ? JSON.stringify(uses)
      : group === null || !groups?.isLimited
        ? ''
        : `${groups.minOf(group) > 0 ? cost : ''} ${group}`;

  const standing = new Map<Held<T>, Terms>();
  const ordered = timeOf ? items.toSorted((one, other) => timeOf(other.index) - timeOf(one.index)) : items;
  for (const [rivals, set] of rankedSets(ordered, model, numbersOf, ({ item }) => item).entries()) {
    const byLimit = new Map<string, Held<T>[]>();
    for (const held of set) {
      const alike = byLimit.get(limitOf(held.terms)) ?? [];
      if (held.terms.min > 0 || !alike.some((earlier) => isNoWorse(earlier, held))) alike.push(held);
      byLimit.set(limitOf(held.terms), alike);
    }
    const open = [...byLimit.values()].flat();
    for (const held of open)
      standing.set(held, open.length > 1 && held.terms.min === 0 ? { ...held.terms, rivals } : held.terms);
  }
  return standing;
}
