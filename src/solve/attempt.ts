import type { Duals } from '../../assembly/model/relaxation.ts';
import type { Work } from '../work.js';
import type { Builder, Built } from './builder.js';
import type { PoolProblem } from './pool-problem.js';

/** The solve of a pool within one budget. Each method in turn improves on what it has found. */
export interface Attempt<T> {
  readonly problem: PoolProblem<T>;
  readonly builder: Builder<T>;
  readonly effort: number;
  /** Whether the bound is wanted. */
  readonly proves: boolean;
  /** Whether it is only a step of a search, and the last digits do not matter. */
  readonly isRough: boolean;
  /** Greedy's own allocation. */
  readonly first: Built;
  best: Built;
  /** On the value of any allocation from the pool. */
  poolBound?: number;
  /** Whether gains may give a lower one. */
  isLoose?: boolean;
  /** Those of that bound. */
  duals?: Duals;
}

export type Method = <T>(attempt: Attempt<T>) => Work;
