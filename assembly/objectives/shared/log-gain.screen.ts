import { Test } from '../../model/screen.ts';
import { exp } from '../../vec/vector.ts';

/** Below this variance v, log(1 + v / noise) is sure to miss the test's threshold. */
export function neededVariance(test: Test, noise: f64): f64 {
  const threshold = test.threshold;
  // eᵗ − 1 loses its digits for a small t, where t itself is a close lower bound.
  if (isNaN(test.memo)) test.memo = noise * (threshold < 1e-5 ? threshold : exp(threshold) - 1) * (1 - 1e-9);
  // eᵗ − 1 is convex, so it grows at least as fast as t does, and it is never below t.
  const stretch = test.list.stretch;
  return stretch >= 1 ? test.memo * stretch : noise * threshold * stretch * (1 - 1e-9);
}
