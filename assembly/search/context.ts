import { DualSolver } from '../bound/dual-solver.ts';
import { FractionalKnapsack } from '../bound/fractional-knapsack.ts';
import { Problem } from '../model/problem.ts';
import { Duals, Relaxation } from '../model/relaxation.ts';
import { Meter } from '../vec/meter.ts';
import { Branching } from './branching.ts';
import { Exchange } from './exchange.ts';
import { Greedy } from './greedy.ts';

/** A problem, and the methods that are at work on it. The host runs each a few steps at a time, so that it can pause. */
export class SolveContext {
  readonly meter: Meter = new Meter();
  readonly knapsack: FractionalKnapsack;
  greedy: Greedy | null = null;
  relaxation: Relaxation | null = null;
  /** Whether its duals are to judge items that are yet to come. */
  ranks: bool = false;
  dualSolver: DualSolver | null = null;
  exchange: Exchange | null = null;
  branching: Branching | null = null;
  /** The garbage collector cannot see what the host holds, so duals that the host was given are listed here. */
  private readonly given: Duals[] = [];

  constructor(readonly problem: Problem) {
    this.knapsack = new FractionalKnapsack(problem.constraints, new Meter());
  }

  keep(duals: Duals | null): Duals | null {
    if (duals) this.given.push(duals);
    return duals;
  }

  forget(duals: Duals): void {
    this.given.splice(this.given.lastIndexOf(duals), 1);
  }
}
