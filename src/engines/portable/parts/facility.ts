// The Lagrangian relaxation of the p-median problem (Cornuéjols, Fisher and Nemhauser, 1977): at a price u for each
// reference row, an item is worth what its similarities have above u.
import { copyInto, DENSE_STEP, Native, setAll } from '../native.ts';
import { Queue } from '../queue.ts';
import { MOMENTUM, Part } from './part.ts';
import { Rows } from './rows.ts';

const COSINE = 0;
const RBF = 1;

/**
 * Each row keeps only its `depth` most similar items. The next one's similarity is the row's floor, under which its
 * price never goes, so the bound stays true.
 */
export class FacilityPart extends Part {
  private readonly byRow: Rows;
  private byItem: Rows;
  private readonly queue: Queue;
  private readonly floors: Float64Array;
  private readonly best: Float64Array;
  private readonly second: Float64Array;
  private readonly owners: Int32Array;
  private readonly way: Float64Array;
  private readonly counts: Float64Array;
  private readonly losses: Float64Array;
  private lossesAreReady: bool = false;
  private rowsDone: i32 = 0;

  /** With cosines, `points` and `items` have length 1. Without `points`, an item is its similarities. */
  constructor(
    native: Native,
    private readonly similarity: i32,
    private readonly decay: f64,
    private readonly depth: i32,
    private readonly points: Float64Array,
    private readonly weights: Float64Array,
    private readonly items: Float64Array,
    private readonly width: i32,
  ) {
    super(native);
    const rows = weights.length;
    const size = (items.length / width) as i32;
    const byRow = new Rows(new Int32Array(rows + 1), new Int32Array(rows * depth), new Float64Array(rows * depth));
    this.byRow = byRow;
    this.byItem = byRow;
    this.queue = new Queue(size);
    this.floors = new Float64Array(rows);
    this.best = new Float64Array(rows);
    this.second = new Float64Array(rows);
    this.owners = new Int32Array(rows);
    this.way = new Float64Array(rows);
    this.counts = new Float64Array(size);
    this.losses = new Float64Array(size);
    this.prices = new Float64Array(rows);
    this.ceiling = 0;
  }

  override prepare(): bool {
    const rows = this.weights.length;
    if (this.rowsDone === rows) return false;
    this.rank(this.rowsDone++);
    if (this.rowsDone === rows) this.byItem = this.byRow.transposed(this.counts.length);
    return true;
  }

  private rank(row: i32): void {
    const native = this.native;
    const queue = this.queue;
    const width = this.width;
    const size = this.counts.length;
    for (let place = 0; place < size; place++) {
      if (this.similarity === COSINE)
        queue.rates[place] = native.dot(this.points, row * width, this.items, place * width, width);
      else if (this.similarity === RBF)
        queue.rates[place] = -native.squaredDistance(this.points, row * width, this.items, place * width, width);
      else queue.rates[place] = this.items[place * width + row];
    }
    queue.rebuild();
    native.work += (this.points.length > 0 ? DENSE_STEP * width + 4 : 4.0) * size + 20 * this.depth;

    const start = this.byRow.starts[row];
    let end = start;
    for (; end - start < size; end++) {
      const rate = queue.rates[queue.top];
      const similarity = this.similarity === RBF ? native.exp(this.decay * rate) : rate;
      if (similarity <= 0) break;
      if (end === start) this.ceiling += this.weights[row] * similarity;
      if (end - start === this.depth) {
        this.floors[row] = similarity;
        break;
      }
      this.byRow.columns[end] = queue.top;
      this.byRow.values[end] = similarity;
      queue.dropTop();
    }
    this.byRow.starts[row + 1] = end;
  }

  clear(): void {
    setAll(this.counts, 0);
    this.rebuild();
  }

  private rebuild(): void {
    copyInto(this.best, this.floors);
    copyInto(this.second, this.floors);
    this.value = this.native.dot(this.floors, 0, this.weights, 0, this.weights.length);
    for (let place = 0; place < this.counts.length; place++) if (this.counts[place] > 0) this.admit(place);
    this.native.work += this.weights.length + DENSE_STEP * this.counts.length;
  }

  private admit(place: i32): void {
    const entries = this.byItem;
    for (let at = entries.starts[place], end = entries.starts[place + 1]; at < end; at++) {
      const row = entries.columns[at];
      const similarity = entries.values[at];
      if (similarity <= this.second[row]) continue;
      this.second[row] = Math.min(similarity, this.best[row]);
      if (similarity <= this.best[row]) continue;
      this.value += this.weights[row] * (similarity - this.best[row]);
      this.best[row] = similarity;
      this.owners[row] = place;
    }
    this.native.work += 2 * (entries.starts[place + 1] - entries.starts[place]);
  }

  private excess(place: i32, over: Float64Array): f64 {
    const entries = this.byItem;
    let excess: f64 = 0;
    for (let at = entries.starts[place], end = entries.starts[place + 1]; at < end; at++) {
      const row = entries.columns[at];
      const rise = entries.values[at] - over[row];
      // max(rise, 0), without a branch that would be a coin toss.
      excess += this.weights[row] * (rise + Math.abs(rise));
    }
    this.native.work += entries.starts[place + 1] - entries.starts[place];
    return excess / 2;
  }

  gain(place: i32): f64 {
    return this.excess(place, this.best);
  }

  loss(place: i32): f64 {
    if (!this.lossesAreReady) {
      setAll(this.losses, 0);
      for (let row = 0; row < this.best.length; row++)
        this.losses[this.owners[row]] += this.weights[row] * (this.best[row] - this.second[row]);
      this.native.work += this.best.length;
      this.lossesAreReady = true;
    }
    return this.counts[place] > 1 ? 0 : this.losses[place];
  }

  change(place: i32, units: f64): void {
    this.counts[place] += units;
    this.lossesAreReady = false;
    if (this.counts[place] === 0) this.rebuild();
    else if (this.counts[place] === units) this.admit(place);
  }

  aim(_point: Float64Array): void {
    for (let row = 0; row < this.best.length; row++) this.prices[row] = (this.best[row] + this.second[row]) / 2;
    setAll(this.way, 0);
  }

  price(worths: Float64Array): f64 {
    for (let place = 0; place < this.counts.length; place++)
      worths[place] += this.weight * this.excess(place, this.prices);
    return this.native.dot(this.prices, 0, this.weights, 0, this.weights.length);
  }

  measure(counts: Float64Array): f64 {
    const way = this.way;
    const entries = this.byItem;
    for (let row = 0; row < way.length; row++) way[row] = MOMENTUM * way[row] + 1;
    for (let place = 0; place < this.counts.length; place++) {
      if (counts[place] === 0) continue;
      for (let at = entries.starts[place]; at < entries.starts[place + 1]; at++) {
        if (entries.values[at] > this.prices[entries.columns[at]]) way[entries.columns[at]] -= counts[place];
      }
    }
    this.steepness = 0;
    for (let row = 0; row < way.length; row++) {
      if (way[row] > 0 && this.prices[row] === this.floors[row]) way[row] = 0;
      this.steepness += this.weights[row] * way[row] * way[row];
    }
    return 0;
  }

  move(_share: f64, stride: f64): void {
    for (let row = 0; row < this.way.length; row++)
      this.prices[row] = Math.max(this.prices[row] - stride * this.way[row], this.floors[row]);
  }
}
