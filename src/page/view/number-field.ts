// Numbers as people type them: 250,000 or 250k. A field of type "number" would take 1,5 for 15 without a word.
import { parseAmount } from 'allot/io';

export type NumberKind = 'amount' | 'price' | 'units' | 'percent' | 'rate';

const inFull = new Intl.NumberFormat('en', { maximumSignificantDigits: 15 }).format;

/** It throws what to type instead. */
function parse(text: string, kind: NumberKind): number {
  const isPercent = kind === 'percent' || (kind === 'rate' && text.endsWith('%'));
  const { amount, currency } = parseAmount(isPercent ? text.replace(/\s*%$/, '') : text);
  if (kind === 'units' && currency) throw new RangeError('Type a number of units, not money');
  if (kind === 'units' && !Number.isInteger(amount)) throw new RangeError('Type a whole number');
  if (kind === 'price' && amount === 0) throw new RangeError('Type a number above 0');
  return isPercent ? Number((amount / 100).toPrecision(15)) : amount;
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
  input.addEventListener('input', () => {
    const text = input.value.trim();
    input.dataset.typed = '';
    try {
      take(text === '' && !input.ariaRequired ? undefined : parse(text, kind));
      input.setCustomValidity('');
    } catch (error) {
      input.setCustomValidity((error as Error).message);
    }
  });
  input.addEventListener('blur', () => delete input.dataset.typed);
}

/** What is wrong with the first field of the plan that cannot be read. */
export function typingFault(): string | undefined {
  const input = document.querySelector<HTMLInputElement>('input[inputmode]:invalid');
  if (!input) return undefined;
  return `${input.ariaLabel ?? input.labels?.[0].textContent?.trim()}: ${input.validationMessage}.`;
}
