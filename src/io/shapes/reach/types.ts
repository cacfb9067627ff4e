import type { Column, Item, ReadOptions } from '../../types.js';

export interface ReachOptions extends ReadOptions {
  /** The columns of an edge. Default: those whose names say so, or else the first three. */
  item?: Column;
  target?: Column;
  weight?: Column;
  /** The table is a matrix of weights, with an item in each row or in each column. */
  wide?: 'items-in-rows' | 'items-in-columns';
  /** Columns to leave out, such as those of a matrix that hold no weights. */
  ignore?: Column[];
  /** An edge's probability is its weight times this. Default 1. */
  scale?: number;
  /** The probability of every edge, whatever its weight. In a matrix, of every cell that is not 0. */
  probability?: number;
  /** Promises that an item's rows are adjacent, so that they need not be held in memory. */
  grouped?: boolean;
  /**
   * The `columns` of a stream that this one continues.
   * @internal
   */
  columns?: string[];
}

export interface ReachItem extends Item {
  targets: string[];
  probabilities: number[];
}
