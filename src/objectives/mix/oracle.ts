// A mix's gains on a pool, where some part has a faster way to its own.
import type { Work } from '../../work.js';
import type { Encoded, Model, ModelPart, Oracle, PoolView } from '../objective.js';

type Items = Pick<PoolView, 'pool' | 'start'>;
type Step = { place: number; count: number };

/** The same items, as one part sees them. */
export function viewFor<View extends Items>({ numbersOf }: ModelPart, view: View): View {
  const start = view.start.map(({ numbers, count }) => ({ numbers: numbersOf(numbers), count }));
  return { ...view, pool: view.pool.map(numbersOf), start };
}

/** For a part that has no oracle of its own. */
export function kernelOracle(model: Model, { pool, start }: Items): Oracle {
  const kernel = model.createKernel();
  const items = [...pool, ...start.map(({ numbers }) => numbers)].map(
    (data, index): Encoded => ({ index, data, start: 0, length: data.length, retained: true }),
  );
  const add = (state: unknown, place: number, held: number, count: number): void => {
    kernel.select(items[place]);
    kernel.add(state, held, count);
  };
  return {
    createState() {
      const state = kernel.createState();
      for (const [place, { count }] of start.entries()) add(state, pool.length + place, 0, count);
      return state;
    },
    dropState: (state) => kernel.dropState?.(state),
    gain(state, place, held, count) {
      kernel.select(items[place]);
      return kernel.gain(state, held, count);
    },
    add,
    dispose(): void {},
  };
}

export function* mixOracle(parts: ModelPart[], view: PoolView): Work<Oracle | undefined> {
  const own: (Oracle | undefined)[] = [];
  try {
    for (const part of parts)
      own.push(part.model.createOracle && (yield* part.model.createOracle(viewFor(part, view))));
  } finally {
    // The work was stopped, or failed.
    if (own.length < parts.length) for (const oracle of own) oracle?.dispose();
  }
  if (!own.some(Boolean)) return undefined;
  const oracles = parts.map((part, place) => own[place] ?? kernelOracle(part.model, viewFor(part, view)));
  return sumOf(oracles, parts);
}

function sumOf(oracles: Oracle[], parts: ModelPart[]): Oracle<unknown[]> {
  function* exactGains(steps: Step[]): Work<number[]> {
    const sums = steps.map(() => 0);
    for (const [at, oracle] of oracles.entries()) {
      const gains = yield* oracle.exactGains?.(steps) ?? replay(oracle, steps);
      for (const [step, gain] of gains.entries()) sums[step] += parts[at].weight * gain;
    }
    return sums;
  }
  return {
    createState: () => oracles.map((oracle) => oracle.createState()),
    dropState(states) {
      for (const [at, oracle] of oracles.entries()) oracle.dropState(states[at]);
    },
    gain: (states, place, held, count) =>
      oracles.reduce((sum, oracle, at) => sum + parts[at].weight * oracle.gain(states[at], place, held, count), 0),
    add(states, place, held, count) {
      for (const [at, oracle] of oracles.entries()) oracle.add(states[at], place, held, count);
    },
    exactGains: oracles.some((oracle) => oracle.exactGains) ? exactGains : undefined,
    dispose() {
      for (const oracle of oracles) oracle.dispose();
    },
  };
}

/** What each step adds to those before it. */
export function* replay(oracle: Oracle, steps: Step[]): Work<number[]> {
  const state = oracle.createState();
  const held = new Map<number, number>();
  const gains: number[] = [];
  try {
    for (const { place, count } of steps) {
      const before = held.get(place) ?? 0;
      gains.push(oracle.gain(state, place, before, count));
      oracle.add(state, place, before, count);
      held.set(place, before + count);
      yield;
    }
  } finally {
    oracle.dropState(state);
  }
  return gains;
}
