// A sparse stand-in for the rows × items matrix of similarities, of a size that is linear in the rows.
//
// Every row lists its nearest items, which is all that matters once there are many picks. The early picks are decided by
// far items, so half of the rows also list the next band of items, twice as deep; a quarter the band after that; and so
// on. A band's share of a similarity counts for the rows that left it out (the Horvitz–Thompson estimator), while what
// lies nearer counts once. So gains are unbiased at every budget, and no sampled row can be memorized.

import type { Workspace } from '../../engine/workspace.js';
import type { Work } from '../../work.js';
import { Cells } from './cells.js';
import { distanceBetween, FARTHEST, type Grid, type Points, placesOf } from './grid.js';
import { Panel, TILE } from './panel.js';
import type { Closeness } from './similarity.js';

/** Pairs listed at effort 1, at 8 bytes each: this many in all, or this many for each row if that is more. */
const PAIRS = 8e6;
const PAIRS_PER_ROW = 160;
/** Items that a row is measured against, and how many times deeper than its list that must be. */
const MEASURED = 6000;
const MEASURED_PER_LISTED = 6;
/** Bands deeper than this many times the items for each pick decide few picks, so they are thinned, down to a floor. */
const DECISIVE_DEPTH = 4;
const MOST_THINNING = 4;
/** A band ends within this factor of its depth. */
const DEPTH_SLACK = 1.15;
/** Pairs in a page of an item's list. */
const PAGE = 32;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export interface SketchInput {
  grid: Grid;
  closeness: Closeness;
  rows: Points;
  items: Points;
  /** With a mean of 1. */
  weights: Float64Array;
  /** For each row, the squared distance from which an item is of no use to it. */
  reaches: Float64Array;
  expected: number;
  effort: number;
}

interface Band {
  /** It ends at about the item that is this far down a row's order. */
  depth: number;
  /** The share of the rows that list it. */
  chance: number;
}

/**
 * For each item, the rows that list it, each with its loss: how much less the row gets from this item than from its
 * nearest. Losses, unlike similarities, keep near-duplicates apart in f32.
 */
export class Sketch {
  /** Each row's loss when none of its items is picked. */
  readonly unserved: Float32Array;
  private readonly rows: Int32Array;
  private readonly losses: Float32Array;
  /** Where each item's next pair goes, and where the page before each page ends. 0 ends a list. */
  private readonly ends: Int32Array;
  private readonly earlier: Int32Array;
  private pages = 0;

  constructor(rowCount: number, itemCount: number, mostPairs: number) {
    const pages = Math.ceil(mostPairs / PAGE) + itemCount;
    this.unserved = new Float32Array(rowCount);
    this.rows = new Int32Array(pages * PAGE);
    this.losses = new Float32Array(pages * PAGE);
    this.ends = new Int32Array(itemCount);
    this.earlier = new Int32Array(pages);
  }

  list(item: number, row: number, loss: number): void {
    let end = this.ends[item];
    if (end % PAGE === 0) {
      this.earlier[this.pages] = end;
      end = PAGE * this.pages++;
    }
    this.rows[end] = row;
    this.losses[end] = loss;
    this.ends[item] = end + 1;
  }

  /** By how much an item would lower the rows' present losses. */
  gain(present: Float32Array, item: number): number {
    const { rows, losses, earlier } = this;
    let doubled = 0;
    for (let end = this.ends[item]; end > 0; ) {
      const first = (end - 1) & -PAGE;
      for (let at = first; at < end; at++) {
        const saved = present[rows[at]] - losses[at];
        // Twice the positive part, without a branch that would be guessed wrong half of the time.
        doubled += saved + Math.abs(saved);
      }
      end = earlier[first / PAGE];
    }
    return doubled / 2;
  }

  add(present: Float32Array, item: number): void {
    const { rows, losses, earlier } = this;
    for (let end = this.ends[item]; end > 0; ) {
      const first = (end - 1) & -PAGE;
      for (let at = first; at < end; at++) present[rows[at]] = Math.min(present[rows[at]], losses[at]);
      end = earlier[first / PAGE];
    }
  }
}

/** The deepest bands that list no more than `pairsPerRow` on average. */
function planBands(items: number, expected: number, pairsPerRow: number): Band[] {
  const decisive = (DECISIVE_DEPTH * items) / Math.max(expected, 1);
  for (let nearest = Math.min(items, pairsPerRow); ; nearest *= 0.95) {
    const bands = [{ depth: nearest, chance: 1 }];
    let pairs = nearest;
    for (let depth = nearest; depth < items; depth *= 2) {
      const chance = nearest / (2 * depth) / Math.min(Math.max(depth / decisive, 1), MOST_THINNING);
      bands.push({ depth: Math.min(2 * depth, items), chance });
      pairs += chance * Math.min(depth, items - depth);
    }
    if (pairs <= pairsPerRow) return bands;
  }
}

