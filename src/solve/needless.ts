// Takes out of an allocation the units without which it still reaches a goal.
import { isSubmodular } from '../problem/settings.js';
import type { Work } from '../work.js';
import { type Builder, type Built, isBetter } from './builder.js';
import type { CoreProblem } from './core-problem.js';
import { type Candidate, fold, type Portion, rateOf, type Share } from './shares.js';

/** Where items interact, each trial builds a state from all other picks. So many may be put into states in all. */
const MOST_REPLAYS = 1e6;
/** Of the picks that gain nothing, so many are tried. */
const MOST_IDLE = 8;

export function sharesIn({ candidates }: CoreProblem, counts: Float64Array): Share[] {
  return candidates.filter(({ place }) => counts[place] > 0).map((of) => ({ of, count: counts[of.place] }));
}

/** The fewest units, up to `most`, that keep the item's floor and its rows' minimums and add `wanted` to the solution. */
function fewestUnits(core: CoreProblem, of: Candidate, most: number, wanted: number): Portion {
  const owed = core.call('unitsOwed', of.place);
  let [tooFew, count] = [Math.max(of.terms.min - core.call('countOf', of.place), owed, 0) - 1, most];
  const gainOf = (units: number): number => (units > 0 ? core.gain(of, units) : 0);
  // Most picks have no unit to spare, and one gain shows it.
  for (let tried = most - 1; tried > tooFew; tried = Math.floor((tooFew + count) / 2)) {
    if (gainOf(tried) >= wanted) count = tried;
    else tooFew = tried;
  }
  return { of, count, gain: gainOf(count) };
}

/** The first steps that reach the goal, if any do. They may miss a group's minimum. */
export function* firstToReach<T>(builder: Builder<T>, { steps }: Built, goal: number): Work<Built> {
  let [length, value] = [0, 0];
  while (length < steps.length && value + steps[length].gain < goal) value += steps[length++].gain;
  const [head, last] = [steps.slice(0, length), steps.at(length)];
  builder.load(head);
  return yield* builder.build(
    last ? [...head, fewestUnits(builder.problem, last.of, last.count, goal - value)] : head,
    [],
  );
}

/** Tries the `suspects` in turn, or else as many picks as it can afford, those of least gain for their cost first. */
export function* withoutNeedless<T>(
  builder: Builder<T>,
  built: Built,
  goal: number,
  mostReplays = MOST_REPLAYS,
  isSuspect: (pick: Portion) => boolean = () => true,
): Work<Built> {
  const { problem: core, settings, control } = builder;
  const { separable } = settings.objective;
  const picks = fold(built.steps);
  const suspects = picks.filter((pick) => pick.count > pick.of.terms.min && isSuspect(pick));
  suspects.sort((one, other) => rateOf(one) - rateOf(other));
  let [value, hasShed] = [built.value, false];
  builder.load(picks);
  for (const pick of separable ? suspects : suspects.slice(0, mostReplays / picks.length)) {
    const { of, count } = pick;
    if (separable) core.call('change', of.place, -count);
    else builder.load(picks.filter((other) => other !== pick && other.count > 0));
    const without = value - core.gain(of, count);
    const fewest = fewestUnits(core, of, count, goal - without);
    if (separable) core.call('change', of.place, fewest.count);
    if (fewest.count < count) [pick.count, value, hasShed] = [fewest.count, without + fewest.gain, true];
    yield;
    if (control.isStopped) break;
  }
  return hasShed ? yield* builder.build(picks, []) : built;
}

/** Where gains can rise, a unit that gains nothing may be what a later one needs. Only a trial without it tells. */
export function* withoutIdle<T>(builder: Builder<T>, built: Built): Work<Built> {
  if (isSubmodular(builder.settings)) return built;
  const replays = MOST_IDLE * built.steps.length;
  const fewer = yield* withoutNeedless(builder, built, built.value, replays, ({ gain }) => gain === 0);
  return isBetter(built, fewer) ? built : fewer;
}
