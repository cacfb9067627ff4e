// Probabilistic coverage (Alon, Gamzu and Tennenholtz, "Optimizing Budget Allocation Among Channels and Influencers",
// 2012), with one probability for all units on an edge. A gain costs O(edges · log count).
import { Item } from '../../model/item.ts';
import { Kernel, State } from '../../model/kernel.ts';
import { Duals, Relaxation, Targets } from '../../model/relaxation.ts';
import { KeyIndex } from '../../vec/key-index.ts';
import { KeyedTable } from '../../vec/keyed-table.ts';
import { NO_DOUBLES, NO_INTS } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { cast, Doubles, doubles, Ints, ints } from '../../vec/vector.ts';
import { CoverageDuals } from './coverage-duals.ts';
import { CoverageRelaxation } from './coverage-relaxation.ts';
import { EDGE, Gatherer } from './edges.ts';

export const REACH = 1;

/** What reaching a target once and reaching it `needed` times have in common. */
export abstract class EdgeKernel extends Kernel {
  // The selected item's targets, each once.
  private readonly gatherer: Gatherer = new Gatherer();
  protected size: i32 = 0;
  protected readonly keys: KeyIndex = new KeyIndex();
  protected weights: Doubles = NO_DOUBLES;
  protected rows: Ints = NO_INTS;
  /** `needed` numbers for each target, which say what one unit does to it. */
  protected chances: Doubles = NO_DOUBLES;

  constructor(
    readonly table: KeyedTable,
    protected readonly needed: i32,
  ) {
    super();
  }

  /** The target at `place` gets one more edge, which is its first if `isNew`. */
  protected abstract addEdge(place: i32, chance: f64, isNew: bool): void;

  select(item: Item): void {
    const data = item.data;
    const edges = (item.length / EDGE) | 0;
    if (edges > this.rows.length) {
      this.weights = doubles(2 * edges);
      this.rows = ints(2 * edges);
      this.chances = doubles(2.0 * edges * this.needed);
    }
    this.keys.clear(edges);
    let size = 0;
    for (let at = item.start; at < item.start + item.length; at += EDGE) {
      const place = this.keys.placeOf(data[at]);
      this.addEdge(place, data[at + 1], place === size);
      if (place < size) continue;
      this.weights[size] = data[at + 2];
      this.rows[size++] = this.table.rowOf(data[at]);
    }
    this.size = size;
  }

  override workOfDuals(items: f64): f64 {
    return items;
  }

  override relax(items: Item[], _picks: f64, ranks: bool, meter: Meter): Relaxation | null {
    return new CoverageRelaxation(meter, items, this.gatherer, this.needed, ranks);
  }

  override dualsFrom(numbers: Doubles, items: Item[]): Duals | null {
    const targets = this.gatherer.of(items);
    return numbers.length < 2 * targets.keys.size
      ? null
      : CoverageDuals.at(this.needed, this.gatherer, targets, numbers);
  }

  override targetsOf(items: Item[]): Targets | null {
    const targets = this.gatherer.of(items);
    this.gatherer.forget();
    return targets;
  }

  override gather(items: Item[]): bool {
    this.gatherer.of(items);
    return true;
  }
}

function either(first: f64, second: f64): f64 {
  return first + second * (1 - first);
}

/** 1 − (1 − p)^tries by doubling, which keeps its precision for the smallest p. */
function chanceIn(tries: f64, probability: f64): f64 {
  if (tries === 1) return probability;
  let chance: f64 = 0;
  let doubled = probability;
  for (let left = tries; left > 0; left = Math.floor(left / 2)) {
    if (left > 2 * Math.floor(left / 2)) chance = either(chance, doubled);
    doubled = either(doubled, doubled);
  }
  return chance;
}

/** A column of the table, which holds the chance that each target has been missed so far. */
export class Missed extends State {
  column: i32 = 0;
}

export class ReachKernel extends EdgeKernel {
  constructor() {
    super(new KeyedTable(1), 1);
  }

  override createState(): State {
    const state = new Missed();
    state.column = this.table.openColumn();
    return state;
  }

  override dropState(state: State): void {
    this.table.closeColumn(cast<Missed>(state).column);
  }

  protected addEdge(place: i32, chance: f64, isNew: bool): void {
    this.chances[place] = isNew ? chance : either(this.chances[place], chance);
  }

  gain(state: State, _held: f64, count: f64): f64 {
    const column = cast<Missed>(state).column;
    const cells = this.table.cells;
    const columns = this.table.columns;
    let gain: f64 = 0;
    for (let place = 0; place < this.size; place++) {
      gain += this.weights[place] * chanceIn(count, this.chances[place]) * cells[this.rows[place] * columns + column];
    }
    return gain;
  }

  override add(state: State, _held: f64, count: f64): void {
    const table = this.table;
    const column = cast<Missed>(state).column;
    for (let place = 0; place < this.size; place++) {
      const missed =
        table.cells[this.rows[place] * table.columns + column] * (1 - chanceIn(count, this.chances[place]));
      this.rows[place] = table.write(this.rows[place], this.keys.listed[place], column, missed);
    }
  }
}
