// The options `limits` and `groups`, which is one such limit. A limit has a row for each of its groups, or else one in all.
import { AllotError, describe, type ErrorDetails, type LimitName, optionError } from '../errors.js';
import { isWithin, requireFunction } from '../objectives/shared/checks.js';
import type { GroupLimit, Limit, Options } from '../types.js';
import { excess } from './amounts.js';

const LIMIT = 'a number from 0, or an object or Map of such numbers by group';
export const USE = 'a number from 0 to 1e15';

/** A limit for all groups, and the exceptions by name. That of a limit without groups is the exception for null. */
type Side = { usual: number; named: Map<string | null, number> };

type Range = [min: number, max: number];

interface Checked<T> extends Pick<Limit<T>, 'of' | 'use'> {
  /** Where it stands in the options. */
  option: string;
  name: string;
  least: Side;
  most: Side;
}

export function isUse(use: unknown): use is number {
  return isWithin(use, 0, 1e15);
}

export class GroupLimits<T = never> {
  readonly list: Checked<T>[];
  /** Whether there is one limit, on what each group spends. Quicker and exact methods apply then, and a row is its group. */
  readonly dividesMoney: boolean;
  readonly isLimited: boolean;
  /** Whether any other limits are in force, which take a multiplier for each row. */
  readonly isGeneral: boolean;
  /** The rows that a limit names. */
  readonly names: string[];
  /** Whether results list what is used of each row. */
  readonly isReported: boolean;
  private readonly ranges = new Map<string, Range>();

  constructor({ groups, limits }: Pick<Options<T>, 'groups' | 'limits'>) {
    if (groups !== undefined && (typeof groups !== 'object' || groups === null))
      throw optionError('groups', '{ of, min?, max? }', groups);
    if (groups) requireFunction('groups.of', groups.of);
    if (limits !== undefined && !Array.isArray(limits)) throw optionError('limits', 'an array of limits', limits);
    this.list = Array.from(limits ?? [], (limit, place) => readLimit(`limits[${place}]`, limit));
    if (groups) this.list.push(readLimit('groups', { of: groups.of, min: groups.min, max: groups.max }));
    this.dividesMoney = this.list.length === 1 && this.list[0].of !== undefined && this.list[0].use === undefined;
    this.isReported = limits !== undefined;
    for (const [place, { least, most }] of this.list.entries()) {
      for (const group of [...new Set([...least.named.keys(), ...most.named.keys()])].sort()) {
        const range: Range = [least.named.get(group) ?? least.usual, most.named.get(group) ?? most.usual];
        this.requireOrder(range, place, group);
        this.ranges.set(this.rowOf(place, group), range);
      }
      this.requireOrder([least.usual, most.usual], place);
    }
    this.names = [...this.ranges.keys()];
    this.isLimited =
      this.names.length > 0 ||
      this.list.some(({ least, most }) => least.usual > 0 || most.usual < Number.POSITIVE_INFINITY);
    this.isGeneral = this.isLimited && !this.dividesMoney;
  }

  /** Without a `group` the range is that of every group. */
  private requireOrder([min, max]: Range, place: number, group?: string | null): void {
    if (min <= max) return;
    const { option, name } = this.list[place];
    const [row, shortfall] = [this.rowOf(place, group ?? null), excess(min, max)];
    const whose = group !== undefined ? this.nameOf(row) : `every group${option === 'groups' ? '' : ` of ${option}`}`;
    const message = `${whose} has a minimum of ${min}, which is ${shortfall} above its maximum of ${max}`;
    throw this.infeasible(message, [row], {
      shortfall,
      group: group ?? undefined,
      limits: [{ name, group: group ?? null }],
    });
  }

  /** Of the limit at this place in the list. */
  rowOf(place: number, group: string | null): string {
    return this.dividesMoney ? (group as string) : group === null ? `${place}` : `${place}:${group}`;
  }

  placeOf(row: string): number {
    return this.dividesMoney ? 0 : Number.parseInt(row, 10);
  }

