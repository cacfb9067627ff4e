// What a full pool keeps, and what it asks of later rows. The library's side is src/stream/pool-keeper.ts.

import { addedWeights, countLostWeight, setPoolDuals, weightOfTargets } from '../exports/stream.ts';
import { Item } from '../model/item.ts';
import { Duals } from '../model/relaxation.ts';
import { Counter } from '../stream/plan.ts';
import { Role } from '../stream/run.ts';
import { POOL, RELAXATION } from '../tuning.ts';
import { highestOf } from '../vec/highest.ts';
import { copyOf } from '../vec/lists.ts';
import { Doubles, doubles } from '../vec/vector.ts';
import { Candidates, fold, Held, IN_RENEWAL, itemsOf, placesOf, Step } from './candidates.ts';
import { fitDuals } from './fitting.ts';
import { numbersIn, OPEN, Pass } from './pass.ts';
import { Ranking } from './ranking.ts';

/** Keeps a row that ties with the last one kept from getting in by a rounding. */
const ABOVE_TIES: f64 = 1 + 1e-12;

function keep(pass: Pass, members: Item[], lostWeight: f64, spareMoney: f64): void {
  const pool = pass.run.stream.pool;
  if (members.length < pool.items.length) pass.isWhole = false;
  pool.keepOnly(members);
  pool.takesAll = pass.isWhole || pass.usesDuals;
  pass.makeRoom(members.length, numbersIn(members));
  if (!pass.isWhole) countLostWeight(pass.run, members, lostWeight, spareMoney);
}

/** Candidates that between them have every target that the picks lack, the most promising first. */
function coverOfTheRest(candidates: Candidates, picks: i32[], scores: Doubles): i32[] {
  const scored: Step[] = [];
  for (let place = 0; place < scores.length; place++) scored.push(new Step(place, 1, scores[place]));
  const ranked = placesOf(
    scored.sort((one, other) => i32(Math.sign(other.gain - one.gain)) || one.place - other.place),
  );
  const added = addedWeights(candidates.run, itemsOf(candidates.heldAt(picks)), itemsOf(candidates.heldAt(ranked)));
  const cover: i32[] = [];
  for (let at = 0; at < ranked.length; at++) if (added[at] > 0) cover.push(ranked[at]);
  return cover;
}

/** Whether most rows have lately been turned away. A stream counts as steady until it shows otherwise. */
function isSteady(pass: Pass, members: Item[]): bool {
  return pass.isWhole || pass.rows - members[members.length >> 1].index > members.length;
}

/** The lowest threshold that no candidate exceeds but those `staying`. */
function thresholdOf(ranking: Ranking, staying: i32[]): f64 {
  const leaving = copyOf(ranking.scores);
  for (let at = 0; at < staying.length; at++) leaving[staying[at]] = 0;
  return ABOVE_TIES * leaving.reduce<f64>((most, score) => Math.max(most, score), 1e-9) * ranking.cutoff;
}

/** One certificate for the rows that were let go before, and those that `duals` let go. Null if that is in doubt. */
function joined(pass: Pass, duals: Duals, threshold: f64): Duals | null {
  const before = pass.run.stream.pool.certificate;
  const rate = pass.isWhole || duals.scalesDown ? threshold : Math.max(pass.rate, threshold);
  const earlierScale = pass.isWhole ? 0 : rate / pass.rate;
  const scale = rate / threshold;
  pass.dropped = Math.min(Math.max(earlierScale * pass.dropped, scale * threshold), f64.MAX_VALUE);
  pass.rate = rate;
  if (pass.isWhole) return duals;
  return before && isFinite(earlierScale + scale) ? duals.meet(scale, before, earlierScale) : null;
}

function keepBest(pass: Pass, candidates: Candidates): void {
  const run = pass.run;
  const pool = run.stream.pool;
  const weight = pool.lostWeight < Infinity ? weightOfTargets(run, pool.items) : Infinity;
  const fit = fitDuals(pass, candidates, weight);
  const duals = fit.duals;
  const ranking = fit.ranking;
  const picks = placesOf(fold(fit.incumbent.steps));
  const scores = ranking ? ranking.scores : doubles(candidates.size);
  // Where nearly all is covered, cheaper rows may yet free money for the rest.
  const spareMoney = fit.incumbent.value >= RELAXATION.nearlyAll * weight ? pass.goal.budget : 0;
  const usualCount = pass.keptCount(picks.length);
  const leanCount = Math.max(pass.goal.effort * POOL.lean.items, POOL.lean.perPick * picks.length);
  const isLean = fit.gap <= POOL.lean.gap && spareMoney === 0 && leanCount < usualCount && isSteady(pass, pool.items);
  const cover =
    spareMoney > 0 ? coverOfTheRest(candidates, picks, scores).slice(0, i32(usualCount / 2)) : ([] as i32[]);
  const staying = highestOf(scores, isLean ? leanCount : usualCount, picks.concat(cover));
  const members = itemsOf(candidates.heldAt(staying));
  if (staying.length === candidates.size) {
    keep(pass, members, pool.lostWeight, pool.spareMoney);
    return;
  }

  const lostWeight = weight < Infinity ? pool.lostWeight + Math.max(weight - weightOfTargets(run, members), 0) : weight;
  const threshold = ranking ? thresholdOf(ranking, staying) : OPEN;
  const certificate = duals ? joined(pass, duals, threshold) : null;
  setPoolDuals(run, duals ? duals.restrictedTo(members) : null, certificate ? certificate.restrictedTo(members) : null);
  run.stream.counters[Counter.Threshold] = threshold;
  keep(pass, members, lostWeight, spareMoney);
  if (isLean) pool.mostItems = Math.ceil(members.length / POOL.keptShare);
}

export function renewPool(pass: Pass): void {
  const run = pass.run;
  const members = run.stream.pool.items;
  if (!pass.usesDuals) {
    keep(pass, members.slice(-i32(pass.keptCount(run.stream.incumbent.picks.length))), Infinity, 0);
    run.settle();
    return;
  }
  const held: Held[] = [];
  for (let place = 0; place < members.length; place++) held.push(pass.heldOf(members[place]));
  const candidates = new Candidates(run, pass.goal, held, IN_RENEWAL);
  keepBest(pass, candidates);
  const picks = candidates.problem.allocation;
  if (picks.value > run.stream.best.value) run.install(Role.Best, picks);
  picks.references++;
  run.store.release(pass.picks);
  pass.picks = picks;
  run.settle();
  candidates.close();
  run.store.dropState(picks);
}
