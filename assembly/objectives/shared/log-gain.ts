import { exp } from '../../math';
import { Watch } from '../../watches';

/** Below this variance v, log(1 + v / noise) is sure to miss the watch's threshold. */
export function neededVariance(watch: Watch, noise: f64): f64 {
  if (isNaN(watch.memo)) {
    const threshold = watch.threshold;
    // eᵗ − 1 loses its digits for a small t, where t itself is a close lower bound.
    watch.memo = noise * (threshold < 1e-5 ? threshold : exp(threshold) - 1) * (1 - 1e-9);
  }
  // eᵗ − 1 is convex, so it grows at least as fast as t does, and it is never below t.
  const stretch = watch.list.stretch;
  return stretch >= 1 ? watch.memo * stretch : noise * watch.threshold * stretch * (1 - 1e-9);
}
