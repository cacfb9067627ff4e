import { NO_DOUBLES } from '../vec/lists.ts';
import { cast, Doubles, doubles, widen } from '../vec/vector.ts';

/** Whatever a kernel or a screen wants to remember about an item or a state. It changes no result but by rounding. */
export class Memo {}

/** An item as kernels read it: `length` numbers in `data`, from `start` on. */
export class Item {
  /** Its place in the stream. */
  index: f64 = 0;
  cost: f64 = 1;
  data: Doubles = NO_DOUBLES;
  start: i32 = 0;
  length: i32 = 0;
  /** How many lists hold it. */
  references: i32 = 0;
  /** False for the arriving item, whose numbers are about to be overwritten. */
  isRetained: bool = false;
  memo: Memo | null = null;
}

/** Stands in until there is an item. */
export const NO_ITEM: Item = new Item();

/** The arriving item, as the host wrote it. Most are screened out in 32-bit floats, and are never widened. */
export class Row {
  source: Doubles = NO_DOUBLES;
  /** In f32s if `isNarrow`, and else in f64s. */
  start: i32 = 0;
  length: i32 = 0;
  isNarrow: bool = false;
  index: f64 = 0;
  private readonly view: Item = new Item();
  private widened: Doubles | null = null;
  private isReady: bool = false;

  point(index: f64, start: i32, length: i32): void {
    this.index = index;
    this.start = start;
    this.length = length;
    this.isReady = false;
  }

  item(): Item {
    const view = this.view;
    if (this.isReady) return view;
    view.index = this.index;
    view.length = this.length;
    view.start = this.isNarrow ? 0 : this.start;
    view.data = this.source;
    if (this.isNarrow) {
      // Narrow rows are all of one width.
      if (!this.widened) this.widened = doubles(this.length);
      view.data = cast<Doubles>(this.widened);
      widen(view.data, this.source, this.start, this.length);
    }
    this.isReady = true;
    return view;
  }
}
