export type Target = string | number;

export interface ReachItem {
  targets: ArrayLike<Target> | ReadonlySet<Target>;
  /** For each target, the chance that one unit reaches it. 1 by default. */
  probabilities?: ArrayLike<number>;
}
