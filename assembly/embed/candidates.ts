// Held items as a problem in the core, and greedy on them. The library's side is src/solve/{core-problem,builder}.ts.

import { closeProblem, openProblem } from '../exports/solve.ts';
import { Item } from '../model/item.ts';
import { Problem } from '../model/problem.ts';
import { Duals } from '../model/relaxation.ts';
import { Allocation } from '../model/store.ts';
import { SolveContext } from '../search/context.ts';
import { Greedy, Purpose, Shape, warmStart } from '../search/greedy.ts';
import { CoreRun } from '../stream/run.ts';
import { GREEDY } from '../tuning.ts';
import { NO_DOUBLES } from '../vec/lists.ts';
import { Doubles, doubles, Ints, ints } from '../vec/vector.ts';
import { Goal } from './goal.ts';

/** The same allocation, summed in another order, is no better. */
const CLEARLY: f64 = 1e-12;

/** An item that a run holds, with what the core does not keep of it. */
export class Held {
  constructor(
    readonly item: Item,
    readonly cap: f64,
    readonly id: u64,
  ) {}
}

/** Units of a candidate, and what they add to those before them. */
export class Step {
  constructor(
    readonly place: i32,
    readonly count: f64,
    readonly gain: f64 = 0,
  ) {}
}

export class Built {
  value: f64 = 0;
  /** Whether greedy's own guarantee applies. */
  exact: bool = false;

  constructor(readonly steps: Step[]) {
    for (let at = 0; at < steps.length; at++) this.value += steps[at].gain;
  }

  beats(other: Built): bool {
    return this.value - other.value > CLEARLY * other.value;
  }
}

export class Care {
  constructor(
    readonly looks: f64,
    readonly leastPerStep: f64,
    readonly rechecks: f64,
  ) {}
}

export const IN_STREAM = new Care(GREEDY.inStream.looks, GREEDY.inStream.leastPerStep, GREEDY.inStream.rechecks);
export const IN_RENEWAL = new Care(GREEDY.inRenewal.looks, GREEDY.inRenewal.leastPerStep, GREEDY.inRenewal.rechecks);
export const FINAL = new Care(GREEDY.final.looks, GREEDY.final.leastPerStep, GREEDY.final.rechecks);
export const THOROUGH = new Care(GREEDY.thorough.looks, GREEDY.thorough.leastPerStep, GREEDY.thorough.rechecks);
export const RECREATING = new Care(GREEDY.recreating.looks, GREEDY.recreating.leastPerStep, GREEDY.recreating.rechecks);

/** One step for each candidate, in the order first picked. */
export function fold(steps: Step[]): Step[] {
  const byPlace = new Map<i32, Step>();
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at];
    const before = byPlace.has(step.place) ? byPlace.get(step.place) : null;
    byPlace.set(step.place, before ? new Step(step.place, step.count + before.count, step.gain + before.gain) : step);
  }
  return byPlace.values();
}

export function placesOf(steps: Step[]): i32[] {
  return steps.map<i32>((step) => step.place);
}

export function stepsIn(counts: Doubles, size: i32): Step[] {
  const steps: Step[] = [];
  for (let place = 0; place < size; place++) if (counts[place] > 0) steps.push(new Step(place, counts[place]));
  return steps;
}

export function itemsOf(held: Held[]): Item[] {
  return held.map<Item>((one) => one.item);
}

function open(run: CoreRun, held: Held[], budget: f64): SolveContext {
  const caps = doubles(held.length);
  const costs = doubles(held.length);
  const maxes = doubles(1);
  for (let place = 0; place < held.length; place++) {
    caps[place] = held[place].cap;
    costs[place] = held[place].item.cost;
  }
  maxes[0] = budget;
  const floors = doubles(held.length);
  const starts = doubles(held.length + 1);
  const none = NO_DOUBLES;
  return openProblem(run, itemsOf(held), caps, floors, costs, starts, none, none, doubles(1), maxes, 1, 1);
}

/** They are in the order of the stream, and known by their places. Close it. */
export class Candidates {
  readonly context: SolveContext;
  readonly problem: Problem;
  readonly all: i32[];
  /** Greedy looks at these first, and at the others only with what money is left. */
  favourites: i32[];
  /** About how many of them an allocation holds. */
  readonly picks: f64;

  constructor(
    readonly run: CoreRun,
    readonly goal: Goal,
    readonly held: Held[],
    public care: Care,
  ) {
    const context = open(run, held, goal.budget);
    const all = held.map<i32>((_, place) => place);
    const usualCost = held.reduce<f64>((sum, one) => sum + one.item.cost, 0) / held.length;
    this.context = context;
    this.problem = context.problem;
    this.all = all;
    this.favourites = all;
    this.picks = held.length > 0 ? Math.max(1, Math.min(held.length, Math.ceil(goal.budget / usualCost))) : 1;
  }

  get size(): i32 {
    return this.held.length;
  }

  costOf(place: i32): f64 {
    return this.held[place].item.cost;
  }

  worthsUnder(duals: Duals): Doubles {
    const worths = doubles(this.size);
    for (let place = 0; place < this.size; place++) worths[place] = duals.worth(this.held[place].item);
    this.run.store.unselect();
    return worths;
  }

  heldAt(places: i32[]): Held[] {
    const some: Held[] = [];
    for (let at = 0; at < places.length; at++) some.push(this.held[places[at]]);
    return some;
  }

  /** Of an item that is a candidate. */
  placeOf(item: Item): i32 {
    let low = 0;
    for (let high = this.size - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.held[middle].item.index < item.index) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** An allocation of items that are candidates. */
  stepsOf(allocation: Allocation): Step[] {
    const steps: Step[] = [];
    for (let at = 0; at < allocation.picks.length; at++) {
      const pick = allocation.picks[at];
      steps.push(new Step(this.placeOf(pick.item), pick.count, pick.gain));
    }
    return steps;
  }

  /** Makes these steps the problem's solution. It asks for no gains. */
  load(steps: Step[]): void {
    this.problem.restart();
    for (let at = 0; at < steps.length; at++) this.problem.take(steps[at].place, steps[at].count, steps[at].gain);
  }

  /** As much of `seed` as fits, and the rest by greedy. With `only`, greedy looks at no other candidates. */
  build(seed: Step[], only: i32[] | null = null, care: Care = this.care): Built {
    const problem = this.problem;
    const first = only ? only : this.favourites;
    problem.restart();
    for (let at = 0; at < seed.length; at++) warmStart(problem, seed[at].place, seed[at].count, this.goal.isSubmodular);
    const isFresh = problem.steps.length === 0 && first === this.all;
    const exact = this.greedy(first, doubles(first.length), Purpose.Spend, care) && isFresh;
    if (!only && first !== this.all) this.greedy(this.all, doubles(this.size), Purpose.Spend, care);
    const built = new Built(this.stepsOf(problem.allocation));
    built.exact = exact;
    return built;
  }

  /** Returns whether it was exact. */
  greedy(places: i32[], blocks: Doubles, purpose: i32, care: Care): bool {
    const list: Ints = ints(places.length);
    for (let at = 0; at < list.length; at++) list[at] = places[at];
    const shape = Shape.Concave | (this.goal.isSubmodular ? Shape.Falling : 0);
    const looksPerStep = Math.max(care.leastPerStep, care.looks / this.picks);
    const greedy = new Greedy(this.problem, list, blocks, purpose, shape, looksPerStep, care.rechecks);
    while (greedy.advance(i32.MAX_VALUE));
    return greedy.exact;
  }

  close(): void {
    closeProblem(this.run, this.context);
  }
}
