import { type Block, type Measurement, PANEL_GROUP, roundUp, type Workspace } from '../../engine/workspace.js';
import type { Work } from '../../work.js';
import { distanceBetween, FARTHEST, type Grid, type Points, placesOf } from './grid.js';

/** Rows measured together. Each point of a panel is then read from memory once for all of them. */
export const TILE = 16;

/** Points laid out for blocked products, and the distances to them from one tile of rows. */
export class Panel {
  /** The tile's row r has its distances from `r · room` on. */
  readonly distances: Block;
  readonly room: number;
  /** Where `collect` lists what it finds. */
  readonly found: Block;
  private readonly points: Block;
  private readonly tile: Block;
  private readonly measurement: Measurement;
  private tileRows = 0;

  /** Holds the points of `words` that `places` lists, in that order. */
  constructor(
    readonly workspace: Workspace,
    private readonly stride: number,
    words: Int32Array,
    readonly places: readonly number[],
  ) {
    this.room = roundUp(places.length, PANEL_GROUP);
    this.points = workspace.allocate(this.room * stride);
    this.tile = workspace.allocate(TILE * stride);
    this.distances = workspace.allocate(TILE * this.room);
    this.found = workspace.allocate(this.room);
    this.measurement = { rows: this.tile, panel: this.points, stride, out: this.distances, outStride: this.room };
    const out = this.points.words;
    for (let point = 0; point < places.length; point++) {
      const lane = point % PANEL_GROUP;
      const from = places[point] * stride;
      const to = (point - lane) * stride + lane;
      for (let at = 0; at < stride; at++) out[to + at * PANEL_GROUP] = words[from + at];
    }
  }

  load(words: Int32Array, rows: readonly number[]): void {
    const { stride } = this;
    for (const [at, row] of rows.entries()) {
      this.tile.words.set(words.subarray(row * stride, (row + 1) * stride), at * stride);
    }
    this.tileRows = rows.length;
  }

  /** Measures from the tile to `count` points, of which the first starts a group. They are listed from `outAt` on. */
  measure(first = 0, count = this.places.length, outAt = 0): void {
    this.workspace.distances(this.measurement, this.tileRows, first, count, outAt);
  }

  /** Measures from each of `rows` to every point, and tells `visit` where the row's distances start. */
  *sweep(words: Int32Array, rows: readonly number[], visit: (row: number, from: number) => void): Work {
    for (let first = 0; first < rows.length; first += TILE) {
      const tile = rows.slice(first, first + TILE);
      this.load(words, tile);
      this.measure();
      for (const [at, row] of tile.entries()) visit(row, at * this.room);
      yield;
    }
  }
}

/** Finds each row's nearest target, exactly: the grid only rules out those that cannot be nearer than one before. */
export class NearestSearch {
  private readonly panel: Panel;

  constructor(
    workspace: Workspace,
    private readonly grid: Grid,
    private readonly targets: Points,
  ) {
    this.panel = new Panel(workspace, grid.stride, targets.words, placesOf(targets));
  }

  /** For each row in turn, reports every target that is nearer to it than all before, with the squared distance. */
  run(rows: Points, onNearer: (row: number, target: number, distance: number) => void): Work {
    const { panel, grid, targets } = this;
    const { workspace, places } = panel;
    return panel.sweep(rows.words, placesOf(rows), (row, from) => {
      const distances = panel.distances.words;
      const found = panel.found.words;
      let nearest = Number.POSITIVE_INFINITY;
      let most = FARTHEST;
      // Stretches double, so each is expected to hold about one nearer target.
      for (let first = 0; first < places.length; first = 2 * first + 8) {
        const length = Math.min(first + 8, places.length - first);
        const count = workspace.collect(panel.distances, from + first, length, -1, most, panel.found);
        for (let at = 0; at < count; at++) {
          const point = first + found[at];
          if (distances[from + point] > most) continue;
          const distance = distanceBetween(rows, row, targets, places[point]);
          if (distance >= nearest) continue;
          nearest = distance;
          most = grid.mostOnGrid(distance);
          onNearer(row, places[point], distance);
        }
      }
    });
  }
}
