// What the library calls to solve a problem on some of a run's items. None of it is part of the stable ABI.
import { DualSolver } from '../bound/dual-solver.ts';
import { BUDGET, Constraints } from '../model/constraints.ts';
import { Item } from '../model/item.ts';
import { unitsWithin } from '../model/money.ts';
import { Problem } from '../model/problem.ts';
import { Duals, Moves, Relaxation } from '../model/relaxation.ts';
import { Allocation } from '../model/store.ts';
import { SolveContext } from '../search/context.ts';
import { Descent } from '../search/descent.ts';
import { Exchange } from '../search/exchange.ts';
import { Greedy, warmStart } from '../search/greedy.ts';
import { PointExchange } from '../search/point-exchange.ts';
import { Transfer } from '../search/transfer.ts';
import { CoreRun } from '../stream/run.ts';
import { intsOf } from '../vec/lists.ts';
import { cast, Doubles, doubles } from '../vec/vector.ts';

/** The lists are those of `Constraints`. */
export function openProblem(
  run: CoreRun,
  items: Item[],
  caps: Doubles,
  floors: Doubles,
  costs: Doubles,
  starts: Doubles,
  rows: Doubles,
  amounts: Doubles,
  mins: Doubles,
  maxes: Doubles,
  groupsEnd: i32,
  limitsEnd: i32,
): SolveContext {
  const constraints = new Constraints(caps, floors, costs, starts, rows, amounts, mins, maxes, groupsEnd, limitsEnd);
  const context = new SolveContext(new Problem(run.store, items, constraints));
  run.contexts.push(context);
  return context;
}

export function closeProblem(run: CoreRun, context: SolveContext): void {
  const contexts = run.contexts;
  let place = 0;
  while (contexts[place] !== context) place++;
  contexts[place] = contexts[contexts.length - 1];
  contexts.pop();
  context.problem.close();
}

// The solution

export function setBudget(context: SolveContext, budget: f64): void {
  context.problem.constraints.maxes[BUDGET] = budget;
}

export function setWeights(context: SolveContext, weights: Doubles): void {
  context.problem.constraints.weights = weights;
}

/** Empties the solution. */
export function restart(context: SolveContext, budget: f64, minRate: f64): void {
  setBudget(context, budget);
  context.problem.constraints.minRate = minRate;
  context.problem.restart();
}

export function gainOf(context: SolveContext, place: i32, count: f64): f64 {
  return context.problem.gain(place, count);
}

export function take(context: SolveContext, place: i32, count: f64, gain: f64): void {
  context.problem.take(place, count, gain);
}

/** Changes the counts alone, to see what would fit. Undo it before a gain is asked for. */
export function change(context: SolveContext, place: i32, units: f64): void {
  context.problem.solution.change(place, units);
}

export function countOf(context: SolveContext, place: i32): f64 {
  return context.problem.solution.counts[place];
}

export function unitsOf(context: SolveContext, place: i32): f64 {
  return context.problem.solution.unitsOf(place);
}

export function unitsOwed(context: SolveContext, place: i32): f64 {
  return context.problem.solution.unitsOwed(place);
}

export function totalOf(context: SolveContext, row: i32): f64 {
  return context.problem.solution.totalOf(row);
}

export function owedTo(context: SolveContext, row: i32): f64 {
  return context.problem.solution.owedTo(row);
}

export function roomFor(context: SolveContext, row: i32): f64 {
  return context.problem.solution.roomFor(row);
}

export function owing(context: SolveContext): i32 {
  return context.problem.solution.owing;
}

export function isSound(context: SolveContext): bool {
  return context.problem.solution.isSound();
}

export function queriesOf(context: SolveContext): f64 {
  return context.problem.queries;
}

export function allocationIn(context: SolveContext): Allocation {
  return context.problem.allocation;
}

export function stepCount(context: SolveContext): i32 {
  return context.problem.steps.length;
}

/** Each step's place, count and gain. */
export function stepsOf(context: SolveContext): Doubles {
  const picks = context.problem.allocation.picks;
  const list = doubles(3 * picks.length);
  for (let at = 0; at < picks.length; at++) {
    list[3 * at] = context.problem.steps[at];
    list[3 * at + 1] = picks[at].count;
    list[3 * at + 2] = picks[at].gain;
  }
  return list;
}

// Greedy

export function startWith(context: SolveContext, place: i32, units: f64, gainsOnlyFall: bool): void {
  warmStart(context.problem, place, units, gainsOnlyFall);
}

export function startGreedy(
  context: SolveContext,
  places: Doubles,
  blocks: Doubles,
  purpose: i32,
  shape: i32,
  looksPerStep: f64,
  rechecks: f64,
): void {
  context.greedy = new Greedy(context.problem, intsOf(places), blocks, purpose, shape, looksPerStep, rechecks);
}

export function advanceGreedy(context: SolveContext, moves: i32): bool {
  return cast<Greedy>(context.greedy).advance(moves);
}

export function isGreedyExact(context: SolveContext): bool {
  return cast<Greedy>(context.greedy).exact;
}

// The relaxation, its duals and the exchanges

