import type { Encoded, Kernel } from '../../objectives/objective.js';
import type { Listener } from '../engine.js';
import { doubleAt, type Pointer } from './abi.js';

interface Memory {
  readonly memory: { doubles: Float64Array };
}

const NO_NUMBERS = new Float64Array(0);

/**
 * Answers the core's calls for one run. No exception may unwind through the core, which would be left half-way,
 * so each is kept in `failure` and signalled by a return value.
 */
export class Host {
  failure: { error: unknown } | undefined;
  private readonly states: unknown[] = [];
  private readonly freeStates: number[] = [];
  private readonly selected: Encoded = { index: Number.NaN, data: NO_NUMBERS, start: 0, length: 0, retained: false };

  constructor(
    private readonly listener: Listener<Pointer>,
    private readonly kernel: Kernel,
  ) {}

  /** The item that an index stands for may have been replaced. */
  unselect(): void {
    this.selected.index = Number.NaN;
  }

  private select(index: number): void {
    this.selected.index = index;
    this.kernel.select(this.selected);
  }

  private fail(error: unknown, signal: number): number {
    this.failure ??= { error };
    return signal;
  }

  retained(index: number, item: Pointer): number {
    try {
      this.listener.retained(index, item);
      return 1;
    } catch (error) {
      return this.fail(error, 0);
    }
  }

  released(index: number): void {
    this.listener.released(index);
  }

  createState(): number {
    try {
      const state = this.kernel.createState();
      const place = this.freeStates.pop() ?? this.states.length;
      this.states[place] = state;
      return place;
    } catch (error) {
      return this.fail(error, -1);
    }
  }

  dropState(place: number): void {
    this.states[place] = undefined;
    this.freeStates.push(place);
  }

  /** The numbers go through memory, because each fraction that crosses as an argument is boxed. */
  gains(core: Memory, question: Pointer, count: number): number {
    const at = doubleAt(question);
    const { doubles } = core.memory;
    const index = doubles[at];
    const held = doubles[at + 1];
    const units = doubles[at + 2];
    try {
      if (index !== this.selected.index) this.select(index);
      for (let slot = at + 3; slot < at + 3 + count; slot++) {
        const gain = this.kernel.gain(this.states[core.memory.doubles[slot]], held, units);
        // The callback may have grown the memory, so the view is fetched after it.
        core.memory.doubles[slot] = gain;
      }
      return 1;
    } catch (error) {
      return this.fail(error, 0);
    }
  }

  add(place: number, index: number, held: number, count: number): number {
    try {
      if (index !== this.selected.index) this.select(index);
      this.kernel.add(this.states[place], held, count);
      return 1;
    } catch (error) {
      return this.fail(error, 0);
    }
  }
}
