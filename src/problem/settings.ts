import { AllotError, optionError } from '../errors.js';
import { type Note, unreadOptions } from '../notes.js';
import type { Definition } from '../objectives/definition.js';
import { gammaOption, isWithin, oneOf } from '../objectives/shared/checks.js';
import type { Algorithm, MaximizerOptions, Options } from '../types.js';
import { ALGORITHMS, type Traits } from './algorithms.js';
import { GroupLimits } from './groups.js';
import { CAP, costExpected, isCap, isCost, MIN, type TermOptions } from './terms.js';
import { type Extent, readWindow } from './window.js';

const ENGINES = ['auto', 'wasm', 'ts'] as const;
/** What the paper's problem has no place for. */
const BEYOND_THE_PAPER = [
  'cost',
  'min',
  'groups',
  'limits',
  'start',
  'target',
  'minRate',
  'minAverageRate',
  'distinct',
  'budgets',
] as const;
const KNOWN = [
  ...['objective', 'budget', 'cap', ...BEYOND_THE_PAPER, 'effort', 'passes', 'algorithm', 'epsilon', 'gamma', 'engine'],
  ...['window', 'resume', 'shard', 'pass', 'signal', 'onProgress', 'partial'],
];
const MOST_EFFORT = 1000;

/** Options that are checked, with their defaults filled in. */
export interface Settings<T> extends TermOptions<T> {
  objective: Definition<T>;
  budgets: readonly number[] | undefined;
  start: readonly { item: T; count: number }[];
  target: number | undefined;
  minRate: number;
  minAverageRate: number;
  distinct: boolean;
  window: Extent<T> | undefined;
  /** 0 for an algorithm that does not search. */
  effort: number;
  passes: number;
  epsilon: number;
  gamma: number | null;
  algorithm: Algorithm;
  traits: Traits;
  engine: (typeof ENGINES)[number];
  notes: Note[];
}

/** For the functions that always start afresh. Ignoring `resume` there would lose the items before it. */
export function readOptions<T>(options: Options<T>, algorithm?: Algorithm): Settings<T> {
  const settings = readResumable(options, algorithm);
  if ((options as MaximizerOptions<T>).resume === undefined) return settings;
  throw new AllotError('option', 'only createMaximizer and watch can resume from a snapshot', { option: 'resume' });
}

export function readResumable<T>(options: Options<T>, chosen: unknown = options?.algorithm): Settings<T> {
  if (typeof options !== 'object' || options === null) {
    throw optionError('options', 'an object with objective and budget', options);
  }
  const objective = options.objective as Definition<T>;
  if (typeof objective?.createEncoder !== 'function') {
    throw optionError('objective', 'the result of a call such as reach(), features() or custom({…})', objective);
  }
  const { epsilon = 0.1, effort = 1, passes = 1, minRate = 0, minAverageRate = 0, target, distinct = false } = options;
  const amounts = readBudgets(options);
  const terms = readTermOptions(options, amounts.budget);
  if (!isWithin(epsilon, Number.MIN_VALUE, 1) || epsilon === 1) {
    throw optionError('epsilon', 'a number above 0 and below 1', epsilon);
  }
  requireEffort(effort);
  if (!Number.isInteger(passes) || passes < 1) throw optionError('passes', 'a whole number from 1', passes);
  for (const [option, amount] of Object.entries({ minRate, minAverageRate, target: target ?? 0 })) {
    if (!isWithin(amount, 0, Number.MAX_VALUE)) throw optionError(option, 'a number from 0', amount);
  }
  if (typeof distinct !== 'boolean') throw optionError('distinct', 'true or false', distinct);
  const algorithm = oneOf('algorithm', chosen, Object.keys(ALGORITHMS) as Algorithm[]);
  const traits = ALGORITHMS[algorithm];
  if (!traits.shortlist) requirePaperProblem(options, algorithm);
  return {
    ...{ objective, ...amounts, ...terms, minRate, minAverageRate, distinct, epsilon, algorithm, traits },
    target: target ?? undefined,
    window: readWindow(options, algorithm),
    start: readStart(options.start),
    effort: traits.searches ? effort : 0,
    passes: traits.searches ? passes : 1,
    gamma: gammaOption(options.gamma) ?? objective.gamma,
    engine: oneOf('engine', options.engine, ENGINES),
    notes: [...(objective.notes ?? []), ...optionNotes(options, algorithm)],
  };
}

export function requireEffort(effort: unknown): void {
  if (!isWithin(effort, 0, MOST_EFFORT)) throw optionError('effort', `a number from 0 to ${MOST_EFFORT}`, effort);
}

