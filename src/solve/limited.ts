// The methods for general limits.

import { PROGRAM, RELAXATION } from '../../assembly/tuning.ts';
import { mostUnits } from '../problem/limits.js';
import type { Work } from '../work.js';
import type { Attempt, Method } from './attempt.js';
import { firstGains } from './conflict.js';
import { boundWith } from './multipliers.js';
import { type Goal, Program } from './program.js';
import { mostPromising, rank } from './ranking.js';
import type { Relaxed } from './relaxation.js';
import { responder } from './separable.js';
import { byRate } from './shares.js';

/** Greedy goes again, by the multipliers that the items' first gains have. The weights of the better allocation stay. */
export function* weighByGains<T>(attempt: Attempt<T>): Work {
  const { builder, best, problem } = attempt;
  const { core, settings } = problem;
  const { weights } = core;
  rank(core, yield* firstGains(builder), settings.minRate);
  attempt.best = yield* builder.challenge(best, []);
  if (attempt.best === best) core.weigh(weights);
}

/** The same by the multipliers of the duals, and once more from the relaxation's counts, rounded. */
export function weighByDuals(relaxed: Relaxed): Method {
  return function* <T>(attempt: Attempt<T>): Work {
    const { builder, problem, best } = attempt;
    const { core, settings } = problem;
    builder.load(best.steps);
    relaxed.start();
    yield* relaxed.lowerBound({ work: RELAXATION.work / 3, steps: RELAXATION.steps / 3 }, best.net, best.net);
    const duals = relaxed.duals();
    if (!duals) return;
    const counts = core.engine.view(core.call('relaxedCounts')).slice();
    rank(core, yield* core.worthsUnder(duals), settings.minRate);
    const sure = core.candidates.filter(({ place }) => counts[place] > 0.5);
    sure.sort((one, other) => counts[other.place] - counts[one.place]);
    const rounded = (up: number) => sure.map((of) => ({ of, count: Math.floor(counts[of.place] + up) }));
    for (const seed of [[], rounded(0.5), rounded(0.1)]) attempt.best = yield* builder.challenge(attempt.best, seed);
  };
}

/** For items that do not interact. The search leaves out those that promise least, and the bound answers for them. */
export function* solveProgram<T>(attempt: Attempt<T>): Work {
  const { builder, problem, effort } = attempt;
  const { core, settings, pool, control } = problem;
  const { candidates } = core;
  const { minRate } = settings;
  const limits = { ...core.limits, budget: builder.budget };
  const responseOf = responder(problem, limits);
  // The many solves of a frontier, a target or an average rate get ever less.
  const earlier = effort < settings.effort ? problem.programWork / PROGRAM.work / settings.effort : 0;
  const share = 1 / Math.max(earlier, 1) ** 2;
  const goal: Goal = {
    ...{ limits, minRate, control, net: attempt.best.net, work: PROGRAM.work * effort * share },
    curveOf: (of) => responseOf({ ...of, terms: { ...of.terms, cap: mostUnits(of.terms, limits) } }),
  };
  const all = new Program(candidates, goal);
  const { envelopes, curves } = all;
  const relaxed = yield* all.relax();
  yield;
  const promise = Float64Array.from(curves, ({ steepest, of }, at) => steepest * of.terms.cost - envelopes.charges[at]);
  const used = candidates.filter(({ place }) => envelopes.counts[place] > 0);
  const some = new Set(mostPromising(candidates, promise, 1.5 * used.length + PROGRAM.rivals, used));
  const left = promise.reduce(
    (most, own, at) => (some.has(candidates[at]) ? most : Math.max(most, own)),
    -Number.MAX_VALUE,
  );
  const searched = some.size < candidates.length / 2 ? new Program([...some], goal) : all;
  const { shares, bound } = yield* searched.search();
  problem.programWork += searched.envelopes.meter.work;
  const found = shares ? yield* builder.challenge(attempt.best, shares) : attempt.best;
  attempt.best = { ...found, steps: byRate(found.steps) };

  const dropped = pool.outside.certificate?.dropped ?? new Map();
  const net = Math.min(relaxed, searched === all ? bound : Math.max(bound, relaxed + left));
  attempt.poolBound = net * (Number.isInteger(net) ? 1 : 1 + 1e-12);
  if (minRate === 0 && dropped.size === 0) return;
  const solve = (outside: Float64Array): number => envelopes.solve(curves, 0, attempt.best.value, outside);
  const { rows } = envelopes;
  attempt.poolBound = boundWith(dropped, 1 + 1e-9, { rows, limits }, solve, () => envelopes.multipliers);
}
