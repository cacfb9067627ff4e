// Numbers as people read them.

export type Fact = [label: string, text: string];

export const givenFacts = (facts: (Fact | false | 0 | null | undefined)[]): Fact[] => facts.filter((fact) => !!fact);

/** Several lines under one label. */
export const factsUnder = (label: string, texts: string[]): Fact[] =>
  texts.map((text, at) => [at === 0 ? label : '', text]);

/** Money may have more, but this is where a sum of doubles stops being exact. */
const MOST_DECIMALS = 6;
/** A few roundings of a double, as in 3 × 0.1. */
const NOISE = 4 * Number.EPSILON;

/** Formats a column of numbers with as many decimals as give the largest six digits, so that it lines up. */
export function figuresLike(numbers: number[]): (number: number) => string {
  const largest = numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0) || 1;
  if (largest < 1e-4 || largest >= 1e15) return (number) => number.toExponential(4);
  return (number) => number.toFixed(Math.max(0, 5 - Math.floor(Math.log10(largest))));
}

/** Formats amounts of money or units in full: whole if all are, and else in cents or finer. */
export function amountsLike(amounts: number[]): (amount: number) => string {
  const shows = (decimals: number): boolean =>
    amounts.every((amount) => Math.abs(Number(amount.toFixed(decimals)) - amount) <= amount * NOISE);
  let decimals = shows(0) ? 0 : 2;
  while (decimals < MOST_DECIMALS && !shows(decimals)) decimals++;
  if (!shows(decimals) && amounts.every((amount) => amount < 1)) return figuresLike(amounts);
  const format = new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return format.format;
}

export function figure(value: number): string {
  const size = Math.abs(value);
  return `${size >= 1 && size < 1e9 ? Number(value.toFixed(6)) : Number(value.toPrecision(size < 1 ? 7 : 15))}`;
}

/** Rounded down, since it is a promise. */
export function promisedPercent(share: number): string {
  // 0.57 × 1000 is just under 570 in doubles. Only the whole may be called 100%.
  return share >= 1 ? '100%' : `${Math.min(999, Math.floor(share * 1000 + 1e-9)) / 10}%`;
}

export const provenShare = (proven: number): string =>
  `${proven >= 1 ? 'this is' : `at least ${promisedPercent(proven)} of`} the best possible`;