function readBudgets<T>({ budget, budgets, cost }: Options<T>): Pick<Settings<T>, 'budget' | 'budgets'> {
  const isBudget = (amount: unknown): boolean =>
    cost === undefined ? Number.isInteger(amount) && isWithin(amount, 0, 1e12) : isWithin(amount, 0, 1e15);
  const expected = cost === undefined ? 'a whole number from 0 to 1e12' : 'a number from 0 to 1e15';
  if (budgets !== undefined) {
    if (!Array.isArray(budgets) || budgets.length === 0) throw optionError('budgets', 'a list of budgets', budgets);
    for (const amount of budgets) if (!isBudget(amount)) throw optionError('budgets', `each ${expected}`, amount);
  }
  const largest = budgets?.reduce((most, amount) => Math.max(most, amount));
  const whole = budget ?? largest;
  if (!isBudget(whole)) throw optionError('budget', expected, budget);
  if (whole < (largest ?? 0)) throw optionError('budgets', `at most the budget of ${whole}`, largest);
  // Adding 0 turns −0 into 0.
  return { budget: whole + 0, budgets: budgets?.map((amount) => amount + 0) };
}

function readTermOptions<T>(options: Options<T>, budget: number): Pick<Settings<T>, 'cap' | 'cost' | 'min' | 'groups'> {
  const { cap = options.objective.cap, cost, min = 0 } = options;
  const orFunction = ', or a function of the item';
  if (typeof cap !== 'function' && !isCap(cap)) throw optionError('cap', CAP + orFunction, cap);
  if (typeof min !== 'function' && !(isCap(min) && min < 1e15)) throw optionError('min', MIN + orFunction, min);
  if (cost !== undefined && typeof cost !== 'function' && !isCost(cost, budget)) {
    throw optionError('cost', costExpected(cost) + orFunction, cost);
  }
  const hasLimits = options.groups !== undefined || options.limits !== undefined;
  return { cap, cost, min, groups: hasLimits ? new GroupLimits(options) : undefined };
}

function readStart<T>(start: Options<T>['start'] = []): Settings<T>['start'] {
  if (!Array.isArray(start)) throw optionError('start', 'an array of { item, count }', start);
  const checked = Array.from(start, (entry, place) => {
    if (!('item' in Object(entry))) throw optionError(`start[${place}]`, '{ item, count }', entry);
    const { item, count } = entry;
    if (!isCap(count) || count > 1e15) throw optionError(`start[${place}].count`, MIN, count);
    return { item, count };
  });
  return checked.filter(({ count }) => count > 0);
}

function requirePaperProblem<T>(options: Options<T>, algorithm: Algorithm): void {
  const isStated = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));
  const stated = BEYOND_THE_PAPER.find((name) => isStated(options[name]) || (name === 'target' && options[name] === 0));
  const option = stated ?? ((options.passes ?? 1) > (ALGORITHMS[algorithm].knowsPeak ? 2 : 1) ? 'passes' : undefined);
  const { name, needsAll } = options.objective as Definition<T>;
  if (!option && !needsAll) return;
  const what = option ?? `${name} over all the items`;
  const problem = `is the paper's algorithm, which has no ${what}; 'auto' has`;
  throw new AllotError('option', `${algorithm} ${problem}`, { option: option ?? 'algorithm', given: algorithm });
}

function optionNotes<T>(options: Options<T>, algorithm: Algorithm): Note[] {
  const { searches, knowsPeak } = ALGORITHMS[algorithm];
  const idle = (['effort', 'passes'] as const).filter(
    (option) => !searches && (options[option] ?? 0) > (option === 'passes' && knowsPeak ? 2 : 1),
  );
  return [
    ...unreadOptions('allot', options, KNOWN),
    ...unreadOptions('groups', options.groups, ['of', 'min', 'max']),
    ...(options.limits ?? []).flatMap((limit, place) =>
      unreadOptions(`limits[${place}]`, limit, ['name', 'of', 'use', 'min', 'max']),
    ),
    ...unreadOptions('window', options.window, ['items', 'span', 'of']),
    ...idle.map((option) => ({
      code: 'idle-option',
      message: `${option} was ignored: only the algorithm 'auto' uses it`,
      option,
    })),
  ];
}

/** Whether some allocations are ruled out that the ladder, which knows only caps and costs, may make. */
export function hasSideLimits<T>({ min, groups, distinct }: Settings<T>): boolean {
  return min !== 0 || groups?.isLimited === true || distinct;
}

/** Whether the most value is what is asked for. */
export function wantsMostValue<T>({ target, minRate }: Settings<T>): boolean {
  return target === undefined && minRate === 0;
}

/** Whether the answer is the best allocation for the whole budget, which is what the ladder seeks. */
export function spendsFreely<T>(settings: Settings<T>): boolean {
  return wantsMostValue(settings) && settings.minAverageRate === 0;
}

export function isConcave<T>(settings: Settings<T>): boolean {
  return settings.objective.concave === true || isSubmodular(settings);
}

export function isSubmodular<T>({ objective, gamma }: Settings<T>): boolean {
  return gamma === 1 || objective.gamma === 1;
}

/** Whether greedy has its classic guarantee: gains only fall, all units cost the same, and only caps limit them. */
export function isPlain<T>(settings: Settings<T>): boolean {
  const { cost, min, groups } = settings;
  return isSubmodular(settings) && typeof cost !== 'function' && min === 0 && !groups?.isLimited;
}