export function* sketchOf(workspace: Workspace, input: SketchInput): Work<Sketch> {
  const { grid, rows, items, weights } = input;
  const effort = Math.sqrt(Math.max(input.effort, 0.25));
  const places = placesOf(items);
  let order = placesOf(rows);
  const bands = planBands(places.length, input.expected, effort * Math.max(PAIRS / order.length, PAIRS_PER_ROW));
  const measured = Math.max(effort * MEASURED, 2 * MEASURED_PER_LISTED * bands[0].depth);
  // Cells repay their clustering only if they leave out a good part of the items.
  const cells = places.length > 1.5 * measured ? yield* Cells.of(workspace, grid, items.words, places) : undefined;
  if (cells) order = rows === items ? cells.places : yield* cells.sort(rows.words, order);
  order = order.filter((row) => weights[row] > 0);

  // Draws that are evenly spread along the cells' order give every region its share of deep rows.
  const bandCounts = new Uint8Array(weights.length);
  for (const [at, row] of order.entries()) {
    const draw = ((at + 1) * GOLDEN_RATIO) % 1;
    bandCounts[row] = bands.filter(({ chance }, band) => band === 0 || draw < chance * weights[row]).length;
  }
  const depthOf = (row: number): number => bands[bandCounts[row] - 1].depth;
  const mostPairs = order.reduce((sum, row) => sum + Math.min(DEPTH_SLACK * depthOf(row), places.length), 0);
  const sketch = new Sketch(weights.length, items.vectors.length, mostPairs);
  const panel = new Panel(workspace, grid.stride, items.words, cells?.places ?? places);
  const lister = new Lister(input, bands, bandCounts, panel, sketch);

  const isDeep = (row: number): boolean => !cells || MEASURED_PER_LISTED * depthOf(row) > measured;
  const listed = Int32Array.from(panel.places);
  yield* panel.sweep(rows.words, order.filter(isDeep), (row, from) => lister.list(row, from, listed, listed.length));

  const shallow = order.filter((row) => !isDeep(row));
  const nearby = new Int32Array(listed.length);
  for (let first = 0; cells && first < shallow.length; first += TILE) {
    const tile = shallow.slice(first, first + TILE);
    let length = 0;
    panel.load(rows.words, tile);
    for (const stretch of cells.around(rows.words, tile, measured)) {
      panel.measure(stretch.first, stretch.count, length);
      nearby.set(listed.subarray(stretch.first, stretch.first + stretch.count), length);
      length += stretch.count;
    }
    for (const [at, row] of tile.entries()) lister.list(row, at * panel.room, nearby, length);
    yield;
  }
  return sketch;
}

/** Turns a row's distances into its pairs. */
class Lister {
  /** Rounding adds about width / 6 to a squared distance on the grid. Below this, it would be over 2% of it. */
  private readonly blurred: number;
  /** Where each band ended for the row before, which is a good first guess. */
  private readonly guesses: number[];

  constructor(
    private readonly input: SketchInput,
    private readonly bands: Band[],
    private readonly bandCounts: Uint8Array,
    private readonly panel: Panel,
    private readonly sketch: Sketch,
  ) {
    this.blurred = 8 * input.grid.width + 1600;
    this.guesses = bands.map(() => FARTHEST >> 3);
  }

  /** The row's `length` distances start at `from`, and are to the items that `places` lists. */
  list(row: number, from: number, places: Int32Array, length: number): void {
    const { panel, sketch, blurred } = this;
    const { grid, closeness, rows, items, weights, reaches } = this.input;
    const distances = panel.distances.words;
    const found = panel.found.words;
    const unit = 1 / grid.squaredScale;
    const reach = grid.mostOnGrid(reaches[row]);
    // Where the band before ended: on the grid, as a similarity, and as a loss.
    let above = -1;
    let similarity = Number.NaN;
    let loss = 0;
    for (let band = 0; band < this.bandCounts[row] && above < reach; band++) {
      const most = Math.min(this.endOf(band, from, length, above), reach);
      const count = panel.workspace.collect(panel.distances, from, length, above, most, panel.found);
      const rate = band === 0 ? weights[row] : Math.max(weights[row], 1 / this.bands[band].chance);
      above = most;
      if (Number.isNaN(similarity)) {
        if (count === 0) continue;
        let nearest = most;
        for (let at = 0; at < count; at++) nearest = Math.min(nearest, distances[from + found[at]]);
        similarity = closeness.at(nearest * unit);
      }
      for (let at = 0; at < count; at++) {
        const item = places[found[at]];
        const onGrid = distances[from + found[at]];
        const isRough = onGrid < blurred || rows.pulled[row] + items.pulled[item] > 0;
        const distance = isRough ? distanceBetween(rows, row, items, item) : onGrid * unit;
        sketch.list(item, row, loss + rate * (similarity - closeness.at(distance)));
      }
      const last = closeness.at(most === reach ? reaches[row] : Math.min(most * unit, reaches[row]));
      loss += rate * (similarity - last);
      similarity = last;
    }
    sketch.unserved[row] = loss;
  }

  /** A distance with about the band's depth of items within it, by bisection. Ties that would overfill it stay out. */
  private endOf(band: number, from: number, length: number, above: number): number {
    const { depth } = this.bands[band];
    if (depth >= length) return FARTHEST;
    const { workspace, distances } = this.panel;
    let low = above;
    let high = FARTHEST;
    let guess = this.guesses[band];
    // Steps away from the guess grow, until there is a distance on either side to bisect between.
    for (let step = 1.1; high - low > 1; step *= step) {
      if (!(guess > low && guess < high)) guess = Math.floor((low + high) / 2);
      const count = workspace.count(distances, from, length, guess);
      if (count > DEPTH_SLACK * depth) {
        high = guess;
        guess = Math.floor(guess / step);
      } else {
        low = guess;
        if (count >= depth / DEPTH_SLACK) break;
        guess = Math.ceil(guess * step);
      }
    }
    this.guesses[band] = low;
    return low;
  }
}
