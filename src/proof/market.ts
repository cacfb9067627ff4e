import type { Backend, OpenWorkshop } from '../engines/engine.js';
import { Request, Status } from '../engines/portable/workshop.js';
import type { Work } from '../work.js';
import type { WeightedPart } from './lowering.js';
import type { Columnar } from './sheet.js';

/** Plain steps between two pauses: a few milliseconds. */
const SLICE = 2e6;

export interface Allowance {
  /** In plain steps. */
  work: number;
  steps: number;
}

/** A pool in the workshop, where it gets its prices and its exchanges. Its work is counted, and never timed. */
export class Market {
  private readonly workshop: OpenWorkshop;
  private status: Float64Array = new Float64Array(Status.Length);

  constructor(
    backend: Backend,
    readonly parts: readonly WeightedPart[],
    private readonly isStopped: () => boolean = () => false,
  ) {
    this.workshop = backend.openWorkshop();
  }

  *open(sheet: Columnar): Work {
    for (const { kind, weight, parameters, lists } of this.parts) {
      for (const list of lists()) this.ask(Request.Give, list);
      this.ask(Request.AddPart, [kind, weight, ...parameters]);
    }
    for (const column of sheet) this.ask(Request.Give, column);
    this.ask(Request.Open, []);
    do {
      yield;
      this.ask(Request.Prepare, [SLICE]);
    } while (this.status[Status.Steps] > 0 && !this.isStopped());
  }

  private ask(request: Request, input: ArrayLike<number>): void {
    this.status = this.workshop.ask(request, input);
  }

  /** Prices and exchanges start from these counts, which must be feasible. */
  load(counts: ArrayLike<number>, budget: number, minRate: number): void {
    this.ask(Request.Limit, [budget, minRate]);
    this.ask(Request.Load, counts);
  }

  private *repeat(request: Request, { work, steps }: Allowance, rest: number[]): Work {
    for (let [workLeft, stepsLeft] = [work, steps]; workLeft > 0 && stepsLeft > 0 && !this.isStopped(); ) {
      this.ask(request, [Math.min(workLeft, SLICE), stepsLeft, ...rest]);
      if (this.status[Status.Steps] === 0) return;
      workLeft -= this.status[Status.Work];
      stepsLeft -= this.status[Status.Steps];
      yield;
    }
  }

  /** Lowers the bound until it is `enough`. With `keepsLast`, the latest prices stand, and not the best. */
  price(allowance: Allowance, enough: number, keepsLast = false): Work {
    return this.repeat(Request.Price, allowance, [enough, this.value, Number(keepsLast)]);
  }

  /** It goes in `rounds`, and ends after one that found nothing better. */
  *search({ work, steps }: Allowance, rounds: number, enough: number): Work {
    for (let round = 0, before = Number.NEGATIVE_INFINITY; round < rounds && this.value > before; round++) {
      before = this.value;
      yield* this.repeat(Request.Search, { work: work / rounds, steps: steps / rounds }, [enough]);
    }
  }

  // Bounds and values are net of `minRate`, and include the start.

  get bound(): number {
    return this.status[Status.Bound];
  }

  get rest(): number {
    return this.status[Status.Rest];
  }

  get value(): number {
    return this.status[Status.Value];
  }

  /** No allocation from this pool is worth more. */
  get ceiling(): number {
    return this.status[Status.Ceiling];
  }

  get isSearchable(): boolean {
    return this.status[Status.IsSearchable] > 0 && !this.parts.some(({ isLoose }) => isLoose);
  }

  worths(): Float64Array {
    return this.workshop.ask(Request.Worths, []);
  }

  prices(): Float64Array[] {
    return this.parts.map((_, part) => this.workshop.ask(Request.Prices, [part]));
  }

  bestCounts(): Float64Array {
    return this.workshop.ask(Request.Best, []);
  }

  close(): void {
    this.workshop.close();
  }
}
