// Small problems are searched out by branch and bound, which also closes their proof.
import { Ceiling, Tree } from '../../assembly/search/branching.ts';
import { BRANCHING, GAINS_ONLY, SLICE } from '../../assembly/tuning.ts';
import { isSubmodular } from '../problem/settings.js';
import type { Work } from '../work.js';
import type { Attempt } from './attempt.js';
import { sharesIn, withoutIdle } from './needless.js';

/** Whether there are few enough allocations on top of the floors. It asks for no gains. */
export function isTiny<T>({ problem: { core, width }, builder, effort }: Attempt<T>): boolean {
  const most = (GAINS_ONLY.tiny * effort) / Math.max(1, width / 16);
  const floors = core.candidates.filter(({ terms }) => terms.min > 0);
  builder.load(floors.map((of) => ({ of, count: of.terms.min, gain: 0 })));
  return effort > 0 && Boolean(core.call('hasFewAllocations', most));
}

/** For a tiny problem. It asks for about one gain for each allocation, or far fewer where bounds cut branches off. */
export function* searchOut<T>(attempt: Attempt<T>): Work {
  start(attempt);
  yield* adopt(attempt, (yield* searchTree(attempt, Tree.Whole, Number.POSITIVE_INFINITY)) > 0);
}

/** After other methods, as a good allocation cuts most branches off. */
export function* branch<T>(attempt: Attempt<T>): Work {
  const { problem, effort, best, poolBound = Number.POSITIVE_INFINITY } = attempt;
  const { core, pool, control } = problem;
  const { length } = core.candidates;
  const { mostItems, mostUnits, close, whole, few, parts } = BRANCHING;
  const units = best.steps.reduce((sum, { count }) => sum + count, 0) - floorUnits(attempt);
  if (!pool.isWhole || length > mostItems || units > mostUnits || poolBound <= best.value * (1 + close)) return;
  start(attempt);
  function* searchesOut(work: number): Work<boolean> {
    return length <= whole.mostItems && (yield* searchTree(attempt, Tree.Whole, effort * work)) > 0;
  }
  const isFew = core.candidates.reduce((ways, { terms }) => ways * (1 + terms.cap - terms.min), 1) <= few.ways;
  if (yield* searchesOut(isFew ? few.work : whole.before)) return yield* adopt(attempt, true);
  for (
    let left = effort * parts.work, stale = 1;
    left > 0 && stale <= effort * parts.patience && !control.isStopped;
  ) {
    const before = core.call('branchedNet');
    left -= parts.each - (yield* searchTree(attempt, stale % parts.betweenKicks ? Tree.Part : Tree.Kick, parts.each));
    stale = core.call('branchedNet') > before ? 1 : stale + 1;
  }
  yield* adopt(attempt, !isFew && (yield* searchesOut(whole.after)));
}

function floorUnits<T>({ problem }: Attempt<T>): number {
  return problem.core.candidates.reduce((sum, { terms }) => sum + terms.min, 0);
}

function start<T>({ problem: { core, settings }, builder, best, duals }: Attempt<T>): void {
  const { callsBack } = settings.objective;
  const ceiling = isSubmodular(settings) ? Ceiling.Gains : callsBack ? Ceiling.None : Ceiling.AllUnits;
  // Duals take about as long for each item as a few gains do.
  const ofDuals = core.engine.call('workOfDuals', core.engine.run, core.candidates.length) / core.candidates.length;
  const steps = callsBack ? BRANCHING.callbackSteps : Number.isFinite(ofDuals) ? ofDuals / 4 : best.steps.length ** 2;
  builder.load(best.steps);
  core.call('startBranching', ceiling, steps, duals !== undefined);
}

/** Returns the work that is left, which is above 0 only if the tree was searched out. */
function* searchTree<T>({ problem: { core, control } }: Attempt<T>, tree: Tree, work: number): Work<number> {
  core.call('openTree', tree);
  for (let left = work; left > 0 && !control.isStopped; ) {
    const done = core.call('searchTree', Math.min(left, SLICE.work));
    if (done === 0) return left;
    left -= done;
    core.engine.instance.tidy();
    yield;
  }
  return 0;
}

function* adopt<T>(attempt: Attempt<T>, isOptimal: boolean): Work {
  const { builder, problem, best, poolBound = Number.POSITIVE_INFINITY } = attempt;
  const { core, settings } = problem;
  const net = core.call('branchedNet');
  const found = yield* builder.challenge(best, sharesIn(core, core.engine.view(core.call('branchedCounts'))));
  if (found !== best) attempt.best = yield* withoutIdle(builder, found);
  if (!isOptimal) return;
  const most = net + settings.minRate * builder.budget;
  attempt.poolBound = Math.min(poolBound, most * (Number.isInteger(most) ? 1 : 1 + 1e-12));
  attempt.isLoose = settings.minRate > 0;
}
