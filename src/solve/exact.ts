// Tiny problems are solved by trying every allocation.
import { Ledger, type Limits } from '../problem/ledger.js';
import type { Work } from '../work.js';
import { type Candidate, type Gains, type Portion, type Share, type Tally, Trial } from './trial.js';

export interface Enumeration {
  /** The most value less `minRate` times the cost. Undefined if no allocation meets the limits. */
  best: Share[] | undefined;
  /** The most value of all. */
  mostValue: number;
}

/** Whether there are at most `most` allocations on top of the floors. It asks for no gains. */
export function isTiny(candidates: readonly Candidate[], limits: Limits, most: number): boolean {
  const ledger = new Ledger(limits);
  for (const { terms } of candidates) if (terms.min > 0) ledger.pay(terms, terms.min);
  const open = candidates.filter(({ terms }) => ledger.unitsOf(terms, terms.min) > 0);
  let allocations = 0;
  // Looking at an item that no longer fits takes time too.
  let looks = 0;
  const count = (from: number): boolean => {
    looks += open.length - from;
    for (let place = from; place < open.length; place++) {
      const { terms } = open[place];
      const units = ledger.unitsOf(terms, terms.min);
      allocations += units;
      if (allocations > most || looks > 64 * most) return false;
      for (let taken = 1; taken <= units; taken++) {
        ledger.pay(terms, 1);
        if (!count(place + 1)) return false;
      }
      ledger.pay(terms, -units);
    }
    return true;
  };
  return count(0);
}

/** Asks for one gain for each allocation. */
export function* enumerate(
  gains: Gains,
  tally: Tally,
  candidates: readonly Candidate[],
  limits: Limits,
  minRate: number,
): Work<Enumeration | undefined> {
  const found: Enumeration = { best: undefined, mostValue: 0 };
  const ledger = new Ledger(limits);
  const path: Portion[] = [];
  let bestNet = Number.NEGATIVE_INFINITY;
  let bestSpent = 0;

  const consider = (value: number): void => {
    if (ledger.owing > 0) return;
    const net = value - minRate * ledger.spent;
    const margin = 1e-13 * value;
    found.mostValue = Math.max(found.mostValue, value);
    // Of equally good allocations, the cheapest has no idle unit.
    if (net < bestNet - margin || (net <= bestNet + margin && ledger.spent >= bestSpent)) return;
    [bestNet, bestSpent, found.best] = [net, ledger.spent, path.slice()];
  };

  /** A state cannot be taken back, so each branch builds its own. */
  function* branch(open: readonly Candidate[], value: number): Work {
    const fitting = open.filter(({ terms }) => ledger.unitsOf(terms, terms.min) > 0);
    if (fitting.length === 0 || tally.isStopped) return;
    const trial = new Trial(gains, tally);
    let blocks: number[][];
    try {
      for (const { of, count, gain } of path) trial.add(of, count, gain);
      blocks = fitting.map((of) =>
        Array.from({ length: ledger.unitsOf(of.terms, of.terms.min) }, (_, less) =>
          trial.gain(of, of.terms.min, less + 1),
        ),
      );
    } finally {
      trial.release();
    }
    yield;
    for (const [place, of] of fitting.entries()) {
      const later = fitting.slice(place + 1);
      for (const [less, gain] of blocks[place].entries()) {
        ledger.pay(of.terms, less + 1);
        path.push({ of, count: less + 1, gain });
        consider(value + gain);
        if (later.length > 0) yield* branch(later, value + gain);
        path.pop();
        ledger.pay(of.terms, -less - 1);
      }
    }
  }

  const floors = new Trial(gains, tally);
  try {
    for (const of of candidates) if (of.terms.min > 0) floors.add(of, of.terms.min);
  } finally {
    floors.release();
  }
  for (const step of floors.steps) ledger.pay(step.of.terms, path[path.push(step) - 1].count);
  consider(floors.value);
  yield* branch(candidates, floors.value);
  return tally.isStopped ? undefined : found;
}
