import type { Model } from '../objectives/objective.js';
import { isList } from '../objectives/shared/checks.js';
import type { Terms } from '../problem/terms.js';

type Numbers = ArrayLike<number>;

/** What `distinct` compares: an item's numbers without its scores, or for callbacks the item, if it is a vector. */
export function vectorOf({ parts }: Model, numbers: Float64Array, item: unknown): Numbers | undefined {
  const part = parts?.find(({ model }) => model.kernel !== 'score' && model.kernel !== 'callbacks');
  const own = part ? part.numbersOf(numbers) : numbers;
  if (own.length > 0) return own;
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

/**
 * Of equal items, those with floors stand. Without any, the cheapest that may have a unit stands, then the one with
 * the higher score, then the first.
 */
export function withoutRepeats<Entry extends { terms: Terms }>(
  entries: readonly Entry[],
  model: Model,
  numbersOf: (entry: Entry) => Float64Array,
  itemOf: (entry: Entry) => unknown,
): Entry[] {
  const scores = model.parts?.filter((part) => part.model.kernel === 'score') ?? [];
  const scoreOf = (entry: Entry): number =>
    scores.reduce((sum, part) => sum + part.weight * part.numbersOf(numbersOf(entry))[0], 0);
  const isBetter = (one: Entry, other: Entry): boolean =>
    one.terms.cost === other.terms.cost ? scoreOf(one) > scoreOf(other) : one.terms.cost < other.terms.cost;
  const usable = entries.filter(({ terms }) => terms.cap > 0);
  const standing = new Set(
    equalSets(usable, (entry) => vectorOf(model, numbersOf(entry), itemOf(entry))).flatMap((set) => {
      const owed = set.filter(({ terms }) => terms.min > 0);
      return owed.length > 0 ? owed : [set.reduce((best, entry) => (isBetter(entry, best) ? entry : best))];
    }),
  );
  return usable.filter((entry) => standing.has(entry));
}
