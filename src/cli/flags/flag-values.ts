// Parsers for the values of flags. Commander puts their messages after "argument '…' is invalid."

import { InvalidArgumentError } from 'commander';
import { isDelimiter } from '../../io/formats/table/delimiter.js';
import { parseAmount } from '../../io/index.js';
import { encodingOf } from '../../io/sources/text.js';
import { withCommas } from '../../io/wording.js';
import { onPaper } from '../../problem/amounts.js';

export type Parser<T> = (text: string) => T;

export function number(expected: string, isValid: (value: number) => boolean): Parser<number> {
  return (text) => {
    const plain = text.replace(/(?<=\d)_(?=\d)/g, '');
    const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
    if (Number.isFinite(value) && isValid(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): Parser<number> {
  const upTo = most === Number.MAX_SAFE_INTEGER ? '' : ` to ${withCommas(most)}`;
  return number(
    `a whole number from ${least}${upTo}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

export const positive = number('a number above 0', (value) => value > 0);

export const notNegative = number('a number from 0', (value) => value >= 0);

/** 450% or 4.5. */
export function rate(text: string): number {
  const given = number('a number from 0, such as 4.5 or 450%', (value) => value >= 0)(text.replace(/%$/, ''));
  return text.endsWith('%') ? onPaper(given / 100) : given;
}

export type Amount = ReturnType<typeof parseAmount>;

/** Such as 90000, 90k or $90,000. It asks whether 1.125 is a thousand and more. */
export function money(text: string): Amount {
  try {
    return parseAmount(text);
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

/** As `money`, but a bare number is taken as it stands, as a script would write it. */
function amountOr(bare: Parser<number>, text: string): Amount {
  return /^[\d_.e+-]+$/i.test(text) ? { amount: bare(text) } : money(text);
}

export const amount: Parser<Amount> = (text) => amountOr(notNegative, text);

export const positiveAmount: Parser<number> = (text) => positive(`${amountOr(positive, text).amount}`);

/** With `isPercent`, a share of all that the input has. */
export type Budget = Amount & { isPercent?: boolean };

const bareBudget = number(
  'a whole number from 0 to 1,000,000,000,000, an amount such as 20k or $90,000, or a share such as 10%',
  (given) => given >= 0 && given <= 1e12,
);

export function budget(text: string): Budget {
  return text.endsWith('%') ? { amount: bareBudget(text.slice(0, -1)), isPercent: true } : amountOr(bareBudget, text);
}

export function budgets(text: string): Budget[] {
  const entries = list(text);
  const all = entries.map(budget);
  const isCutInAmount = entries.some((entry) => /^0\d/.test(entry)) || new Set(all.map((one) => one.currency)).size > 1;
  if (!isCutInAmount) return all;
  throw new InvalidArgumentError('Commas go between the budgets, so write 1000 or 1_000, or 1k.');
}

/** Stays text, so that messages and stored runs have it as it was typed. */
export function extent(text: string): string {
  if (extentOf(text)) return text;
  throw new InvalidArgumentError('It must be a whole number of items, or a time such as 500ms, 5s, 15m, 2h or 7d.');
}

const MAX_THREADS = 256;
export const threads = wholeNumber(1, MAX_THREADS);

export function cap(text: string): number | 'inf' {
  if (/^inf(inity)?$/i.test(text)) return 'inf';
  return number('a whole number from 0, or inf', (value) => Number.isInteger(value) && value >= 0)(text);
}

/** One of some words, each of which stands for a value. */
export function oneOf<T>(meanings: Record<string, T>): Parser<T> {
  return (text) => {
    if (Object.hasOwn(meanings, text)) return meanings[text];
    // The value itself is accepted too, such as "," for "comma".
    if (Object.values(meanings).includes(text as T)) return text as T;
    throw new InvalidArgumentError(`It must be one of ${Object.keys(meanings).join(', ')}.`);
  };
}

const NAMED_DELIMITERS = new Map(Object.entries({ tab: '\t', '\\t': '\t', space: ' ', comma: ',', semicolon: ';' }));

export function delimiter(text: string): string {
  const character = NAMED_DELIMITERS.get(text) ?? text;
  if (isDelimiter(character)) return character;
  throw new InvalidArgumentError('It must be tab, space or one ASCII character that is no part of a number or word.');
}

export function encoding(text: string): string {
  try {
    return encodingOf(text);
  } catch {
    throw new InvalidArgumentError('It must name an encoding, such as utf-16le, windows-1251 or shift_jis.');
  }
}

export function comments(text: string): string {
  return text === 'none' ? '' : text;
}

/** Adds to the values of earlier uses of the flag. */
export function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((entry) => entry.trim())];
}

/** COLUMN=MAX. It stays text, with the amount in full, so that stored runs can be compared. */
export function limit(text: string): string {
  const [, column, most] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
  if (column === undefined) throw new InvalidArgumentError('It must be COLUMN=MAX, such as co2=350.');
  return `${column}=${amount(most).amount}`;
}

export function path(text: string): string {
  if (text !== '' && !text.startsWith('--')) return text;
  throw new InvalidArgumentError('It must name a file.');
}

/** What --window and --every take. */
export type Extent = { items: number } | { ms: number };

const UNIT_MS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 3.6e6, d: 8.64e7 };

/** Undefined unless the text is like 1000 or 1.5h, and above 0. */
export function extentOf(text = ''): Extent | undefined {
  const [, amount, unit] = /^(\d+(?:\.\d+)?(?:e\d+)?)(ms|[smhd])?$/.exec(text.replace(/(?<=\d)_(?=\d)/g, '')) ?? [];
  const size = Number(amount) * (unit ? UNIT_MS[unit] : 1);
  if (!(size > 0 && size <= Number.MAX_SAFE_INTEGER)) return undefined;
  if (unit) return { ms: size };
  return Number.isInteger(size) ? { items: size } : undefined;
}
