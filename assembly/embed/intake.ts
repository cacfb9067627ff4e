// Checks a host's rows, and copies them into batches. The library's side is src/stream/intake.ts and the encoders.
import { EDGE } from '../objectives/reach/edges.ts';
import { CoreBatch } from '../stream/run.ts';
import { KeyIndex } from '../vec/key-index.ts';
import { withRoom } from '../vec/lists.ts';
import { copy, Doubles, doubles, validEntries } from '../vec/vector.ts';
import { CAP, checkBlock, checkFormat, checkUnused, expected, isCap, isWithin, LARGEST, rangeFrom } from './checks.ts';
import { Goal } from './goal.ts';
import { bytesOf, Format, Named, numberAt, Rows, wholeAt } from './layout.ts';

/** A batch should still be in the processor's cache when the core reads it. */
const BATCH_BYTES = 65536;
export const BATCH_ROWS = 256;
/** Counts stay exact up to here. */
const MOST_UNITS: f64 = 1e15;

export class Intake {
  readonly batch: CoreBatch = new CoreBatch();
  private readonly ends: Doubles = doubles(BATCH_ROWS);
  private readonly caps: Doubles = doubles(BATCH_ROWS);
  private readonly costs: Doubles = doubles(BATCH_ROWS);
  private readonly keys: KeyIndex = new KeyIndex();
  /** Of a batch of sparse rows, in numbers. */
  private length: i32 = 0;

  constructor(private readonly goal: Goal) {}

  /** All that is not one row's fault. */
  checkLists(rows: Rows): bool {
    const count = f64(rows.count);
    const isSound =
      (rows.count <= u32(i32.MAX_VALUE) || expected('count', 'under 2^31', count)) &&
      checkFormat('format', rows.format) &&
      checkUnused('reserved', (rows.reserved | rows.alsoReserved) > 0, 'it is for later releases') &&
      (!rows.caps || checkBlock('caps', rows.caps, 8 * count)) &&
      (!rows.costs || checkBlock('costs', rows.costs, 8 * count)) &&
      (!rows.ids || checkBlock('ids', rows.ids, 8 * count));
    if (!isSound || count === 0) return isSound;
    if (this.goal.width > 0) {
      return (
        checkUnused('starts and keys', (rows.starts | rows.keys) > 0, 'the run has a width, so its rows are dense') &&
        checkBlock('values', rows.values, count * this.goal.width * bytesOf(rows.format))
      );
    }
    if (!checkBlock('starts, which a run without a width needs,', rows.starts, 4 * (count + 1))) return false;
    for (let row: u32 = 1; row <= rows.count; row++) {
      const start = wholeAt(rows.starts, row);
      if (start < wholeAt(rows.starts, row - 1)) return expected(`starts[${row}]`, 'at least the one before', start);
    }
    const entries = f64(wholeAt(rows.starts, rows.count));
    return (
      checkBlock('keys', rows.keys, 4 * entries) &&
      (!rows.values || checkBlock('values', rows.values, entries * bytesOf(rows.format)))
    );
  }

  /** Makes a batch of the rows from `first` on. It ends before a row that is refused, and then the message says why. */
  load(rows: Rows, first: i32): void {
    const batch = this.batch;
    const width = this.goal.width;
    const rowBytes = width * i32(bytesOf(rows.format));
    const most = min(min(i32(rows.count) - first, BATCH_ROWS), width > 0 ? BATCH_BYTES / rowBytes + 1 : BATCH_ROWS);
    let count = 0;
    this.length = 0;
    while (count < most && 8 * this.length < BATCH_BYTES && this.readTerms(rows, first + count, count)) {
      if (width === 0 && !this.readSparse(rows, first + count)) break;
      this.ends[count++] = this.length;
    }
    batch.rows = count;
    batch.isNarrow = width > 0 && rows.format === Format.F32;
    batch.ends = width > 0 ? null : this.ends;
    batch.cap = this.goal.cap;
    batch.caps = rows.caps ? this.caps : null;
    batch.costs = rows.costs ? this.costs : null;
    if (width === 0) return;
    batch.numbers = withRoom(batch.numbers, (count * rowBytes) / 8 + 1);
    memory.copy(changetype<usize>(batch.numbers), rows.values + usize(first) * rowBytes, count * rowBytes);
  }

  private readTerms(rows: Rows, row: i32, place: i32): bool {
    if (rows.caps) {
      const cap = numberAt(rows.caps, row);
      if (!isCap(cap)) return expected(`row ${row}: cap`, CAP, cap);
      this.caps[place] = cap;
    }
    if (!rows.costs) return true;
    const cost = numberAt(rows.costs, row);
    this.costs[place] = cost;
    if (!(cost > 0 && cost < Infinity)) return expected(`row ${row}: cost`, 'a number above 0', cost);
    return this.goal.budget <= MOST_UNITS * cost || expected(`row ${row}: cost`, 'at least 1e-15 of the budget', cost);
  }

  /** An edge of `reach` is its key, probability and weight. A row of `features` is its values, and then their keys. */
  private readSparse(rows: Rows, row: i32): bool {
    const first = wholeAt(rows.starts, row);
    const count = wholeAt(rows.starts, row + 1) - first;
    const isReach = this.goal.named === Named.Reach;
    const weights = this.goal.weights;
    const numbers = withRoom(this.batch.numbers, this.length + f64(count) * EDGE);
    let end = this.length;
    this.batch.numbers = numbers;
    if (!isReach) this.keys.clear(count);
    for (let entry = first; entry < first + count; entry++) {
      const key = wholeAt(rows.keys, entry);
      const value = rows.values ? numberAt(rows.values, entry, rows.format) : 1.0;
      if (isReach) {
        if (!isWithin(value, 0, 1)) return expected(`row ${row}: the probability of key ${key}`, 'from 0 to 1', value);
        numbers[end++] = key;
        numbers[end++] = value;
        numbers[end++] = key < u32(weights.length) ? weights[key] : 1;
        continue;
      }
      if (!isWithin(value, 0, LARGEST)) return expected(`row ${row}: the value of key ${key}`, rangeFrom(0), value);
      const at = this.length + this.keys.placeOf(key);
      if (at === end) numbers[end++] = 0;
      numbers[at] += value;
      if (numbers[at] > LARGEST) return expected(`row ${row}: the sum of key ${key}`, rangeFrom(0), numbers[at]);
    }
    if (!isReach) copy(numbers, end, this.keys.listed, 0, this.keys.size);
    this.length = isReach ? end : end + this.keys.size;
    return true;
  }

  /** The core checks the numbers of dense rows. This says which it has refused, in the batch made from `first` on. */
  explain(rows: Rows, first: i32): void {
    const width = this.goal.width;
    const minimum = this.goal.minimum;
    const at = validEntries(this.batch.numbers, this.batch.rows * width, this.batch.isNarrow, minimum);
    const entry = numberAt(changetype<usize>(this.batch.numbers), at, rows.format);
    expected(`row ${first + at / width}: column ${at % width}`, rangeFrom(minimum), entry);
  }
}
