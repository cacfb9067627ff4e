// The fractional knapsack under any limits, by the dual simplex method with long steps (Fourer, "Notes on the Dual Simplex
// Method", 1994). Every column has two bounds, so any basis is a fit start, and each solve goes on from the last one's.
// The bound is summed afresh from the multipliers. Any multipliers give a true one, so no fault in pivoting can spoil it.
import { BUDGET, Constraints } from '../model/constraints.ts';
import { slackOf } from '../model/money.ts';
import { copyAll, setAll } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { Doubles, doubles, Ints, ints } from '../vec/vector.ts';
import { Basis } from './basis.ts';

/** Of a count, and of a row's total in units of its largest use. */
const TOLERANCE: f64 = 1e-9;
/** Worths are moved apart by up to this share, as ties make the method stall. */
const NUDGE: f64 = 1e-11;
/** Rounding in the bound is below this share of its terms. */
const ROUNDING: f64 = 1e-13;
/** To miss a whole minimum costs this many times all that there is to gain. */
const PENALTY: f64 = 1e4;
/** A solve ends after this many plain steps, with the bound that it has by then. */
const MOST_WORK: f64 = 3e8;

/**
 * Its columns are the candidates, then a stand-in for each row, and then each row's slack, which brings it to 0.
 * A stand-in uses its row alone. It is the items outside the problem, or else what the row lacks of its minimum.
 */
export class Simplex {
  /** For each row: the worth of one more unit of its limit. It is below 0 where a minimum binds. */
  readonly multipliers: Doubles;
  /** Whether the last solve ran out of work. The next goes on from there. */
  isCutShort: bool = false;
  /** For each column. */
  readonly values: Doubles;
  private readonly lows: Doubles;
  private readonly highs: Doubles;
  private readonly worths: Doubles;
  private readonly reduced: Doubles;
  /** Its entry in the leaving row. */
  private readonly slopes: Doubles;
  private readonly isBasic: Ints;
  /** The columns that may enter. */
  private readonly open: Ints;
  // The matrix by columns. Each row is divided by its largest use, which is its `scale`.
  private readonly starts: Ints;
  private readonly rows: Ints;
  private readonly entries: Doubles;
  private readonly scales: Doubles;
  /** For each row: its column in the basis, and what the columns outside the basis leave to those. */
  private readonly heads: Ints;
  private readonly left: Doubles;
  private readonly scratch: Doubles;
  private readonly basis: Basis = new Basis();
  private readonly firstSlack: i32;
  private longestBasis: i32 = 0;
  private highestWorth: f64 = 0;

  constructor(
    private readonly constraints: Constraints,
    private readonly meter: Meter,
  ) {
    const height = constraints.limitsEnd;
    const width = constraints.size + 2 * height;
    this.multipliers = doubles(height);
    this.values = doubles(width);
    this.lows = doubles(width);
    this.highs = doubles(width);
    this.worths = doubles(width);
    this.reduced = doubles(width);
    this.slopes = doubles(width);
    this.isBasic = ints(width);
    this.open = ints(width);
    this.starts = ints(width + 1);
    this.rows = ints(width + constraints.rows.length);
    this.entries = doubles(width + constraints.rows.length);
    this.scales = doubles(height);
    this.heads = ints(height);
    this.left = doubles(height);
    this.scratch = doubles(height);
    this.firstSlack = width - height;
    this.layOut();
  }

  private layOut(): void {
    const constraints = this.constraints;
    const scales = this.scales;
    let end = 0;
    for (let place = 0; place < constraints.size; place++) {
      this.entries[end++] = constraints.costs[place];
      for (let at = constraints.starts[place]; at < constraints.starts[place + 1]; at++) {
        if (constraints.rows[at] >= scales.length) continue;
        this.rows[end] = constraints.rows[at];
        this.entries[end++] = constraints.amounts[at];
      }
      this.starts[place + 1] = end;
    }
    for (let at = 0; at < end; at++) scales[this.rows[at]] = Math.max(scales[this.rows[at]], this.entries[at]);
    for (let at = 0; at < end; at++) this.entries[at] /= scales[this.rows[at]];
    for (let own = 0; own < 2 * scales.length; own++) {
      this.rows[end] = own % scales.length;
      this.entries[end++] = 1;
      this.starts[constraints.size + own + 1] = end;
    }
    for (let row = 0; row < scales.length; row++) if (scales[row] === 0) scales[row] = 1;
    this.invert();
  }

  /** The arguments are those of `FractionalKnapsack`. Returns no less than the most worth. */
  solve(worths: Doubles, floors: Doubles, caps: Doubles, outside: Doubles, minRate: f64): f64 {
    const end = this.meter.work + MOST_WORK;
    this.load(worths, floors, caps, outside, minRate);
    this.start();
    for (let pivots = 0; pivots < 50 + 10 * this.heads.length && this.meter.work < end && this.pivots(); pivots++) {
      if (this.basis.pivots < this.longestBasis) continue;
      this.invert();
      this.start();
    }
    this.isCutShort = this.meter.work >= end;
    return this.bound();
  }

