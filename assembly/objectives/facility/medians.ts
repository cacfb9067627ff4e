// The Lagrangian relaxation of the p-median problem (Cornuéjols, Fisher and Nemhauser, 1977): with a level for each
// reference row, an item is worth what its similarities have above the levels.
import { Item } from '../../model/item.ts';
import { Duals, MOMENTUM, Moves, Relaxation } from '../../model/relaxation.ts';
import { copyAll, matrixOf, NO_DOUBLES, normalize, setAll } from '../../vec/lists.ts';
import { DENSE_STEP, Meter } from '../../vec/meter.ts';
import { Queue } from '../../vec/queue.ts';
import { SparseRows } from '../../vec/sparse-rows.ts';
import { cast, Doubles, dot, dots, doubles, exp, Ints, ints, squaredDistance } from '../../vec/vector.ts';
import { FIRST_POINT, Reference, Similarity } from './reference.ts';

/** A row keeps this many times as many of its nearest items as one pick stands for, within these bounds. */
const NEIGHBOURS_PER_SHARE: f64 = 6;
const LEAST_DEPTH: f64 = 48;
const MOST_PAIRS: f64 = 2097152;

export class FacilityDuals extends Duals {
  constructor(
    private readonly reference: Reference,
    readonly levels: Doubles,
  ) {
    super();
  }

  worth(item: Item): f64 {
    this.reference.compare(item);
    return this.reference.excessOver(this.levels);
  }

  rest(): f64 {
    return dot(this.levels, 0, this.reference.weights, 0, this.levels.length);
  }

  /** A higher level lowers every worth. */
  meet(_factor: f64, other: Duals, _otherFactor: f64): Duals | null {
    const levels = doubles(this.levels.length);
    for (let row = 0; row < levels.length; row++)
      levels[row] = Math.max(this.levels[row], cast<FacilityDuals>(other).levels[row]);
    return new FacilityDuals(this.reference, levels);
  }

  toNumbers(_items: Item[]): Doubles {
    return this.levels;
  }
}

/** What an item's similarities have above `over`. */
function excessOf(byItem: SparseRows, place: i32, over: Doubles, weights: Doubles): f64 {
  let excess: f64 = 0;
  for (let at = byItem.starts[place], end = byItem.starts[place + 1]; at < end; at++) {
    const row = byItem.columns[at];
    const rise = byItem.values[at] - over[row];
    // max(rise, 0), without a branch that would be a coin toss.
    excess += weights[row] * (rise + Math.abs(rise));
  }
  return excess / 2;
}

/**
 * Each row keeps only its `depth` most similar items. The next one's similarity is the row's floor, under which its
 * level never goes, so the bound stays true.
 */
export class MedianRelaxation extends Relaxation {
  private readonly depth: i32;
  private readonly byRow: SparseRows;
  private byItem: SparseRows;
  private readonly queue: Queue;
  private readonly floors: Doubles;
  private readonly way: Doubles;
  /** Under cosines, the items at length 1. */
  private directions: Doubles = NO_DOUBLES;
  private rowsDone: i32 = 0;

  constructor(
    meter: Meter,
    private readonly reference: Reference,
    private readonly items: Item[],
    picks: f64,
  ) {
    super(meter);
    const rows = reference.rows;
    const wanted = Math.max(LEAST_DEPTH, Math.ceil((NEIGHBOURS_PER_SHARE * items.length) / picks));
    const depth = Math.max(1, Math.min(Math.min(wanted, items.length), Math.floor(MOST_PAIRS / rows)));
    const byRow = new SparseRows(rows, rows * depth);
    this.depth = depth as i32;
    this.byRow = byRow;
    this.byItem = byRow;
    this.queue = new Queue(items.length);
    this.floors = doubles(rows);
    this.way = doubles(rows);
    this.current = doubles(rows);
    this.ceiling = 0;
    this.isIntegral = reference.similarity === Similarity.Precomputed;
    const directions = reference.similarity === Similarity.Cosine ? items.length : 0;
    this.directions = matrixOf(directions, reference.width);
    for (let place = 0; place < directions; place++) {
      normalize(this.directions, place * reference.width, items[place].data, items[place].start, reference.width);
    }
  }

  override prepare(): bool {
    const rows = this.reference.rows;
    if (this.rowsDone === rows) return false;
    this.compare(this.rowsDone);
    this.listNearest(this.rowsDone++);
    if (this.rowsDone < rows) return true;
    const order = ints(rows);
    for (let row = 0; row < rows; row++) order[row] = row;
    this.byItem = this.byRow.transposed(this.items.length, order);
    this.directions = NO_DOUBLES;
    return false;
  }

