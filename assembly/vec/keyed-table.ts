import { KeyIndex } from './key-index.ts';
import { matrixOf, NO_DOUBLES, setAll, withRoom } from './lists.ts';
import { copy, Doubles } from './vector.ts';

/** Columns are added a cache line at a time, or a quarter of them if that is more. */
const COLUMNS_PER_GROWTH = 8;

/**
 * A number for each key and column, so that one look-up serves every rung. A row lives only while some column has
 * written to it, so memory follows what is retained. Row 0 is blank, and stands for every key that has no row.
 */
export class KeyedTable {
  /** The cell of a row and a column is at `row * columns + column`. */
  cells: Doubles = NO_DOUBLES;
  columns: i32 = 0;
  /** A key's row is its place plus 1. */
  private readonly keys: KeyIndex = new KeyIndex();
  private capacity: i32 = 0;
  /** For each row: how many columns have written to it. */
  private users: Doubles = NO_DOUBLES;
  private readonly freeColumns: i32[] = [];
  /** For each column, the rows that it has written to. */
  private readonly written: i32[][] = [];

  constructor(private readonly blank: f64) {}

  rowOf(key: f64): i32 {
    return this.keys.find(key) + 1;
  }

  openColumn(): i32 {
    if (this.freeColumns.length === 0) {
      const before = this.columns;
      const more = before < 8 * COLUMNS_PER_GROWTH ? COLUMNS_PER_GROWTH : (before >> 2) & -COLUMNS_PER_GROWTH;
      this.grow(this.keys.size + 16, before + more);
      for (let column = this.columns - 1; column >= before; column--) {
        this.freeColumns.push(column);
        this.written.push([]);
      }
    }
    return this.freeColumns.pop() as i32;
  }

  private grow(capacity: i32, columns: i32): void {
    const cells = matrixOf(capacity, columns);
    setAll(cells, this.blank);
    for (let row = 1; row <= this.keys.size && row < this.capacity; row++)
      copy(cells, row * columns, this.cells, row * this.columns, this.columns);
    this.cells = cells;
    this.columns = columns;
    this.capacity = capacity;
    this.users = withRoom(this.users, capacity);
  }

  closeColumn(column: i32): void {
    const written = this.written[column];
    while (written.length > 0) {
      const row = written.pop() as i32;
      this.cells[row * this.columns + column] = this.blank;
      this.users[row] -= 1;
      if (this.users[row] === 0) this.keys.removeAt(row - 1);
    }
    this.freeColumns.push(column);
  }

  /** `known` is the key's row, or 0. Returns the key's row. A cell only ever moves away from the blank value. */
  write(known: i32, key: f64, column: i32, value: f64): i32 {
    if (value === this.blank) return known;
    const row = known > 0 ? known : this.insert(key);
    const cell = row * this.columns + column;
    if (this.cells[cell] === this.blank) {
      this.written[column].push(row);
      this.users[row] += 1;
    }
    this.cells[cell] = value;
    return row;
  }

  private insert(key: f64): i32 {
    const row = this.keys.placeOf(key) + 1;
    if (row === this.capacity) this.grow(this.capacity + (this.capacity >> 1), this.columns);
    return row;
  }
}