/** The places in what `statusOf` gives. */
export enum Status {
  Work = 0,
  Ceiling = 1,
  IsIntegral = 2,
  IsLoose = 3,
  StartValue = 4,
  Bound = 5,
  /** Of the exchanges' best counts. */
  Net = 6,
  IsRugged = 7,
  Length = 8,
}

export function statusOf(context: SolveContext): Doubles {
  const status = doubles(Status.Length);
  const relaxation = cast<Relaxation>(context.relaxation);
  const dualSolver = context.dualSolver;
  const exchange = context.exchange;
  status[Status.Work] = context.meter.work;
  status[Status.Ceiling] = relaxation.ceiling;
  status[Status.IsIntegral] = relaxation.isIntegral ? 1 : 0;
  status[Status.IsLoose] = relaxation.isLoose ? 1 : 0;
  status[Status.IsRugged] = relaxation.isRugged ? 1 : 0;
  status[Status.StartValue] = dualSolver ? dualSolver.startValue : 0;
  status[Status.Bound] = dualSolver ? dualSolver.bound : Infinity;
  status[Status.Net] = exchange ? exchange.bestNet : -Infinity;
  return status;
}

/** Only where `workOfDuals` is finite. */
export function relax(context: SolveContext, picks: f64, ranks: bool): void {
  context.ranks = ranks;
  context.relaxation = context.problem.store.kernel.relax(context.problem.withStart(), picks, ranks, context.meter);
}

/** Does about this much work, and returns whether there is more. */
export function prepare(context: SolveContext, work: f64): bool {
  for (const end = context.meter.work + work; context.meter.work < end; ) {
    if (!cast<Relaxation>(context.relaxation).prepare()) return false;
  }
  return true;
}

/** Where no other items will count, the relaxation need only hold within these items' floors and caps, at this budget. */
export function confine(context: SolveContext): void {
  const constraints = context.problem.constraints;
  const start = context.problem.store.start.picks;
  const least = doubles(constraints.size + start.length);
  const most = doubles(least.length);
  for (let place = 0; place < constraints.size; place++) {
    const affordable = unitsWithin(constraints.budget, constraints.costs[place], constraints.budget);
    least[place] = constraints.floors[place];
    most[place] = Math.max(Math.min(constraints.caps[place], affordable), least[place]);
  }
  for (let at = 0; at < start.length; at++)
    least[constraints.size + at] = most[constraints.size + at] = start[at].count;
  cast<Relaxation>(context.relaxation).confine(least, most);
}

export function startDualSolver(context: SolveContext): void {
  const relaxation = cast<Relaxation>(context.relaxation);
  context.dualSolver = new DualSolver(context.problem, relaxation, context.meter, context.ranks);
  context.exchange = null;
}

/** Steps until the bound is `enough`, within the work and the steps given. Returns how many it made. */
export function lowerBound(context: SolveContext, work: f64, most: f64, enough: f64, reached: f64): f64 {
  const solver = cast<DualSolver>(context.dualSolver);
  const end = context.meter.work + work;
  let steps: f64 = 0;
  for (; context.meter.work < end && steps < most && solver.bound > enough && !solver.isSettled; steps++)
    solver.step(reached);
  return steps;
}

/** Those of the bound, which must be finite. */
export function solvedDuals(context: SolveContext): Duals | null {
  return context.keep(cast<Relaxation>(context.relaxation).duals());
}

/** The fractional allocation that the duals have led to. */
export function relaxedCounts(context: SolveContext): Doubles {
  return cast<DualSolver>(context.dualSolver).point;
}

/** Returns false if the relaxation cannot guide exchanges. They leave the solution at odds with its steps. */
export function startExchanges(context: SolveContext, goal: f64, triesAll: bool): bool {
  const moves = cast<Relaxation>(context.relaxation).moves();
  if (!moves) return false;
  const worths = cast<DualSolver>(context.dualSolver).worths;
  if (goal < Infinity) context.exchange = new Descent(context.problem, moves, context.meter, worths, goal);
  else if (triesAll) context.exchange = new PointExchange(context.problem, moves, context.meter, worths);
  else context.exchange = new Exchange(context.problem, moves, context.meter, worths);
  return true;
}

/** Where `canExchange`. They are to take so much work, or so many steps. */
export function startTransfers(context: SolveContext, work: f64, steps: f64): void {
  const moves = cast<Moves>(cast<Relaxation>(context.relaxation).moves());
  const worths = cast<DualSolver>(context.dualSolver).worths;
  context.exchange = new Transfer(context.problem, moves, context.meter, worths).plan(work, steps);
}

export function canExchange(context: SolveContext): bool {
  return cast<Relaxation>(context.relaxation).moves() !== null;
}

/** Steps until the net value is `enough`, within the work and the steps given. Returns how many it made. */
export function makeExchanges(context: SolveContext, work: f64, most: f64, enough: f64): f64 {
  const exchange = cast<Exchange>(context.exchange);
  const end = context.meter.work + work;
  let steps: f64 = 0;
  for (; context.meter.work < end && steps < most && exchange.bestNet < enough; steps++) exchange.step();
  return steps;
}

export function bestCounts(context: SolveContext): Doubles {
  return cast<Exchange>(context.exchange).best;
}