  private load(worths: Doubles, floors: Doubles, caps: Doubles, outside: Doubles, minRate: f64): void {
    const constraints = this.constraints;
    const highs = this.highs;
    let all: f64 = 0;
    let units: f64 = 1;
    this.highestWorth = 0;
    for (let place = 0; place < constraints.size; place++) {
      this.lows[place] = floors[place];
      highs[place] = Math.max(Math.min(caps[place], constraints.mostOf(place)), floors[place]);
      this.worths[place] = worths[place] - minRate * constraints.costs[place];
      this.highestWorth = Math.max(this.highestWorth, Math.abs(this.worths[place]));
      all += Math.abs(this.worths[place]) * highs[place];
      units += highs[place];
    }
    for (let row = 0; row < this.heads.length; row++) {
      const scale = this.scales[row];
      const least = constraints.mins[row];
      const most = constraints.maxes[row] + slackOf(constraints.maxes[row]);
      const rate = outside[row] - (row === BUDGET ? minRate : 0.0);
      const standIn = constraints.size + row;
      this.worths[standIn] = least > 0 ? scale * Math.max(rate, (-PENALTY * (all > 0 ? all : 1.0)) / least) : 0;
      if (!(rate <= 0)) this.worths[standIn] = scale * rate;
      highs[standIn] = (rate > 0 && most < Infinity ? most : least) / scale;
      // A side that has no limit gets one that is out of reach.
      this.lows[this.firstSlack + row] = -Math.min(most / scale, units + highs[standIn]);
      highs[this.firstSlack + row] = least > 0 ? (slackOf(least) - least) / scale : 1;
    }
  }

  private nudged(column: i32): f64 {
    const worth = this.worths[column];
    const turns = 0.6180339887498949 * (column + 1);
    const share = column < this.constraints.size ? NUDGE * (turns - Math.floor(turns)) : 0.0;
    return worth + share * (worth > 0 ? worth : this.highestWorth > 0 ? -this.highestWorth : -1.0);
  }

  private times(row: Doubles, column: i32): f64 {
    let sum: f64 = 0;
    for (let at = this.starts[column], end = this.starts[column + 1]; at < end; at++)
      sum += row[this.rows[at]] * this.entries[at];
    return sum;
  }

  private addColumn(target: Doubles, column: i32, factor: f64): void {
    for (let at = this.starts[column], end = this.starts[column + 1]; factor !== 0 && at < end; at++)
      target[this.rows[at]] += factor * this.entries[at];
  }

  /** Leaves the column, in terms of the basis, in `scratch`. */
  private express(column: i32): void {
    setAll(this.scratch, 0);
    this.addColumn(this.scratch, column, 1);
    this.basis.solve(this.scratch);
    this.meter.work += 3 * this.scratch.length + this.basis.length;
  }

  /** Makes the factors anew, from the slacks. A column that rounding has made dependent stays out. */
  private invert(): void {
    const heads = this.heads;
    this.basis.clear();
    for (let row = 0; row < heads.length; row++) heads[row] = this.firstSlack + row;
    for (let column = 0; column < this.firstSlack; column++) {
      if (this.isBasic[column] === 0) continue;
      this.express(column);
      let best = -1;
      for (let row = 0, most = TOLERANCE; row < heads.length; row++) {
        if (this.isBasic[heads[row]] === 1 || Math.abs(this.scratch[row]) < most) continue;
        best = row;
        most = Math.abs(this.scratch[row]);
      }
      if (best < 0) this.isBasic[column] = 0;
      else this.enter(column, best);
    }
    for (let row = 0; row < heads.length; row++) this.isBasic[heads[row]] = 1;
    this.longestBasis = 2 * this.basis.pivots + 16;
  }

  private enter(column: i32, row: i32): void {
    this.basis.pivot(row, this.scratch);
    this.isBasic[this.heads[row]] = 0;
    this.isBasic[column] = 1;
    this.heads[row] = column;
  }

  private findMultipliers(): void {
    for (let row = 0; row < this.heads.length; row++) this.multipliers[row] = this.nudged(this.heads[row]);
    this.basis.solveRow(this.multipliers);
  }

  /** Puts each column outside the basis at the bound that its reduced worth favours. */
  private start(): void {
    this.findMultipliers();
    setAll(this.left, 0);
    for (let column = 0; column < this.values.length; column++) {
      if (this.isBasic[column] === 1) continue;
      this.reduced[column] = this.nudged(column) - this.times(this.multipliers, column);
      this.values[column] = this.reduced[column] > 0 ? this.highs[column] : this.lows[column];
      this.addColumn(this.left, column, -this.values[column]);
    }
    this.meter.work += 8 * this.entries.length + 30 * this.values.length;
  }

