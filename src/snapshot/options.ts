import { AllotError, describe } from '../errors.js';
import type { Settings } from '../problem/settings.js';
import type { StoredOptions } from './versions.js';

/** All that decides which allocations a run keeps, as far as it can be written down. Null is an option not given. */
export function optionsOf<T>(settings: Settings<T>): StoredOptions {
  const { objective, algorithm, budget, cap, epsilon, gamma, cost, min, groups, start, minRate, distinct } = settings;
  const { window } = settings;
  const termOf = (term: unknown): string | number =>
    typeof term === 'function' ? 'a function' : Number.isFinite(term) ? (term as number) : 'unlimited';
  return {
    ...{ objective: objective.name, ...objective.settings(), algorithm, budget, cap: termOf(cap), epsilon, gamma },
    cost: cost === undefined ? null : termOf(cost),
    min: min === 0 ? null : termOf(min),
    groups: groups?.dividesMoney ? groups.toText() : null,
    ...(groups?.isGeneral && { limits: groups.toText() }),
    start: start.length > 0 ? `${start.length} items, ${start.reduce((sum, { count }) => sum + count, 0)} units` : null,
    minRate: minRate || null,
    distinct: distinct ? 'true' : null,
    ...(window && { window: `${window.of ? 'span' : 'items'} ${window.span}` }),
  };
}

/** An option that either side lacks was not given. */
export function requireSameOptions(stored: StoredOptions | undefined, given: StoredOptions, name: string): void {
  for (const option of new Set([...Object.keys(given), ...Object.keys(stored ?? {})])) {
    const [then, now] = [stored?.[option] ?? null, given[option] ?? null];
    if (then === now) continue;
    const message = `${name} was made with ${option} ${describe(then)}, but here it is ${describe(now)}`;
    throw new AllotError('snapshot', message, { option, stored: then, given: now });
  }
}
