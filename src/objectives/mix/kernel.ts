import type { Encoded, Kernel, ModelPart } from '../objective.js';

/** Where a part's numbers lie among an item's. */
export interface Slot {
  offset: number;
  width: number;
  /** Then the two numbers at `offset` say where the part's numbers start, and how many there are. */
  varies: boolean;
}

export type PlacedPart = ModelPart & Slot;

export function numbersIn({ offset, width, varies }: Slot, all: Float64Array): Float64Array {
  const start = varies ? all[offset] : offset;
  return all.subarray(start, start + (varies ? all[offset + 1] : width));
}

/** A state lists the parts' states. */
export class MixKernel implements Kernel<unknown[]> {
  private readonly kernels: Kernel[];
  private readonly arriving: Encoded[];
  /** A part may know a retained item by its identity, so each keeps its own views. */
  private readonly views = new Map<Encoded, Encoded[]>();

  constructor(private readonly parts: readonly PlacedPart[]) {
    this.kernels = parts.map(({ model }) => model.createKernel());
    this.arriving = this.createViews(false);
  }

  private createViews(retained: boolean): Encoded[] {
    const data = new Float64Array(0);
    return this.parts.map(() => ({ index: 0, data, start: 0, length: 0, retained }));
  }

  createState(): unknown[] {
    return this.kernels.map((kernel) => kernel.createState());
  }

  dropState(states: unknown[]): void {
    for (const [place, kernel] of this.kernels.entries()) kernel.dropState?.(states[place]);
  }

  select(item: Encoded): void {
    const { index, data, start } = item;
    if (item.retained && !this.views.has(item)) this.views.set(item, this.createViews(true));
    const views = this.views.get(item) ?? this.arriving;
    for (let place = 0; place < views.length; place++) {
      const { offset, width, varies } = this.parts[place];
      const view = views[place];
      view.index = index;
      view.data = data;
      view.start = start + (varies ? data[start + offset] : offset);
      view.length = varies ? data[start + offset + 1] : width;
      this.kernels[place].select(view);
    }
  }

  forget(item: Encoded): void {
    for (const [place, view] of this.views.get(item)?.entries() ?? []) this.kernels[place].forget?.(view);
    this.views.delete(item);
  }

  gain(states: unknown[], held: number, count: number): number {
    let gain = 0;
    for (let place = 0; place < states.length; place++) {
      gain += this.parts[place].weight * this.kernels[place].gain(states[place], held, count);
    }
    return gain;
  }

  add(states: unknown[], held: number, count: number): void {
    for (let place = 0; place < states.length; place++) this.kernels[place].add(states[place], held, count);
  }
}
