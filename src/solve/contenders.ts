// Which items a tight limit may need, though their rates are poor: a limit is met in whole units, so costs must add up.
import { unitsWithin } from '../../assembly/model/money.ts';
import { type Limits, mostOn } from '../problem/limits.js';
import type { Candidate } from './shares.js';

function sortedInto<Key, T>(entries: readonly T[], keyOf: (entry: T) => Key): T[][] {
  const lists = new Map<Key, T[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    (lists.get(key) ?? lists.set(key, []).get(key))?.push(entry);
  }
  return [...lists.values()];
}

/**
 * For each group, the items that are not outdone. Where only m units of one cost fit a group, an item is outdone by m
 * others of that cost whose `first` units are as good as its `best` one: one of them is always free to take its unit.
 * So if items do not interact, the contenders hold an optimum. Both lists go by place.
 */
export function contenders(
  candidates: readonly Candidate[],
  limits: Limits,
  first: ArrayLike<number>,
  best = first,
): Candidate[][] {
  const isFree = ({ terms }: Candidate): boolean => terms.min === 0 && terms.cap > 0 && terms.rivals === undefined;
  return sortedInto(candidates, ({ terms }) => terms.group).map((members) =>
    sortedInto(members, ({ terms }) => terms.cost).flatMap((alike) => {
      const limit = mostOn(limits, alike[0].terms.group);
      const fitting = unitsWithin(limit, alike[0].terms.cost, limit);
      if (alike.length <= fitting) return alike;
      const free = alike.filter(isFree).sort((one, other) => first[other.place] - first[one.place]);
      const bar = fitting > 0 ? first[free[fitting - 1]?.place] : Number.POSITIVE_INFINITY;
      const outdone = new Set(free.slice(fitting).filter(({ place }) => best[place] <= bar));
      return alike.filter((of) => !outdone.has(of));
    }),
  );
}

/** What a pool of about `size` keeps for the groups' sake: each one's contenders, if they are within its share of half. */
export function keptForGroups(
  { candidates, limits }: { candidates: readonly Candidate[]; limits: Limits },
  scores: ArrayLike<number>,
  size: number,
): Candidate[] {
  const groups = limits.groups?.isLimited && limits.groups.dividesMoney ? contenders(candidates, limits, scores) : [];
  return groups.filter(({ length }) => length * groups.length <= size / 2).flat();
}
