/**
 * What went wrong:
 * - `option`: an option is missing or out of range.
 * - `item`: an item was refused, and changed nothing.
 * - `callback`: a callback returned something that is no gain.
 * - `snapshot`: a snapshot cannot be written, read or used with these options.
 * - `engine`: WebAssembly cannot start.
 * - `memory`: the engine ran out of memory.
 */
export type ErrorCode = 'option' | 'item' | 'callback' | 'snapshot' | 'engine' | 'memory';

export interface ErrorDetails {
  /** The option at fault. */
  option?: string;
  /** The item's place in the stream, from 0. */
  position?: number;
  /** The entry of the item's vector or table, from 0. */
  column?: number;
  cause?: unknown;
}

/** Every error that allot itself throws. An error thrown by your callback is passed on as it is. */
export class AllotError extends Error {
  override readonly name: string = 'AllotError';
  readonly code: ErrorCode;
  readonly option?: string;
  readonly position?: number;
  readonly column?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.option = details.option;
    this.position = details.position;
    this.column = details.column;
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
  return new AllotError('option', `${option} must be ${expected}, got ${describe(got)}`, { option });
}

export function itemError(position: number, part: string, expected: string, got: unknown, column?: number): AllotError {
  return new AllotError('item', `item ${position}: ${part} must be ${expected}, got ${describe(got)}`, {
    position,
    column,
  });
}
