// The function of features.ts, for sparse rows. A gain costs O(the item's entries), and there is no screen.
import { Item } from '../item';
import { List } from '../memory';
import { Kernel } from './kernel';
import { Concave, concaveGain } from './shared/concave';
import { Column, KeyedRow, KeyedTable } from './shared/keyed-table';

/** An item is its values, then its indices. A state holds the total of each index. */
export class SparseFeaturesKernel extends Kernel {
  private table: KeyedTable = new KeyedTable(0);
  private item: Item = changetype<Item>(0);
  private rows: List<KeyedRow> = new List<KeyedRow>();
  private totals: List<f64> = new List<f64>();
  private roots: List<f64> = new List<f64>();

  constructor(private concave: i32) {
    super();
  }

  createState(): usize {
    return changetype<usize>(this.table.openColumn());
  }

  dropState(state: usize): void {
    this.table.closeColumn(changetype<Column>(state));
  }

  select(item: Item): void {
    const entries = item.length >> 1;
    this.item = item;
    this.rows.length = 0;
    for (let at = 0; at < entries; at++) this.rows.push(this.table.find(item.data.at(entries + at)));
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    const slot = changetype<Column>(state).slot;
    const entries = this.rows.length;
    const totals = this.totals.reserve(entries + 1);
    const roots = this.roots.reserve(entries + 1);
    for (let at = 0; at < entries; at++) totals.set(at, this.rows.at(at).cells.at(slot));
    if (this.concave === Concave.Sqrt) {
      for (let at = 0; at < entries; at += 2) roots.setLanes(at, f64x2.sqrt(totals.lanes(at)));
    }
    return concaveGain(this.concave, totals, roots, this.item.data, entries, count);
  }

  add(state: usize, _held: f64, count: f64): void {
    const column = changetype<Column>(state);
    const data = this.item.data;
    for (let at = 0; at < this.rows.length; at++) {
      const key = data.at(this.rows.length + at);
      // A new state may have moved the rows since the item was selected.
      const total = this.table.find(key).cells.at(column.slot) + count * data.at(at);
      this.rows.data.set(at, this.table.write(column, key, total));
    }
  }

  dispose(): void {
    this.table.dispose();
    this.rows.dispose();
    this.totals.dispose();
    this.roots.dispose();
  }
}
