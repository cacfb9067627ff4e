// Each item's price, limits and group: the file's, then the user's edits.
import type { Item } from 'allot/io';
import type { Entry, Listing } from '../model/protocol.js';
import type { Settings, Terms } from '../model/settings.js';

/** 0.3 / 0.1 is just under 3. */
const ROUNDING = 1e-9;
const TERMS = ['cost', 'min', 'cap', 'group'] as const;

function namesOf(items: Item[]): string[] {
  const seen = new Map<string, number>();
  return items.map(({ id, number }) => {
    const name = id?.normalize() ?? `${number}`;
    const times = (seen.get(name) ?? 0) + 1;
    seen.set(name, times);
    return times === 1 && name !== '' ? name : `${name} (row ${number})`.trim();
  });
}

function termsOf(item: Item, name: string, { edits, inMoney, cost: usualCost }: Settings): Terms {
  const edit = edits.items.get(name) ?? {};
  const edited = <Term extends keyof Terms>(term: Term, stated: Terms[Term]): Terms[Term] =>
    edit[term] === undefined ? stated : ((edit[term] ?? undefined) as Terms[Term]);
  const cost = edited('cost', item.cost) ?? usualCost;
  const units = (money: number): number => money / (cost ?? 1);
  const { min, cap } = item;
  return {
    cost,
    min: edited('min', inMoney.min && min ? Math.ceil(units(min) - ROUNDING) : min),
    cap: edited('cap', inMoney.cap && cap ? Math.floor(units(cap) + ROUNDING) : cap),
    group: edited('group', item.group?.normalize()),
  };
}

/** As in the command, an item's own cap replaces the objective's, and the setting bounds both. */
export function listItems(items: Item[], settings: Settings, defaultCap: number): Omit<Listing, 'audiences'> {
  const names = namesOf(items);
  const ceiling = settings.cap ?? Number.POSITIVE_INFINITY;
  let restated = false;
  const entries = items.map((item, at): Entry => {
    const terms = termsOf(item, names[at], settings);
    restated ||= TERMS.some((term) => terms[term] !== (term === 'group' ? item.group?.normalize() : item[term]));
    return {
      ...terms,
      name: names[at],
      // A term that the file states stays stated, so that the command's table overrules the file's column.
      min: terms.min ?? (item.min === undefined ? undefined : 0),
      cap: Math.min(terms.cap ?? settings.cap ?? defaultCap, ceiling),
    };
  });
  const groups = new Set(entries.map(({ group }) => group));
  return {
    entries,
    restated,
    named: items.every(({ id, number }, at) => names[at] === (id?.normalize() ?? `${number}`)),
    limits: [...settings.edits.groups].filter(([name, { min, max }]) => groups.has(name) && (min ?? max) !== undefined),
  };
}

/** Faults that the page can put in the words of its own tables. */
export function checkTerms(entries: Entry[], budget: number): void {
  const priced = entries.some(({ cost }) => cost !== undefined);
  const mend = (text: string): Error => new Error(`${text} under “Prices and limits”.`);
  let floors = 0;
  for (const { name, cost, min = 0, cap = 0 } of entries) {
    if (priced && cost === undefined) throw mend(`“${name}” has no price, and others have one. Give it a price`);
    if (cost !== undefined && !(cost > 0)) throw mend(`The price of “${name}” is ${cost}. Give it one above 0`);
    if (min > cap) throw mend(`“${name}” has a minimum of ${min} units and a maximum of ${cap}. Change one`);
    floors += min * (cost ?? 1);
  }
  if (floors > budget * (1 + ROUNDING)) {
    const [needed, short] = [floors, floors - budget].map((amount) => amount.toLocaleString('en'));
    throw mend(`The minimums come to ${needed}, which is ${short} over the budget. Raise the budget, or lower them`);
  }
  if (!priced && !Number.isInteger(budget)) throw mend('A budget of units must be whole. For money, give prices');
}
