// Bounds on the best allocation of all rows. Each is true, so the least counts. The library's side is
// src/solve/{proof,certificate,guarantee}.ts, and docs/algorithms.md has the arguments.

import { weightOfTargets } from '../exports/stream.ts';
import { Duals } from '../model/relaxation.ts';
import { Counter } from '../stream/plan.ts';
import { RELAXATION } from '../tuning.ts';
import { copyOf } from '../vec/lists.ts';
import { Doubles, doubles } from '../vec/vector.ts';
import { Attempt, PADDING } from './attempt.ts';
import { EPSILON, Pass } from './pass.ts';
import { mostWorth, Ranking } from './ranking.ts';

/** Covers the roundings of every meeting of duals, which pile up over a stream. */
const DRIFT: f64 = 1 + 1e-9;

export function byLadder(pass: Pass): f64 {
  if (!pass.hasLadder || !pass.goal.isSubmodular) return Infinity;
  const stream = pass.run.stream;
  const ratio = (pass.goal.hasCosts ? 1.0 / 3 : 0.5) / (1 + EPSILON);
  let bound = Math.min(pass.goal.budget * stream.counters[Counter.Peak], stream.best.value / ratio);
  for (let place = 0; place < stream.ladder.rungs.length; place++) {
    const rung = stream.ladder.rungs[place];
    // Such a rung has refused every unit for its gain, and none for lack of room.
    if (rung.room >= pass.dearest) bound = Math.min(bound, rung.allocation.value + rung.target);
  }
  return bound;
}

/** All the targets that the rows have. */
function byTargets(attempt: Attempt): f64 {
  const run = attempt.pass.run;
  const weight = weightOfTargets(run, attempt.candidates.problem.items) + run.stream.pool.lostWeight;
  return weight * (Math.floor(weight) === weight ? 1 : 1 + PADDING);
}

/** Under `duals`, the rows that were let go are worth at most `scale` times what the certificate says. */
function boundUnder(attempt: Attempt, duals: Duals, worths: Doubles, scale: f64): f64 {
  const candidates = attempt.candidates;
  if (!worths.every((worth) => isFinite(worth))) return Infinity;
  const dropped = scale * DRIFT * attempt.pass.dropped;
  return (duals.rest() + mostWorth(candidates, worths, candidates.problem.constraints.caps, dropped)) * (1 + PADDING);
}

/** Under the meeting of duals and the certificate. That only lowers worths, so those too low to count may stand. */
function boundAt(attempt: Attempt, duals: Duals, ranking: Ranking, certificate: Duals, scale: f64): f64 {
  const met = duals.meet(1, certificate, scale);
  if (!met) return Infinity;
  const worths = copyOf(ranking.worths);
  for (let place = 0; place < worths.length; place++) {
    const isBeaten = ranking.scores[place] * ranking.cutoff < scale * attempt.pass.rate;
    if (!isBeaten) worths[place] = met.worth(attempt.candidates.held[place].item);
  }
  attempt.pass.run.store.unselect();
  return boundUnder(attempt, met, worths, scale);
}

/** A bound that is NaN proves nothing. */
function lesser(least: f64, bound: f64): f64 {
  return bound < least ? bound : least;
}

function isDone(attempt: Attempt, least: f64): bool {
  const own = attempt.poolBound < Infinity ? attempt.poolBound : attempt.best.value;
  return least <= Math.min(own, RELAXATION.farOff * attempt.best.value) * (1 + RELAXATION.nearPool);
}

/** The best scale is near the one at which the rows let go are as good as those that just get units. */
function searchScales(attempt: Attempt, duals: Duals | null, certificate: Duals, least: f64): f64 {
  if (!duals || isDone(attempt, least)) return least;
  const leastScale: f64 = certificate.scalesDown ? 0 : 1;
  const ranking = new Ranking(attempt.candidates, duals);
  let scale = Math.max(ranking.cutoff / attempt.pass.rate, leastScale);
  if (!(scale > 0 && scale < Infinity)) return least;
  let lowest = boundAt(attempt, duals, ranking, certificate, scale);
  let step = RELAXATION.scaleStep;
  for (let tries = 1; tries < RELAXATION.scales && !isDone(attempt, lesser(least, lowest)); tries++) {
    const next = Math.max(scale * step, leastScale);
    const bound = next === scale ? lowest : boundAt(attempt, duals, ranking, certificate, next);
    step = bound < lowest ? step * step : 1 / Math.sqrt(step);
    if (bound < lowest) scale = next;
    lowest = lesser(lowest, bound);
  }
  // Where the certificate lowers many duals, the pool's duals need not lower the others as much.
  const mayRaise = duals !== attempt.pass.run.stream.pool.duals;
  for (
    let raise = RELAXATION.raise;
    raise < 2 && mayRaise && !isDone(attempt, lesser(least, lowest));
    raise *= RELAXATION.raise
  ) {
    const met = duals.meet(raise, certificate, scale);
    const bound = met ? boundUnder(attempt, met, attempt.candidates.worthsUnder(met), scale) : Infinity;
    if (!(bound < lowest)) break;
    lowest = bound;
  }
  return lesser(least, lowest);
}

function byCertificate(attempt: Attempt, least: f64): f64 {
  const pool = attempt.pass.run.stream.pool;
  const certificate = pool.certificate;
  if (!certificate) return least;
  const lowest = searchScales(
    attempt,
    pool.duals,
    certificate,
    searchScales(attempt, attempt.duals, certificate, least),
  );
  if (isDone(attempt, lowest)) return lowest;
  return lesser(lowest, boundUnder(attempt, certificate, attempt.candidates.worthsUnder(certificate), 1));
}

/** Before each of exact greedy's steps no unit gained more than it, so no units add more than that each. */
function bySteps(attempt: Attempt): f64 {
  const steps = attempt.first.steps;
  let value: f64 = 0;
  let bound: f64 = Infinity;
  for (let at = 0; at < steps.length; at++) {
    bound = Math.min(bound, value + steps.length * steps[at].gain);
    value += steps[at].gain;
  }
  return bound * (1 + PADDING);
}

/** No allocation is worth more than the best one and the best gains on top of it. */
function byGains(attempt: Attempt): f64 {
  const candidates = attempt.candidates;
  const first = attempt.first;
  if (attempt.isHeavy && attempt.isPlain && first.exact && first.steps.length === attempt.mostUnits)
    return bySteps(attempt);
  if (!attempt.isLoose || !attempt.goal.isSubmodular) return Infinity;
  const caps = doubles(candidates.size);
  const gains = doubles(candidates.size);
  candidates.load(attempt.best.steps);
  for (let place = 0; place < candidates.size; place++) {
    caps[place] = candidates.held[place].cap - candidates.problem.solution.counts[place];
    if (caps[place] > 0) gains[place] = candidates.problem.gain(place, 1);
  }
  const added = mostWorth(candidates, gains, caps);
  return added === 0 ? attempt.best.value : (attempt.best.value + added) * (1 + PADDING);
}

export function prove(attempt: Attempt): f64 {
  const least = lesser(lesser(byLadder(attempt.pass), attempt.ceiling), byTargets(attempt));
  return attempt.pass.isWhole
    ? lesser(lesser(least, attempt.poolBound), byGains(attempt))
    : byCertificate(attempt, least);
}
