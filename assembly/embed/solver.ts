// From what a pass holds to the picks that are reported. The library's side is src/solve/{solver,seeds,finish}.ts.
import { activeCount } from '../active-count.ts';
import { Purpose } from '../search/greedy.ts';
import { highestOf } from '../vec/highest.ts';
import { doubles } from '../vec/vector.ts';
import { Attempt } from './attempt.ts';
import { branch, isTiny, searchOut } from './branching.ts';
import { Built, Candidates, FINAL, fold, placesOf, Step, THOROUGH } from './candidates.ts';
import { exchange, exchangePoints } from './exchange.ts';
import { byLadder } from './proof.ts';
import { Ranking } from './ranking.ts';
import { revise, ruinAndRecreate } from './revise.ts';

/** Each round of `finish` gains, so this only bounds the time. */
const MOST_ROUNDS = 32;

/** By rate alone, greedy may leave no room for one dear item that is worth more than all of its picks. */
function bestSingle(candidates: Candidates): Step[] {
  let best = new Step(0, 0);
  candidates.load([]);
  for (let place = 0; place < candidates.size; place++) {
    const gain = candidates.problem.solution.unitsOf(place) > 0 ? candidates.problem.gain(place, 1) : 0;
    if (gain > best.gain) best = new Step(place, 1, gain);
  }
  return [best];
}

/** Greedy from nothing, and from the allocations that the pass has made. */
function construct(attempt: Attempt): void {
  const pass = attempt.pass;
  const stream = pass.run.stream;
  const candidates = attempt.candidates;
  const duals = stream.pool.duals;
  const streamed = candidates.stepsOf(stream.best);
  const renewed = fold(candidates.stepsOf(pass.picks));
  // Duals rank poorly where nearly all targets are covered.
  if (duals && stream.pool.lostWeight > 0) {
    const count = activeCount(max(streamed.length, renewed.length));
    candidates.favourites = highestOf(new Ranking(candidates, duals).scores, count, placesOf(streamed.concat(renewed)));
  }
  attempt.first = candidates.build([]);
  attempt.best = attempt.first;
  if (stream.best.value > attempt.best.value * (1 + 1e-12)) attempt.challenge(streamed);
  if (renewed.length > 0) attempt.challenge(renewed);
  if (attempt.goal.hasCosts && !pass.hasLadder && candidates.size > 0) attempt.challenge(bestSingle(candidates));
}

export function solve(attempt: Attempt): void {
  construct(attempt);
  if (attempt.candidates.size === 0 || attempt.best.value >= byLadder(attempt.pass) || attempt.isReranking) return;
  const isHeavy = attempt.isHeavy;
  if (!attempt.pass.run.stream.pool.certificate && !isHeavy && isTiny(attempt)) {
    searchOut(attempt);
    return;
  }
  if (attempt.canRelax) {
    exchange(attempt);
    exchangePoints(attempt);
  } else if (!isHeavy) {
    revise(attempt);
    ruinAndRecreate(attempt);
  }
  if (!isHeavy) branch(attempt);
}

/** One step for each item, with what it adds to those above it. Where gains only fall, the largest come first. */
function entriesOf(candidates: Candidates, steps: Step[]): Step[] {
  const problem = candidates.problem;
  const ranks = candidates.goal.isSubmodular;
  let entries = fold(steps);
  const isRanked = entries.every((step, at, all) => at === 0 || step.gain <= all[at - 1].gain);
  if (entries.length < steps.length || (ranks && !isRanked)) {
    const blocks = doubles(entries.length);
    for (let at = 0; at < blocks.length; at++) blocks[at] = entries[at].count;
    candidates.load([]);
    if (ranks) candidates.greedy(placesOf(entries), blocks, Purpose.Rank, THOROUGH);
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (problem.solution.counts[entry.place] === 0)
        problem.take(entry.place, entry.count, problem.gain(entry.place, entry.count));
    }
    entries = candidates.stepsOf(problem.allocation);
  }
  return ranks ? entries.filter((step) => step.gain > 0) : entries;
}

/** The money of items that later ones have made needless is spent again. */
export function finish(candidates: Candidates, built: Built): Built {
  let entries = new Built(entriesOf(candidates, built.steps));
  for (let round = 0, items = fold(built.steps).length; round < MOST_ROUNDS && entries.steps.length < items; round++) {
    const refilled = candidates.build(entries.steps, candidates.all, FINAL);
    if (!refilled.beats(entries)) break;
    items = fold(refilled.steps).length;
    entries = new Built(entriesOf(candidates, refilled.steps));
  }
  return entries;
}
