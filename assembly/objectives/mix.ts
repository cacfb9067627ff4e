// A weighted sum of kernels. Its screen takes the other parts' bounds off each threshold, and leaves the rest to one
// part's own screen, which may then stop as early as it does alone.
import { Item } from '../item';
import { Doubles, discard, List, Numbers } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { Kernel } from './kernel';
import { createKernel } from './registry';

/** The parameters of a part before its kernel's own: kernel, weight, width, offset, varies, and how many follow. */
const HEADER = 6;
/** The exact sum and the screen's each round twice for a part, by 1.2e-16. This covers thousands of parts. */
const MARGIN: f64 = 1e-11;
/** More than those roundings lose to underflow. */
const UNDERFLOW: f64 = 1e-300;

class Part {
  arriving: Item = new Item();
  /** The run's watches, each with this part's state. */
  watches: Watches = new Watches();
  row: Row;

  constructor(
    public kernel: Kernel,
    private place: i32,
    public weight: f64,
    private width: i32,
    private offset: i32,
    /** Then the two numbers at `offset` say where the part's numbers start, and how many there are. */
    private varies: bool,
  ) {
    this.row = new Row(width);
  }

  /** Points `view` at this part's share of an item's numbers. */
  locate(view: Item, all: Doubles): void {
    view.data = all.from(this.varies ? i32(all.at(this.offset)) : this.offset);
    view.length = this.varies ? i32(all.at(this.offset + 1)) : this.width;
  }

  rowIn(all: Row): Row {
    // The row of a matrix stays in f32.
    if (all.length === this.width) return all;
    this.locate(this.arriving, all.wide());
    this.row.point(changetype<usize>(this.arriving.data), this.arriving.length, false);
    return this.row;
  }

  stateIn(states: usize): usize {
    return changetype<Numbers<usize>>(states).at(this.place);
  }
}

/** The parameters are the number of parts, whether screens may be used, and each part's. A state lists their states. */
export class MixKernel extends Kernel {
  /** Not a `List`, which the garbage collector does not look into. */
  private parts: StaticArray<Part>;
  /** The part whose own screen has the last word, if any. */
  private judge: Part | null = null;
  private version: i64 = -1;
  private bounds: List<f64> = new List<f64>();
  /** For each watch, the weighted bounds of all parts but the judge. */
  private sums: List<f64> = new List<f64>();

  constructor(parameters: Doubles) {
    super();
    this.parts = new StaticArray<Part>(i32(parameters.at(0)));
    let own = parameters.from(2);
    for (let place = 0; place < this.parts.length; place++) {
      const width = i32(own.at(2));
      const kernel = createKernel(i32(own.at(0)), own.from(HEADER), width);
      if (!kernel) unreachable();
      const part = new Part(changetype<Kernel>(kernel), place, own.at(1), width, i32(own.at(3)), own.at(4) !== 0);
      this.parts[place] = part;
      if (part.kernel.screens) this.screens = parameters.at(1) !== 0;
      if (part.kernel.screens && !part.kernel.hasBounds) this.judge = part;
      own = own.from(HEADER + i32(own.at(5)));
    }
  }

  createState(): usize {
    const states = Numbers.zeroed<usize>(this.parts.length);
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      part.kernel.failed = this.failed;
      states.set(at, part.kernel.createState());
      this.failed = part.kernel.failed;
    }
    return changetype<usize>(states);
  }

  dropState(states: usize): void {
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      part.kernel.dropState(part.stateIn(states));
    }
    heap.free(states);
  }

  /** A retained item's cache lists a view for each part, which has a cache of its own. */
  select(item: Item): void {
    if (item.retained && !item.cache) item.cache = changetype<usize>(Numbers.zeroed<usize>(this.parts.length));
    const views = changetype<Numbers<usize>>(item.cache);
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      if (item.retained && !views.at(at)) views.set(at, changetype<usize>(new Item()));
      const view = item.retained ? changetype<Item>(views.at(at)) : part.arriving;
      view.index = item.index;
      view.retained = item.retained;
      part.locate(view, item.data);
      part.kernel.select(view);
    }
  }

  forget(item: Item): void {
    if (!item.cache) return;
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      const view = changetype<Item>(changetype<Numbers<usize>>(item.cache).at(at));
      part.kernel.forget(view);
      discard(view);
    }
    heap.free(item.cache);
  }

  gain(states: usize, held: f64, count: f64): f64 {
    let gain: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      part.kernel.failed = this.failed;
      gain += part.weight * part.kernel.gain(part.stateIn(states), held, count);
      this.failed = part.kernel.failed;
    }
    return this.failed ? 0 : gain;
  }

  add(states: usize, held: f64, count: f64): void {
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      part.kernel.failed = this.failed;
      part.kernel.add(part.stateIn(states), held, count);
      this.failed = part.kernel.failed;
    }
  }

  screen(row: Row, watches: Watches): bool {
    const count = watches.length;
    const sums = this.sums.reserve(count);
    const judge = this.judge;
    sums.clear(count);
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      if (part === judge) continue;
      const bounds = this.boundsOf(part, row, watches);
      for (let place = 0; place < count; place++) sums.set(place, sums.at(place) + part.weight * bounds.at(place));
    }
    this.version = watches.version;
    if (judge) return this.askJudge(judge, row, watches);
    let any = false;
    for (let place = 0; place < count; place++) {
      if (watches.at(place).settle(sums.at(place) * (1 + MARGIN) + UNDERFLOW)) any = true;
    }
    return any;
  }

  /** The part's own bounds, or else its exact gains. */
  private boundsOf(part: Part, row: Row, watches: Watches): Doubles {
    const bounds = this.bounds.reserve(watches.length);
    const kernel = part.kernel;
    const own = part.watches;
    if (this.version !== watches.version) {
      own.clear();
      for (let place = 0; place < watches.length; place++) own.add(part.stateIn(watches.at(place).state), 0);
    }
    if (kernel.bound(part.rowIn(row), own, bounds)) return bounds;
    part.locate(part.arriving, row.wide());
    kernel.select(part.arriving);
    for (let place = 0; place < own.length; place++) bounds.set(place, kernel.gain(own.at(place).state, 0, 1));
    return bounds;
  }

  private askJudge(judge: Part, row: Row, watches: Watches): bool {
    const own = judge.watches;
    own.clear();
    for (let place = 0; place < watches.length; place++) {
      const watch = watches.at(place);
      const lacking = watch.threshold * watches.stretch * (1 - MARGIN) - this.sums.at(place) - UNDERFLOW;
      own.add(judge.stateIn(watch.state), lacking / judge.weight);
    }
    const any = judge.kernel.screen(judge.rowIn(row), own);
    for (let place = 0; place < watches.length; place++) watches.at(place).passed = any && own.at(place).passed;
    return any;
  }

  dispose(): void {
    for (let at = 0; at < this.parts.length; at++) {
      const part = unchecked(this.parts[at]);
      part.kernel.dispose();
      part.watches.dispose();
      part.row.dispose();
      discard(part.arriving);
    }
    this.bounds.dispose();
    this.sums.dispose();
  }
}
