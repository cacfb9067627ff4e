// How findings are put into words.
import type { Finding, Place, Remedy, Spell } from './findings.js';

/** Names an option, or offers a remedy. */
export type Use = (advice: string | Remedy) => string;

export type Words = string | ((use: Use) => string);

const asOption: Spell = (option, value) =>
  `\`${value === undefined ? option : `${option}: ${JSON.stringify(value)}`}\``;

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

export function describePlace({ file, line, unit = 'line', column }: Place): string {
  const parts = [file];
  if (line !== undefined) parts.push(`${unit} ${line}`);
  if (column !== undefined) parts.push(`column ${quote(column)}`);
  return parts.join(', ');
}

/** A value from the input, short enough for a message. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

export function quoteAll(values: readonly unknown[]): string {
  return values.slice(0, 8).map(quote).join(', ') + (values.length > 8 ? ` and ${values.length - 8} more` : '');
}

/** A whole number, as `toLocaleString` writes it. Its first call would cost each run of the command some 30 ms. */
export function withCommas(whole: number): string {
  return `${whole}`.replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** An amount without the noise in a double's last digits. */
export const inDigits = (amount: number, digits = 12): string =>
  amount.toLocaleString('en', { maximumSignificantDigits: digits });