  /** Returns false if all bounds hold, or no pivot can mend the one that is missed by most. */
  private pivots(): bool {
    const scratch = this.scratch;
    const values = this.values;
    let row = -1;
    let excess: f64 = 0;
    copyAll(scratch, this.left);
    this.basis.solve(scratch);
    for (let at = 0; at < scratch.length; at++) {
      const head = this.heads[at];
      values[head] = Math.max(Math.min(scratch[at], this.highs[head]), this.lows[head]);
      const beyond = scratch[at] - values[head];
      if (!(Math.abs(beyond) > Math.max(Math.abs(excess), TOLERANCE + 1e-14 * Math.abs(values[head])))) continue;
      row = at;
      excess = beyond;
    }
    if (row < 0) return false;
    setAll(scratch, 0);
    scratch[row] = excess > 0 ? 1 : -1;
    this.basis.solveRow(scratch);
    this.meter.work += 2 * (this.entries.length + this.basis.length) + 10 * values.length;
    const column = this.entering(Math.abs(excess) - TOLERANCE / 2);
    if (column < 0) return false;

    const leaving = this.heads[row];
    const step = this.reduced[column] / this.slopes[column];
    for (let other = 0; other < values.length; other++) this.reduced[other] -= step * this.slopes[other];
    this.reduced[leaving] = excess > 0 ? -step : step;
    this.addColumn(this.left, leaving, -values[leaving]);
    this.addColumn(this.left, column, values[column]);
    this.express(column);
    this.enter(column, row);
    return true;
  }

  private ratioOf(column: i32): f64 {
    return Math.abs(this.reduced[column] / this.slopes[column]);
  }

  private reachOf(column: i32): f64 {
    return Math.abs(this.slopes[column]) * (this.highs[column] - this.lows[column]);
  }

  /** Columns go to their other bounds, those that lose least first, until one can make up the rest of `lacking`. */
  private entering(lacking: f64): i32 {
    const open = this.open;
    let from = 0;
    let end = 0;
    for (let column = 0; column < open.length; column++) {
      const moves = this.isBasic[column] === 0 && this.lows[column] < this.highs[column];
      const slope = moves ? this.times(this.scratch, column) : 0.0;
      this.slopes[column] = slope;
      if ((this.values[column] === this.lows[column] ? slope : -slope) > 1e-11) open[end++] = column;
    }
    // A weighted median by Hoare's partition, as sorting them would take most of the time.
    while (end - from > 1) {
      const middle = (from + end) >> 1;
      const pivot = open[middle];
      const ratio = this.ratioOf(pivot);
      let reach: f64 = 0;
      let split = from;
      open[middle] = open[end - 1];
      for (let at = from; at < end - 1; at++) {
        const column = open[at];
        if (!(this.ratioOf(column) < ratio)) continue;
        reach += this.reachOf(column);
        open[at] = open[split];
        open[split++] = column;
      }
      open[end - 1] = open[split];
      open[split] = pivot;
      this.meter.work += 8 * (end - from);
      if (split === from) reach = this.reachOf(open[split++]);
      if (reach >= lacking) end = split;
      else for (lacking -= reach; from < split; from++) this.flip(open[from]);
    }
    return end > from ? open[from] : -1;
  }

  private flip(column: i32): void {
    const value = this.values[column] === this.lows[column] ? this.highs[column] : this.lows[column];
    this.addColumn(this.left, column, this.values[column] - value);
    this.values[column] = value;
  }

  /** Each column at the bound that its reduced worth favours, rounded up. */
  private bound(): f64 {
    const constraints = this.constraints;
    const multipliers = this.multipliers;
    let total: f64 = 0;
    this.findMultipliers();
    for (let row = 0; row < multipliers.length; row++) {
      if (!(multipliers[row] > 0 ? constraints.maxes[row] < Infinity : constraints.mins[row] > 0)) multipliers[row] = 0;
      this.scratch[row] = Math.abs(multipliers[row]);
    }
    for (let column = 0; column < this.values.length; column++) {
      const error = ROUNDING * (Math.abs(this.worths[column]) + this.times(this.scratch, column));
      const reduced = this.worths[column] - this.times(multipliers, column);
      const low = this.lows[column];
      const high = this.highs[column];
      total += Math.max(reduced * low + error * Math.abs(low), reduced * high + error * Math.abs(high));
    }
    for (let row = 0; row < multipliers.length; row++) multipliers[row] /= this.scales[row];
    return isNaN(total) ? Infinity : total;
  }
}
