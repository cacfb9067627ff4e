// A coarse k-means clustering, so that a row is measured only against the cells around it. This is the inverted file of
// Jégou, Douze and Schmid, "Product Quantization for Nearest Neighbor Search" (2011).

import { PANEL_GROUP, roundUp, type Workspace } from '../../engine/workspace.js';
import type { Work } from '../../work.js';
import { type Grid, spread } from './grid.js';
import { Panel } from './panel.js';

/** Lloyd's rounds, and the points for each cell that they see. Cells need only be compact, not converged. */
const ROUNDS = 4;
const POINTS_PER_CENTRE = 24;

/** A run of points in a panel. */
export interface Stretch {
  first: number;
  count: number;
}

export class Cells {
  private constructor(
    private readonly centres: Panel,
    /** The points, cell by cell. */
    readonly places: number[],
    /** Where each cell starts among them, moved up to the start of a panel's group. */
    private readonly starts: number[],
  ) {}

  static *of(workspace: Workspace, grid: Grid, words: Int32Array, places: number[]): Work<Cells> {
    const count = Math.ceil(2 * Math.sqrt(places.length));
    const sample = spread(places, POINTS_PER_CENTRE * count);
    let centres = new Panel(workspace, grid.stride, words, spread(places, count));
    for (let round = 0; round < ROUNDS; round++) {
      const cells = (yield* sortInto(centres, words, sample)).filter((cell) => cell.length > 0);
      centres = new Panel(workspace, grid.stride, meansOf(cells, words, grid.stride), [...cells.keys()]);
    }
    const cells = yield* sortInto(centres, words, places);
    const starts = [0];
    let total = 0;
    for (const cell of cells) {
      total += cell.length;
      starts.push(Math.min(roundUp(total, PANEL_GROUP), places.length));
    }
    return new Cells(centres, cells.flat(), starts);
  }

  /** Other points, cell by cell. */
  *sort(words: Int32Array, rows: number[]): Work<number[]> {
    return (yield* sortInto(this.centres, words, rows)).flat();
  }

  /** About `wanted` points from the cells nearest to any row of a tile, in the panel's order. */
  around(words: Int32Array, tile: number[], wanted: number): Stretch[] {
    const { centres, starts } = this;
    const count = centres.places.length;
    centres.load(words, tile);
    centres.measure();
    const distances = centres.distances.words;
    // A key is how much farther a cell is than a row's own, with the cell's number in its low digits.
    const keys = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
    for (let from = 0; from < tile.length * centres.room; from += centres.room) {
      const own = distances[from + leastAt(distances, from, count)];
      for (let cell = 0; cell < count; cell++) {
        const key = (distances[from + cell] - own) * count + cell;
        if (key < keys[cell]) keys[cell] = key;
      }
    }
    const stretches: Stretch[] = [];
    let total = 0;
    for (const key of keys.sort()) {
      const first = starts[key % count];
      const length = Math.min(starts[(key % count) + 1] - first, roundUp(wanted, PANEL_GROUP));
      if (length > 0) stretches.push({ first, count: length });
      total += length;
      if (total >= wanted) break;
    }
    return stretches.sort((a, b) => a.first - b.first);
  }
}

function leastAt(list: Int32Array, from: number, count: number): number {
  let least = 0;
  for (let at = 1; at < count; at++) if (list[from + at] < list[from + least]) least = at;
  return least;
}

function* sortInto(centres: Panel, words: Int32Array, rows: number[]): Work<number[][]> {
  const cells = centres.places.map((): number[] => []);
  yield* centres.sweep(words, rows, (row, from) => {
    cells[leastAt(centres.distances.words, from, cells.length)].push(row);
  });
  return cells;
}

function meansOf(cells: number[][], words: Int32Array, stride: number): Int32Array {
  const means = new Int32Array(cells.length * stride);
  const [halves, meanHalves] = [words, means].map(({ buffer }) => new Int16Array(buffer));
  for (const [cell, rows] of cells.entries()) {
    for (let at = 2; at < 2 * stride; at++) {
      let sum = 0;
      for (let member = 0; member < rows.length; member++) sum += halves[2 * stride * rows[member] + at];
      const mean = Math.trunc(sum / rows.length);
      meanHalves[2 * stride * cell + at] = mean;
      means[stride * cell] += mean * mean;
    }
  }
  return means;
}
