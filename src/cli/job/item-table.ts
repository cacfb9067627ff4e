// The terms that a table beside the input gives, and how they get to their items.
import type { Item } from '../../io/index.js';

/** `weight` is that of facility's rows. */
export type Term = 'cost' | 'min' | 'cap' | 'group' | 'score' | 'weight';

export type LimitTerm = `${'use' | 'per'}:${string}`;

/** The file of --items or of facility's --weights, column by column. */
export interface ItemTable {
  flag: 'items' | 'weights';
  file: string;
  /** Of the ids and terms. */
  hash: string;
  lines: number[];
  /** Without ids, the table has a row for each row of the input. */
  ids?: string[];
  /** An empty cell is null. */
  terms: Partial<Record<Term | LimitTerm, (number | string | null)[]>>;
}

/** Finds each item's row in the table. An item with no id goes by its row's number, as it does in the output. */
export class ItemLookup {
  private readonly rowById: Map<string, number> | undefined;
  private readonly columns: [term: string, cells: unknown[] | undefined][];

  constructor(
    readonly table: ItemTable,
    private readonly rowsBefore = 0,
  ) {
    this.rowById = table.ids && new Map(table.ids.map((id, row) => [id, row]));
    this.columns = Object.entries(table.terms);
  }

  rowOf({ id, number }: Item): number | undefined {
    const place = this.rowsBefore + number;
    if (this.rowById) return this.rowById.get(id?.normalize() ?? `${place}`);
    return place <= this.table.lines.length ? place - 1 : undefined;
  }

  /** A cell of the table replaces the input's. Returns the item's row in the table. */
  giveTerms(item: Item): number | undefined {
    const row = this.rowOf(item);
    if (row === undefined) return undefined;
    for (const [term, cells] of this.columns) if (cells && cells[row] !== null) Reflect.set(item, term, cells[row]);
    return row;
  }
}
