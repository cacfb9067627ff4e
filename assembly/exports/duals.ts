// What the library calls to rank items and bound a problem by duals, wherever those come from. None of it is stable ABI.
import { GainDuals } from '../bound/gain-duals.ts';
import { Item } from '../model/item.ts';
import { Duals } from '../model/relaxation.ts';
import { SolveContext } from '../search/context.ts';
import { copyAll } from '../vec/lists.ts';
import { Doubles, doubles } from '../vec/vector.ts';

export function keepDuals(context: SolveContext, duals: Duals | null): void {
  context.keep(duals);
}

export function forgetDuals(context: SolveContext, duals: Duals): void {
  context.forget(duals);
}

/** On top of the solution at hand. */
export function gainDuals(context: SolveContext): Duals | null {
  const problem = context.problem;
  problem.allocation.references++;
  return context.keep(new GainDuals(problem.store, problem.allocation));
}

export function dualsFrom(context: SolveContext, numbers: Doubles, items: Item[]): Duals | null {
  return context.keep(context.problem.store.kernel.dualsFrom(numbers, items));
}

export function dualsToNumbers(duals: Duals, items: Item[]): Doubles {
  return duals.toNumbers(items);
}

export function meet(context: SolveContext, one: Duals, factor: f64, other: Duals, otherFactor: f64): Duals | null {
  return context.keep(one.meet(factor, other, otherFactor));
}

export function restrict(context: SolveContext, duals: Duals, items: Item[]): Duals | null {
  return context.keep(duals.restrictedTo(items));
}

export function restOf(duals: Duals): f64 {
  return duals.rest();
}

export function scalesDown(duals: Duals): bool {
  return duals.scalesDown;
}

export function worthsUnder(context: SolveContext, duals: Duals, places: Doubles): Doubles {
  const problem = context.problem;
  const worths = doubles(places.length);
  for (let at = 0; at < places.length; at++) worths[at] = duals.worth(problem.items[places[at] as i32]);
  problem.store.unselect();
  return worths;
}

/** With the worth of what is in place. */
export function restUnder(context: SolveContext, duals: Duals): f64 {
  const start = context.problem.store.start.picks;
  let rest = duals.rest();
  for (let at = 0; at < start.length; at++) rest += start[at].count * duals.worth(start[at].item);
  context.problem.store.unselect();
  return rest;
}

export function startValue(context: SolveContext): f64 {
  return context.problem.startValue();
}

/** The fractional knapsack. `outside` is as it has it. */
export function mostWorth(context: SolveContext, worths: Doubles, outside: Doubles, minRate: f64): f64 {
  copyAll(context.knapsack.outside, outside);
  return context.knapsack.solve(worths, context.problem.constraints.caps, minRate);
}

export function knapsackCounts(context: SolveContext): Doubles {
  return context.knapsack.counts;
}

export function knapsackCutoffs(context: SolveContext): Doubles {
  return context.knapsack.cutoffs;
}
