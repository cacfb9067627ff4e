import { Purpose, Shape } from '../../assembly/search/greedy.ts';
import { type GREEDY, SLICE } from '../../assembly/tuning.ts';
import { isConcave, isSubmodular, type Settings } from '../problem/settings.js';
import type { Work } from '../work.js';
import type { CoreProblem } from './core-problem.js';
import { type Candidate, type Portion, type Share, totalCost, totalGain } from './shares.js';

/** The same allocation, summed in another order, is no better. */
const CLEARLY = 1e-12;

export type Care = (typeof GREEDY)['final'];

/** Shared with whoever drives a solve. */
export interface Stoppable {
  /** The caller wants what there is, now. */
  readonly isStopped?: boolean;
}

export interface Built {
  steps: Portion[];
  value: number;
  /** The value less `minRate` times the cost. */
  net: number;
  /** How many groups are under their minimums. */
  owing: number;
  /** The steps before this one were forced by a limit, or came from the seed. */
  firstFree: number;
  /** Whether greedy's own guarantee applies. */
  exact: boolean;
}

export function isBetter(one: Built, other: Built): boolean {
  return one.owing === other.owing ? one.net - other.net > CLEARLY * other.value : one.owing < other.owing;
}

/** Makes whole allocations within one budget, from nothing or from a seed. Each is left as the problem's solution. */
export class Builder<T> {
  /** Greedy looks at these first, and at the other candidates only with what money is left. */
  favourites: readonly Candidate[];
  private readonly floored: Candidate[];
  private readonly shape: number;
  private readonly picks: number;

  constructor(
    readonly problem: CoreProblem<T>,
    readonly settings: Settings<T>,
    readonly budget: number,
    private readonly care: Care,
    readonly control: Stoppable = {},
  ) {
    const { separable } = settings.objective;
    this.favourites = problem.candidates;
    this.floored = settings.min === 0 ? [] : problem.candidates.filter(({ terms }) => terms.min > 0);
    this.picks = problem.picksAt(budget);
    this.shape =
      (isConcave(settings) ? Shape.Concave : 0) |
      (separable || isSubmodular(settings) ? Shape.Falling : 0) |
      (separable ? Shape.Separable : 0);
  }

  /** Makes these portions the problem's solution. */
  load(portions: readonly Portion[] = []): void {
    this.problem.restart(portions, this.budget, this.settings.minRate);
  }

  /**
   * Goes in the order of need: floors, then as much of `seed` as fits, then the groups' minimums, and the rest by greedy.
   * It breaks no upper limit. With `only`, greedy looks at no other candidates.
   */
  *build(seed: readonly Share[] = [], only?: readonly Candidate[], care = this.care): Work<Built> {
    const { problem } = this;
    const rounds = only ? [only] : [...new Set([this.favourites, problem.candidates])];
    this.load();
    for (const of of this.floored) {
      problem.call('startWith', of.place, of.terms.min, false);
      yield;
    }
    yield* this.warmStart(seed);
    for (const candidates of rounds) {
      if (problem.call('owing') === 0) break;
      const owed = candidates.filter(({ place }) => problem.call('unitsOwed', place) > 0);
      yield* this.greedy(owed, Purpose.PayDebts, care);
    }
    const firstFree = problem.call('stepCount');
    let exact = firstFree === 0 && rounds[0] === problem.candidates;
    for (const candidates of rounds) exact = (yield* this.greedy(candidates, Purpose.Spend, care)) && exact;
    const steps = problem.steps();
    const value = totalGain(steps);
    return {
      steps,
      value,
      net: value - this.settings.minRate * totalCost(steps),
      owing: problem.call('owing'),
      firstFree,
      exact,
    };
  }

  /** `best`, or what the seed grows into if that is better. */
  *challenge(best: Built, seed: readonly Share[]): Work<Built> {
    const grown = yield* this.build(seed);
    return isBetter(grown, best) ? grown : best;
  }

  /** A seed's counts include its floors. */
  private *warmStart(seed: readonly Share[]): Work {
    const wanted = new Map<Candidate, number>();
    for (const { of, count } of seed) {
      wanted.set(of, (wanted.get(of) ?? 0) + count);
      const lacking = (wanted.get(of) as number) - this.problem.call('countOf', of.place);
      this.problem.call('startWith', of.place, Math.min(count, lacking), (this.shape & Shape.Falling) !== 0);
      yield;
    }
  }

  /** Returns whether it was exact. Only spending ends when the caller stops, since debts and blocks must all be there. */
  *greedy(candidates: readonly Candidate[], purpose: Purpose, care: Care, blocks?: readonly number[]): Work<boolean> {
    const { problem, control } = this;
    const { engine } = problem;
    const moves = SLICE.moves[this.settings.objective.callsBack ? 'callbacks' : 'builtIn'];
    const isCut = (): boolean => purpose === Purpose.Spend && control.isStopped === true;
    // Its moves would end before the first sweep does, and on many long vectors they take most of a second.
    if (isCut() && candidates.length >= moves) return false;
    const places = engine.listOf(candidates.map(({ place }) => place));
    const counts = blocks ? engine.listOf(blocks) : engine.call('createList', candidates.length);
    const looksPerStep = Math.max(care.leastPerStep, care.looks / this.picks);
    problem.call('startGreedy', places, counts, purpose, this.shape, looksPerStep, care.rechecks);
    while (problem.call('advanceGreedy', moves)) {
      yield;
      if (isCut()) return false;
      engine.instance.tidy();
    }
    return Boolean(problem.call('isGreedyExact'));
  }
}
