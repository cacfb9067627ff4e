// From a pool to what the caller gets: a result for each budget, and what a further pass would need.
import { onPaper } from '../problem/amounts.js';
import { type Settings, wantsMostValue } from '../problem/settings.js';
import { mostThatPays } from '../solve/average-rate.js';
import type { Stoppable } from '../solve/builder.js';
import { finish, type Reported } from '../solve/finish.js';
import { guaranteeOf, hasBound } from '../solve/guarantee.js';
import type { Held, Pool } from '../solve/pool.js';
import { PoolProblem } from '../solve/pool-problem.js';
import { totalCost, totalGain } from '../solve/shares.js';
import { type Solved, Solver } from '../solve/solver.js';
import { leastSpend, reaches } from '../solve/target.js';
import { loosen } from '../stream/holdings.js';
import { inParts, type Pass } from '../stream/pass.js';
import type { Result, Stats } from '../types.js';
import type { Work } from '../work.js';
import { limitsUsed, outcomeNotes, shortGroups, targetMissed } from './outcome-notes.js';

/** Up to this many budgets each get the whole effort. More of them share it. */
const FULL_EFFORTS = 4;
/** With this share proven, another pass has little to add. */
const WELL_PROVEN = 0.995;

/** A run or a merge, when its items have been read. */
export interface Reading<T> {
  settings: Settings<T>;
  pool: Pool<T>;
  stats: Stats;
  /** Whether one ladder has seen every item. */
  hasLadder: boolean;
  /** Several shards have no guarantee in advance, though they may have a bound. */
  isMerged?: boolean;
  passes: number;
}

/** Shared with whoever drives the solve, who may stop it and watch it. */
export interface Control extends Stoppable {
  partial?: boolean;
  /** Whether a further pass may follow. */
  wantsPass?: boolean;
  solver?: { value: number };
  /** To be called after a turn of the event loop, in which the caller may have written over items. */
  onResume?: () => void;
}

export interface Conclusion<T> {
  result: Result<T>;
  /** If one was wanted, and can help. */
  pass?: Pass<T>;
}

interface Answer {
  budget: number;
  solution: Solved;
  portions: Reported[];
}

export function* conclude<T>(reading: Reading<T>, control: Control): Work<Conclusion<T>> {
  const { settings, pool } = reading;
  const budgets = [...new Set([...(settings.budgets ?? []), settings.budget])].sort((one, other) => one - other);
  for (const budget of [settings.budget, budgets[0]]) pool.totals.requireFeasible(budget, control.partial === true);
  const empty = (budget: number): Result<T> => emptyResult(reading, budget, control);
  if (pool.length === 0) return { result: withFrontier(settings, budgets.map(empty)) };

  const problem = new PoolProblem(pool, settings, control);
  try {
    yield* problem.open();
    const solver = new Solver(problem, control.partial === true, control.wantsPass === true);
    control.solver = solver;
    const answers: Answer[] = [];
    for (const budget of budgets) {
      const share = budget === settings.budget ? 1 : Math.min(1, FULL_EFFORTS / budgets.length);
      answers.push(yield* answer(solver, budget, share * settings.effort, answers.at(-1)));
    }
    // What bounds a larger budget bounds a smaller one.
    for (let place = answers.length - 2; place >= 0; place--) {
      const { solution } = answers[place];
      answers[place].solution = { ...solution, bound: Math.min(solution.bound, answers[place + 1].solution.bound) };
    }
    const results = answers.map((one) => resultOf(reading, problem, one, control));
    const result = withFrontier(settings, results);
    const helps = control.wantsPass && mayImprove(reading) && (result.proven ?? 0) < 1 && !control.isStopped;
    return { result, pass: helps ? passAfter(reading, problem, answers, result.stats) : undefined };
  } finally {
    problem.close();
  }
}

/** `smaller` is the answer for the next lower budget. It is never beaten. */
function* answer<T>(solver: Solver<T>, budget: number, effort: number, smaller: Answer | undefined): Work<Answer> {
  const { problem } = solver;
  const { target, minAverageRate } = problem.settings;
  function* trueValue({ steps, value }: Pick<Solved, 'steps' | 'value'>): Work<number> {
    return problem.oracle ? totalGain(yield* finish(problem, steps)) : value;
  }
  const unchecked = yield* solver.solve({ budget, effort, proves: true, seed: smaller?.portions });
  const full = minAverageRate > 0 ? yield* mostThatPays(solver, unchecked, trueValue) : unchecked;
  const asBefore = (before: Answer): Answer => ({ ...before, budget, solution: full });
  if (smaller && target !== undefined && reaches(totalGain(smaller.portions), target)) return asBefore(smaller);

  const isReached = target !== undefined && reaches(yield* trueValue(full), target);
  const solution = isReached ? yield* leastSpend(solver, full, target, trueValue) : full;
  const payable = minAverageRate > 0 ? Math.min(budget, solution.value / minAverageRate) : budget;
  const portions = yield* finish(problem, solution.steps, isReached ? undefined : payable);
  if (smaller && totalGain(portions) < totalGain(smaller.portions)) return asBefore(smaller);
  return { budget, solution: { ...solution, duals: unchecked.duals }, portions };
}

function withFrontier<T>({ budgets }: Settings<T>, rising: Result<T>[]): Result<T> {
  const whole = rising[rising.length - 1];
  const frontier = budgets?.map((budget) => rising.find((one) => one.budget === budget) as Result<T>);
  return frontier ? { ...whole, frontier } : whole;
}

