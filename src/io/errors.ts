export interface Place {
  file: string;
  /** From 1. */
  line?: number;
  /** What `line` counts. Default `'line'`. */
  unit?: 'line' | 'row';
  /** A column's name, or its number from 1. */
  column?: string | number;
}

/** Input that is wrong or ambiguous. The message gives the place, the cause and the way out. */
export class ReadError extends Error {
  override readonly name: string = 'ReadError';
  readonly file: string;
  readonly line?: number;
  readonly column?: string | number;
  /** The option that names a column which the input lacks. */
  readonly option?: string;

  constructor(place: Place, problem: string, option?: string) {
    super(`${describePlace(place)}: ${problem}`);
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
    this.option = option;
  }
}

/**
 * Thrown by code that knows what is wrong but not in which file and line; the reader adds those.
 * @internal
 */
export class Problem extends Error {
  constructor(
    message: string,
    readonly column?: string | number,
    /** A fatal problem concerns more than one row, so that skipping the row would not mend it. */
    readonly details: { fatal?: boolean; option?: string } = {},
  ) {
    super(message);
  }
}

/** @internal */
export function describePlace({ file, line, unit = 'line', column }: Place): string {
  const parts = [file];
  if (line !== undefined) parts.push(`${unit} ${line}`);
  if (column !== undefined) parts.push(`column ${quote(column)}`);
  return parts.join(', ');
}

/**
 * A value from the input, short enough for a message.
 * @internal
 */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

/** @internal */
export function quoteAll(values: readonly unknown[]): string {
  return values.slice(0, 8).map(quote).join(', ') + (values.length > 8 ? ` and ${values.length - 8} more` : '');
}