  /** Ranks the items by their similarity to a row, or under rbf by their nearness. */
  private compare(row: i32): void {
    const reference = this.reference;
    const items = this.items;
    const rates = this.queue.rates;
    const width = reference.width;
    const point = FIRST_POINT + row * width;
    if (reference.similarity === Similarity.Cosine)
      dots(rates, this.directions, 0, items.length, reference.parameters, point, width);
    for (let place = 0; reference.similarity !== Similarity.Cosine && place < items.length; place++) {
      const item = items[place];
      if (reference.similarity === Similarity.Rbf)
        rates[place] = -squaredDistance(reference.parameters, point, item.data, item.start, width);
      else rates[place] = item.data[item.start + row];
      if (Math.floor(rates[place]) !== rates[place]) this.isIntegral = false;
    }
    if (Math.floor(reference.weights[row]) !== reference.weights[row]) this.isIntegral = false;
    this.queue.rebuild();
    const products = reference.similarity === Similarity.Precomputed ? 0 : width;
    this.meter.work += (DENSE_STEP * products + 4) * items.length + 20 * this.depth;
  }

  private listNearest(row: i32): void {
    const queue = this.queue;
    const reference = this.reference;
    const start = this.byRow.starts[row];
    let end = start;
    for (; end - start < this.items.length; end++) {
      const rate = queue.rates[queue.top];
      const similarity = reference.similarity === Similarity.Rbf ? exp(reference.decay * rate) : rate;
      if (similarity <= 0) break;
      if (end === start) this.ceiling += reference.weights[row] * similarity;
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

  moves(): Moves | null {
    return new MedianMoves(this.meter, this.byItem, this.floors, this.reference.weights);
  }

  aim(counts: Doubles, _point: Doubles): void {
    const served = cast<MedianMoves>(this.moves());
    served.clear();
    for (let place = 0; place < counts.length; place++) if (counts[place] > 0) served.change(place, counts[place]);
    for (let row = 0; row < this.way.length; row++) this.current[row] = (served.best[row] + served.second[row]) / 2;
    setAll(this.way, 0);
  }

  evaluate(worths: Doubles, weight: f64): f64 {
    const weights = this.reference.weights;
    for (let place = 0; place < worths.length; place++)
      worths[place] += weight * excessOf(this.byItem, place, this.current, weights);
    this.meter.work += this.byItem.entries;
    return dot(this.current, 0, weights, 0, weights.length);
  }

  measure(counts: Doubles): f64 {
    const way = this.way;
    const entries = this.byItem;
    for (let row = 0; row < way.length; row++) way[row] = MOMENTUM * way[row] + 1;
    for (let place = 0; place < counts.length; place++) {
      for (let at = entries.starts[place]; counts[place] > 0 && at < entries.starts[place + 1]; at++) {
        if (entries.values[at] > this.current[entries.columns[at]]) way[entries.columns[at]] -= counts[place];
      }
    }
    this.steepness = 0;
    for (let row = 0; row < way.length; row++) {
      if (way[row] > 0 && this.current[row] === this.floors[row]) way[row] = 0;
      this.steepness += this.reference.weights[row] * way[row] * way[row];
    }
    return 0;
  }

  step(_share: f64, stride: f64): void {
    const levels = this.current;
    for (let row = 0; row < levels.length; row++)
      levels[row] = Math.max(levels[row] - stride * this.way[row], this.floors[row]);
  }

  duals(): Duals {
    return new FacilityDuals(this.reference, this.kept);
  }
}

class MedianMoves extends Moves {
  // For each row: its best and second best similarity, and the item that gives the best.
  readonly best: Doubles;
  readonly second: Doubles;
  private readonly owners: Ints;
  private readonly counts: Doubles;
  private readonly losses: Doubles;
  private lossesAreReady: bool = false;

  constructor(
    private readonly meter: Meter,
    private readonly byItem: SparseRows,
    private readonly floors: Doubles,
    private readonly weights: Doubles,
  ) {
    super();
    this.best = doubles(floors.length);
    this.second = doubles(floors.length);
    this.owners = ints(floors.length);
    this.counts = doubles(byItem.size);
    this.losses = doubles(byItem.size);
  }

  clear(): void {
    setAll(this.counts, 0);
    this.rebuild();
  }

  private rebuild(): void {
    copyAll(this.best, this.floors);
    copyAll(this.second, this.floors);
    this.value = dot(this.floors, 0, this.weights, 0, this.weights.length);
    for (let place = 0; place < this.counts.length; place++) if (this.counts[place] > 0) this.admit(place);
    this.meter.work += this.weights.length + DENSE_STEP * this.counts.length;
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
    this.meter.work += 2 * (entries.starts[place + 1] - entries.starts[place]);
  }

  gain(place: i32): f64 {
    this.meter.work += this.byItem.starts[place + 1] - this.byItem.starts[place];
    return excessOf(this.byItem, place, this.best, this.weights);
  }

  loss(place: i32): f64 {
    if (!this.lossesAreReady) {
      setAll(this.losses, 0);
      for (let row = 0; row < this.best.length; row++)
        this.losses[this.owners[row]] += this.weights[row] * (this.best[row] - this.second[row]);
      this.meter.work += this.best.length;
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
}
