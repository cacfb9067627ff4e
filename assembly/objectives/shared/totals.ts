// A sum over keys whose state is the total of each.
import { Item, NO_ITEM } from '../../model/item.ts';
import { State } from '../../model/kernel.ts';
import { Duals, Relaxation } from '../../model/relaxation.ts';
import { KeyedTable } from '../../vec/keyed-table.ts';
import { NO_DOUBLES, NO_INTS } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { cast, Doubles, doubles, Ints, ints } from '../../vec/vector.ts';
import { Response } from './response.ts';
import { SparseDuals, SparseKernel } from './sparse-duals.ts';
import { SparseTangents } from './sparse-tangents.ts';

/** A column of the table. */
class Column extends State {
  column: i32 = 0;
}

export abstract class TotalsKernel extends SparseKernel {
  protected item: Item = NO_ITEM;
  protected entries: i32 = 0;
  private readonly table: KeyedTable = new KeyedTable(0);
  // For each entry of the selected item.
  private rows: Ints = NO_INTS;
  private totals: Doubles = NO_DOUBLES;

  override createState(): State {
    const state = new Column();
    state.column = this.table.openColumn();
    return state;
  }

  override dropState(state: State): void {
    this.table.closeColumn(cast<Column>(state).column);
  }

  select(item: Item): void {
    const entries = this.sizeOf(item);
    this.item = item;
    this.entries = entries;
    if (entries > this.rows.length) {
      this.rows = ints(2 * entries);
      this.totals = doubles(2 * entries);
    }
    for (let at = 0; at < entries; at++) this.rows[at] = this.table.rowOf(item.data[item.start + entries + at]);
  }

  /** For each entry of the selected item. */
  protected totalsIn(state: State): Doubles {
    const table = this.table;
    const column = cast<Column>(state).column;
    for (let at = 0; at < this.entries; at++) this.totals[at] = table.cells[this.rows[at] * table.columns + column];
    return this.totals;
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

  override relax(items: Item[], _picks: f64, ranks: bool, meter: Meter): Relaxation | null {
    const responses: Response[] = [];
    return new SparseTangents(meter, this, items, this.keysOf(items, responses), responses, ranks);
  }

  override dualsFrom(numbers: Doubles, items: Item[]): Duals | null {
    const responses: Response[] = [];
    const keys = this.keysOf(items, responses);
    return numbers.length < keys.size ? null : new SparseDuals(this).set(keys, responses, numbers);
  }
}
