// A weighted sum of objectives. Each thing that a kernel gives is here the list of its parts' own.
import { Item, Memo } from '../model/item.ts';
import { Kernel, State } from '../model/kernel.ts';
import { Duals, Moves, Relaxation } from '../model/relaxation.ts';
import { Meter } from '../vec/meter.ts';
import { cast, copy, Doubles, doubles, Ints } from '../vec/vector.ts';

export const MIX = 10;

export class Part {
  constructor(
    readonly kernel: Kernel,
    readonly weight: f64,
    readonly width: i32,
    readonly offset: i32,
    /** Then the two numbers at `offset` say where the part's numbers start, and how many there are. */
    readonly varies: bool,
  ) {}
}

/** An item as each part sees it. A retained item keeps its own, since parts remember things about it. */
class Views extends Memo {
  readonly items: Item[] = [];
}

export class MixState extends State {
  readonly parts: State[] = [];
}

export class MixKernel extends Kernel {
  private readonly arriving: Views = new Views();

  constructor(readonly parts: Part[]) {
    super();
  }

  viewOf(item: Item, place: i32): Item {
    if (item.isRetained && !item.memo) item.memo = new Views();
    const views = item.isRetained ? cast<Views>(item.memo).items : this.arriving.items;
    while (views.length <= place) views.push(new Item());
    const part = this.parts[place];
    const view = views[place];
    view.index = item.index;
    view.isRetained = item.isRetained;
    view.data = item.data;
    view.start = item.start + (part.varies ? (item.data[item.start + part.offset] as i32) : part.offset);
    view.length = part.varies ? (item.data[item.start + part.offset + 1] as i32) : part.width;
    return view;
  }

  viewsOf(items: Item[], place: i32): Item[] {
    const views: Item[] = [];
    for (let at = 0; at < items.length; at++) views.push(this.viewOf(items[at], place));
    return views;
  }

  override createState(): State {
    const state = new MixState();
    for (let at = 0; at < this.parts.length; at++) state.parts.push(this.parts[at].kernel.createState());
    return state;
  }

  override dropState(state: State): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].kernel.dropState(cast<MixState>(state).parts[at]);
  }

  select(item: Item): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].kernel.select(this.viewOf(item, at));
  }

  override forget(item: Item): void {
    for (let at = 0; item.memo && at < this.parts.length; at++) this.parts[at].kernel.forget(this.viewOf(item, at));
  }

  gain(state: State, held: f64, count: f64): f64 {
    let gain: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) {
      gain += this.parts[at].weight * this.parts[at].kernel.gain(cast<MixState>(state).parts[at], held, count);
    }
    return gain;
  }

  override add(state: State, held: f64, count: f64): void {
    for (let at = 0; at < this.parts.length; at++)
      this.parts[at].kernel.add(cast<MixState>(state).parts[at], held, count);
  }

  override bend(): f64 {
    let bend: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) bend = Math.max(bend, this.parts[at].kernel.bend());
    return bend;
  }

  override cornerAfter(held: f64): f64 {
    let corner: f64 = Infinity;
    for (let at = 0; at < this.parts.length; at++) corner = Math.min(corner, this.parts[at].kernel.cornerAfter(held));
    return corner;
  }

  override workOfDuals(items: f64): f64 {
    let work: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) work += this.parts[at].kernel.workOfDuals(items);
    return work;
  }

  override relax(items: Item[], picks: f64, ranks: bool, meter: Meter): Relaxation | null {
    const relaxations: Relaxation[] = [];
    for (let at = 0; at < this.parts.length; at++) {
      const relaxation = this.parts[at].kernel.relax(this.viewsOf(items, at), picks, ranks, meter);
      if (!relaxation) return null;
      relaxations.push(relaxation);
    }
    return new MixRelaxation(meter, this, relaxations);
  }

  /** Each part's numbers follow their count. */
  override dualsFrom(numbers: Doubles, items: Item[]): Duals | null {
    const parts: Duals[] = [];
    for (let place = 0, at = 0; place < this.parts.length; place++) {
      if (!(at < numbers.length && numbers[at] >= 0 && at + numbers[at] < numbers.length)) return null;
      const own = doubles(numbers[at++]);
      copy(own, 0, numbers, at, own.length);
      at += own.length;
      const duals = this.parts[place].kernel.dualsFrom(own, this.viewsOf(items, place));
      if (!duals) return null;
      parts.push(duals);
    }
    return new MixDuals(this, parts);
  }
}

export class MixDuals extends Duals {
  constructor(
    private readonly kernel: MixKernel,
    readonly parts: Duals[],
  ) {
    super();
    this.scalesDown = true;
    for (let at = 0; at < parts.length; at++) if (!parts[at].scalesDown) this.scalesDown = false;
  }

