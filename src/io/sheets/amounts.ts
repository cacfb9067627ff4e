// Amounts as planners write them: $90,000 or 90k in a cell, and "($k)" in a column's name.
import { currencyOf, type DecimalMark, provenMark, sizeOf, valueWith, withoutSuffix, withSuffix } from '../numbers.js';

const CODES: Record<string, string | undefined> = { usd: '$', eur: '€', gbp: '£' };
const CURRENCY = /\p{Sc}|\b(usd|eur|gbp)\b/giu;
/** In a name whose currency has become "¤". A lone "k" or "m" counts only in brackets or beside a currency. */
const MULTIPLE =
  /(?<=[(¤[] ?)(k|m[mn]?)\b|\b(k|m)(?=¤)|\b(?:in )?(thousands?|tsd|millions?|mio)\b|(?<![\d,.] ?)['’]?(000)s?\b/;

/** An amount that is this many times another of its kind suggests that the smaller is in thousands. */
export const OUT_OF_SCALE = 20;

export const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
export const inFull = (amount: number): string => amount.toLocaleString('en', { maximumFractionDigits: 4 });

export function signIn(text: string): string | undefined {
  const sign = currencyOf(withoutSuffix(text));
  return CODES[sign?.toLowerCase() ?? ''] ?? sign;
}

/** NaN if the text is no amount. */
export function amountIn(text: string, mark: DecimalMark, multiple = 1): number {
  return withSuffix(text, (bare) => valueWith(mark, bare), multiple);
}

/** A typed amount, such as `$90,000`, `90k` or `1.250,50 €`. It throws a RangeError that says what to type instead. */
export function parseAmount(typed: string): { amount: number; currency?: string } {
  const text = typed.trim().replace(/(?<=\d)_(?=\d)/g, '');
  const [doubt, before, after] = /^\D*([1-9]\d{0,2})\.(\d{3})[\s\p{Sc}]*$/u.exec(text) ?? [];
  if (doubt) throw new RangeError(`Type ${before},${after} for thousands, or ${before}.${after}0 for decimals`);
  // 1,5 may be a slip, so a decimal comma counts only beside a euro sign or points between thousands.
  const mark = /€|\.\d{3}[.,]/.test(text) ? provenMark([withoutSuffix(text)]) : undefined;
  const amount = text.includes('%') ? Number.NaN : amountIn(text, mark ?? '.');
  if (!(amount >= 0 && amount <= 1e12)) throw new RangeError('Type a number such as 250,000, 250k or 12.50');
  return { amount, currency: signIn(text) };
}

/** "Max. spend ($k)" has the words "max spend", the currency "$" and the multiple 1,000. */
export function readName(name: string): { words: string; currency?: string; multiple: number } {
  const folded = name.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '').replaceAll('_', ' ');
  const [sign] = folded.match(CURRENCY) ?? [];
  const marked = folded.replace(CURRENCY, '¤');
  const multiple = MULTIPLE.exec(marked)?.slice(1).find(Boolean);
  const words = marked
    .replace(MULTIPLE, '')
    .replaceAll('/', ' per ')
    .replace(/[-\s¤()[\].,:]+/g, ' ');
  return { words: words.trim(), currency: sign && (CODES[sign] ?? sign), multiple: multiple ? sizeOf(multiple) : 1 };
}
