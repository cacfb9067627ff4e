import { AllotError, describe, optionError } from '../errors.js';
import { isWithin, requireFunction } from '../objectives/shared/checks.js';
import type { GroupLimit, Groups } from '../types.js';
import { excess } from './amounts.js';

const LIMIT = 'a number from 0, or an object or Map of such numbers by group';

/** A limit for all groups, and the exceptions by name. */
type Limit = { usual: number; named: Map<string, number> };

/** The `groups` option, checked. */
export class GroupLimits<T = never> {
  readonly of: Groups<T>['of'];
  /** The groups that a limit names. */
  readonly names: string[];
  private readonly least: Limit;
  private readonly most: Limit;

  constructor(groups: Groups<T>) {
    if (typeof groups !== 'object' || groups === null) throw optionError('groups', '{ of, min?, max? }', groups);
    requireFunction('groups.of', groups.of);
    this.of = groups.of;
    this.least = readLimit('groups.min', groups.min, 0);
    this.most = readLimit('groups.max', groups.max, Number.POSITIVE_INFINITY);
    this.names = [...new Set([...this.least.named.keys(), ...this.most.named.keys()])].sort();
    for (const group of [...this.names, undefined]) this.requireOrder(group);
  }

  minOf(group: string | undefined): number {
    return this.least.named.get(group as string) ?? this.least.usual;
  }

  maxOf(group: string | undefined): number {
    return this.most.named.get(group as string) ?? this.most.usual;
  }

  /** Whether the group must be remembered once seen. The budget bounds how many groups can have a minimum. */
  isNotable(group: string): boolean {
    return this.minOf(group) > 0 || this.most.named.has(group) || this.least.named.has(group);
  }

  get isLimited(): boolean {
    return this.names.length > 0 || this.least.usual > 0 || this.most.usual < Number.POSITIVE_INFINITY;
  }

  /** For snapshots to compare. */
  toText(): string {
    return JSON.stringify([undefined, ...this.names].map((group) => [group, this.minOf(group), this.maxOf(group)]));
  }

  private requireOrder(group: string | undefined): void {
    const [min, max] = [this.minOf(group), this.maxOf(group)];
    if (min <= max) return;
    const shortfall = excess(min, max);
    const message = `${group === undefined ? 'every group' : groupName(group)} has a minimum of ${min}, which is ${shortfall} above its maximum of ${max}`;
    throw new AllotError('infeasible', message, { option: 'groups', group, shortfall });
  }
}

export function groupName(group: string): string {
  return `group ${describe(group)}`;
}

function readLimit(option: string, limit: GroupLimit | undefined, usual: number): Limit {
  if (limit === undefined) return { usual, named: new Map() };
  if (isWithin(limit, 0, Number.POSITIVE_INFINITY)) return { usual: limit, named: new Map() };
  if (typeof limit !== 'object' || limit === null || Array.isArray(limit)) throw optionError(option, LIMIT, limit);
  const named = new Map<string, number>();
  for (const [group, amount] of limit instanceof Map ? limit : Object.entries(limit)) {
    if (!isWithin(amount, 0, Number.POSITIVE_INFINITY)) {
      throw optionError(option, `a number from 0 for ${groupName(String(group))}`, amount);
    }
    named.set(String(group), amount);
  }
  return { usual, named };
}
