// Instances small enough for brute force.
import { bruteForce } from './brute-force.js';
import { bentValue } from './formulas.js';
import { below, seeded, times } from './random.js';

/** Adds `cap`, the option that gives each item its entry of `caps`, whatever copy of the item it is asked about. */
export function withCaps(instance) {
  const byContent = new Map(instance.items.map((item, at) => [contentOf(item), instance.caps[at]]));
  const cap = (item) => byContent.get(contentOf(item));
  return { ...instance, cap, caps: instance.items.map(cap) };
}

const contentOf = (item) => JSON.stringify(item, (_, field) => (field instanceof Set ? [...field] : field));

export function smallInstance({ f, item }, seed) {
  const random = seeded(seed);
  const items = times(2 + below(random, 3), () => item(random));
  const instance = withCaps({ items, caps: items.map(() => below(random, 4)), budget: 1 + below(random, 7), f });
  return { ...instance, ...bruteForce(instance), epsilon: [0.03, 0.1, 0.3, 0.8][below(random, 4)] };
}

/** Submodular half of the time, with values from 1e-9 to 1e9. */
export function bentFamily(seed) {
  const random = seeded(~seed);
  const convexity = random() < 0.5 ? 0 : 0.3 * random();
  const width = 1 + below(random, 3);
  return {
    f: bentValue({ scale: 10 ** (18 * random() - 9), convexity }),
    item: (next) => times(width, () => (next() < 0.2 ? 0 : 3 * next() ** 3)),
  };
}
