/** Any JSON value. Text stays text in every format, whatever it looks like. */
export type Cell = unknown;

export interface Grid {
  header: string[];
  rows: Cell[][];
}

/** The format cannot hold what it was given. */
export class UnfitError extends Error {}

export function textOf(cell: Cell): string {
  if (cell === null || cell === undefined) return '';
  return typeof cell === 'object' ? JSON.stringify(cell) : `${cell}`;
}

/** Characters that move the cursor, start an escape sequence or reorder the text around them. */
const CONTROLS = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Spells control characters out as JSON does, except those in `allowed`. */
export function printable(text: string, allowed = ''): string {
  return text.replace(CONTROLS, (character) =>
    allowed.includes(character) ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
