// Duals and exchanges in turn. The library's side is src/solve/{exchange,relaxation,points}.ts.

import { DualSolver } from '../bound/dual-solver.ts';
import {
  lowerBound,
  makeExchanges,
  prepare,
  relax,
  solvedDuals,
  startDualSolver,
  startExchanges,
} from '../exports/solve.ts';
import { tidy } from '../index.ts';
import { Relaxation } from '../model/relaxation.ts';
import { Exchange } from '../search/exchange.ts';
import { POINTS, RELAXATION, SLICE } from '../tuning.ts';
import { cast } from '../vec/vector.ts';
import { Attempt, PADDING } from './attempt.ts';
import { stepsIn } from './candidates.ts';
import { Named } from './layout.ts';

function relaxationOf(attempt: Attempt): Relaxation {
  return cast<Relaxation>(attempt.candidates.context.relaxation);
}

function boundOf(attempt: Attempt): f64 {
  const least = Math.min(cast<DualSolver>(attempt.candidates.context.dualSolver).bound, relaxationOf(attempt).ceiling);
  const padded = least + PADDING * Math.abs(least);
  return relaxationOf(attempt).isIntegral ? Math.floor(padded) : padded;
}

function lowEnough(attempt: Attempt): f64 {
  const close = attempt.pass.isWhole ? RELAXATION.gaps.whole.close : RELAXATION.gaps.part.close;
  const margin = (close / Math.max(attempt.goal.effort, 1)) * attempt.best.value;
  return attempt.best.value + Math.max(relaxationOf(attempt).isIntegral ? 0.999 : 0, margin);
}

/** Steps of the dual solver, or else exchanges, in slices between which garbage is collected. */
function repeat(attempt: Attempt, movesDuals: bool, work: f64, steps: f64, enough: f64): void {
  const context = attempt.candidates.context;
  const end = context.meter.work + work;
  for (let left = steps; left > 0 && context.meter.work < end; tidy()) {
    const slice = Math.min(end - context.meter.work, SLICE.work);
    const made = movesDuals
      ? lowerBound(context, slice, left, enough, attempt.best.value)
      : makeExchanges(context, slice, left, enough);
    if (made === 0) return;
    left -= made;
  }
}

function lower(attempt: Attempt, steps: f64): void {
  const scale = (steps / RELAXATION.steps) * Math.max(attempt.goal.effort, 0.1);
  const work = attempt.pass.isWhole ? RELAXATION.work : RELAXATION.workOnPart;
  repeat(attempt, true, work * scale, RELAXATION.steps * scale, lowEnough(attempt));
}

/** From the problem's solution. It ends after a round that found nothing better. */
function search(attempt: Attempt, work: f64, steps: f64, rounds: f64, enough: f64, triesAll: bool): void {
  const context = attempt.candidates.context;
  if (!startExchanges(context, Infinity, triesAll)) return;
  const exchange = cast<Exchange>(context.exchange);
  const first = exchange.bestNet;
  for (let round = 0, before: f64 = -Infinity; round < rounds && exchange.bestNet > before; round++) {
    before = exchange.bestNet;
    repeat(attempt, false, work / rounds, steps / rounds, enough);
  }
  if (exchange.bestNet > first) attempt.challenge(stepsIn(exchange.best, attempt.candidates.size));
}

export function exchange(attempt: Attempt): void {
  const candidates = attempt.candidates;
  const context = candidates.context;
  const isWhole = attempt.pass.isWhole;
  relax(context, candidates.picks, false);
  prepare(context, Infinity);
  candidates.load(attempt.best.steps);
  startDualSolver(context);
  lower(attempt, RELAXATION.firstSteps);

  const relaxation = relaxationOf(attempt);
  const bound = boundOf(attempt);
  const gap = (bound - attempt.best.value) / Math.max(bound, f64.MIN_VALUE);
  if (!(gap <= 3 * PADDING) && (isWhole || bound > lowEnough(attempt))) {
    const open = isNaN(gap) ? 1 : Math.min(1, gap / (isWhole ? RELAXATION.gaps.whole.wide : RELAXATION.gaps.part.wide));
    const share = attempt.goal.effort * (open * open);
    const isCover = relaxation.isIntegral && attempt.goal.named === Named.Reach;
    const isLong = isCover && (isWhole || attempt.best.value > RELAXATION.nearlyAll * relaxation.ceiling);
    const work = share * (isLong ? RELAXATION.coverSearch.work : RELAXATION.search.work);
    const rounds = isLong ? RELAXATION.coverSearch.rounds : RELAXATION.search.rounds;
    const steps = share * RELAXATION.searchStepsPerItem * candidates.size;
    search(attempt, work, steps, rounds, bound - 3 * PADDING * Math.abs(bound), false);
  }
  if (boundOf(attempt) > lowEnough(attempt)) lower(attempt, RELAXATION.steps - RELAXATION.firstSteps);
  attempt.poolBound = boundOf(attempt);
  attempt.isLoose = relaxation.isLoose;
  attempt.duals = isFinite(cast<DualSolver>(context.dualSolver).bound) ? solvedDuals(context) : null;
}

/** For a design whose points are all alike, so that only their combination matters. */
export function exchangePoints(attempt: Attempt): void {
  const goal = attempt.goal;
  const duals = attempt.duals;
  const runs = f64(attempt.best.steps.length);
  const suits = goal.named === Named.Design && !goal.hasCosts && attempt.pass.isWhole;
  if (!suits || !duals || runs > POINTS.mostRuns || attempt.poolBound <= attempt.best.value * (1 + POINTS.close))
    return;
  const worths = attempt.candidates.worthsUnder(duals).sort();
  if (worths[worths.length >> 1] < POINTS.alike * worths[worths.length - 1]) return;
  attempt.candidates.load(attempt.best.steps);
  const enough = attempt.poolBound / (1 + POINTS.close);
  search(attempt, goal.effort * POINTS.work, goal.effort * POINTS.stepsPerRun * runs, 1, enough, true);
}
