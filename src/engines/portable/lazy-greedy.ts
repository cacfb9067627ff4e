// Lazy greedy (Minoux, 1978) in its plain case: gains only fall, an item comes in blocks of one size, and the budget is
// the only limit. src/solve/greedy.ts has the general case.
import { lostInSum, unitsWithin } from './money.ts';
import { Queue } from './queue.ts';

/** A brief is these numbers, and then a row for each candidate. */
export enum Brief {
  Budget = 0,
  Spent = 1,
  /** Once this many gains are fresh, a step takes the best of them, though an old bound may still be higher. */
  LooksPerStep = 2,
  Rows = 3,
}

export enum Column {
  Held = 0,
  Cap = 1,
  /** The units in a block. */
  Units = 2,
  /** Of a block. */
  Cost = 3,
  /** For the engine's own use. */
  Handle = 4,
  Length = 5,
}

export function rowAt(place: i32): i32 {
  return Brief.Rows + Column.Length * place;
}

export abstract class LazyGreedy {
  /** Whether every step was the best there was. */
  exact: bool = true;
  private readonly size: i32;
  private readonly queue: Queue;
  private readonly gains: Float64Array;
  /** For each candidate, the step at which its gain was measured. Steps count from 1. */
  private readonly measuredAt: Int32Array;
  private cheapest: f64 = Infinity;
  private lost: f64 = 0;
  private step: i32 = 1;
  private swept: i32 = 0;
  private looks: i32 = 0;
  private leader: i32 = 0;

  /** It writes to `brief`. */
  constructor(protected readonly brief: Float64Array) {
    const size = ((brief.length - Brief.Rows) / Column.Length) as i32;
    this.size = size;
    this.queue = new Queue(size);
    this.gains = new Float64Array(size);
    this.measuredAt = new Int32Array(size);
    for (let place = 0; place < size; place++)
      this.cheapest = Math.min(this.cheapest, brief[rowAt(place) + Column.Cost]);
  }

  protected abstract gain(place: i32, held: f64, count: f64): f64;
  protected abstract add(place: i32, held: f64, count: f64, gain: f64): void;

  /** Makes up to so many moves, and returns whether there are more. */
  advance(moves: i32): bool {
    const queue = this.queue;
    if (this.size === 0 || !this.fits(this.cheapest)) return false;
    for (let move = 0; move < moves; move++) {
      if (this.swept < this.size) {
        this.measure(this.swept++);
        if (this.swept === this.size) queue.rebuild();
        continue;
      }
      const top = queue.top;
      if (queue.rates[top] <= 0) return false;
      const isFresh = this.measuredAt[top] === this.step;
      if (!isFresh && this.looks < this.brief[Brief.LooksPerStep]) {
        this.look(top);
        continue;
      }
      if (!isFresh) this.exact = false;
      this.take(isFresh ? top : this.leader);
      if (!this.fits(this.cheapest)) return false;
    }
    return true;
  }

  private fits(cost: f64): bool {
    const budget = this.brief[Brief.Budget];
    const room = budget - (this.brief[Brief.Spent] + this.lost);
    return cost <= room || unitsWithin(room, cost, budget) > 0;
  }

  private look(top: i32): void {
    const rates = this.queue.rates;
    this.measure(top);
    this.queue.sink(0);
    if (rates[top] === 0) return;
    if (this.looks++ === 0 || rates[top] > rates[this.leader]) this.leader = top;
  }

  private measure(place: i32): void {
    const brief = this.brief;
    const row = rowAt(place);
    const held = brief[row + Column.Held];
    const cost = brief[row + Column.Cost];
    const gain =
      held < brief[row + Column.Cap] && this.fits(cost) ? this.gain(place, held, brief[row + Column.Units]) : 0.0;
    this.gains[place] = gain;
    this.queue.rates[place] = gain > 0 ? gain / cost : 0;
    this.measuredAt[place] = this.step;
  }

  private take(place: i32): void {
    const brief = this.brief;
    const row = rowAt(place);
    this.add(place, brief[row + Column.Held], brief[row + Column.Units], this.gains[place]);
    brief[row + Column.Held] += brief[row + Column.Units];
    this.lost += lostInSum(brief[Brief.Spent], brief[row + Column.Cost]);
    brief[Brief.Spent] += brief[row + Column.Cost];
    this.step++;
    this.looks = 0;
  }
}
