// Tiny problems are solved by trying every allocation.
import { GAINS_ONLY } from '../tuning.js';
import type { Work } from '../work.js';
import type { Attempt } from './attempt.js';
import type { Candidate, Portion, Share } from './shares.js';

/** Whether there are few enough allocations on top of the floors. It asks for no gains. */
export function isTiny<T>({ problem: { core, width }, builder, effort }: Attempt<T>): boolean {
  const most = (GAINS_ONLY.tiny * effort) / Math.max(1, width / 16);
  const floors = core.candidates.filter(({ terms }) => terms.min > 0);
  builder.load(floors.map((of) => ({ of, count: of.terms.min, gain: 0 })));
  const open = core.candidates.filter((of) => core.unitsOf(of) > 0);
  let allocations = 0;
  // Looking at an item that no longer fits takes time too.
  let looks = 0;
  const count = (from: number): boolean => {
    looks += open.length - from;
    for (let at = from; at < open.length; at++) {
      const units = core.unitsOf(open[at]);
      allocations += units;
      if (allocations > most || looks > 64 * most) return false;
      for (let taken = 1; taken <= units; taken++) {
        core.call('change', open[at].place, 1);
        if (!count(at + 1)) return false;
      }
      core.call('change', open[at].place, -units);
    }
    return true;
  };
  return effort > 0 && count(0);
}

/** Asks for one gain for each allocation. */
export function* enumerate<T>(attempt: Attempt<T>): Work {
  const { builder } = attempt;
  const { problem, control, settings } = builder;
  const best = { shares: undefined as Share[] | undefined, net: Number.NEGATIVE_INFINITY, spent: 0 };
  let mostValue = 0;

  /** The solution has the counts of `path`. */
  const consider = (path: Portion[], value: number): void => {
    if (problem.call('owing') > 0) return;
    const spent = problem.call('totalOf', 0);
    const net = value - settings.minRate * spent;
    const margin = 1e-13 * value;
    mostValue = Math.max(mostValue, value);
    // Of equally good allocations, the cheapest has no idle unit.
    if (net > best.net + margin || (net >= best.net - margin && spent < best.spent))
      Object.assign(best, { shares: path, net, spent });
  };

  /** A state cannot be taken back, so each branch builds its own. */
  function* branch(path: Portion[], open: readonly Candidate[], value: number): Work {
    if (control.isStopped) return;
    builder.load(path);
    const fitting = open.filter((of) => problem.unitsOf(of) > 0);
    const further: [Portion[], number, number][] = [];
    for (const [at, of] of fitting.entries()) {
      for (let count = 1, most = problem.unitsOf(of); count <= most; count++) {
        const gain = problem.gain(of, count);
        const longer = [...path, { of, count, gain }];
        problem.call('change', of.place, count);
        consider(longer, value + gain);
        if (fitting.some((later, place) => place > at && problem.unitsOf(later) > 0))
          further.push([longer, at + 1, value + gain]);
        problem.call('change', of.place, -count);
      }
    }
    yield;
    for (const [longer, from, reached] of further) yield* branch(longer, fitting.slice(from), reached);
  }

  const floors = yield* builder.build([], []);
  consider(floors.steps, floors.value);
  yield* branch(floors.steps, problem.candidates, floors.value);
  if (control.isStopped) return;
  if (best.shares) attempt.best = yield* builder.challenge(attempt.best, best.shares);
  attempt.poolBound = mostValue * (Number.isInteger(mostValue) ? 1 : 1 + 1e-12);
}
