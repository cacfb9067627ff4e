// Numbers as people type them: 250,000 or 250k. A field of type "number" would take 1,5 for 15 without a word.

export type NumberKind = 'amount' | 'price' | 'units';

const TYPED = /^[$€£¥]?\s*((?:[1-9]\d{0,2}(?:[, ]\d{3})+|\d*)(?:\.\d*)?(?:e-?\d+)?)\s*([km]?)\s*[$€£¥]?$/i;
/** A thousand and more in much of Europe, and about 1 elsewhere. */
const DOUBTFUL = /^\D*([1-9]\d{0,2})\.(\d{3})[\s$€£¥]*$/;
/** What can only be a European amount: 100.000,50 or 1.000.000 or 12,50 €. */
const EUROPEAN = /^€?\s*(?:[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*|\.\d{3})\s*€?|\d+,\d\d?\s*€)$/;
const EXPONENTS: Record<string, number> = { '': 0, k: 3, m: 6 };
const LARGEST = 1e12;

const RULES: Record<NumberKind, [holds: (value: number) => boolean, advice: string]> = {
  amount: [() => true, 'Type a number such as 250,000 or 12.50'],
  price: [(value) => value > 0, 'Type a number above 0, such as 1,200 or 12.50'],
  units: [Number.isInteger, 'Type a whole number'],
};

const inFull = new Intl.NumberFormat('en', { maximumSignificantDigits: 15 }).format;

function parse(text: string): number {
  const [, digits, suffix = ''] =
    TYPED.exec(EUROPEAN.test(text) ? text.replaceAll('.', '').replace(',', '.') : text) ?? [];
  if (!digits) return Number.NaN;
  return Number((Number(digits.replace(/[, ]/g, '')) * 10 ** EXPONENTS[suffix.toLowerCase()]).toPrecision(15));
}

/** Leaves alone what is being typed, and what has yet to be mended. */
export function showNumber(input: HTMLInputElement, value: number | undefined): void {
  const text = value === undefined || !Number.isFinite(value) ? '' : inFull(value);
  const isTyped = input === document.activeElement && input.dataset.typed !== undefined;
  if (!isTyped && input.validity.valid) input.value = text;
}

export function resetField(input: HTMLInputElement): void {
  input.setCustomValidity('');
  delete input.dataset.typed;
}

/** An empty field gives undefined. What is no such number makes the field invalid, and gives nothing. */
export function onNumber(input: HTMLInputElement, kind: NumberKind, take: (value: number | undefined) => void): void {
  const [holds, advice] = RULES[kind];
  input.addEventListener('input', () => {
    const text = input.value.trim();
    const value = text === '' ? undefined : parse(text);
    const isGood = value === undefined ? !input.ariaRequired : value <= LARGEST && holds(value);
    input.dataset.typed = '';
    const [doubt, before, after] = DOUBTFUL.exec(text) ?? [];
    if (doubt) input.setCustomValidity(`Type ${before},${after} for thousands, or ${before}.${after}0 for decimals`);
    else if (kind === 'units' && /\p{Sc}/u.test(text)) input.setCustomValidity('Type a number of units, not money');
    else input.setCustomValidity(isGood ? '' : advice);
    if (input.validity.valid) take(value);
  });
  input.addEventListener('blur', () => delete input.dataset.typed);
}

/** What is wrong with the first field of the plan that cannot be read. */
export function typingFault(): string | undefined {
  const input = document.querySelector<HTMLInputElement>('input[inputmode]:invalid');
  if (!input) return undefined;
  return `${input.ariaLabel ?? input.labels?.[0].textContent?.trim()}: ${input.validationMessage}.`;
}