  limitOf(row: string): LimitName {
    const { name, of } = this.list[this.placeOf(row)];
    return { name, group: this.dividesMoney ? row : of ? row.slice(row.indexOf(':') + 1) : null };
  }

  /** For messages. */
  nameOf(row: string): string {
    const { option } = this.list[this.placeOf(row)];
    const { name, group } = this.limitOf(row);
    const limit = name === option ? option : `the limit ${describe(name)}`;
    return group === null ? limit : `${groupName(group)}${option === 'groups' ? '' : ` of ${limit}`}`;
  }

  /** The fields of an error or a note about a row. */
  detailsOf(row: string): { option: string; group?: string; limit?: string } {
    const { name, group } = this.limitOf(row);
    const isGroups = this.list[this.placeOf(row)].option === 'groups';
    return {
      option: isGroups ? 'groups' : 'limits',
      ...(group !== null && { group }),
      ...(!isGroups && { limit: name }),
    };
  }

  /** `rows` are those in conflict. */
  infeasible(message: string, rows: readonly string[], details: ErrorDetails = {}): AllotError {
    const { option = 'limits', group } = rows.length > 0 ? this.detailsOf(rows[0]) : {};
    const limits = rows.map((row) => this.limitOf(row));
    const own = { option, group: rows.length === 1 ? group : undefined, limits, proven: true };
    return new AllotError('infeasible', message, { ...own, ...details });
  }

  minOf(row: string): number {
    return this.ranges.get(row)?.[0] ?? this.list[this.placeOf(row)].least.usual;
  }

  maxOf(row: string): number {
    return this.ranges.get(row)?.[1] ?? this.list[this.placeOf(row)].most.usual;
  }

  /** Whether the row must be remembered once seen. The budget bounds how many can have a minimum. */
  isNotable(row: string): boolean {
    return this.ranges.has(row) || this.minOf(row) > 0;
  }

  /** For snapshots to compare. */
  toText(): string {
    const usual = this.list.map(({ of, use, least, most }) => [
      this.dividesMoney ? null : `${of ? 'groups' : 'all'} by ${typeof use === 'function' ? 'use' : (use ?? 'cost')}`,
      ...[least.usual, most.usual],
    ]);
    return JSON.stringify([...usual, ...this.names.map((row) => [row, this.minOf(row), this.maxOf(row)])]);
  }
}

function groupName(group: string): string {
  return `group ${describe(group)}`;
}

function readLimit<T>(option: string, limit: Limit<T>): Checked<T> {
  if (typeof limit !== 'object' || limit === null) throw optionError(option, '{ name?, of?, use?, min?, max? }', limit);
  const { name = option, of, use, min, max } = limit;
  if (typeof name !== 'string') throw optionError(`${option}.name`, 'text', name);
  if (of !== undefined) requireFunction(`${option}.of`, of);
  if (use !== undefined && typeof use !== 'function' && !isUse(use))
    throw optionError(`${option}.use`, `${USE}, or a function of the item`, use);
  const least = readSide(`${option}.min`, min, 0, of !== undefined);
  const most = readSide(`${option}.max`, max, Number.POSITIVE_INFINITY, of !== undefined);
  return { option, name, of, use, least, most };
}

function readSide(option: string, limit: GroupLimit | undefined, usual: number, hasGroups: boolean): Side {
  const named: Side['named'] = new Map();
  if (limit === undefined) return { usual, named };
  if (isWithin(limit, 0, Number.POSITIVE_INFINITY))
    return hasGroups ? { usual: limit, named } : { usual, named: named.set(null, limit) };
  if (!hasGroups) throw optionError(option, 'a number from 0, as the limit has no groups (of)', limit);
  if (typeof limit !== 'object' || limit === null || Array.isArray(limit)) throw optionError(option, LIMIT, limit);
  for (const [group, amount] of limit instanceof Map ? limit : Object.entries(limit)) {
    if (!isWithin(amount, 0, Number.POSITIVE_INFINITY))
      throw optionError(option, `a number from 0 for ${groupName(String(group))}`, amount);
    named.set(String(group), amount);
  }
  return { usual, named };
}