  worth(item: Item): f64 {
    const kernel = this.kernel;
    let worth: f64 = 0;
    for (let at = 0; at < this.parts.length; at++)
      worth += kernel.parts[at].weight * this.parts[at].worth(kernel.viewOf(item, at));
    return worth;
  }

  rest(): f64 {
    let rest: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) rest += this.kernel.parts[at].weight * this.parts[at].rest();
    return rest;
  }

  meet(factor: f64, other: Duals, otherFactor: f64): Duals | null {
    const parts: Duals[] = [];
    for (let at = 0; at < this.parts.length; at++) {
      const met = this.parts[at].meet(factor, cast<MixDuals>(other).parts[at], otherFactor);
      if (!met) return null;
      parts.push(met);
    }
    return new MixDuals(this.kernel, parts);
  }

  override restrictedTo(items: Item[]): Duals {
    const parts: Duals[] = [];
    for (let at = 0; at < this.parts.length; at++)
      parts.push(this.parts[at].restrictedTo(this.kernel.viewsOf(items, at)));
    return new MixDuals(this.kernel, parts);
  }

  toNumbers(items: Item[]): Doubles {
    let all = doubles(0);
    for (let at = 0; at < this.parts.length; at++) {
      const own = this.parts[at].toNumbers(this.kernel.viewsOf(items, at));
      const longer = doubles(all.length + 1 + own.length);
      copy(longer, 0, all, 0, all.length);
      longer[all.length] = own.length;
      copy(longer, all.length + 1, own, 0, own.length);
      all = longer;
    }
    return all;
  }
}

class MixRelaxation extends Relaxation {
  private prepared: i32 = 0;

  constructor(
    meter: Meter,
    private readonly kernel: MixKernel,
    private readonly parts: Relaxation[],
  ) {
    super(meter);
    this.ceiling = 0;
    this.isIntegral = true;
  }

  override prepare(): bool {
    if (this.prepared === this.parts.length) return false;
    const part = this.parts[this.prepared];
    if (part.prepare()) return true;
    const weight = this.kernel.parts[this.prepared++].weight;
    this.ceiling += weight * part.ceiling;
    if (!part.isIntegral || Math.floor(weight) !== weight) this.isIntegral = false;
    if (part.isLoose) this.isLoose = true;
    if (part.isRugged) this.isRugged = true;
    if (part.averages) this.averages = true;
    return true;
  }

  moves(): Moves | null {
    const parts: Moves[] = [];
    for (let at = 0; at < this.parts.length; at++) {
      const moves = this.parts[at].moves();
      if (!moves) return null;
      parts.push(moves);
    }
    return new MixMoves(this.meter, this.kernel.parts, parts);
  }

  override confine(least: Doubles, most: Doubles): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].confine(least, most);
  }

  aim(counts: Doubles, point: Doubles): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].aim(counts, point);
  }

  evaluate(worths: Doubles, weight: f64): f64 {
    let rest: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) {
      const own = this.kernel.parts[at].weight;
      rest += own * this.parts[at].evaluate(worths, weight * own);
    }
    return rest;
  }

  measure(counts: Doubles): f64 {
    let curvature: f64 = 0;
    this.steepness = 0;
    for (let at = 0; at < this.parts.length; at++) {
      curvature += this.kernel.parts[at].weight * this.parts[at].measure(counts);
      this.steepness += this.kernel.parts[at].weight * this.parts[at].steepness;
    }
    return curvature;
  }

  step(share: f64, stride: f64): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].step(share, stride);
  }

  override keep(): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].keep();
  }

  duals(): Duals {
    const parts: Duals[] = [];
    for (let at = 0; at < this.parts.length; at++) parts.push(this.parts[at].duals());
    return new MixDuals(this.kernel, parts);
  }
}

class MixMoves extends Moves {
  constructor(
    private readonly meter: Meter,
    private readonly weighted: Part[],
    private readonly parts: Moves[],
  ) {
    super();
  }

  private sumValues(): void {
    this.value = 0;
    for (let at = 0; at < this.parts.length; at++) this.value += this.weighted[at].weight * this.parts[at].value;
  }

  clear(): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].clear();
    this.sumValues();
  }

  gain(place: i32): f64 {
    let gain: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) gain += this.weighted[at].weight * this.parts[at].gain(place);
    return gain;
  }

  loss(place: i32): f64 {
    let loss: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) loss += this.weighted[at].weight * this.parts[at].loss(place);
    return loss;
  }

  change(place: i32, units: f64): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].change(place, units);
    this.sumValues();
  }

  override favour(ranking: Ints): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].favour(ranking);
  }

  override neighbourOf(place: i32): i32 {
    return this.parts[this.meter.below(this.parts.length)].neighbourOf(place);
  }

  override propose(out: Ints): i32 {
    return this.parts[this.meter.below(this.parts.length)].propose(out);
  }
}
