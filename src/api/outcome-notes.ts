// What a caller should know about one allocation.
import { unitsWithin } from '../../assembly/model/money.ts';
import type { Note } from '../notes.js';
import { Account, exceeds, excess, onPaper } from '../problem/amounts.js';
import type { GroupLimits } from '../problem/groups.js';
import type { Limits } from '../problem/limits.js';
import { usesOf } from '../problem/terms.js';
import { equalSets, vectorOf } from '../solve/distinct.js';
import type { Held } from '../solve/pool.js';
import type { PoolProblem } from '../solve/pool-problem.js';
import { type Candidate, type Portion, totalCost, totalGain } from '../solve/shares.js';
import { reaches } from '../solve/target.js';
import type { Result } from '../types.js';

export function limitsUsed({ groups, minimums }: Limits, portions: readonly Portion[]): Pick<Result<never>, 'limits'> {
  if (!groups?.isReported) return {};
  const ungrouped = groups.list.flatMap(({ of }, place) => (of ? [] : groups.rowOf(place, null)));
  const totals = new Map([...ungrouped, ...groups.names, ...minimums.keys()].map((row) => [row, new Account()]));
  for (const { of, count } of portions) {
    for (const [row, amount] of usesOf(of.terms))
      (totals.get(row) ?? totals.set(row, new Account()).get(row))?.add(count * amount);
  }
  const limits = [...totals]
    .sort(([one], [other]) => groups.placeOf(one) - groups.placeOf(other) || (one < other ? -1 : 1))
    .map(([row, { total }]) => {
      const max = groups.maxOf(row);
      return { ...groups.limitOf(row), used: Math.min(onPaper(total), max), min: minimums.get(row) ?? 0, max };
    });
  return { limits };
}

export function budgetLeft(budget: number, spent: number, reason: string): Note {
  const shortfall = excess(budget, spent);
  return { code: 'budget-left', message: `${shortfall} of the budget of ${budget} was left: ${reason}`, shortfall };
}

export function outcomeNotes<T>(
  problem: PoolProblem<T>,
  portions: readonly Portion[],
  budget: number,
  bound: number,
): Note[] {
  const { core, settings, control } = problem;
  const { target } = settings;
  core.restart(portions, budget);
  const notes = [
    ...shortGroups(core.limits, (group) => core.call('totalOf', core.rowOf(group))),
    ...equalRows(problem, portions),
    ...countsAsMoney(problem, portions),
    ...groupless(problem),
  ];
  const value = totalGain(portions);
  if (target !== undefined && reaches(value, target)) return notes;
  if (control.isStopped) return notes;
  if (target !== undefined) notes.push(targetMissed(target, value, budget, bound));
  const reason = whyLeft(problem, portions, budget, problem.pool.isWhole || value >= bound * (1 - 1e-9));
  return reason ? [...notes, budgetLeft(budget, totalCost(portions), reason)] : notes;
}

/** Most often `of` reads a field that the items lack. */
function groupless<T>({ core: { candidates }, settings: { groups }, pool }: PoolProblem<T>): Note[] {
  if (!groups?.isLimited || candidates.length === 0) return [];
  const items = pool.isWhole ? 'item' : 'item that was kept';
  return groups.list.flatMap(({ of, option }, place) => {
    if (!of || candidates.some(({ terms }) => usesOf(terms).some(([row]) => groups.placeOf(row) === place))) return [];
    const message = `${option}.of gave null or undefined for every ${items}, so that limit held nothing back`;
    return { code: 'no-groups', message, option: option === 'groups' ? option : 'limits' };
  });
}

export function targetMissed(target: number, value: number, budget: number, bound: number): Note {
  const [reached, shortfall] = [value, target - value].map((amount) => Number(amount.toPrecision(6)));
  const verdict = bound < target ? 'is out of reach' : 'was not reached';
  const message = `the target of ${target} ${verdict}: the budget of ${budget} gets ${reached}, which is ${shortfall} short`;
  return { code: 'target-missed', message, option: 'target', shortfall: target - value };
}

