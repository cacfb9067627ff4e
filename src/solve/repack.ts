// Improves an allocation of items that do not interact, by prices and dynamic programming in turn.
import type { Work } from '../work.js';
import { type Builder, type Built, isBetter } from './builder.js';
import { solveOnGrid } from './grid.js';
import { knapsack } from './knapsack.js';
import { Response, relax } from './responses.js';
import { fold, type Share } from './trial.js';

/** Among more picks than this, the one block that greedy may fit badly matters little. */
const MOST_REPACKED = 96;
/** The share that may stay open at `effort` 1. Among many picks, closing the last of it would take seconds. */
const CLOSE_ENOUGH = { few: 1e-9, many: 1e-4 };
/** Each round of the dynamic program looks more finely around the last one's counts. */
const REPACKINGS = 3;
/** If they leave this share open, few large blocks must fit closely, and a last round tells spends apart more finely. */
const CLOSER_LOOK = { gap: 1e-3, work: 1e8 };
/** If prices leave this share unproven, a grid may close the gap. */
const GRID = { gap: 1e-4, work: 3e7 };

export function* repack<T>(
  builder: Builder<T>,
  start: Built,
  effort: number,
): Work<{ best: Built; poolBound?: number }> {
  const { limits, desk } = builder;
  const { model, entries, settings, pool, tally } = desk;
  const { minRate } = settings;
  const isMany = fold(start.steps).length > MOST_REPACKED;
  if (isMany && effort === 0) return { best: start };
  const kernel = model.createKernel();
  const state = kernel.createState();
  const responses = entries.map((of) => new Response(of, desk.numbersOf(of.held), model, kernel, state, limits));
  const relaxation = yield* relax(responses, limits, minRate);
  let best = start;
  function* adopts(shares: Share[] | undefined): Work<boolean> {
    const packed = shares && (yield* builder.build(shares));
    if (!packed || !isBetter(packed, best)) return false;
    best = { ...packed, steps: fold(packed.steps).sort((one, other) => rateOf(other) - rateOf(one)) };
    return true;
  }
  function* improves(gap: number, work: number): Work<boolean> {
    if (relaxation.bound <= best.net + gap * best.value || tally.isStopped) return false;
    const counts = new Map(fold(best.steps).map(({ of, count }) => [of, count]));
    return yield* adopts(yield* knapsack({ responses, relaxation, limits, minRate, work }, counts, best.net));
  }
  const close = isMany ? CLOSE_ENOUGH.many / effort : CLOSE_ENOUGH.few;
  for (let round = 0; round < REPACKINGS; round++) if (!(yield* improves(close, 0))) break;
  if (effort > 0) yield* improves(CLOSER_LOOK.gap, CLOSER_LOOK.work * effort);
  const { dropped } = pool.outside;
  const isAtHand = minRate === 0 && !dropped?.size;
  const { bound } = isAtHand ? relaxation : yield* relax(responses, limits, 0, dropped);
  const isOpen = isAtHand && effort > 0 && best.value > 0 && bound > best.value * (1 + GRID.gap);
  const onGrid = isOpen && !tally.isStopped ? yield* solveOnGrid(responses, limits, GRID.work * effort) : undefined;
  yield* adopts(onGrid?.shares);
  return { best, poolBound: Math.min(bound, onGrid?.bound ?? bound) };
}

function rateOf({ of, count, gain }: Built['steps'][number]): number {
  return gain / count / of.terms.cost;
}
