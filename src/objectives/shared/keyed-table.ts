export interface Row {
  readonly key: number;
  /** A cell for each state. */
  readonly cells: number[];
  users: number;
}

/** One state's share of the table. */
export interface Column {
  readonly slot: number;
  readonly written: Row[];
}

/**
 * A number for each key and state, so that one look-up serves every rung.
 * A row lives only while some state has written to it: memory follows what is retained.
 */
export class KeyedTable {
  private readonly rows = new Map<number, Row>();
  private readonly freeSlots: number[] = [];
  /** Stands for every key that has no row. */
  private readonly blankRow: Row = { key: Number.NaN, cells: [], users: 0 };

  constructor(private readonly blank: number) {}

  find(key: number): Row {
    return this.rows.get(key) ?? this.blankRow;
  }

  openColumn(): Column {
    const reused = this.freeSlots.pop();
    if (reused !== undefined) return { slot: reused, written: [] };
    for (const row of this.rows.values()) row.cells.push(this.blank);
    return { slot: this.blankRow.cells.push(this.blank) - 1, written: [] };
  }

  closeColumn({ slot, written }: Column): void {
    for (const row of written) {
      row.cells[slot] = this.blank;
      if (--row.users === 0) this.rows.delete(row.key);
    }
    this.freeSlots.push(slot);
  }

  /** Returns the key's row. A cell only ever moves away from the blank value. */
  write(column: Column, key: number, value: number): Row {
    let row = this.find(key);
    if (value === this.blank) return row;
    if (row === this.blankRow) {
      row = { key, cells: this.blankRow.cells.slice(), users: 0 };
      this.rows.set(key, row);
    }
    if (row.cells[column.slot] === this.blank) {
      row.users++;
      column.written.push(row);
    }
    row.cells[column.slot] = value;
    return row;
  }
}
