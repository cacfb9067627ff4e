import fc from 'fast-check';
import { cases } from './tiers.js';

/** Uniform numbers in [0, 1), the same for the same seed. */
export function seeded(seed) {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const times = (length, make) => Array.from({ length }, (_, at) => make(at));
export const below = (random, limit) => Math.floor(random() * limit);
export const sortedBy = (items, keyOf) =>
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((first, second) => first.key - second.key)
    .map(({ item }) => item);

/** A seed to build an instance from. A smaller one is no simpler, so it does not shrink. */
export const seeds = fc.noShrink(fc.noBias(fc.integer()));

/** A seeded property. `check` gets one value from each of the named arbitraries. */
export function forAll(most, arbitraries, check, seed = 20_240_611) {
  const property = fc.property(fc.record(arbitraries), (values) => void check(values));
  fc.assert(property, { seed, numRuns: cases(most), includeErrorInReport: true, endOnFailure: true });
}
