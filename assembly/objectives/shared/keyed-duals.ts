import { Item } from '../../model/item.ts';
import { Duals } from '../../model/relaxation.ts';
import { KeyIndex } from '../../vec/key-index.ts';
import { NO_DOUBLES, withRoom } from '../../vec/lists.ts';
import { cast, Doubles, doubles } from '../../vec/vector.ts';

/** Numbers for each key. */
export const ENTRY = 4;

/**
 * Duals of a sum over keys, such as targets, of which there is no end. A key that is not listed has its highest dual,
 * at which an item is worth all that it could gain there, and the rest is 0.
 */
export abstract class KeyedDuals extends Duals {
  /**
   * The rest of keys that were left out. Each term of the sum is subadditive, so the items that were judged by such a
   * key's old dual may be counted apart from all later ones, which pay its highest dual.
   */
  leftOut: f64 = 0;
  protected keys: KeyIndex = new KeyIndex();
  protected entries: Doubles = NO_DOUBLES;

  protected abstract blank(): KeyedDuals;
  protected abstract keysOf(items: Item[]): KeyIndex;
  protected abstract restAt(at: i32): f64;
  /** Lowers the dual in `other` of the key at `place`, to `factor` times that here. */
  protected abstract copyInto(other: KeyedDuals, place: i32, factor: f64): void;

  /** Growing step by step would take longer than all else that is done with them. */
  protected expect(keys: i32): KeyedDuals {
    this.keys = new KeyIndex(keys);
    this.entries = doubles(ENTRY * keys);
    return this;
  }

  /** Where a key's entry starts. A new one is all zeros. */
  protected entryOf(key: f64): i32 {
    const at = ENTRY * this.keys.placeOf(key);
    if (at + ENTRY > this.entries.length) this.entries = withRoom(this.entries, at + ENTRY);
    return at;
  }

  rest(): f64 {
    let rest = this.leftOut;
    for (let place = 0; place < this.keys.size; place++) rest += this.restAt(ENTRY * place);
    return rest;
  }

  private lowerToAll(source: KeyedDuals, factor: f64): void {
    for (let place = 0; place < source.keys.size; place++) source.copyInto(this, place, factor);
    this.leftOut += source.leftOut;
  }

  meet(factor: f64, other: Duals, otherFactor: f64): Duals | null {
    const most = Math.max(this.keys.size, cast<KeyedDuals>(other).keys.size) as i32;
    const met = this.blank().expect(most + (most >> 2));
    met.lowerToAll(this, factor);
    met.lowerToAll(cast<KeyedDuals>(other), otherFactor);
    return met;
  }

  override restrictedTo(items: Item[]): Duals {
    const wanted = this.keysOf(items);
    const fewer = this.blank().expect(Math.min(wanted.size, this.keys.size) as i32);
    fewer.leftOut = this.leftOut;
    for (let at = 0; at < wanted.size; at++) {
      const place = this.keys.find(wanted.listed[at]);
      if (place >= 0) this.copyInto(fewer, place, 1);
    }
    for (let place = 0; place < this.keys.size; place++) {
      if (wanted.find(this.keys.listed[place]) < 0) fewer.leftOut += this.restAt(ENTRY * place);
    }
    return fewer;
  }
}
