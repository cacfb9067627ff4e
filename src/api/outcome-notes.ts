// What a caller should know about one allocation.
import type { Note } from '../notes.js';
import { excess, tidy } from '../problem/amounts.js';
import { groupName } from '../problem/groups.js';
import { Ledger, type Limits } from '../problem/ledger.js';
import type { Desk, Entry } from '../solve/desk.js';
import { equalSets, vectorOf } from '../solve/distinct.js';
import { reaches } from '../solve/target.js';
import { type Portion, totalGain } from '../solve/trial.js';

export function budgetLeft(budget: number, spent: number, reason: string): Note {
  const shortfall = excess(budget, spent);
  return { code: 'budget-left', message: `${shortfall} of the budget of ${budget} was left: ${reason}`, shortfall };
}

export function outcomeNotes<T>(desk: Desk<T>, portions: readonly Portion[], limits: Limits, bound: number): Note[] {
  const { target } = desk.settings;
  const ledger = new Ledger(limits);
  for (const { of, count } of portions) ledger.pay(of.terms, count);
  const notes = [...shortGroups(ledger), ...equalRows(desk, portions)];
  const value = totalGain(portions);
  if (target !== undefined && reaches(value, target)) return notes;
  if (desk.tally.isStopped) return notes;
  if (target !== undefined) notes.push(targetMissed(target, value, limits.budget, bound));
  const reason = whyLeft(desk, portions, ledger);
  return reason ? [...notes, budgetLeft(limits.budget, ledger.spent, reason)] : notes;
}

export function targetMissed(target: number, value: number, budget: number, bound: number): Note {
  const [reached, shortfall] = [value, target - value].map((amount) => Number(amount.toPrecision(6)));
  const verdict = bound < target ? 'is out of reach' : 'was not reached';
  const message = `the target of ${target} ${verdict}: the budget of ${budget} gets ${reached}, which is ${shortfall} short`;
  return { code: 'target-missed', message, option: 'target', shortfall: target - value };
}

export function shortGroups(ledger: Ledger): Note[] {
  return [...ledger.limits.minimums]
    .filter(([group]) => ledger.owedTo(group) > 0)
    .map(([group, least]) => {
      const shortfall = excess(least, tidy(ledger.spentOn(group)));
      const message = `${groupName(group)} is still ${shortfall} short of its minimum of ${least}, which is kept back for it`;
      return { code: 'group-short', message, option: 'groups', group, shortfall };
    });
}

/** Undefined if what is left is only small change. */
function whyLeft<T>(
  { entries, settings, pool }: Desk<T>,
  portions: readonly Portion[],
  ledger: Ledger,
): string | undefined {
  const counts = new Map(portions.map(({ of, count }) => [of, count]));
  const open = entries.filter((entry) => (counts.get(entry) ?? 0) < entry.terms.cap);
  if (open.some(({ terms }) => ledger.unitsOf(terms, 0) > 0)) {
    return settings.minRate > 0
      ? `no further unit returns ${settings.minRate} for its cost`
      : 'no further unit adds any value';
  }
  const fits = ({ terms }: Entry): boolean => ledger.unitsOf({ ...terms, cap: 1, group: null }, 0) > 0;
  if (open.some(fits)) return "the groups' maximums allow no more";
  if (portions.length === 0 && ledger.room() > 0) return 'no item that may have a unit is cheap enough';
  if (open.length > 0 || !entries.some(fits)) return undefined;
  if (entries.length === pool.length) return 'every item is at its cap';
  return `every ${settings.distinct ? 'distinct item' : 'item that fits and adds value'} is at its cap`;
}

function equalRows<T>(desk: Desk<T>, portions: readonly Portion[]): Note[] {
  if (desk.settings.distinct || desk.width < 2) return [];
  const sets = equalSets(portions, ({ of }) => vectorOf(desk.model, desk.numbersOf((of as Entry<T>).held), undefined));
  const repeats = portions.length - sets.length;
  if (repeats === 0) return [];
  const position = sets.find((set) => set.length > 1)?.[1].of.index;
  const message = `${repeats} of the ${portions.length} chosen items ${repeats > 1 ? 'equal' : 'equals'} another chosen one; distinct counts equal vectors as one item`;
  return [{ code: 'equal-rows', message, option: 'distinct', position }];
}
