import { Problem, quote } from './errors.js';

export type DecimalMark = '.' | ',';

/** Either one mark, or what to do when nothing has shown which: refuse `1,234` alone, or `1.234` as well. */
export type NumberStyle = DecimalMark | 'likelyPoint' | 'unknown';

function grammar(mark: string, separator: string): RegExp {
  const thousands = `[1-9]\\d{0,2}(?:[${separator} '’\u00a0\u2009\u202f]\\d{3})+`;
  const lakhs = mark === '.' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : '';
  return new RegExp(`^([-+−]?)(\\d*|${thousands}${lakhs})(?:[${mark}](\\d*))?(?:[eE]([-+]?\\d{1,4}))?\\s?(%?)$`);
}

const GRAMMARS = { '.': grammar('.', ','), ',': grammar(',', '.') };
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const NO_VALUE = /^(?:|-|\?|n\/?a|nan|null|none|[-+]?inf(?:inity)?|#[a-z/0]+[!?]?)$/i;

/** The cell's value if `mark` is the decimal mark, or NaN. */
function valueWith(mark: DecimalMark, cell: string): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  const match = GRAMMARS[mark].exec(cell);
  if (!match) return Number.NaN;
  const [, sign, whole, fraction = '', exponent = '0', percent] = match;
  if (whole === '' && fraction === '') return Number.NaN;
  // Moving the exponent makes 1.1% the same double as 0.011; dividing by 100 does not.
  const size = Number(`0${whole.replace(/\D/g, '')}.${fraction}0e${Number(exponent) - (percent ? 2 : 0)}`);
  return sign === '' || sign === '+' ? size : -size;
}

export function looksNumeric(cell: string): boolean {
  return !Number.isNaN(valueWith('.', cell)) || !Number.isNaN(valueWith(',', cell));
}

/** An empty cell, or one of the words that programs write in place of a number. */
export function looksMissing(cell: string): boolean {
  return NO_VALUE.test(cell);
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

/** A finite number, or a `Problem` that says why the cell is none. */
export function parseNumber(cell: string, style: NumberStyle, column: string | number): number {
  const value = style === '.' || style === ',' ? valueWith(style, cell) : guess(cell, style, column);
  if (Number.isFinite(value)) return value;
  throw new Problem(whyNoNumber(cell, value, style), column);
}

function guess(cell: string, style: NumberStyle, column: string | number): number {
  const [byPoint, byComma] = [valueWith('.', cell), valueWith(',', cell)];
  if (Number.isNaN(byPoint)) return byComma;
  if (Number.isNaN(byComma) || byPoint === byComma || (style === 'likelyPoint' && cell.includes('.'))) return byPoint;
  const problem = `${quote(cell)} is ${byPoint} with --decimal point and ${byComma} with --decimal comma; say which`;
  throw new Problem(problem, column, { fatal: true });
}

function whyNoNumber(cell: string, value: number, style: NumberStyle): string {
  if (cell === '') return 'the cell is empty; fill it in, or use --skip-bad-rows';
  if (!Number.isNaN(value)) return `${quote(cell)} is too large for a number`;
  if (looksNumeric(cell)) {
    const mark = style === ',' ? 'comma' : 'point';
    return `${quote(cell)} is not a number in a file with a decimal ${mark}; mend it, or set the mark with --decimal`;
  }
  return `${quote(cell)} is not a ${looksMissing(cell) ? 'finite ' : ''}number; mend it, or use --skip-bad-rows`;
}