export function shortGroups(limits: Limits, spentOn: (group: string) => number): Note[] {
  const groups = limits.groups as GroupLimits;
  return [...limits.minimums]
    .filter(([group, least]) => exceeds(least, spentOn(group)))
    .map(([group, least]) => {
      const shortfall = excess(least, onPaper(spentOn(group)));
      const message = `${groups.nameOf(group)} is still ${shortfall} short of its minimum of ${least}${groups.dividesMoney ? ', which is kept back for it' : ''}`;
      return { code: 'group-short', message, ...groups.detailsOf(group), shortfall };
    });
}

/** Undefined if what is left is only small change. Only with `isSure` can it speak of the items that were let go. */
function whyLeft<T>(
  { core, settings, pool }: PoolProblem<T>,
  portions: readonly Portion[],
  budget: number,
  isSure: boolean,
): string | undefined {
  const { candidates } = core;
  const room = core.call('roomFor', 0);
  const open = candidates.filter((of) => core.call('countOf', of.place) < of.terms.cap);
  const fits = ({ terms }: Candidate): boolean => unitsWithin(room, terms.cost, budget) > 0;
  const advice = settings.window ? '' : '; another pass may find more';
  const doubt = isSure ? '' : `, among the ${candidates.length} items that were kept${advice}`;
  if (open.some((of) => core.unitsOf(of) > 0)) {
    const { minRate, minAverageRate } = settings;
    if (minAverageRate > 0 && open.some((of) => core.unitsOf(of) > 0 && core.gain(of, core.unitsOf(of)) > 0))
      return `the allocation must return ${minAverageRate} on average for each 1 spent`;
    const fault = minRate > 0 ? `returns ${minRate} for its cost` : 'adds any value';
    return `no further unit ${fault}${doubt}`;
  }
  if (open.some(fits))
    return `the ${settings.groups?.isReported ? 'limits' : 'groups'}' maximums allow no more${doubt}`;
  if (portions.length === 0 && room > 0) return 'no item that may have a unit is cheap enough';
  if (open.length > 0 || !candidates.some(fits)) return undefined;
  if (candidates.length === pool.length) return 'every item is at its cap';
  return `every ${settings.distinct ? 'distinct item' : 'item that fits and adds value'} is at its cap${doubt}`;
}

/** With costs, a maximum of 1 is 1 of money, and hardly what was meant. */
function countsAsMoney<T>({ settings, pool }: PoolProblem<T>, portions: readonly Portion[]): Note[] {
  const isSuspect = (max: number): boolean => max > 0 && max < pool.totals.dearest && (max === 1 || !portions.length);
  return (settings.cost === undefined ? [] : (settings.groups?.list ?? [])).flatMap(({ option, use, most }) => {
    const max = use === undefined ? [most.usual, ...most.named.values()].find(isSuspect) : undefined;
    const message = `with costs, a max of ${max} in ${option} is money, and shuts out every dearer item; to count units, give limits: [{ of, use: 1, max: ${max} }]`;
    return max ? { code: 'limit-in-money', message, option: option === 'groups' ? option : 'limits' } : [];
  });
}

function equalRows<T>(problem: PoolProblem<T>, portions: readonly Portion[]): Note[] {
  if (problem.settings.distinct || problem.width < 2) return [];
  const sets = equalSets(portions, ({ of }) =>
    vectorOf(problem.model, problem.numbersOf(of.held as Held<T>), undefined),
  );
  const repeats = portions.length - sets.length;
  if (repeats === 0) return [];
  const position = sets.find((set) => set.length > 1)?.[1].of.index;
  const message = `${repeats} of the ${portions.length} chosen items ${repeats > 1 ? 'equal' : 'equals'} another chosen one; distinct counts equal vectors as one item`;
  return [{ code: 'equal-rows', message, option: 'distinct', position }];
}
