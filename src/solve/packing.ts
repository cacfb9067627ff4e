// Where greedy overshoots a group's limit, a subset sum finds the cheapest way to its minimum, whatever it gains.
import { unitsWithin } from '../../assembly/model/money.ts';
import { exceeds, excess, onPaper } from '../problem/amounts.js';
import type { GroupLimits } from '../problem/groups.js';
import type { Limits } from '../problem/limits.js';
import type { Work } from '../work.js';
import type { Builder, Built } from './builder.js';
import { meetLimits } from './conflict.js';
import { type Candidate, type Share, totalCost } from './shares.js';

/** Sums that are kept for one group, and additions that are tried. Past these the search is no longer complete. */
const MOST_SUMS = 100_000;
const MOST_TRIES = 4e6;

interface Sum {
  amount: number;
  last?: Share;
  before?: Sum;
}

interface Packing {
  /** With the floors of the group's items. */
  shares: Share[];
  /** The cheapest sum that reaches the minimum, or else the largest of all. */
  amount: number;
  isComplete: boolean;
}

/** No packing depends on the budget, so the solves of a frontier or a target share them. */
const packings = new WeakMap<readonly Candidate[], Map<string, Packing>>();

function hasRival(sum: Sum | undefined, { terms }: Candidate): boolean {
  if (terms.rivals === undefined) return false;
  for (let part = sum; part?.last; part = part.before) if (part.last.of.terms.rivals === terms.rivals) return true;
  return false;
}

/** `taken` is what other groups have. Under `distinct` it leaves this one less, so the search is then not complete. */
function* pack(group: string, candidates: readonly Candidate[], limits: Limits, taken: Share[]): Work<Packing> {
  const least = limits.minimums.get(group) as number;
  const inGroup = candidates.filter(({ terms }) => terms.group === group);
  const isContested = ({ terms }: Candidate): number => Number(terms.rivals !== undefined);
  const lost = new Set(taken.map(({ of }) => of.terms.rivals));
  const members = inGroup.filter((of) => !isContested(of) || !lost.has(of.terms.rivals));
  const floors = members.filter(({ terms }) => terms.min > 0).map((of) => ({ of, count: of.terms.min }));
  const root: Sum = { amount: totalCost(floors) };
  const short = new Map<number, Sum>([[root.amount, root]]);
  let best = root;
  let tries = 0;
  const isEnough = ({ amount }: Sum): boolean => !exceeds(least, amount);
  const consider = (sum: Sum): void => {
    if (isEnough(best) ? isEnough(sum) && sum.amount < best.amount : sum.amount > best.amount) best = sum;
    if (!isEnough(sum) && !short.has(sum.amount) && short.size < MOST_SUMS) short.set(sum.amount, sum);
  };

  // Dear items first: the cheap ones, which come last, make up the difference most finely.
  members.sort((first, second) => isContested(first) - isContested(second) || second.terms.cost - first.terms.cost);
  for (const of of members) {
    if (isEnough(root) || (isEnough(best) && !exceeds(best.amount, least))) break;
    const { cap, min, cost } = of.terms;
    for (const before of [...short.values()]) {
      if (hasRival(before, of)) continue;
      const most = Math.min(cap - min, unitsWithin(least - before.amount, cost, least) + 1);
      // The two largest counts are always tried, as only they can reach the minimum.
      for (let count = most; count > 0 && (tries++ < MOST_TRIES || count >= most - 1); count--) {
        consider({ amount: onPaper(before.amount + count * cost), last: { of, count }, before });
      }
    }
    yield;
  }

  const shares = floors;
  for (let sum = best; sum.last; sum = sum.before as Sum) shares.push(sum.last);
  const isComplete = tries <= MOST_TRIES && short.size < MOST_SUMS && !inGroup.some(isContested);
  return { shares, amount: best.amount, isComplete };
}

/**
 * `short`, or an allocation that meets the minimums which it misses. If there is none, that is an error, unless the input
 * is `'partial'`. Only among the `'whole'` input can that be certain.
 */
export function* meetMinimums<T>(builder: Builder<T>, short: Built, input: 'whole' | 'some' | 'partial'): Work<Built> {
  if (short.owing === 0) return short;
  const { candidates, limits } = builder.problem;
  const groups = limits.groups as GroupLimits;
  if (groups.isGeneral) return yield* meetLimits(builder, short, input);
  const seed: Share[] = [];
  let isCertain = input === 'whole';
  const refuse = (problem: string, shortfall: number, group?: string): never => {
    const doubt = isCertain ? '' : ', as far as allot could search; wider limits or a higher effort may help';
    const rows = group === undefined ? [...limits.minimums.keys()] : [group];
    throw groups.infeasible(`${problem}${doubt}`, rows, { group, shortfall, proven: isCertain });
  };
  const known = packings.get(candidates) ?? new Map<string, Packing>();
  packings.set(candidates, known);
  for (const [group, least] of limits.minimums) {
    const packing = known.get(group) ?? (yield* pack(group, candidates, limits, seed));
    const { shares, amount, isComplete } = packing;
    known.set(group, packing);
    const most = groups.maxOf(group);
    isCertain &&= isComplete;
    seed.push(...shares);
    if (input === 'partial' || !(exceeds(least, amount) || exceeds(amount, most))) continue;
    const shortfall = amount < least ? excess(least, amount) : excess(amount, most);
    const miss =
      amount < least
        ? `take only ${amount}: ${shortfall} short`
        : `reach it only with ${amount}: ${shortfall} over its maximum of ${most}`;
    refuse(`${groups.nameOf(group)} has a minimum of ${least}, but its items can ${miss}`, shortfall, group);
  }
  const packed = yield* builder.challenge(short, seed);
  if (packed.owing === 0 || input === 'partial') return packed;
  const floors = candidates.filter(({ terms }) => terms.min > 0 && !limits.minimums.has(terms.group as string));
  const least = onPaper(totalCost([...seed, ...floors.map((of) => ({ of, count: of.terms.min }))]));
  const shortfall = excess(least, builder.budget);
  return refuse(
    `in whole units the floors and groups' minimums cost ${least}, which is ${shortfall} over the budget of ${builder.budget}`,
    shortfall,
  );
}
