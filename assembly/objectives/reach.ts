// Probabilistic coverage (Alon, Gamzu and Tennenholtz, "Optimizing Budget Allocation Among Channels and Influencers",
// 2012). The screen sums the gains of all states at once, with one look-up for each edge.
import { Item } from '../item';
import { List } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { Kernel } from './kernel';
import { EDGE, EdgePlaces } from './shared/edge-places';
import { Column, KeyedRow, KeyedTable } from './shared/keyed-table';

function either(first: f64, second: f64): f64 {
  return first + second * (1 - first);
}

/** 1 − (1 − p)^tries by doubling, which keeps its precision for the smallest p. */
function chanceIn(tries: f64, probability: f64): f64 {
  let chance: f64 = 0;
  let doubled = probability;
  for (let left = i64(tries); left > 0; left >>= 1) {
    if (left & 1) chance = either(chance, doubled);
    doubled = either(doubled, doubled);
  }
  return chance;
}

/**
 * Covers the rounding of a sum in another order, underflow included. Each of two sums errs by 1.1e-16 for each edge,
 * and a block of memory holds fewer than 5e7 edges.
 */
function padded(sum: f64): f64 {
  return sum * (1 + 1e-7) + 1e-300;
}

/** A state holds, for each target, the chance that it has been missed so far. */
export class ReachKernel extends Kernel {
  private missed: KeyedTable = new KeyedTable(1);
  // The selected item, with repeated targets folded into one edge.
  private edges: List<f64> = new List<f64>();
  private rows: List<KeyedRow> = new List<KeyedRow>();
  private places: EdgePlaces = new EdgePlaces();
  /** The screen's gain for each slot. */
  private sums: List<f64> = new List<f64>();

  constructor() {
    super();
    this.screens = true;
  }

  createState(): usize {
    return changetype<usize>(this.missed.openColumn());
  }

  dropState(state: usize): void {
    this.missed.closeColumn(changetype<Column>(state));
  }

  select(item: Item): void {
    const edges = this.edges.reserve(item.length);
    this.places.reset(item.length);
    this.rows.length = 0;
    for (let at = 0; at < item.length; at += EDGE) {
      const key = item.data.at(at);
      const place = this.places.placeOf(key, edges, EDGE, this.rows.length);
      const edge = edges.from(EDGE * place);
      if (place < this.rows.length) {
        edge.set(1, either(edge.at(1), item.data.at(at + 1)));
        continue;
      }
      edge.setLanes(0, item.data.lanes(at));
      edge.set(2, item.data.at(at + 2));
      this.rows.push(this.missed.find(key));
    }
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    const slot = changetype<Column>(state).slot;
    let gain: f64 = 0;
    for (let place = 0; place < this.rows.length; place++) {
      const edge = this.edges.data.from(EDGE * place);
      const chance = count === 1 ? edge.at(1) : chanceIn(count, edge.at(1));
      gain += edge.at(2) * chance * this.rows.at(place).cells.at(slot);
    }
    return gain;
  }

  add(state: usize, _held: f64, count: f64): void {
    const column = changetype<Column>(state);
    for (let place = 0; place < this.rows.length; place++) {
      const edge = this.edges.data.from(EDGE * place);
      // A new state may have moved the rows since the item was selected.
      const missed = this.missed.find(edge.at(0)).cells.at(column.slot) * (1 - chanceIn(count, edge.at(1)));
      this.rows.data.set(place, this.missed.write(column, edge.at(0), missed));
    }
  }

  /** Counts a repeated target in full each time, which only raises the bound. */
  screen(row: Row, watches: Watches): bool {
    const data = row.wide();
    let alone: f64 = 0;
    for (let at = 0; at < row.length; at += EDGE) alone += data.at(at + 1) * data.at(at + 2);
    if (padded(alone) < watches.lowestThreshold * watches.stretch) return false;

    const missed = this.missed;
    const sums = this.sums.reserve(missed.slots);
    sums.clear(missed.slots);
    let untouched: f64 = 0;
    for (let at = 0; at < row.length; at += EDGE) {
      const worth = data.at(at + 1) * data.at(at + 2);
      const found = missed.find(data.at(at));
      if (missed.isBlank(found)) {
        untouched += worth;
        continue;
      }
      for (let slot = 0; slot < missed.slots; slot += 2) {
        sums.setLanes(slot, f64x2.add(sums.lanes(slot), f64x2.mul(f64x2.splat(worth), found.cells.lanes(slot))));
      }
    }
    let any = false;
    for (let place = 0; place < watches.length; place++) {
      const watch = watches.at(place);
      if (watch.settle(padded(untouched + sums.at(changetype<Column>(watch.state).slot)))) any = true;
    }
    return any;
  }

  dispose(): void {
    this.missed.dispose();
    this.edges.dispose();
    this.rows.dispose();
    this.places.dispose();
    this.sums.dispose();
  }
}
