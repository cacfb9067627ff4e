/**
 * What went wrong:
 * - `option`: an option is missing or out of range.
 * - `item`: an item was refused, and changed nothing.
 * - `callback`: a callback returned something that is no gain.
 * - `snapshot`: a snapshot cannot be written, read or used with these options.
 * - `engine`: WebAssembly cannot start, or has failed.
 * - `memory`: the engine ran out of memory.
 * - `infeasible`: the limits cannot all be met.
 */
export type ErrorCode = 'option' | 'item' | 'callback' | 'snapshot' | 'engine' | 'memory' | 'infeasible';

/** One limit, or one group of it. */
export interface LimitName {
  /** Its `name`, or else its place, such as `'limits[0]'` or `'groups'`. */
  name: string;
  group: string | null;
}

export interface ErrorDetails {
  /** The option at fault. */
  option?: string;
  /** The item's place in the stream, from 0. */
  position?: number;
  /** The entry of the item's vector or table, from 0. */
  column?: number;
  /** What is wrong, without the item's position or the column, for callers that name the place in their own way. */
  problem?: string;
  /** The group whose limit is at fault. */
  group?: string | number;
  /** The limits that cannot be met together. */
  limits?: readonly LimitName[];
  /** Whether that is certain. If not, the search found no allocation, but could not rule one out. */
  proven?: boolean;
  /** By how much a limit is missed, in its own units. */
  shortfall?: number;
  /** The place of the snapshot at fault, among those given to `merge`. */
  shard?: number;
  /** The values of `option` in a snapshot, and in this run. */
  stored?: unknown;
  given?: unknown;
  cause?: unknown;
}

/** Every error that allot itself throws. An error thrown by your callback is passed on as it is. */
export class AllotError extends Error {
  override readonly name: string = 'AllotError';
  readonly code: ErrorCode;
  readonly option?: string;
  readonly position?: number;
  readonly column?: number;
  readonly problem: string;
  readonly group?: string | number;
  readonly limits?: readonly LimitName[];
  readonly proven?: boolean;
  readonly shortfall?: number;
  readonly shard?: number;
  readonly stored?: unknown;
  readonly given?: unknown;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.option = details.option;
    this.position = details.position;
    this.column = details.column;
    this.problem = details.problem ?? message;
    this.group = details.group;
    this.limits = details.limits;
    this.proven = details.proven;
    this.shortfall = details.shortfall;
    this.shard = details.shard;
    this.stored = details.stored;
    this.given = details.given;
  }
}

/** A short, printable account of a value, for "got …". */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `an array of ${(value as unknown[]).length}`;
  return 'then' in value ? 'a promise' : 'an object';
}

export function optionError(option: string, expected: string, got: unknown): AllotError {
  const problem = `must be ${expected}, got ${describe(got)}`;
  return new AllotError('option', `${option} ${problem}`, { option, problem });
}

export function itemError(position: number, part: string, expected: string, got: unknown, column?: number): AllotError {
  const fault = `must be ${expected}, got ${describe(got)}`;
  const problem = column === undefined ? `${part} ${fault}` : fault;
  return new AllotError('item', `item ${position}: ${part} ${fault}`, { position, column, problem });
}
