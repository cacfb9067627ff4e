// Errors and notes as data. The readers name options, and whoever shows a message says how an option is spelled.

export interface Place {
  file: string;
  /** From 1. */
  line?: number;
  /** What `line` counts. Default `'line'`. */
  unit?: 'line' | 'row';
  /** A column's name, or its number from 1. */
  column?: string | number;
}

/** Puts an option into words, with its value if advice gives one: as a flag, say, or as the name of a control. */
export type Spell = (option: string, value?: unknown) => string;

/** Options that settle a question when they are added to those given. */
export type Remedy = Record<string, unknown>;

/** What a reader refused, assumed or passed over. It is plain JSON. */
export interface Finding {
  /** Stays the same from release to release, as the words may not. */
  code: string;
  place: Place;
  /** The words after the place. */
  problem: string;
  /** The place and the problem. */
  message: string;
  /** Each way out that `problem` offers as options with their values. */
  remedies: Remedy[];
}

/**
 * Names an option, or offers a remedy.
 * @internal
 */
export type Use = (advice: string | Remedy) => string;

/** @internal */
export type Words = string | ((use: Use) => string);

const asOption: Spell = (option, value) =>
  `\`${value === undefined ? option : `${option}: ${JSON.stringify(value)}`}\``;

/** @internal */
export function findingOf(code: string, place: Place, words: Words, spell: Spell = asOption): Finding {
  const remedies: Remedy[] = [];
  function use(advice: string | Remedy): string {
    if (typeof advice === 'string') return spell(advice);
    remedies.push(advice);
    return Object.entries(advice)
      .map(([option, value]) => spell(option, value))
      .join(' ');
  }
  const problem = typeof words === 'string' ? words : words(use);
  return { code, place, problem, message: `${describePlace(place)}: ${problem}`, remedies };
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

/**
 * A whole number, as `toLocaleString` writes it. Its first call would cost each run of the command some 30 ms.
 * @internal
 */
export function withCommas(whole: number): string {
  return `${whole}`.replace(/\B(?=(\d{3})+$)/g, ',');
}

/** @internal */
export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}
