// A mix's gains on a pool, where some part estimates its own.
import type { State } from '../../../assembly/model/kernel.ts';
import type { Work } from '../../work.js';
import type { Model, ModelPart, Oracle, PoolView } from '../definition.js';
import { localItem, localKernel } from '../shared/local-kernel.js';

type Items = Pick<PoolView, 'pool' | 'start'>;

/** The same items, as one part sees them. */
export function viewFor<View extends Items>({ numbersOf }: ModelPart, view: View): View {
  const start = view.start.map(({ numbers, count }) => ({ numbers: numbersOf(numbers), count }));
  return { ...view, pool: view.pool.map(numbersOf), start };
}

/** For a part that has no oracle of its own. */
export function kernelOracle(model: Model, { pool, start }: Items): Oracle<State> {
  const kernel = localKernel(model);
  const items = [...pool, ...start.map(({ numbers }) => numbers)].map(localItem);
  const oracle: Oracle<State> = {
    createState() {
      const state = kernel.createState();
      for (const [place, { count }] of start.entries()) oracle.add(state, pool.length + place, 0, count);
      return state;
    },
    gain(state, place, held, count) {
      kernel.select(items[place]);
      return kernel.gain(state, held, count);
    },
    add(state, place, held, count) {
      kernel.select(items[place]);
      kernel.add(state, held, count);
    },
    *exactGains(picks) {
      const state = oracle.createState();
      const gains: number[] = [];
      for (const { place, count } of picks) {
        gains.push(oracle.gain(state, place, 0, count));
        oracle.add(state, place, 0, count);
        yield;
      }
      return gains;
    },
  };
  return oracle;
}

export function* mixOracle(parts: ModelPart[], view: PoolView): Work<Oracle<unknown[]> | undefined> {
  const own: (Oracle | undefined)[] = [];
  for (const part of parts) own.push(part.model.createOracle && (yield* part.model.createOracle(viewFor(part, view))));
  if (!own.some(Boolean)) return undefined;
  const oracles: Oracle[] = parts.map((part, place) => own[place] ?? kernelOracle(part.model, viewFor(part, view)));
  return {
    createState: () => oracles.map((oracle) => oracle.createState()),
    gain: (states, place, held, count) =>
      oracles.reduce((sum, oracle, at) => sum + parts[at].weight * oracle.gain(states[at], place, held, count), 0),
    add(states, place, held, count) {
      for (const [at, oracle] of oracles.entries()) oracle.add(states[at], place, held, count);
    },
    *exactGains(picks) {
      const sums = picks.map(() => 0);
      for (const [at, oracle] of oracles.entries()) {
        for (const [pick, gain] of (yield* oracle.exactGains(picks)).entries()) sums[pick] += parts[at].weight * gain;
      }
      return sums;
    },
  };
}
