import { sum } from './formulas.js';

/** The optimum and the exact DR ratio of a small instance, from the value of every allocation within the caps. */
export function bruteForce({ items, caps, budget, f }) {
  const strides = [1];
  for (const cap of caps) strides.push(strides.at(-1) * (cap + 1));
  const points = Array.from({ length: strides.at(-1) }, (_, code) => {
    const counts = caps.map((cap, at) => Math.floor(code / strides[at]) % (cap + 1));
    const picks = items.map((item, at) => ({ item, count: counts[at] })).filter(({ count }) => count > 0);
    return { counts, value: f(picks) };
  });
  const optimum = Math.max(...points.filter(({ counts }) => sum(counts) <= budget).map(({ value }) => value));

  let gamma = 1;
  for (const [item, cap] of caps.entries()) {
    // The least that one more unit of the item gains at this point or any below it.
    const least = [];
    for (const [code, { counts, value }] of points.entries()) {
      if (counts[item] === cap) continue;
      const gain = points[code + strides[item]].value - value;
      least[code] = Math.min(gain, ...counts.map((count, at) => (count > 0 ? least[code - strides[at]] : gain)));
      if (gain - least[code] > 1e-12 * points.at(-1).value) gamma = Math.min(gamma, Math.max(least[code], 0) / gain);
    }
  }
  return { optimum, gamma };
}

/** The exact optimum of a sum of independent curves, by dynamic programming over the budget. */
export function separableOptimum({ items, cap, budget, f }) {
  let best = new Float64Array(budget + 1);
  for (const item of items) {
    const before = best;
    best = before.slice();
    for (let count = 1; count <= Math.min(cap, budget); count++) {
      const value = f([{ item, count }]);
      for (let spent = count; spent <= budget; spent++)
        best[spent] = Math.max(best[spent], before[spent - count] + value);
    }
  }
  return best[budget];
}
