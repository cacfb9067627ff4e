// From a solution's steps to the entries that are reported.
import { Purpose } from '../../assembly/search/greedy.ts';
import { GREEDY } from '../../assembly/tuning.ts';
import { isSubmodular } from '../problem/settings.js';
import { usesOf } from '../problem/terms.js';
import type { Work } from '../work.js';
import { Builder } from './builder.js';
import type { PoolProblem } from './pool-problem.js';
import { fold, type Portion, totalGain } from './shares.js';

/** Each round gains, so this only bounds the time. */
const MOST_ROUNDS = 32;

export interface Reported extends Portion {
  nextRate: number | null;
}

function isRanked(portions: readonly Portion[]): boolean {
  return portions.every(({ gain }, place) => place === 0 || gain <= portions[place - 1].gain);
}

/** With `ranks`, by lazy greedy over whole portions. Where gains only fall, each then gains no more than the one before. */
function* measured<T>(
  { core, settings }: PoolProblem<T>,
  portions: readonly Portion[],
  ranks: boolean,
): Work<Portion[]> {
  const builder = new Builder(core, settings, settings.budget, GREEDY.thorough);
  builder.load();
  const [candidates, blocks] = [portions.map(({ of }) => of), portions.map(({ count }) => count)];
  if (ranks) yield* builder.greedy(candidates, Purpose.Rank, GREEDY.thorough, blocks);
  for (const { of, count } of portions) {
    if (core.call('countOf', of.place) === 0) core.take(of, count);
    if (of.place % 16 === 0) yield;
  }
  return core.steps();
}

/** One entry for each item, with what it adds to the entries above it. An item that adds nothing there is left out. */
function* entriesOf<T>(problem: PoolProblem<T>, steps: readonly Portion[]): Work<Reported[]> {
  const { settings, oracle, core, control } = problem;
  const { traits, objective } = settings;
  // Outside `auto`, a callback is asked nothing that the allocation itself does not need.
  const mayAsk = !control.isStopped && (traits.searches || !objective.callsBack);
  const ranks = mayAsk && isSubmodular(settings) && traits.shortlist === 'some';
  const folded = fold(steps);
  const isMeasured = folded.length === steps.length && !(ranks && !isRanked(folded));
  const portions = isMeasured ? folded : yield* measured(problem, folded, ranks);
  if (isMeasured) core.restart(folded);

  const places = portions.map(({ of: { place }, count }) => ({ place, count }));
  const rates = portions.map(({ of, count }) =>
    mayAsk && count < of.terms.cap ? core.gain(of, 1) / of.terms.cost : null,
  );
  const exact = oracle && (yield* oracle.exactGains(places));
  const isNeeded = ({ of: { terms }, gain }: Portion): boolean =>
    gain > 0 || !ranks || terms.min > 0 || usesOf(terms).some(([row]) => core.limits.minimums.has(row));
  return portions
    .map(({ of, count, gain }, place) => ({ of, count, gain: exact?.[place] ?? gain, nextRate: rates[place] }))
    .filter(isNeeded);
}

/** With a `budget`, the money of items that later ones have made needless is spent again. */
export function* finish<T>(problem: PoolProblem<T>, steps: readonly Portion[], budget?: number): Work<Reported[]> {
  const { core, settings, oracle, control } = problem;
  let entries = yield* entriesOf(problem, steps);
  if (budget === undefined || oracle) return entries;
  const builder = new Builder(core, settings, budget, GREEDY.final, control);
  for (let round = 0, items = fold(steps).length; round < MOST_ROUNDS && entries.length < items; round++) {
    const refilled = yield* builder.build(entries);
    if (refilled.owing > 0 || refilled.value <= totalGain(entries) * (1 + 1e-12)) break;
    items = fold(refilled.steps).length;
    entries = yield* entriesOf(problem, refilled.steps);
  }
  return entries;
}
