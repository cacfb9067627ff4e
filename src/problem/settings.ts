import { AllotError, describe, optionError } from '../errors.js';
import type { Definition } from '../objectives/objective.js';
import { gammaOption, isWithin, oneOf } from '../objectives/shared/checks.js';
import type { Algorithm, MaximizerOptions, Options } from '../types.js';

const ALGORITHMS = ['auto', 'shortlist', 'greedy', 'twoPass', 'onePass', 'onePassLowMemory'] as const;
const ENGINES = ['auto', 'wasm', 'ts'] as const;
const CAP = 'a whole number from 0, or Infinity';

/** Options that are checked, with their defaults filled in. */
export interface Settings<T> {
  objective: Definition<T>;
  budget: number;
  cap: number | ((item: T) => number);
  epsilon: number;
  gamma: number | null;
  algorithm: Algorithm;
  engine: (typeof ENGINES)[number];
  /** Whether the final solve tries to beat greedy. */
  improves: boolean;
}

/** For the functions that always start afresh. Ignoring `resume` there would lose the items before it. */
export function readOptions<T>(options: Options<T>, algorithm?: Algorithm): Settings<T> {
  const settings = readResumable(options, algorithm);
  if ((options as MaximizerOptions<T>).resume === undefined) return settings;
  throw new AllotError('option', 'only createMaximizer can resume from a snapshot', { option: 'resume' });
}

export function readResumable<T>(options: Options<T>, algorithm: unknown = options?.algorithm): Settings<T> {
  if (typeof options !== 'object' || options === null) {
    throw optionError('options', 'an object with objective and budget', options);
  }
  const objective = options.objective as Definition<T>;
  if (typeof objective?.createEncoder !== 'function') {
    throw optionError('objective', 'the result of a call such as reach(), features() or custom({…})', objective);
  }
  const { budget, cap = objective.cap, epsilon = 0.1 } = options;
  if (!Number.isInteger(budget) || !isWithin(budget, 0, 1e12)) {
    throw optionError('budget', 'a whole number from 0 to 1e12', budget);
  }
  if (typeof cap !== 'function' && !isCap(cap)) throw optionError('cap', `${CAP}, or a function of the item`, cap);
  if (!isWithin(epsilon, Number.MIN_VALUE, 1) || epsilon === 1) {
    throw optionError('epsilon', 'a number above 0 and below 1', epsilon);
  }
  return {
    objective,
    budget: budget + 0,
    cap,
    epsilon,
    gamma: gammaOption(options.gamma) ?? objective.gamma,
    algorithm: oneOf('algorithm', algorithm, ALGORITHMS),
    engine: oneOf('engine', options.engine, ENGINES),
    improves: algorithm !== 'greedy',
  };
}

function isCap(cap: unknown): boolean {
  return typeof cap === 'number' && cap >= 0 && Math.floor(cap) === cap;
}

export function capOf<T>({ cap }: Settings<T>, item: T, position: number): number {
  if (typeof cap === 'number') return cap;
  const given = cap(item);
  if (isCap(given)) return given;
  const message = `item ${position}: cap must be ${CAP}, got ${describe(given)}`;
  throw new AllotError('item', message, { position, option: 'cap' });
}
