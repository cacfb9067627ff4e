// Searches that need nothing but gains, for callbacks and for whatever else the workshop cannot take apart.
import { PlainLoops } from '../engines/ts/native.js';
import { isSubmodular } from '../problem/settings.js';
import type { Work } from '../work.js';
import { type Builder, type Built, isBetter } from './builder.js';
import { type Candidate, fold, type Share, totalCost } from './trial.js';

/** Greedy's picks are made again in this many parts, if they are few enough for one poor pick to matter. */
const PARTS = 8;
export const MOST_REVISED_STEPS = 256;
/** A shake moves up to this many items. Three units that gain only together are found, and four rarely. */
const MOST_MOVED = 3;
/** Items that a shake fills up from. On a plateau it must find the partner of a unit, so it looks at more. */
const SAMPLE = { usual: 24, onPlateau: 192 };
const SHAKE_LOOKS = { rechecks: 400, looksPerStep: 16 };
const MOST_IDLE_CHECKS = 8;

/** An early pick was made blind to the later ones. So the oldest give their units back, and greedy spends them anew. */
export function* revise<T>(builder: Builder<T>, start: Built): Work<Built> {
  const { length } = start.steps;
  if (length <= 1 || length > MOST_REVISED_STEPS) return start;
  const part = Math.ceil(length / PARTS);
  let [best, current] = [start, start];
  for (let revised = 0; revised < length && !builder.desk.tally.isStopped; revised += part) {
    current = yield* builder.build(current.steps.slice(part));
    if (isBetter(current, best)) best = current;
  }
  return best;
}

/**
 * Ruin and recreate (Schrimpf et al., 2000): take a few items out, force a few in, and fill up by greedy. The forced
 * units are what crosses a plateau, where no single one gains. It asks for about `allowance` gains.
 */
export function* shake<T>(builder: Builder<T>, start: Built, allowance: number, enough: number): Work<Built> {
  const { entries, tally, settings } = builder.desk;
  const dice = new PlainLoops();
  const floors = entries.filter(({ terms }) => terms.min > 0);
  const draw = (count: number): Candidate[] =>
    count >= entries.length ? entries : Array.from({ length: count }, () => entries[dice.below(entries.length)]);
  const end = tally.queries + allowance;
  let [best, current] = [start, start];
  let turn = 0;
  for (let round = 0; round < allowance && tally.queries < end && best.net < enough && !tally.isStopped; round++) {
    const kept: Share[] = fold(current.steps);
    const forced = draw(isSubmodular(settings) ? dice.below(2) : 1 + dice.below(MOST_MOVED)).slice(0, MOST_MOVED);
    const left = builder.limits.budget - totalCost(kept);
    const onPlateau = !isSubmodular(settings) && round % 2 === 0 && left >= 2 * forced[0].terms.cost;
    if (onPlateau) {
      // Each item has its turn, and room is left for its partner.
      forced[0] = entries[turn++ % entries.length];
      while (forced.length > 1 && totalCost(forced.map((of) => ({ of, count: 1 }))) >= left) forced.pop();
    }
    const removed: Candidate[] = [];
    for (let moves = onPlateau ? 0 : 1 + dice.below(MOST_MOVED); moves > 0 && kept.length > 0; moves--) {
      const [{ of, count }] = kept.splice(dice.below(kept.length), 1);
      removed.push(of);
      if (count > 1) kept.push({ of, count: dice.below(Math.min(count, 2 ** 30)) });
    }
    const sample = new Set([...floors, ...forced, ...removed, ...draw(onPlateau ? SAMPLE.onPlateau : SAMPLE.usual)]);
    const seed = [...forced.map((of) => ({ of, count: of.terms.min + 1 })), ...kept];
    const shaken = yield* builder.build(seed, [...sample], SHAKE_LOOKS);
    if (!isBetter(current, shaken)) current = onPlateau && !isBetter(shaken, current) ? current : shaken;
    if (isBetter(shaken, best)) best = shaken;
  }
  return best === start ? start : yield* withoutIdleItems(builder, best);
}

/** Where gains can rise, a unit that gains nothing may be what a later one needs. Only a trial without it tells. */
export function* withoutIdleItems<T>(builder: Builder<T>, start: Built): Work<Built> {
  const floors = builder.candidates.filter(({ terms }) => terms.min > 0);
  const idle = fold(start.steps).filter(({ of, gain }) => gain === 0 && of.terms.min === 0);
  let best = start;
  for (const { of } of idle.slice(-MOST_IDLE_CHECKS)) {
    const fewer = yield* builder.build(
      best.steps.filter((step) => step.of !== of),
      floors,
    );
    if (!isBetter(best, fewer)) best = fewer;
  }
  return best;
}
