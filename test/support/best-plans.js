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

export const hill = ({ max, half, shape = 1 }, units) => (max * units ** shape) / (half ** shape + units ** shape);

/**
 * The best counts of priced Hill curves for which `holds(sum, value)`, by trying every plan. `sum(field, word)` adds a
 * field, or 1, over the units of the channels that have that word in any field.
 */
export function bestCounts(channels, budget, holds = () => true, counts = []) {
  const next = channels[counts.length];
  if (next) {
    const tries = Array.from({ length: Math.floor(budget / next.price) + 1 }, (_, units) =>
      bestCounts(channels, budget - units * next.price, holds, [...counts, units]),
    );
    return tries.reduce((best, one) => (one.value > best.value ? one : best));
  }
  const total = (ofChannel) => channels.reduce((sum, channel, at) => sum + ofChannel(channel, counts[at]), 0);
  const sum = (field, word) =>
    total((channel, units) => (word && !Object.values(channel).includes(word) ? 0 : units * (channel[field] ?? field)));
  const value = total(hill);
  const bought = channels.map(({ id }, at) => [id, counts[at]]).filter(([, units]) => units > 0);
  return { value: holds(sum, value) ? value : -1, counts: Object.fromEntries(bought) };
}

/** The optimum for a budget of 100,000 and 350 of co2, from trying every plan. */
export const CO2 = {
  text: 'id,max,half,price,co2\ntv,900,40,1000,9\nsearch,500,25,1000,1\nvideo,700,30,1000,6\nprint,300,30,1000,12\nradio,250,35,1000,2\n',
  counts: { tv: 16, search: 46, video: 21, radio: 17 },
};