/** A separable objective's first pass has judged every item by its only duals, but not by the last multipliers. */
function mayImprove<T>({ settings, pool }: Reading<T>): boolean {
  const { traits, objective, window } = settings;
  const isJudged = objective.separable && pool.outside.certificate && !settings.groups?.isGeneral;
  return traits.searches && !window && !pool.isWhole && !isJudged;
}

export function shareProven(value: number, bound: number): number {
  return value >= bound * (1 - 1e-9) ? 1 : value / bound;
}

/** The fields of a result that follow from its portions alone. */
export function allocationOf<T>(
  portions: readonly { of: Held<T>; count: number; gain: number; nextRate?: number | null }[],
  budget: number,
): Pick<Result<T>, 'allocation' | 'value' | 'used' | 'budget' | 'spent'> {
  return {
    allocation: portions.map(({ of: { item, index, terms }, count, gain, nextRate = null }) => {
      return { item, index, count, gain, spent: onPaper(count * terms.cost), nextRate };
    }),
    value: totalGain(portions),
    used: portions.reduce((sum, { count }) => sum + count, 0),
    budget,
    spent: Math.min(onPaper(totalCost(portions)), budget),
  };
}

function commonNotes<T>({ settings, pool }: Reading<T>, { partial, isStopped }: Control): Result<T>['notes'] {
  const notes = [...settings.notes, ...(partial ? [] : pool.totals.unmatchedGroups())];
  if (partial && (settings.min !== 0 || settings.groups?.isLimited)) {
    const message = 'the result is partial: floors and groups of the items still unread are not in it';
    notes.push({ code: 'partial', message });
  }
  if (isStopped) notes.push({ code: 'stopped', message: 'the search was stopped, so this is the best found by then' });
  return notes;
}

function emptyResult<T>(reading: Reading<T>, budget: number, control: Control): Result<T> {
  const { settings, stats, passes, pool } = reading;
  const { gamma, target = 0 } = settings;
  const limits = pool.totals.limitsAt(budget);
  const upperBound = gamma === null || !hasBound(settings) ? null : 0;
  const proven = upperBound === null || !wantsMostValue(settings) ? null : 1;
  const guarantee = guaranteeOf(settings, { hasLadder: true, exact: true, share: 1 });
  const notes = [...commonNotes(reading, control), ...shortGroups(limits, () => 0)];
  if (target > 0) notes.push(targetMissed(target, 0, budget, 0));
  return {
    ...allocationOf<T>([], budget),
    ...limitsUsed(limits, []),
    ...{ guarantee, upperBound, proven, passes, anotherPassHelps: false, facts: {}, notes, stats },
  };
}

function resultOf<T>(
  reading: Reading<T>,
  problem: PoolProblem<T>,
  { budget, solution, portions }: Answer,
  control: Control,
): Result<T> {
  const { settings, pool, stats, passes } = reading;
  const value = totalGain(portions);
  const exact = solution.exact && pool.isWhole && !problem.oracle;
  const hasLadder = reading.hasLadder && budget === settings.budget && !control.isStopped;
  const share = shareProven(value, solution.bound);
  const guarantee = reading.isMerged ? null : guaranteeOf(settings, { hasLadder, exact, share });
  // Rounding must not put the bound below what was reached.
  const bound = Math.max(Math.min(solution.bound, guarantee ? value / guarantee : Number.POSITIVE_INFINITY), value);
  const upperBound = hasBound(settings) && Number.isFinite(bound) ? bound : null;
  const proven = upperBound === null || !wantsMostValue(settings) ? null : shareProven(value, upperBound);
  const review = problem.model.review?.({
    get pool(): Float64Array[] {
      return problem.numbers;
    },
    start: pool.start,
    chosen: portions.map(({ of, count }) => ({ numbers: problem.numbersOf(of.held as Held<T>), count })),
    value,
  });
  const entries = portions.map((portion) => ({ ...portion, of: portion.of.held as Held<T> }));
  const canProve = settings.gamma !== null || problem.canRelax;
  return {
    ...allocationOf(entries, budget),
    ...limitsUsed(problem.core.limits, portions),
    ...{ guarantee, upperBound, proven, passes },
    anotherPassHelps: mayImprove(reading) && canProve && wantsMostValue(settings) && (proven ?? 0) < WELL_PROVEN,
    facts: review?.facts ?? {},
    notes: [
      ...commonNotes(reading, control),
      ...outcomeNotes(problem, portions, budget, bound),
      ...(review?.notes ?? []),
    ],
    stats: { ...stats, queries: stats.queries + problem.core.queries },
  };
}

function passAfter<T>(
  { pool, hasLadder, passes }: Reading<T>,
  problem: PoolProblem<T>,
  answers: Answer[],
  stats: Stats,
): Pass<T> {
  const falling = answers.toReversed();
  const { engine, candidates } = problem.core;
  const duals = falling[0].solution.duals;
  const holders = engine.itemsOf([...pool.start, ...candidates]);
  return {
    number: passes,
    width: problem.width,
    widths: pool.encoder.widths,
    items: candidates.map(({ held }) => loosen(held, pool.encoder, () => problem.numbersOf(held))),
    seeds: falling.map(({ portions }) => portions.map(({ of, count }) => [of.index, count])),
    // A pass does not record the average rate, so a bound that holds only under it cannot be handed on.
    bounds: falling
      .filter(({ solution }) => Number.isFinite(solution.bound) && problem.settings.minAverageRate === 0)
      .map(({ budget, solution }) => [budget, solution.bound]),
    duals: duals
      ? {
          parts: inParts(problem.model, engine.view(engine.call('dualsToNumbers', duals, holders))),
          rest: engine.call('restOf', duals),
        }
      : null,
    totals: pool.totals.save(),
    hasLadder,
    stats,
  };
}
