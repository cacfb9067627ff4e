import { onPaper } from '../problem/amounts.js';
import { Fault, fileFault, rowFault } from './faults.js';
import { quote } from './wording.js';

export type DecimalMark = '.' | ',';

/** Either one mark, or what to do when nothing has shown which: refuse `1,234` alone, or `1.234` as well. */
export type NumberStyle = DecimalMark | 'likelyPoint' | 'unknown';

function grammar(mark: string, separator: string): RegExp {
  const thousands = `[1-9]\\d{0,2}(?:[${separator} '’\u00a0\u2009\u202f]\\d{3})+`;
  const lakhs = mark === '.' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : '';
  return new RegExp(`^([-+−]?)(\\d*|${thousands}${lakhs})(?:[${mark}](\\d*))?(?:[eE]([-+]?\\d{1,4}))?\\s?(%?)$`);
}

const GRAMMARS = { '.': grammar('.', ','), ',': grammar(',', '.') };
/** A double written out in full is shorter. */
const LONGEST_NUMBER = 1100;
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const ABSENT = /^(?:|[-–—?]|n\/?a|#n\/a|<na>|nan|null|none|\\n)$/i;
const NO_NUMBER = /^(?:[-+]?inf(?:inity)?|#[a-z/0]+[!?]?)$/i;
const CURRENCY =
  '(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|SEK|NOK|DKK|PLN|CZK|HUF|RON|CNY|BRL|MXN|S?Fr\\.|Rs\\.?|kr\\.?|zł|Kč|Ft|lei|руб\\.?|円|원|元)';
const MONEY = new RegExp(`^([-+−]?)(?:(${CURRENCY})\\s*([-+−]?[\\d.,].*)|(.*\\d)\\s*(${CURRENCY}))$`, 'u');

/** The cell's value if `mark` is the decimal mark, or NaN. */
export function valueWith(mark: DecimalMark, cell: string): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  if (cell.length > LONGEST_NUMBER) return Number.NaN;
  const match = GRAMMARS[mark].exec(cell);
  if (!match) return amountWith(mark, cell);
  const [, sign, whole, fraction = '', exponent = '0', percent] = match;
  if (whole === '' && fraction === '') return Number.NaN;
  // Moving the exponent makes 1.1% the same double as 0.011; dividing by 100 does not.
  const size = Number(`0${whole.replace(/\D/g, '')}.${fraction}0e${Number(exponent) - (percent ? 2 : 0)}`);
  return sign === '' || sign === '+' ? size : -size;
}

/** `$1,100.50` or `1.100,50 €`. */
function amountWith(mark: DecimalMark, cell: string): number {
  const [, sign, , after, before] = (cell.length < 40 && MONEY.exec(cell)) || [];
  const amount = `${sign}${after ?? before}`;
  return sign !== undefined && GRAMMARS[mark].test(amount) ? valueWith(mark, amount) : Number.NaN;
}

export function currencyOf(cell: string): string | undefined {
  const match = cell.length < 40 ? MONEY.exec(cell) : null;
  return match?.[2] ?? match?.[5];
}

export function looksNumeric(cell: string): boolean {
  return !Number.isNaN(valueWith('.', cell)) || !Number.isNaN(valueWith(',', cell));
}

/** An empty cell, or one of the words that programs write for one. */
export function looksAbsent(cell: string): boolean {
  return ABSENT.test(cell);
}

/** Absent, or what programs write in place of a number that they could not compute. */
export function looksMissing(cell: string): boolean {
  return ABSENT.test(cell) || NO_NUMBER.test(cell);
}

/** The decimal mark of the first cell that can be read in one way only. */
export function provenMark(cells: Iterable<string>): DecimalMark | undefined {
  for (const cell of cells) {
    const byPoint = !Number.isNaN(valueWith('.', cell));
    const byComma = !Number.isNaN(valueWith(',', cell));
    if (byPoint !== byComma) return byPoint ? '.' : ',';
  }
  return undefined;
}

/** A finite number, or a `Fault` that says why the cell is none. */
export function parseNumber(cell: string, style: NumberStyle, column: string | number): number {
  const value = style === '.' || style === ',' ? valueWith(style, cell) : guess(cell, style, column);
  if (Number.isFinite(value)) return value;
  throw whyNoNumber(cell, value, style, column);
}

function guess(cell: string, style: NumberStyle, column: string | number): number {
  const [byPoint, byComma] = [valueWith('.', cell), valueWith(',', cell)];
  if (Number.isNaN(byPoint)) return byComma;
  if (Number.isNaN(byComma) || byPoint === byComma || (style === 'likelyPoint' && cell.includes('.'))) return byPoint;
  throw fileFault(
    'which-decimal',
    (use) =>
      `${quote(cell)} is ${byPoint} with ${use({ decimal: '.' })} and ${byComma} with ${use({ decimal: ',' })}; say which`,
    column,
  );
}

function whyNoNumber(cell: string, value: number, style: NumberStyle, column: string | number): Fault {
  if (cell === '') return rowFault('empty-cell', 'the cell is empty', column, 'fill it in');
  if (!Number.isNaN(value)) return rowFault('not-a-number', `${quote(cell)} is too large for a number`, column);
  if (looksNumeric(cell)) {
    const cause = `${quote(cell)} is not a number in a file with a decimal ${style === ',' ? 'comma' : 'point'}`;
    return new Fault('other-decimal', (use) => `${cause}; mend it, or set the mark with ${use('decimal')}`, { column });
  }
  return rowFault('not-a-number', `${quote(cell)} is not a ${looksMissing(cell) ? 'finite ' : ''}number`, column);
}

const SUFFIX = /(?<=\d)\s?(k|mm?|mn|bn)(?=\s?\p{Sc}?$)/iu;
export const withoutSuffix = (text: string): string => text.replace(SUFFIX, '');
export const sizeOf = (multiple: string): number => (/^b/i.test(multiple) ? 1e9 : /^m/i.test(multiple) ? 1e6 : 1e3);

/** What `read` makes of the text, times its suffix, which replaces the column's `multiple`. */
export function withSuffix(text: string, read: (bare: string) => number, multiple = 1): number {
  const suffix = SUFFIX.exec(text)?.[1];
  const times = suffix ? sizeOf(suffix) : multiple;
  const value = read(suffix ? withoutSuffix(text) : text);
  return times === 1 ? value : onPaper(value * times);
}
