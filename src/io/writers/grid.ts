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
