const formatter = (options: Intl.NumberFormatOptions): ((value: number) => string) =>
  new Intl.NumberFormat('en', options).format;

export const whole = formatter({ maximumFractionDigits: 0 });
export const precise = formatter({ maximumSignificantDigits: 6 });
export const brief = formatter({ maximumSignificantDigits: 3, notation: 'compact' });
const share = formatter({ style: 'percent', maximumFractionDigits: 1 });

/** Rounds down, so that a proven share is never overstated. */
export const percent = (value: number): string => share(Math.floor(1000 * value) / 1000);

export function duration(milliseconds: number): string {
  return `${milliseconds < 10 ? milliseconds.toFixed(1) : whole(milliseconds)} ms`;
}
