// The function of features.ts, for sparse rows. An item is its values, then its indices.
import { Item, NO_ITEM } from '../../model/item.ts';
import { Kernel, State } from '../../model/kernel.ts';
import { Duals, Relaxation } from '../../model/relaxation.ts';
import { KeyedTable } from '../../vec/keyed-table.ts';
import { NO_DOUBLES, NO_INTS } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { cast, Doubles, doubles, Ints, ints, setRoots } from '../../vec/vector.ts';
import { Concave, concaveGain } from './concave.ts';
import { indicesOf, SparseDuals, SparseTangents } from './sparse-tangents.ts';

export const SPARSE_FEATURES = 4;

/** A column of the table, which holds the total of each index. */
class Column extends State {
  column: i32 = 0;
}

export class SparseFeaturesKernel extends Kernel {
  private readonly table: KeyedTable = new KeyedTable(0);
  private item: Item = NO_ITEM;
  private entries: i32 = 0;
  // For each entry of the selected item.
  private rows: Ints = NO_INTS;
  private totals: Doubles = NO_DOUBLES;
  private roots: Doubles = NO_DOUBLES;

  constructor(private readonly concave: i32) {
    super();
  }

  override createState(): State {
    const state = new Column();
    state.column = this.table.openColumn();
    return state;
  }

  override dropState(state: State): void {
    this.table.closeColumn(cast<Column>(state).column);
  }

  select(item: Item): void {
    const entries = item.length >> 1;
    this.item = item;
    this.entries = entries;
    if (entries > this.rows.length) {
      this.rows = ints(2 * entries);
      this.totals = doubles(2 * entries);
      this.roots = doubles(2 * entries);
    }
    for (let at = 0; at < entries; at++) this.rows[at] = this.table.rowOf(item.data[item.start + entries + at]);
  }

  gain(state: State, _held: f64, count: f64): f64 {
    const table = this.table;
    const column = cast<Column>(state).column;
    for (let at = 0; at < this.entries; at++) this.totals[at] = table.cells[this.rows[at] * table.columns + column];
    if (this.concave === Concave.Sqrt) setRoots(this.roots, this.totals, this.entries);
    return concaveGain(this.concave, this.totals, this.roots, this.item.data, this.item.start, this.entries, count);
  }

  override add(state: State, _held: f64, count: f64): void {
    const table = this.table;
    const column = cast<Column>(state).column;
    const item = this.item;
    for (let at = 0; at < this.entries; at++) {
      const total = table.cells[this.rows[at] * table.columns + column] + count * item.data[item.start + at];
      this.rows[at] = table.write(this.rows[at], item.data[item.start + this.entries + at], column, total);
    }
  }

  override workOfDuals(items: f64): f64 {
    return items;
  }

  override relax(items: Item[], _picks: f64, ranks: bool, meter: Meter): Relaxation | null {
    return new SparseTangents(meter, this.concave, items, indicesOf(items), ranks);
  }

  override dualsFrom(numbers: Doubles, items: Item[]): Duals | null {
    const indices = indicesOf(items);
    return numbers.length < indices.size ? null : SparseDuals.at(this.concave, indices, numbers);
  }
}
