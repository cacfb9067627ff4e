import type { Plan } from '../model/protocol.js';

const formatter = (options: Intl.NumberFormatOptions): ((value: number) => string) =>
  new Intl.NumberFormat('en', options).format;

export const whole = formatter({ maximumFractionDigits: 0 });
export const precise = formatter({ maximumSignificantDigits: 6 });
export const brief = formatter({ maximumSignificantDigits: 3, notation: 'compact' });
const cents = formatter({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const share = formatter({ style: 'percent', maximumFractionDigits: 2 });

/** Rounds down, so that a proven share is never overstated. Close to the whole, it has a digit more. */
export function percent(value: number): string {
  const steps = value > 0.999 ? 10_000 : 1000;
  return share(Math.floor(steps * (value + 1e-9)) / steps);
}

export function duration(milliseconds: number): string {
  return `${milliseconds < 10 ? milliseconds.toFixed(1) : whole(milliseconds)} ms`;
}

/** Money or units: whole, or to the cent, or as fine as it takes to show something. */
export function amount(value: number): string {
  if (value !== 0 && Math.abs(value) < 0.01) return precise(value);
  return Number.isInteger(Number(value.toFixed(2))) ? whole(value) : cents(value);
}

/** For the values of a plan. */
export function figuresOf({ value, inPercent }: Pick<Plan, 'value' | 'inPercent'>): (value: number) => string {
  const figure = figuresUpTo(inPercent ? 10 * value : value);
  return inPercent ? (share) => `${figure(share)}%` : figure;
}

/** For a column of values: as many decimals as give the largest four digits. */
function figuresUpTo(largest: number): (value: number) => string {
  const decimals = largest > 0 ? Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(largest)))) : 0;
  return formatter({ minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}
