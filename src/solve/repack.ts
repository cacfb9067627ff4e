// Improves an allocation of items that do not interact, by duals and dynamic programming in turn.
import { SEPARABLE } from '../../assembly/tuning.ts';
import type { Work } from '../work.js';
import type { Attempt } from './attempt.js';
import { isBetter } from './builder.js';
import { contenders } from './contenders.js';
import { solveOnGrid } from './grid.js';
import { knapsack } from './knapsack.js';
import { relax, responder } from './separable.js';
import { byRate, fold, type Share } from './shares.js';

export function* repack<T>(attempt: Attempt<T>): Work {
  const { builder, problem, effort, isRough } = attempt;
  const { core, settings, pool, control } = problem;
  const { minRate } = settings;
  const limits = { ...core.limits, budget: builder.budget };
  const isMany = fold(attempt.best.steps).length > SEPARABLE.mostPicks;
  if (isMany && effort === 0) return;
  const all = core.candidates.map(responder(problem, limits));
  const firstRates = all.map((one) => one.gain(0, 1) / one.of.terms.cost);
  const bestRates = all.map(({ steepest }) => steepest);
  const kept = new Set(contenders(core.candidates, limits, firstRates, bestRates).flat());
  const responses = all.filter(({ of }) => kept.has(of));
  const relaxation = yield* relax(responses, limits, minRate);

  function* adopts(shares: Share[] | undefined): Work<boolean> {
    const packed = shares && (yield* builder.build(shares));
    if (!packed || !isBetter(packed, attempt.best)) return false;
    attempt.best = { ...packed, steps: byRate(packed.steps) };
    return true;
  }
  function* improves(gap: number, work: number): Work<boolean> {
    const { net, value, steps } = attempt.best;
    if (relaxation.bound <= net + gap * value || control.isStopped) return false;
    const counts = new Map(fold(steps).map(({ of, count }) => [of, count]));
    return yield* adopts(yield* knapsack({ responses, relaxation, limits, minRate, work }, counts, net));
  }
  const { closeEnough, closerLook, grid } = SEPARABLE;
  const close = isMany ? closeEnough.many / effort : closeEnough.few;
  // Among many picks, the duals' own counts leave less open than greedy's strides do.
  if (isMany)
    yield* adopts(responses.map((one) => ({ of: one.of, count: one.bestAt(relaxation.dualOf(one.of.terms.group)) })));
  for (let round = 0; round < (isRough ? 1 : SEPARABLE.rounds); round++) if (!(yield* improves(close, 0))) break;
  if (effort > 0 && !isRough) yield* improves(closerLook.gap, closerLook.work * effort);

  const dropped = pool.outside.certificate?.dropped;
  const isAtHand = minRate === 0 && !dropped?.size;
  const { bound } = isAtHand ? relaxation : yield* relax(responses, limits, 0, dropped);
  const isOpen = isAtHand && effort > 0 && attempt.best.value > 0 && bound > attempt.best.value * (1 + grid.gap);
  // Rounding gives away up to a cell for each pick.
  const enoughCells = fold(attempt.best.steps).length / (1 - attempt.best.value / bound);
  const onGrid =
    isOpen && !control.isStopped ? yield* solveOnGrid(responses, limits, grid.work * effort, enoughCells) : undefined;
  yield* adopts(onGrid?.shares);
  attempt.poolBound = Math.min(bound, onGrid?.bound ?? bound);
}
