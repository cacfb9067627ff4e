import type { Callbacks } from '../engine/host.js';
import { AllotError, describe, optionError } from '../errors.js';
import type { Definition } from './definition.js';
import type { Objective } from './objective.js';
import { callbackModel } from './shared/callback-model.js';
import { gammaOption, requireFunction } from './shared/checks.js';
import { haveSameContents } from './shared/same-contents.js';

/** TypeScript infers all type arguments or none, so in `custom<Item>` nothing is known of the state. */
// biome-ignore lint/suspicious/noExplicitAny: with `unknown`, no callback could use its state
type UncheckedState = any;

export interface CustomOptions<T, State = UncheckedState> {
  /** Makes the state of an empty allocation. */
  init(): State;
  /** What `count` more units of the item would add. It must not change the state. */
  gain(state: State, item: T, count: number): number;
  /** Changes the state in place, to hold `count` more units of the item. It must not return a new one instead. */
  add(state: State, item: T, count: number): void;
  /** A lower bound on the DR ratio, if you know one: 1 for diminishing returns. */
  gamma?: number;
}

export interface Chosen<T> {
  item: T;
  count: number;
}

/**
 * Your own monotone objective, kept up to date one item at a time.
 *
 * @example
 * const objective = custom({
 *   init: () => ({ total: 0 }),
 *   gain: ({ total }, size, count) => Math.sqrt(total + count * size) - Math.sqrt(total),
 *   add: (state, size, count) => { state.total += count * size; },
 *   gamma: 1,
 * });
 * maximize([3, 8, 5], { objective, budget: 4, cap: 3 });
 */
export function custom<T, State = UncheckedState>(options: CustomOptions<T, State>): Objective<T> {
  for (const name of ['init', 'gain', 'add'] as const) requireFunction(name, options?.[name]);
  return callbackObjective('custom', options.gamma, (itemAt) => new CustomCallbacks(itemAt, options));
}

/**
 * Your own monotone objective, as a plain function of a whole allocation. Values are measured from `f([])`.
 *
 * @example
 * const total = (picks) => Math.sqrt(picks.reduce((sum, { item, count }) => sum + item * count, 0));
 * maximize([3, 8, 5], { objective: fromValue(total), budget: 4, cap: 3 });
 */
export function fromValue<T>(f: (picks: Chosen<T>[]) => number, options: { gamma?: number } = {}): Objective<T> {
  if (typeof f !== 'function') throw optionError('f', 'a function of the picks', f);
  return callbackObjective('fromValue', options.gamma, (itemAt) => new ValueCallbacks(itemAt, f));
}

type ItemAt<T> = (index: number) => T;

function callbackObjective<T>(name: string, gamma: unknown, create: (itemAt: ItemAt<T>) => Callbacks): Definition<T> {
  return {
    name,
    cap: Number.POSITIVE_INFINITY,
    gamma: gammaOption(gamma),
    callsBack: true,
    settings: () => ({}),
    createEncoder: () => ({
      width: 0,
      // Items stay in JavaScript. The engine knows them by their index.
      encode: (): void => {},
      model: (itemAt) => callbackModel(() => create(itemAt)),
    }),
  };
}

/** A negative gain up to this share of the values at hand is taken for rounding. */
const ROUNDING = 1e-9;

abstract class UserCallbacks<T> {
  protected index = 0;
  protected item!: T;
  private largestGain = 1e-6;

  constructor(protected readonly itemAt: ItemAt<T>) {}

  select(index: number): void {
    this.index = index;
    this.item = this.itemAt(index);
  }

  protected refuse(callback: string, expected: string, got: unknown): never {
    // An async callback that fails would otherwise end the process with an unhandled rejection.
    if (got instanceof Promise) got.catch(() => {});
    const message = `item ${this.index}: ${callback} must ${expected}, got ${describe(got)}`;
    throw new AllotError('callback', message, { position: this.index });
  }

  protected checkGain(callback: string, gain: number, scale: number): number {
    if (gain > this.largestGain) this.largestGain = gain;
    if (gain >= 0) return gain;
    if (gain >= -ROUNDING * Math.max(scale, this.largestGain)) return 0;
    return this.refuse(callback, 'give no negative gain (the objective has to be monotone)', gain);
  }
}

