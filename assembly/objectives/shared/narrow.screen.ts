import { Row } from '../../model/item.ts';
import { narrowInto } from '../../vec/floats.wasm.ts';
import { Floats, floats, roundUp } from '../../vec/pointers.wasm.ts';

/** The arriving row in f32, with zeros up to a multiple of 4. */
export class NarrowRow {
  /** After `read`: whether an entry was too large for an f32. */
  overflowed: bool = false;
  private copy: Floats;

  constructor(width: i32) {
    this.copy = floats(roundUp(width, 4));
  }

  @inline
  read(row: Row): Floats {
    this.overflowed = !row.isNarrow && !narrowInto(this.copy, row.source, row.start, 1, row.length);
    if (!row.isNarrow) return this.copy;
    const source = changetype<Floats>(row.source).from(row.start);
    if ((row.length & 3) === 0) return source;
    memory.copy(changetype<usize>(this.copy), changetype<usize>(source), usize(row.length) << 2);
    return this.copy;
  }
}
