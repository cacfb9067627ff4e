// The two facts about each rung from which the guarantee of `auto` follows, held against the plain formula.
import { createMaximizer, custom, features, maximize } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES } from '../support/expectations.js';
import { sum } from '../support/formulas.js';
import { seeded, times } from '../support/random.js';
import { half } from '../support/tiers.js';

const WIDTH = 6;
const rowsOf = (random, count, growth) => times(count, (at) => times(WIDTH, () => random() ** 2 * growth ** at));
const roots = (picks) =>
  sum(times(WIDTH, (column) => Math.sqrt(sum(picks, ({ item, count }) => count * item[column]))));

const rootsByCallback = (onGain = () => {}, gamma = undefined) =>
  custom({
    init: () => [],
    gain(picks, item, count) {
      onGain();
      return roots([...picks, { item, count }]) - roots(picks);
    },
    add: (picks, item, count) => void picks.push({ item, count }),
    gamma,
  });

describe('the ladder of auto', () => {
  it.each(half(ENGINES.toReversed()))(
    'keeps each rung at its rate, and refuses only what is under it, on %s',
    (engine) => {
      let checked = 0;
      for (let seed = 0; seed < 24; seed++) {
        const random = seeded(seed);
        const items = rowsOf(random, 200, [1, 1.01, 0.995][seed % 3]);
        const costs = items.map(() => (seed & 4 ? 0.5 + random() : 1));
        const [budget, cap] = [40, seed & 8 ? 3 : 1];
        const objective = seed & 1 ? features() : rootsByCallback(undefined, seed & 2 ? 1 : undefined);
        const maximizer = createMaximizer({ objective, budget, cap, engine, cost: (_, index) => costs[index] });
        maximizer.pushAll(items);
        for (const [level, stored] of JSON.parse(maximizer.snapshot()).state.run.rungs) {
          const rate = 1.1 ** level / budget;
          const picks = stored.map(([index, count]) => ({ index, item: items[index], count }));
          const [value, spent] = [roots(picks), sum(picks, ({ index, count }) => count * costs[index])];
          expect(spent).toBeLessThanOrEqual(budget);
          expect(value, `seed ${seed}`).toBeGreaterThanOrEqual(rate * spent * (1 - 1e-9));
          if (budget - spent < 1.5) continue;
          const open = [...items.keys()].filter((at) => picks.find(({ index }) => index === at)?.count !== cap);
          const rates = open.map((at) => (roots([...picks, { item: items[at], count: 1 }]) - value) / costs[at]);
          expect(Math.max(...rates), `seed ${seed}`).toBeLessThanOrEqual(rate * (1 + 1e-9));
          checked++;
        }
      }
      expect(checked).toBeGreaterThan(200);
    },
  );

  it('asks a callback for far fewer gains than it has rungs', () => {
    const items = rowsOf(seeded(1), 6000, 1);
    let gains = 0;
    const { stats } = maximize(items, { objective: rootsByCallback(() => gains++, 1), budget: 50, cap: 1, effort: 0 });
    expect(stats.rungs).toBeGreaterThan(18);
    expect(gains / items.length).toBeLessThan(7);
  });
});
