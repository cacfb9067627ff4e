import { type Block, isMatrix, type Matrix, matrix, rowOf } from '../matrix.js';
import type { List } from '../stream/intake.js';

export function isList<T>(items: unknown): items is List<T> {
  return Array.isArray(items) || isMatrix(items);
}

export function itemOf<T>(list: List<T>, place: number): T {
  if (!isMatrix(list)) return list[place];
  return 'itemAt' in list ? (list as Block<T>).itemAt(place) : (rowOf(list, place) as T);
}

/** The items from the place `from` up to `to`. A matrix's rows are not copied. */
export function sliceOf<T>(list: List<T>, from: number, to: number): Iterable<T> {
  if (!isMatrix(list)) return list.slice(from, to);
  const { data, columns, cap } = list as Matrix & Partial<Block<T>>;
  const rows = Object.assign(matrix(data.subarray(from * columns, to * columns), columns), { cap });
  if ('itemAt' in list) Object.assign(rows, { itemAt: (row: number) => itemOf(list, from + row) });
  return rows as Iterable<T>;
}