class CustomCallbacks<T, State> extends UserCallbacks<T> implements Callbacks<State> {
  private isKnownToChangeState = false;

  constructor(
    itemAt: ItemAt<T>,
    private readonly callbacks: CustomOptions<T, State>,
  ) {
    super(itemAt);
  }

  createState(): State {
    const state = this.callbacks.init();
    if (state instanceof Promise) this.refuse('init', 'be synchronous', state);
    const primitive = state !== undefined && state !== null && Object(state) !== state;
    if (primitive) this.refuse('init', 'return an object, which add changes in place', state);
    return state;
  }

  gain(state: State, _held: number, count: number): number {
    const gain = this.callbacks.gain(state, this.item, count);
    if (!Number.isFinite(gain)) this.refuse('gain', 'return a finite number', gain);
    return this.checkGain('gain', gain, 0);
  }

  add(state: State, _held: number, count: number): void {
    // The state may keep the item, so it gets the retained one: a copy, if the caller reuses a buffer.
    const returned: unknown = this.callbacks.add(state, this.itemAt(this.index), count);
    if (returned instanceof Promise) this.refuse('add', 'be synchronous', returned);
    if (returned !== state && this.isNewState(returned as State, state, count))
      this.refuse('add', 'change its state in place, and not return a new one', returned);
  }

  /** Whether `add` has left its state empty and put the item into another one, as a reducer does. */
  private isNewState(returned: State, state: State, count: number): boolean {
    if (this.isKnownToChangeState || !couldFollow(returned, state)) return false;
    const { callbacks, item } = this;
    const gainOn = (some: State): number => callbacks.gain(some, item, count);
    const empty = callbacks.init();
    const alone = gainOn(empty);
    this.isKnownToChangeState = !haveSameContents(state, empty) || gainOn(state) !== alone;
    // An item that gains nothing may well change nothing.
    if (this.isKnownToChangeState || alone === 0) return false;
    return gainOn(returned) !== alone || !haveSameContents(returned, callbacks.add(returned, item, count));
  }
}

/** Whether `next` is an object of the state's class, with all of its fields. */
function couldFollow(next: unknown, state: unknown): boolean {
  if (typeof next !== 'object' || next === null) return false;
  if (state === undefined || state === null) return true;
  return Object.getPrototypeOf(next) === Object.getPrototypeOf(state) && Object.keys(state).every((key) => key in next);
}

interface Picked<T> {
  indices: number[];
  picks: Chosen<T>[];
  /** f(picks), once it has been asked for. */
  value?: number;
}

class ValueCallbacks<T> extends UserCallbacks<T> implements Callbacks<Picked<T>> {
  constructor(
    itemAt: ItemAt<T>,
    private readonly f: (picks: Chosen<T>[]) => number,
  ) {
    super(itemAt);
  }

  createState(): Picked<T> {
    return { indices: [], picks: [] };
  }

  gain(state: Picked<T>, held: number, count: number): number {
    state.value ??= this.evaluate(state.picks.slice());
    const picks = state.picks.slice();
    picks[this.placeIn(state, held)] = { item: this.item, count: held + count };
    const gain = this.evaluate(picks) - state.value;
    const scale = Math.abs(state.value);
    // A difference in the last bits is no reason to spend a unit.
    return Math.abs(gain) <= 2 * Number.EPSILON * scale ? 0 : this.checkGain('f', gain, scale);
  }

  add(state: Picked<T>, held: number, count: number): void {
    const place = this.placeIn(state, held);
    state.indices[place] = this.index;
    state.picks[place] = { item: this.itemAt(this.index), count: held + count };
    state.value = undefined;
  }

  private placeIn({ indices }: Picked<T>, held: number): number {
    return held > 0 ? indices.indexOf(this.index) : indices.length;
  }

  private evaluate(picks: Chosen<T>[]): number {
    const { f } = this;
    const value = f(picks);
    return Number.isFinite(value) ? value : this.refuse('f', 'return a finite number', value);
  }
}
