// The optima of small plans, by no code of allot's.

/** The best return of Hill curves, by a plain dynamic program over the budget in multiples of `step`. */
export function bestReturn(channels, budget, step = 1) {
  let best = new Array(Math.floor(budget / step) + 1).fill(0);
  for (const { max, half, shape = 1, price = 1, min = 0, cap = Number.POSITIVE_INFINITY } of channels) {
    best = best.map((_, room, before) => {
      let most = Number.NEGATIVE_INFINITY;
      for (let units = min; units <= cap && (units * price) / step <= room; units++) {
        const response = (max * units ** shape) / (half ** shape + units ** shape);
        most = Math.max(most, response + before[room - (units * price) / step]);
      }
      return most;
    });
  }
  return best.at(-1);
}

/** The most people that `budget` units reach, by trying every plan. `shares` has a row for each channel. */
export function bestReach(shares, sizes, budget, missed = sizes) {
  if (shares.length === 0) return sizes.reduce((sum, size, at) => sum + size - missed[at], 0);
  const [row, ...rest] = shares;
  const tries = Array.from({ length: budget + 1 }, (_, units) => {
    const stillMissed = missed.map((people, at) => people * (1 - row[at]) ** units);
    return bestReach(rest, sizes, budget - units, stillMissed);
  });
  return Math.max(...tries);
}
