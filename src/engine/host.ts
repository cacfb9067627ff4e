import { Host as CoreHost, QUESTION_HEADER } from '../../assembly/model/host.ts';
import type { Item } from '../../assembly/model/item.ts';
import type { Doubles } from '../../assembly/vec/vector.ts';

/** Gains that come from JavaScript, for items that are known by their indices. */
export interface Callbacks<State = unknown> {
  createState(): State;
  select(index: number): void;
  gain(state: State, held: number, count: number): number;
  add(state: State, held: number, count: number): void;
}

/** Hears of each item of the stream that the core retains, and of every item that it lets go. */
export interface Listener {
  retained(index: number, item: Item): void;
  released(index: number): void;
}

/** A list of the core lies in these arrays, from `startOf` on. Do not keep them across a call, which may empty them. */
export interface Lists {
  doublesOf(list: Doubles): Float64Array;
  floatsOf(list: Doubles): Float32Array;
  startOf(list: Doubles): number;
  lengthOf(list: Doubles): number;
}

/**
 * Answers the core's calls for one run. No exception may unwind through the core, which would be left half-way,
 * so each is kept in `failure` and signalled by a return value.
 */
export class Host extends CoreHost {
  failure: { error: unknown } | undefined;
  private readonly states: unknown[] = [];
  private readonly freeStates: number[] = [];
  private selected = Number.NaN;

  constructor(
    private readonly lists: Lists,
    private readonly listener: Listener,
    private readonly callbacks: Callbacks,
  ) {
    super();
  }

  /** The item that an index stands for may have been replaced. */
  unselect(): void {
    this.selected = Number.NaN;
  }

  private select(index: number): void {
    if (index === this.selected) return;
    this.callbacks.select(index);
    this.selected = index;
  }

  private fail(error: unknown): false {
    this.failure ??= { error };
    return false;
  }

  retained(index: number, item: Item): boolean {
    try {
      this.listener.retained(index, item);
      return true;
    } catch (error) {
      return this.fail(error);
    }
  }

  released(index: number): void {
    this.listener.released(index);
  }

  createState(): number {
    try {
      const state = this.callbacks.createState();
      const place = this.freeStates.pop() ?? this.states.length;
      this.states[place] = state;
      return place;
    } catch (error) {
      this.fail(error);
      return -1;
    }
  }

  dropState(place: number): void {
    this.states[place] = undefined;
    this.freeStates.push(place);
  }

  /** The numbers go through memory, because each fraction that crosses as an argument is boxed. */
  gains(question: Doubles, count: number): boolean {
    const { lists } = this;
    const at = lists.startOf(question);
    const header = lists.doublesOf(question);
    const held = header[at + 1];
    const units = header[at + 2];
    try {
      this.select(header[at]);
      for (let slot = at + QUESTION_HEADER; slot < at + QUESTION_HEADER + count; slot++) {
        const gain = this.callbacks.gain(this.states[lists.doublesOf(question)[slot]], held, units);
        // The callback may have grown the memory, so the view is fetched after it.
        lists.doublesOf(question)[slot] = gain;
      }
      return true;
    } catch (error) {
      return this.fail(error);
    }
  }

  add(place: number, index: number, held: number, count: number): boolean {
    try {
      this.select(index);
      this.callbacks.add(this.states[place], held, count);
      return true;
    } catch (error) {
      return this.fail(error);
    }
  }
}
