// Sums over keys, such as features or targets: each unit of an item adds amounts to the totals of some keys, and each
// total has a response.
import { Item } from '../../model/item.ts';
import { Kernel } from '../../model/kernel.ts';
import { KeyIndex } from '../../vec/key-index.ts';
import { cast, Doubles, doubles } from '../../vec/vector.ts';
import { ENTRY, KeyedDuals } from './keyed-duals.ts';
import { Response } from './response.ts';

/** By default an item starts with its amounts, and then has as many keys. */
export abstract class SparseKernel extends Kernel {
  /** How many entries the item has. */
  abstract sizeOf(item: Item): i32;
  abstract responseOf(item: Item, entry: i32): Response;

  amountOf(item: Item, entry: i32): f64 {
    return item.data[item.start + entry];
  }

  keyOf(item: Item, size: i32, entry: i32): f64 {
    return item.data[item.start + size + entry];
  }

  /** The envelope's height at the entry's amount: its worth at the key's highest dual. */
  aloneOf(item: Item, entry: i32): f64 {
    return this.responseOf(item, entry).height(this.amountOf(item, entry));
  }

  override workOfDuals(items: f64): f64 {
    return items;
  }

  /** Lists the keys' responses too, if given a list. */
  keysOf(items: Item[], responses: Response[] | null): KeyIndex {
    const keys = new KeyIndex();
    for (let place = 0; place < items.length; place++) {
      const item = items[place];
      for (let entry = 0, size = this.sizeOf(item); entry < size; entry++) {
        const column = keys.placeOf(this.keyOf(item, size, entry));
        if (responses && column === responses.length) responses.push(this.responseOf(item, entry));
      }
    }
    return keys;
  }
}

/**
 * An entry is a tangent's dual, slope and offset, and the total at which it touches. It is loose for an amount that alone
 * goes past that. Such an amount is worth only the envelope's height there, less the offset. If one slope is at most
 * a factor ≥ 1 times another, so is every such worth, so the lesser slope lies under both.
 */
export class SparseDuals extends KeyedDuals {
  private readonly responses: Response[] = [];

  constructor(protected readonly kernel: SparseKernel) {
    super();
  }

  /** `numbers` has a dual for each key, and may end with `leftOut`. */
  set(keys: KeyIndex, responses: Response[], numbers: Doubles): SparseDuals {
    for (let place = 0; place < keys.size; place++) this.lowerTo(keys.listed[place], responses[place], numbers[place]);
    if (numbers.length > keys.size) this.leftOut = numbers[keys.size];
    return this;
  }

  protected blank(): KeyedDuals {
    return new SparseDuals(this.kernel);
  }

  protected keysOf(items: Item[]): KeyIndex {
    return this.kernel.keysOf(items, null);
  }

  protected restAt(at: i32): f64 {
    return this.entries[at + 2];
  }

  protected copyInto(other: KeyedDuals, place: i32, factor: f64): void {
    const response = this.responses[place];
    const dual = this.entries[ENTRY * place];
    const steeper = factor === 1 ? dual : response.steeper(dual, factor);
    cast<SparseDuals>(other).lowerTo(this.keys.listed[place], response, steeper);
  }

  private lowerTo(key: f64, response: Response, dual: f64): void {
    if (dual < 1e-290) return;
    const own = this.entryOf(key);
    if (this.responses.length < this.keys.size) this.responses.push(response);
    if (dual <= this.entries[own]) return;
    this.entries[own] = dual;
    this.entries[own + 1] = response.slope(dual);
    this.entries[own + 2] = response.offset(dual);
    this.entries[own + 3] = response.touch(dual);
  }

  worth(item: Item): f64 {
    const kernel = this.kernel;
    const entries = this.entries;
    let worth: f64 = 0;
    for (let entry = 0, size = kernel.sizeOf(item); entry < size; entry++) {
      const place = this.keys.find(kernel.keyOf(item, size, entry));
      const own = ENTRY * place;
      const amount = kernel.amountOf(item, entry);
      if (place < 0) worth += kernel.aloneOf(item, entry);
      else if (amount > entries[own + 3]) worth += this.responses[place].height(amount) - entries[own + 2];
      else if (amount > 0) worth += entries[own + 1] * amount;
    }
    return worth;
  }

  toNumbers(items: Item[]): Doubles {
    const keys = this.keysOf(items);
    const numbers = doubles(keys.size + 1);
    for (let place = 0; place < keys.size; place++) {
      const own = this.keys.find(keys.listed[place]);
      if (own >= 0) numbers[place] = this.entries[ENTRY * own];
    }
    numbers[keys.size] = this.leftOut;
    return numbers;
  }
}
